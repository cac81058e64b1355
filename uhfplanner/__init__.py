"""UHF Planner: where a UHF radio works underground."""

import os

# The arrays are small, so numpy's spare threads only spin, and take the window's core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

__version__ = "1.0.0"
