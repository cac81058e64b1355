"""How synthetic survey sheets are read: `python -m tests.benchmarks.sheets [FIRST_SEED] [COUNT]`."""

import sys
import tempfile
from collections import Counter
from pathlib import Path

from tests.survey.sheets import KINDS, outcome

if __name__ == "__main__":
    first, count = map(int, sys.argv[1:] or (10_000, 100))
    with tempfile.TemporaryDirectory() as folder:
        for kind in KINDS:
            found = {seed: outcome(kind, seed, Path(folder, "walk")) for seed in range(first, first + count)}
            print(kind.__name__, dict(Counter(verdict for verdict, _ in found.values())))
            for seed, (verdict, why) in [each for each in found.items() if each[1][0] != "right"][:6]:
                print(f"    {seed}: {verdict}. {why[:150]}")
