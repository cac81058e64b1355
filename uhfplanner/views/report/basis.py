"""What the report rests on: the drawing, the ranges, every input and the calibration."""

import numpy as np

from uhfplanner.findings import Findings, inputs, summary
from uhfplanner.model import validity
from uhfplanner.model.studies.corner import CornerStudy
from uhfplanner.model.studies.distance import DistanceStudy
from uhfplanner.model.studies.sweep import SweepStudy, spectrum
from uhfplanner.model.units import FREQUENCY, LENGTH, System
from uhfplanner.survey import words as survey_words
from uhfplanner.views.charts.figure import Curve, Figure, samples
from uhfplanner.views.charts.levels import Levels, distance_axis
from uhfplanner.views.controls.panel import GROUPS
from uhfplanner.views.report.paper import Paper
from uhfplanner.views.report.plot import plot
from uhfplanner.views.report.table import table
from uhfplanner.views.survey.figures import paths_of, readings_figure
from uhfplanner.views.tunnel.frequency import range_figure

_SHORTEST_PLOT = 60.0  # m
_FREQUENCIES = 25
_ALREADY_ANSWERED = "Along the entry", "Round the corner"  # with no plan, the ranges head the report


def notes(paper: Paper, findings: Findings) -> None:
    if rows := inputs.notes(findings):
        ringed = any(each.positions for each in findings.doubts)
        paper.section("How the plan was read", "What is in doubt is ringed on the map." * ringed)
        table(paper, ("Standing", "What was found", "Where"), rows)


def ranges(paper: Paper, findings: Findings) -> None:
    if not findings.has_ranges:
        return
    scenario, system = findings.typical.scenario, findings.system
    width, height = (LENGTH.write(each, system, 3) for each in (scenario.width, scenario.height))
    note = f"It is {width} wide and {height} high, with no stopping in it."
    if findings.coverage:
        note += " The radio and the reflector are those under Inputs, whatever is on the plan."
    paper.section("Range in a typical entry", note)
    straight, corner = DistanceStudy(scenario), CornerStudy(scenario)
    first, second = summary.ranges(findings) if findings.coverage else _ALREADY_ANSWERED
    paper.heading(first, straight.detail())
    plot(paper, _straight(straight, system))
    paper.heading(second, corner.detail(system))
    plot(paper, _corner(corner, system))
    if not findings.coverage:  # whose frequency may still be open
        sweep = SweepStudy(scenario, spectrum(scenario, _FREQUENCIES))
        paper.heading(sweep.sentence(system), sweep.detail(system))
        plot(paper, range_figure(sweep, scenario, system))
    for caution in (*validity.cautions(scenario), *validity.reflector_cautions(scenario)):
        paper.caution(caution)


def _straight(study: DistanceStudy, system: System) -> Figure:
    levels, axis = Levels(study.budget), distance_axis("Distance", system, None, _farthest(study.range))
    x = samples(axis.span)
    gain = study.gain_db(x * LENGTH.unit(system).size)
    curves = [Curve("Along the entry", x, levels.of(gain), width=2.5)]
    return Figure(axis, levels.axis(float(gain.max())), curves, rules=levels.limits())


def _corner(study: CornerStudy, system: System) -> Figure:
    levels, axis = (
        Levels(study.budget),
        distance_axis("Past the corner", system, None, _farthest(study.ranges[1])),
    )
    x = samples(axis.span)
    bare, helped = study.gains_db(x * LENGTH.unit(system).size)
    curves = [
        Curve("With the reflector", x, levels.of(helped), width=2.5),
        Curve("Bare corner", x, levels.of(bare), "orange", "dash"),
    ]
    return Figure(axis, levels.axis(float(np.max(helped))), curves, rules=levels.limits())


def _farthest(reach: float) -> float:
    return max(1.15 * reach, _SHORTEST_PLOT)


def list_inputs(paper: Paper, findings: Findings) -> None:
    note = "On the map each passage has the plan's own width and ribs, and each device its own values."
    paper.section("Inputs", note * bool(findings.coverage))
    groups = {title: inputs.parameters(findings, names) for title, names in GROUPS.items()}
    table(paper, ("Input", "Value", "Where it comes from"), groups)
    if findings.installed:
        table(paper, *inputs.antennas(findings.installed, findings.system))
    if plan := findings.project.plan:
        table(paper, ("On the plan", "Kind", "Values"), inputs.marks(plan, findings.system))


def calibration(paper: Paper, findings: Findings) -> None:
    scenario, fit, system = findings.scenario, findings.fit, findings.system
    if not (scenario.calibration or fit):
        return
    paper.section("Calibration")
    if stored := scenario.calibration:
        band = " to ".join(dict.fromkeys(FREQUENCY.write(each, system) for each in stored.frequencies))
        paper.text(
            f"The project's fit used {stored.readings:,} readings at {band}, and missed those held out "
            f"of it by {stored.rms_db:.1f} dB RMS."
        )
    if isinstance(fit, str):
        paper.caution(f"The project's survey cannot be fitted as things stand. {fit}")
    elif fit:
        if fit.calibration != stored:
            paper.caution(
                "The fit below was made for this report, from the project's survey, and is not applied. "
                "All other figures use the values under Inputs."
            )
        paper.text(f"{survey_words.headline(fit)} {survey_words.bias(fit)}")
        paper.heading("The survey's readings" + ", on its main path" * (len(paths_of(fit)) > 1))
        plot(paper, readings_figure(fit, system))
        header, *rows = survey_words.values(fit, system)
        table(paper, header, rows)
        for sentence in survey_words.remarks(fit, system):
            paper.text(sentence)
        for caution in survey_words.cautions(fit):
            paper.caution(caution)
