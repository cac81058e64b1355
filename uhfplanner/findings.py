"""All that a report says of a project. This is its slow part, and can be done off the GUI thread."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from uhfplanner import __version__, origins
from uhfplanner.errors import InputError
from uhfplanner.mine import shading
from uhfplanner.mine.coverage import Coverage, cover
from uhfplanner.mine.doubts import doubts
from uhfplanner.mine.feeder import words as feeder_words
from uhfplanner.mine.placement import Verdict, judge, words
from uhfplanner.mine.plan import Damage, Reflector
from uhfplanner.mine.plan.workings import BLANK
from uhfplanner.mine.whatif import Failure, failures, loss_from_damage
from uhfplanner.model import validity
from uhfplanner.model.studies.corner import CornerStudy
from uhfplanner.model.studies.distance import DistanceStudy
from uhfplanner.model.units import System
from uhfplanner.progress import Progress, unwatched
from uhfplanner.project import Project
from uhfplanner.survey.fit import Fit, calibrate


class Findings:
    def __init__(self, project: Project, name: str, system: System, progress: Progress = unwatched) -> None:
        self.project, self.scenario, self.system = project, project.scenario, system
        self.typical = origins.on_plan(project)  # for every range along an entry or round a corner
        plan = project.plan
        self.title = f"{plan.title}{' (synthetic)' * plan.synthetic}" if plan else name
        self.title += ", damaged" * bool(plan and plan.active(Damage))
        self.coverage: Coverage | None = None
        self.doubts = doubts(plan) if plan else ()
        self.blank = plan is not None and plan.workings.openings.is_empty
        if plan and not self.blank:
            self.coverage = cover(self.scenario, plan, progress)
        if not (self.coverage and self.coverage.circuit.cabling.cables):
            self.scenario.require_guided()
        self.loss = (
            loss_from_damage(self.coverage, progress)
            if self.coverage and self.coverage.plan.active(Damage)
            else None
        )
        self.failures: tuple[Failure, ...] = ()
        self.bare_share: float | None = None  # covered with no reflectors
        self.verdicts: tuple[Verdict, ...] = ()
        self.fit: Fit | None = None
        if self.coverage and plan and self.coverage.servers:
            self.verdicts, self.failures = judge(self.coverage), failures(self.coverage, progress)
            if plan.active(Reflector):
                self.bare_share = cover(
                    self.scenario, plan.switched_off(Reflector), progress
                ).covered_fraction
        if project.survey:
            with suppress(InputError):  # too few readings to fit
                self.fit = calibrate(self.scenario, project.survey, plan, progress)

    @property
    def footer(self) -> str:
        made = f"UHF Planner {__version__}, {date.today().isoformat()}"
        return f"{made}. A prediction: {validity.standing(self.scenario)}. {self.title}"

    def answers(self) -> Iterator[str]:
        """The most important first."""
        if self.coverage and self.coverage.servers:
            yield shading.sentence(self.coverage)
            yield shading.detail(self.coverage, self.bare_share)
            yield words.sentence(self.coverage, self.verdicts)
        if self.coverage and self.coverage.circuit.cabling.cables:
            yield feeder_words.sentence(self.coverage.circuit, self.system)
        if self.scenario.guided:
            yield DistanceStudy(self.typical.scenario).sentence(self.system)
            yield CornerStudy(self.typical.scenario).sentence(self.system)

    @property
    def plan_cautions(self) -> tuple[str, ...]:
        return self.coverage.cautions if self.coverage else (BLANK,) * self.blank

    def cautions(self) -> list[str]:
        on_plan, typical = self.plan_cautions, self.typical.scenario
        return list(
            dict.fromkeys(
                (
                    *origins.cautions(self.project, self.system),
                    *validity.cautions(typical),
                    *on_plan,
                    *(validity.reflector_cautions(typical) if typical.guided else ()),
                )
            )
        )
