"""What a command has to say, as a readable table, as JSON or as CSV."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from uhfplanner.cli import console
from uhfplanner.files import tables
from uhfplanner.model import units, validity
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.units import System

Form = Literal["text", "json", "csv"]

# How the unit that ends a key is shown to a reader: the unit that the value is in, and its kind.
_ENDINGS = {
    "_db_per_100m": (units.RATE.metric, units.RATE),
    "_db_per_m": (units.Unit("dB/m"), None),
    "_mhz": (units.FREQUENCY.metric, None),
    "_deg": (units.ANGLE.metric, None),
    "_dbm": (units.LEVEL.metric, None),
    "_db": (units.DECIBELS.metric, None),
    "_m": (units.LENGTH.metric, units.LENGTH),
}


@dataclass(frozen=True)
class Answer:
    """Keys end in their unit, and the readable form is made from them."""

    scenario: Scenario
    sentences: Sequence[str]
    values: dict[str, Any] = field(default_factory=dict)
    lists: dict[str, list[dict[str, Any]]] = field(default_factory=dict)
    cautions: Sequence[str] = ()  # beyond the scenario's own
    on_plan: bool = False
    doubts: Sequence[str] = ()  # of the plan itself, which come before all else
    held: str = ""  # how the antennas are, where the scenario alone does not say

    @property
    def _antennas(self) -> str:
        return self.held or validity.antennas_held(self.scenario)

    def show(self, form: Form, system: System) -> None:
        cautions = list(
            dict.fromkeys(
                [*self.doubts, *validity.cautions(self.scenario, on_plan=self.on_plan), *self.cautions]
            )
        )
        standing = validity.standing(self.scenario)
        if form == "json":
            basis = {"antennas": self._antennas, "calibration": standing}
            document = {**self.values, **self.lists, **basis, "warnings": cautions}
            console.say(json.dumps(document, indent=2, allow_nan=False) + "\n")
            return
        first = len(set(self.doubts))
        _warn(cautions[:first])
        console.say(self._csv() if form == "csv" else self._text(system, standing))
        _warn(cautions[first:])

    def _csv(self) -> str:
        """The rows of every list; or, with none, the single values."""
        rows = [row for each in self.lists.values() for row in each] or [self._singles()]
        keys = list(dict.fromkeys(key for row in rows for key in row))
        return tables.to_csv(keys, ([row.get(key) for key in keys] for row in rows))

    def _singles(self) -> dict[str, Any]:
        return {key: value for key, value in self.values.items() if not isinstance(value, list | dict)}

    def _text(self, system: System, standing: str) -> str:
        parts = ["\n".join([*self.sentences, f"{self._antennas.capitalize()}.", f"({standing})"])]
        if singles := self._singles():
            parts.append("\n".join(f"{_title(k, system)}: {_cell(k, v, system)}" for k, v in singles.items()))
        for each in filter(None, self.lists.values()):
            body = ([_cell(key, value, system) for key, value in row.items()] for row in each)
            parts.append(tables.to_text([_title(key, system) for key in each[0]], body))
        return "\n\n".join(parts) + "\n"


def _warn(cautions: list[str]) -> None:
    for caution in cautions:
        console.warn(f"Warning: {caution}")


def rows(**columns: Any) -> list[dict[str, Any]]:
    """Arrays of equal length as a list of rows."""
    lists = (np.asarray(column).tolist() for column in columns.values())
    return [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]


def _ending(key: str) -> str | None:
    return next((ending for ending in _ENDINGS if key.endswith(ending)), None)


def _title(key: str, system: System) -> str:
    if not (ending := _ending(key)):
        return key.replace("_", " ")
    unit, kind = _ENDINGS[ending]
    return f"{key.removesuffix(ending).replace('_', ' ')} ({(kind.unit(system) if kind else unit).symbol})"


def _cell(key: str, value: Any, system: System) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, float):
        return "-" if value is None else str(value)
    if not (ending := _ending(key)):
        return f"{value:.10g}" if key in ("x", "y") else units.significant(value)
    if ending in ("_db", "_dbm"):
        return f"{value:.1f}"
    unit, kind = _ENDINGS[ending]
    return units.significant(kind.unit(system).from_si(unit.to_si(value)) if kind else value)
