"""A project from its JSON, with every field checked."""

import base64
import json
from dataclasses import replace
from typing import Annotated, Any, Literal, TypeVar

import shapely
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from uhfplanner.errors import InputError
from uhfplanner.mine.plan import (
    Alternative,
    AnyMark,
    Crossing,
    Goal,
    Installed,
    Label,
    Mend,
    Note,
    Plan,
    Point,
    Stopping,
    Underlay,
)
from uhfplanner.mine.plan.equipment import Equipment, standard_equipment
from uhfplanner.mine.plan.workings import Frame, Workings
from uhfplanner.model.briefing import Step
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.upgrade import from_version_1
from uhfplanner.project import Project, Record
from uhfplanner.survey.readings import Survey

_LARGEST_MINE = 1e6  # m


class _Stored(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid", allow_inf_nan=False)


_Areas = list[Annotated[list[Annotated[list[Point], Field(min_length=3)]], Field(min_length=1)]]


def _areas(stored: _Areas, key: str) -> shapely.MultiPolygon:
    areas = shapely.MultiPolygon([(rings[0], rings[1:]) for rings in stored])
    if stored and (max(map(abs, areas.bounds)) > _LARGEST_MINE or not areas.is_valid):
        raise InputError(f"plan.workings.{key}: the outlines cross or lie far apart.")
    return areas


class _Workings(_Stored):
    openings: _Areas
    frame: Frame
    crossings: tuple[Crossing, ...] = ()
    gob: _Areas = []
    labels: tuple[Label, ...] = ()
    mends: tuple[Mend, ...] = ()

    def built(self) -> Workings:
        if self.frame.metres_per_unit <= 0:
            raise InputError("plan.workings.frame.metres_per_unit must be above zero.")
        openings, gob = _areas(self.openings, "openings"), _areas(self.gob, "gob")
        return Workings(openings, self.frame, self.crossings, gob, self.labels, self.mends)


_Marks = tuple[Annotated[AnyMark, Field(discriminator="kind")], ...]


class _Alternative(_Stored):
    name: str
    marks: tuple[Annotated[Installed, Field(discriminator="kind")], ...] = ()


class _Plan(_Stored):
    title: str
    workings: _Workings
    marks: _Marks = ()
    goal: Goal = Goal()
    synthetic: bool = False
    notes: tuple[Note, ...] = ()
    underlay: Underlay | None = None
    equipment: Equipment = Field(default_factory=standard_equipment)
    alternatives: tuple[_Alternative, ...] = ()
    dismissed: _Marks = ()

    def built(self) -> Plan:
        kept = tuple(Alternative(each.name, each.marks) for each in self.alternatives)
        return Plan(**{**dict(self), "workings": self.workings.built(), "alternatives": kept})


class _Project(_Stored):
    format: str
    version: Literal[1, 2]
    units: str = ""
    scenario: Scenario
    plan: _Plan | None = None
    survey: Survey | None = None
    briefing: tuple[Step, ...] = ()
    records: tuple[Record, ...] = ()


class _EquipmentList(_Stored):
    format: str
    version: Literal[2]
    units: str = ""
    equipment: Equipment


_S = TypeVar("_S", bound=_Stored)


def _validated(model: type[_S], document: dict[str, Any]) -> _S:
    try:
        return model.model_validate_json(json.dumps(document))
    except ValidationError as error:
        first = error.errors()[0]
        if isinstance(cause := first.get("ctx", {}).get("error"), InputError):
            raise cause from None
        raise InputError(f"{'.'.join(map(str, first['loc']))}: {first['msg']}.") from None


def equipment_from_document(document: dict[str, Any]) -> Equipment:
    return _validated(_EquipmentList, document).equipment


def from_document(document: dict[str, Any]) -> Project:
    stored = _validated(_Project, {key: value for key, value in document.items() if key != "picture"})
    plan = stored.plan.built() if stored.plan else None
    if plan and plan.underlay:
        plan = replace(plan, underlay=_with_picture(plan.underlay, document.get("picture", "")))
    if plan and stored.version == 1:
        plan = _with_doors(plan)
    scenario = from_version_1(stored.scenario) if stored.version == 1 else stored.scenario
    return Project(
        scenario=scenario, plan=plan, survey=stored.survey, briefing=stored.briefing, records=stored.records
    )


def _with_picture(underlay: Underlay, text: Any) -> Underlay:
    try:
        content = base64.b64decode(text, validate=True)
    except (TypeError, ValueError):
        content = b""
    if not content:
        raise InputError("picture: it must hold the file of plan.underlay, in Base64.")
    return replace(underlay, picture=replace(underlay.picture, content=content))


def _with_doors(plan: Plan) -> Plan:
    """Version 1 did not tell a stopping from a door, and its routes went through either."""
    marks = (replace(mark, use="door") if isinstance(mark, Stopping) else mark for mark in plan.marks)
    return replace(plan, marks=tuple(marks))
