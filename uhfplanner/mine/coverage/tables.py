"""Work done once for each kind of thing, though a mine has thousands of each kind."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Floats, Ints

CHUNK = 1024  # states handled at once: about what a processor's cache holds
_NEGLIGIBLE = 1e-20  # a smaller factor would only fill the states with slow subnormal numbers


@dataclass(frozen=True, eq=False)
class Table:
    """An array for each item, with alike items sharing a row."""

    rows: Floats
    index: Ints

    def __getitem__(self, items: Ints | slice) -> Floats:
        return self.rows.take(self.index[items], axis=0)


def classify(*keys: Floats | Ints) -> tuple[Ints, Ints]:
    """Sorts items into kinds that agree in every key: one item of each kind, and each item's kind."""
    order = np.lexsort(keys)
    new = np.ones(len(order), dtype=bool)
    new[1:] = np.any([np.diff(key[order]) != 0 for key in keys], axis=0)
    kind = np.empty_like(order)
    kind[order] = new.cumsum() - 1
    return order[new], kind


def compute_rows(compute: Callable[[Ints], Floats], items: Ints) -> Floats:
    """`compute(items)` in single precision, a few at a time."""
    rows = np.empty((len(items), *compute(items[:1]).shape[1:]), dtype=np.float32)
    for start in range(0, len(items), CHUNK):
        part = compute(items[start : start + CHUNK])
        rows[start : start + CHUNK] = np.where(part > _NEGLIGIBLE, part, 0)
    return rows


def tabulate(compute: Callable[[Ints], Floats], *keys: Floats | Ints) -> Table:
    """`compute` for every item, called for only one of those that agree in every key."""
    chosen, kind = classify(*keys)
    return Table(compute_rows(compute, chosen), kind)
