"""The slow part of a report. It takes a `Progress`, and can be done off the GUI thread."""

from datetime import date
from functools import cached_property

from uhfplanner import __version__, origins
from uhfplanner.errors import InputError
from uhfplanner.findings.escapeways import Walk, walks
from uhfplanner.mine.coverage import Coverage, cover
from uhfplanner.mine.doubts import doubts
from uhfplanner.mine.placement import Verdict, judge
from uhfplanner.mine.plan import Damage, Reflector
from uhfplanner.mine.plan.workings import BLANK
from uhfplanner.mine.whatif import Failure, Loss, failures, loss_from_damage
from uhfplanner.model import validity
from uhfplanner.model.units import System
from uhfplanner.progress import Progress, stage, unwatched
from uhfplanner.project import Project
from uhfplanner.survey.fit import Fit, calibrate
from uhfplanner.text import shortened

_LONGEST_TITLE = 120
_NAME_HEAD, _NAME_TAIL = 36, 11  # characters that are kept of a long name, whose number is often last


class Findings:
    """The map is made at once. The rest waits until it is asked for, since a notice needs little of it."""

    def __init__(self, project: Project, name: str, system: System, progress: Progress = unwatched) -> None:
        self.project, self.scenario, self.system = project, project.scenario, system
        self._progress, self._done = progress, 0.0
        self.typical = origins.on_plan(project)  # for every range along an entry or round a corner
        self.date, plan = date.today().isoformat(), project.plan
        self.damage = plan.active(Damage) if plan else ()
        self.title = shortened(plan.title if plan else name, _LONGEST_TITLE)
        self.title += " (synthetic)" * bool(plan and plan.synthetic) + ", damaged" * bool(self.damage)
        self.doubts = doubts(plan) if plan else ()
        self.blank = plan is not None and plan.workings.openings.is_empty
        self.coverage: Coverage | None = None
        if plan and not self.blank:
            self.coverage = cover(self.scenario, plan, self.watch(0.35))
        if not (self.coverage and self.coverage.circuit.cabling.cables):
            self.scenario.require_guided()

    def brief(self, text: str) -> str:
        """With the middle left out of each long name, which would crowd out what is said of it."""
        for name in self._long_names:
            text = text.replace(name, f"{name[:_NAME_HEAD]}…{name[-_NAME_TAIL:]}")
        return text

    @cached_property
    def _long_names(self) -> list[str]:
        marks = self.project.plan.marks if self.project.plan else ()
        long = {each.name for each in marks if len(each.name) > _NAME_HEAD + 1 + _NAME_TAIL}
        return sorted(long, key=len, reverse=True)

    def watched(self, progress: Progress) -> "Findings":
        """For further work, under another's eye."""
        self._progress, self._done = progress, 0.0
        return self

    def watch(self, until: float, step: str = "") -> Progress:
        """For the next piece of work, after which this share of the whole is done. It never runs back."""
        start = self._done

        def progress(share: float, inner: str) -> None:
            self._done = max(self._done, start + share * (until - start))
            self._progress(self._done, step or inner)

        progress(0.0, step)
        return progress

    @cached_property
    def installed(self) -> Coverage | None:
        """The mine with no damage, which is what gets built and tested."""
        if not (self.coverage and self.damage):
            return self.coverage
        return cover(self.scenario, self.coverage.plan.undamaged(), self.watch(0.4, "Mapping it undamaged"))

    @cached_property
    def loss(self) -> Loss | None:
        if not (self.coverage and self.damage):
            return None
        return loss_from_damage(self.coverage, self.watch(0.4, "Mapping it undamaged"))

    @cached_property
    def verdicts(self) -> tuple[Verdict, ...]:
        return judge(self.coverage) if self.coverage else ()

    @cached_property
    def walks(self) -> tuple[Walk, ...]:
        return walks(self.coverage) if self.coverage else ()

    @cached_property
    def failures(self) -> tuple[Failure, ...]:
        return failures(self.coverage, self.watch(0.7)) if self.coverage and self.coverage.servers else ()

    @cached_property
    def bare_share(self) -> float | None:
        """Of the mine, covered with no reflectors; None if there are none that count."""
        if not (self.coverage and self.scenario.guided and self.coverage.plan.active(Reflector)):
            return None
        bare, watch = self.coverage.plan.switched_off(Reflector), self.watch(0.75, "Trying no reflectors")
        return cover(self.scenario, bare, watch).covered_fraction

    @cached_property
    def fit(self) -> Fit | str | None:
        """Of the project's survey, if it has one; or why that cannot be fitted."""
        if not self.project.survey:
            return None
        watch = stage(self.watch(0.85), 0.0, "Fitting the survey")
        plan = self.project.plan.undamaged() if self.project.plan else None
        try:
            return calibrate(self.scenario, self.project.survey, plan, watch)
        except InputError as error:
            return str(error)

    @property
    def has_ranges(self) -> bool:
        """Whether a wave travels in the plan's usual room, so that a range can be quoted for it."""
        rooms = self.coverage.plan.workings.room_width if self.coverage else self.scenario.width
        return self.scenario.guided and self.typical.scenario.width == rooms

    @property
    def footer(self) -> str:
        made = f"UHF Planner {__version__}, {self.date}"
        return f"{made}. A prediction: {validity.standing(self.scenario)}. {self.title}"

    @property
    def plan_cautions(self) -> tuple[str, ...]:
        return self.coverage.cautions if self.coverage else (BLANK,) * self.blank

    def cautions(self) -> list[str]:
        """Those that bear on the map; or, with no map, on the ranges."""
        unmapped = not self.coverage and self.scenario.guided
        found = (
            *origins.cautions(self.project, self.system),
            *validity.doubts(self.scenario),
            *self.plan_cautions,
            *validity.cautions(self.scenario, on_plan=not unmapped),
            *(validity.reflector_cautions(self.scenario) if unmapped else ()),
        )
        return list(dict.fromkeys(found))
