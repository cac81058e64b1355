"""A project as JSON that a person can read and compare."""

import base64
import json
from dataclasses import fields, is_dataclass
from typing import Any

from uhfplanner.project import Project

FORMAT = "uhfplanner-project"
EQUIPMENT_FORMAT = "uhfplanner-equipment"
VERSION = 2
UNITS = "SI: metres, hertz, radians, S/m; rates of power per metre; levels in dB, dBm and dBi"


def to_text(project: Project) -> str:
    text = _laid_out({"format": FORMAT, "version": VERSION, "units": UNITS, **_plain(project)}, "")
    if not (underlay := project.plan and project.plan.underlay):
        return text + "\n"
    # The picture goes last, where it hides nothing from a reader, and is copied only once.
    return f'{text[:-2]},\n  "picture": "{base64.b64encode(underlay.picture.content).decode()}"\n}}\n'


def equipment_to_text(equipment: object) -> str:
    head = {"format": EQUIPMENT_FORMAT, "version": VERSION, "units": UNITS}
    return _laid_out({**head, "equipment": _plain(equipment)}, "") + "\n"


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        held = {each.name: getattr(value, each.name) for each in fields(value)}
        return {name: _plain(each) for name, each in held.items() if not isinstance(each, bytes)}
    if isinstance(value, tuple) and value and is_dataclass(value[0]):
        return [_plain(each) for each in value]
    if hasattr(value, "geoms"):
        import shapely

        return [_rings(shapely.get_rings(part)) for part in value.geoms]
    return value


def _rings(rings: Any) -> list[tuple[Any, ...]]:
    """The perimeter and then each pillar, as its corners."""
    import shapely

    return [tuple(shapely.get_coordinates(ring)[:-1].tolist()) for ring in rings]


def _laid_out(value: Any, indent: str) -> str:
    """A line for each entry of a dict or a list, but one line for a whole tuple of numbers."""
    deeper = indent + "  "
    if isinstance(value, dict):
        entries, brackets = [f'"{key}": {_laid_out(each, deeper)}' for key, each in value.items()], "{}"
    elif isinstance(value, list):
        entries, brackets = [_laid_out(each, deeper) for each in value], "[]"
    else:
        return json.dumps(value, ensure_ascii=False, allow_nan=False)
    return f"{brackets[0]}\n{deeper}" + f",\n{deeper}".join(entries) + f"\n{indent}{brackets[1]}"
