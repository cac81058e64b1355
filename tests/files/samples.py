"""A project in each format version, as that release wrote it. Never write one of them again."""

from pathlib import Path

SAMPLES = sorted((Path(__file__).parent.parent / "data").glob("project-version-*.uhfplan"))
