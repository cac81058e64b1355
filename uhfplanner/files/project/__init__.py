"""The project file and the equipment list's: each a versioned JSON document in SI units (docs/formats.md)."""

from __future__ import annotations

import json
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from uhfplanner.errors import InputError
from uhfplanner.files import disk
from uhfplanner.files.project.writing import EQUIPMENT_FORMAT, FORMAT, VERSION, equipment_to_text, to_text
from uhfplanner.project import PICTURE_SUFFIXES, Project

if TYPE_CHECKING:
    from uhfplanner.mine.plan import Equipment

__all__ = ["load", "load_equipment", "save", "save_equipment"]

T = TypeVar("T")
_LARGEST = 256 * 2**20


def save(project: Project, path: Path) -> None:
    disk.write_bytes(path, to_text(project).encode(errors="replace"))  # a title from an odd file name


def load(path: Path) -> Project:
    if path.suffix.lower() in PICTURE_SUFFIXES:
        raise InputError(
            f"“{path.name}” is a picture, which has no scale until it is traced. Drop it on UHF Planner's "
            "window, set its scale, click in a roadway and save the project. Then give that project here."
        )
    from uhfplanner.files.project.reading import from_document  # pydantic is slow to load

    return _read(path, _document(path), "project", FORMAT, from_document)


def save_equipment(equipment: Equipment, path: Path) -> None:
    disk.write_bytes(path, equipment_to_text(equipment).encode())


def load_equipment(path: Path) -> Equipment:
    """From an equipment list's own file, or from a project."""
    from uhfplanner.files.project.reading import equipment_from_document, from_document

    document = _document(path)
    if not (isinstance(document, dict) and document.get("format") == FORMAT):
        return _read(path, document, "equipment list", EQUIPMENT_FORMAT, equipment_from_document)
    if plan := _read(path, document, "project", FORMAT, from_document).plan:
        return plan.equipment
    raise InputError(f"“{path.name}” has no mine plan, and so no equipment list. Choose another file.")


def _read(path: Path, document: Any, kind: str, format: str, build: Callable[[dict[str, Any]], T]) -> T:
    if not isinstance(document, dict) or document.get("format") != format:
        raise InputError(f"“{path.name}” is not a UHF Planner {kind}. Choose a file saved by this program.")
    version = document.get("version")
    if isinstance(version, int) and version > VERSION:
        raise InputError(f"“{path.name}” was saved by a newer UHF Planner. Update this one to open it.")
    try:
        return build(document)
    except InputError as error:
        raise InputError(f"“{path.name}” is damaged. {error} Correct that, or open a backup.") from None


def _document(path: Path) -> Any:
    content = disk.read_bytes(path, _LARGEST)
    try:
        text = content.decode(json.detect_encoding(content))
    except UnicodeDecodeError:  # saved again by a Windows editor
        text = content.decode("cp1252", errors="replace")
    try:
        return json.loads(text, parse_float=_number)
    except json.JSONDecodeError as error:
        if FORMAT not in text[:1000] and EQUIPMENT_FORMAT not in text[:1000]:
            return None
        raise InputError(f"“{path.name}” is damaged at line {error.lineno}. Open a backup.") from None
    except (RecursionError, ValueError):
        return None


def _number(text: str) -> float:
    """Other programs write a whole number as 13.0."""
    return int(value) if (value := float(text)).is_integer() and abs(value) < 2**53 else value
