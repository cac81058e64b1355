import os

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture
def hasty(monkeypatch):
    """For what any suggested layout must do, which need not wait for the cheapest."""
    monkeypatch.setattr("uhfplanner.mine.placement.effort._LEAST", 300.0)
