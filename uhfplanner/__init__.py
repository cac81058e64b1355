"""UHF Planner: where a UHF radio works underground."""

__version__ = "1.0.0"
