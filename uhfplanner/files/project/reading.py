"""A project from its JSON, with every field checked."""

import json
from typing import Annotated, Any, Literal

import shapely
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from uhfplanner.errors import InputError
from uhfplanner.mine.plan import AnyMark, Goal, Plan, Point
from uhfplanner.mine.workings import Frame, Workings
from uhfplanner.model.briefing import Step
from uhfplanner.model.scenario import Scenario
from uhfplanner.project import Project
from uhfplanner.survey.readings import Survey

_LARGEST_MINE = 1e6  # m


class _Stored(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid", allow_inf_nan=False)


class _Workings(_Stored):
    openings: list[Annotated[list[Annotated[list[Point], Field(min_length=3)]], Field(min_length=1)]]
    frame: Frame

    def built(self) -> Workings:
        openings = shapely.MultiPolygon([(rings[0], rings[1:]) for rings in self.openings])
        if openings.is_empty or max(map(abs, openings.bounds)) > _LARGEST_MINE or not openings.is_valid:
            raise InputError("plan.workings.openings: the outlines are missing, cross or lie far apart.")
        if self.frame.metres_per_unit <= 0:
            raise InputError("plan.workings.frame.metres_per_unit must be above zero.")
        return Workings(openings, self.frame)


class _Plan(_Stored):
    title: str
    workings: _Workings
    marks: tuple[Annotated[AnyMark, Field(discriminator="kind")], ...] = ()
    goal: Goal = Goal()
    synthetic: bool = False

    def built(self) -> Plan:
        return Plan(**{**dict(self), "workings": self.workings.built()})


class _Project(_Stored):
    format: str
    version: Literal[1]
    units: str = ""
    scenario: Scenario
    plan: _Plan | None = None
    survey: Survey | None = None
    briefing: tuple[Step, ...] = ()


def from_document(document: dict[str, Any]) -> Project:
    try:
        stored = _Project.model_validate_json(json.dumps(document))
    except ValidationError as error:
        first = error.errors()[0]
        if isinstance(cause := first.get("ctx", {}).get("error"), InputError):
            raise cause from None
        raise InputError(f"{'.'.join(map(str, first['loc']))}: {first['msg']}.") from None
    plan = stored.plan.built() if stored.plan else None
    return Project(scenario=stored.scenario, plan=plan, survey=stored.survey, briefing=stored.briefing)
