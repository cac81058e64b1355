"""The map for the notice board: one page, in black, white and grey."""

from dataclasses import replace

from PySide6.QtGui import QBrush, QColor

from uhfplanner.errors import InputError
from uhfplanner.findings import Findings
from uhfplanner.mine import doubts, shading
from uhfplanner.mine.plan import Damage, Feeder, Place, Radio, Reflector, Route, Stopping
from uhfplanner.model import validity
from uhfplanner.model.units import FREQUENCY
from uhfplanner.views.mine.picture import MapPicture
from uhfplanner.views.mine.terrain import Terrain
from uhfplanner.views.report.paper import Paper, Size
from uhfplanner.views.theme import LIGHT

NO_MAP = "A notice-board map needs a plan with a radio on it. Add them in the Drawing step."
_BLACK = "#000000"
_THEME = replace(LIGHT, ink=_BLACK, faint=_BLACK, green=_BLACK, alarm=_BLACK, rock="#dcdcdc")
_KEYS = (("No radio", _BLACK), ("Do not rely on it", "#858585"), ("Radio should work", "#ffffff"))


def poster(findings: Findings, size: Size) -> bytes:
    if not (coverage := findings.coverage) or not coverage.servers:
        raise InputError(NO_MAP)
    plan, scenario = coverage.plan, findings.scenario
    west, south, east, north = plan.workings.bounds
    paper = Paper(
        "Where your radio works",
        findings.footer,
        size,
        _THEME.sized(11),
        landscape=east - west > north - south,
    )
    paper.text("Where your radio works", 2.6, bold=True)
    paper.text(f"{findings.title[:80]}, on {FREQUENCY.write(scenario.frequency, findings.system)}", 1.25)
    if findings.doubts:
        paper.text(doubts.sentence(findings.doubts), bold=True)
    held = "upright" if scenario.rx_polarization == "v" else "level, across the entry"
    advice = f"Hold the antenna {held}. If you are not heard, call from a white passage, if it is safe to go."
    warning = " ".join(
        [
            "This map is a prediction: expect dead spots in white passages too.",
            validity.standing_sentence(scenario),
            *findings.cautions()[:3],
        ]
    )
    picture = MapPicture(
        Terrain(plan.workings, coverage.layout, _THEME.rock),
        paper.theme,
        findings.system,
        [
            mark
            for kind in (Route, Radio, Reflector, Feeder, Stopping, Place, Damage)
            for mark in plan.active(kind)
        ],
        replace(shading.shade(coverage), keys=_KEYS),
        brushes=[QBrush(QColor(colour)) for _, colour in _KEYS],
        doubts=findings.doubts,
    )
    below = sum(
        paper.height_of(text, paper.theme.font(size, bold=True), paper.width)
        for text, size in ((advice, 1.15), (warning, 0.85))
    )
    paper.figure(paper.room - below - 1.3 * paper.line, picture.paint_on)
    paper.text(advice, 1.15, bold=True)
    paper.text(warning, 0.85)
    return paper.finish()
