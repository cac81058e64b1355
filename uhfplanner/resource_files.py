"""Finds the presets, examples and manual that ship with the program."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_HOME = _PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent  # once built; or in a checkout

DOCS = _HOME / "docs"


def resource(name: str) -> Path:
    return _HOME / "resources" / name
