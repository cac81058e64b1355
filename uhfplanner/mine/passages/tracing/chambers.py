"""Gives its real width to a passage where it crosses a stope or chamber, far from any rib."""

from dataclasses import replace

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.mine.passages.tracing.passages import Passages, cut_up
from uhfplanner.mine.passages.tracing.ribs import Ribs

_UNLINED = 1.5  # in widths: the least length without a rib that is worth a look
_CHAMBER = 2.9  # in widths, from the axis to the nearest rock
_OPEN = 0.75  # in widths, likewise: where the chamber starts
_STEPS = 40


def with_chambers(ribs: Ribs, laid: Passages, lined: Floats) -> Passages:
    """`lined` is the share of each passage that has a rib. With no chamber, `laid` itself comes back."""
    bare = np.flatnonzero(laid.length * (1 - lined) > _UNLINED * laid.width)
    shares = (np.arange(_STEPS) + 0.5) / _STEPS
    clear = ribs.clearance(laid.axes[bare, :1] + shares[:, None] * np.diff(laid.axes[bare], axis=1))

    # A drift that opens into a hall needs nothing: the hall is a passage already.
    widest = np.zeros(len(laid.nodes))
    np.maximum.at(widest, laid.ends, laid.width[:, None])
    room = clear.max(axis=1)
    found = (room > _CHAMBER * laid.width[bare]) & (room > 0.75 * widest[laid.ends[bare]].max(axis=1))
    if not found.any():
        return laid
    chamber, is_open = bare[found], (clear > _OPEN * laid.width[bare, None])[found]

    # Every passage in three pieces, most of them of no length: before the chamber, in it and after it.
    marks = np.tile([0.0, 1.0, 1.0, 1.0], (len(laid.width), 1))
    marks[chamber, 1] = is_open.argmax(axis=1) / _STEPS
    marks[chamber, 2] = 1 - is_open[:, ::-1].argmax(axis=1) / _STEPS
    parent, part = np.nonzero(np.diff(marks) > 0)
    pieces = cut_up(laid, parent, np.stack([marks[parent, part], marks[parent, part + 1]], axis=1))
    width, wide = pieces.width.copy(), part == 1
    width[wide] = 2 * room[found]
    changes = wide.repeat(2) | wide[pieces.straight // 2]
    return replace(pieces, width=width, straight=np.where(changes, -1, pieces.straight))
