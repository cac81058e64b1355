"""Everything that one project file holds."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from uhfplanner.model import presets
from uhfplanner.model.briefing import STORY, Step, mine_story
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.units import System
from uhfplanner.resource_files import resource

if TYPE_CHECKING:  # a plan brings in the geometry library, which the first window does without
    from uhfplanner.mine.plan import Plan
    from uhfplanner.survey.readings import Survey

SUFFIX = ".uhfplan"
DRAWING_SUFFIXES = (".dxf", ".dwg")  # a DWG is taken only to say how to convert it
PICTURE_SUFFIXES = (".pdf", ".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp")
EQUIPMENT_SUFFIX = ".uhfequipment"
PATTERN_SUFFIXES = (".msi", ".pln")
EQUIPMENT_SUFFIXES = (EQUIPMENT_SUFFIX, *PATTERN_SUFFIXES)
EXAMPLE = resource(f"examples/synthetic-limestone-mine{SUFFIX}")
COAL_EXAMPLE = resource(f"examples/synthetic-coal-mine{SUFFIX}")

Record = tuple[str, float | str | bool | None, Literal["typed", "drawing", "followed"]]
"""A name, a value that it was given, and how. It says nothing once the value is another: see `origins`."""


@dataclass(frozen=True, kw_only=True)
class Project:
    """Immutable: an edit makes a new one, so undo, caching and worker threads need no care."""

    scenario: Scenario = field(default_factory=presets.scenario)
    plan: Plan | None = None
    survey: Survey | None = None
    briefing: tuple[Step, ...] = ()
    records: tuple[Record, ...] = ()

    @classmethod
    def begun_in(cls, system: System) -> Project:
        """A new project, whose figures are round in these units."""
        return cls(scenario=presets.scenario(system=system))

    @property
    def steps(self) -> tuple[Step, ...]:
        """The project's own briefing, or else the built-in one."""
        if self.briefing or self.plan is None:
            return self.briefing or STORY
        routes = any(mark.on and mark.kind == "route" for mark in self.plan.marks)
        return mine_story(routes=routes, guided=self.scenario.guided)
