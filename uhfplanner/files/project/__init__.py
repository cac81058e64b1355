"""The project file: one versioned JSON document in SI units (docs/formats.md)."""

import json
from pathlib import Path
from typing import Any

from uhfplanner.errors import InputError
from uhfplanner.files import disk
from uhfplanner.files.project.writing import FORMAT, VERSION, to_text
from uhfplanner.project import PICTURE_SUFFIXES, Project

__all__ = ["load", "save"]

_LARGEST = 256 * 2**20


def save(project: Project, path: Path) -> None:
    disk.write_bytes(path, to_text(project).encode(errors="replace"))  # a title from an odd file name


def load(path: Path) -> Project:
    if path.suffix.lower() in PICTURE_SUFFIXES:
        raise InputError(
            f"“{path.name}” is a picture, which has no scale until it is traced. Drop it on UHF Planner's "
            "window, set its scale, click in a roadway and save the project. Then give that project here."
        )
    document = _document(path)
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"“{path.name}” is not a UHF Planner project. Choose a file saved by this program.")
    version = document.get("version")
    if isinstance(version, int) and version > VERSION:
        raise InputError(f"“{path.name}” was saved by a newer UHF Planner. Update this one to open it.")

    from uhfplanner.files.project.reading import from_document  # pydantic is slow to load

    try:
        return from_document(document)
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
        if FORMAT not in text[:1000]:
            return None
        raise InputError(f"“{path.name}” is damaged at line {error.lineno}. Open a backup.") from None
    except (RecursionError, ValueError):
        return None


def _number(text: str) -> float:
    """Other programs write a whole number as 13.0."""
    return int(value) if (value := float(text)).is_integer() and abs(value) < 2**53 else value
