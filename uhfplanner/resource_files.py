"""Finds the presets and other files that ship with the program."""

from pathlib import Path

_PACKAGE = Path(__file__).parent


def resource(name: str) -> Path:
    """Inside the package once it is built; beside it in a checkout."""
    built = _PACKAGE / "resources"
    return (built if built.is_dir() else _PACKAGE.parent / "resources") / name
