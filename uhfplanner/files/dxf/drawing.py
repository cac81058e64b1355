"""A drawing as flat linework, layer by layer."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import shapely

from uhfplanner.arrays import Bools, Floats
from uhfplanner.errors import InputError
from uhfplanner.files.dxf import limits
from uhfplanner.files.dxf.blocks import Expansion, Spot
from uhfplanner.files.dxf.curves import Stroke
from uhfplanner.files.dxf.document import collector_paused, open_document
from uhfplanner.files.dxf.lettering import unescaped
from uhfplanner.files.dxf.outlines import Outlines, find_outlines
from uhfplanner.mine.geometry import NOTHING, Shapes
from uhfplanner.progress import Progress, unwatched

T = TypeVar("T")
_UNIT_CODES = range(25)


@dataclass(frozen=True, eq=False)
class DrawnLayer:
    name: str
    lines: Shapes  # LineStrings, in the drawing's own coordinates
    raised: Shapes  # the same, with their elevations
    widths: Floats  # of each line; 0 unless it is a wide polyline or an MLINE
    spots: tuple[Spot, ...]
    hidden: bool  # frozen or switched off

    @property
    def closed_lines(self) -> int:
        return int(shapely.is_closed(self.lines).sum())

    @property
    def open_lines(self) -> int:
        return len(self.lines) - self.closed_lines

    def only(self, kept: Bools) -> "DrawnLayer":
        return replace(self, lines=self.lines[kept], raised=self.raised[kept], widths=self.widths[kept])


@dataclass(frozen=True, eq=False)
class Drawing:
    name: str
    layers: tuple[DrawnLayer, ...]  # by name
    unit_code: int  # $INSUNITS, or 0
    remarks: tuple[str, ...]  # what had to be repaired or guessed to open the file
    _kept: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)

    def named(self, names: Iterable[str]) -> list[DrawnLayer]:
        wanted = set(names)
        return [layer for layer in self.layers if layer.name in wanted]

    def lines(self, names: Iterable[str]) -> Shapes:
        return np.concatenate([NOTHING, *(layer.lines for layer in self.named(names))])

    def raised(self, names: Iterable[str]) -> Shapes:
        return np.concatenate([NOTHING, *(layer.raised for layer in self.named(names))])

    def widths(self, names: Iterable[str]) -> Floats:
        return np.concatenate([np.empty(0), *(layer.widths for layer in self.named(names))])

    def outlines(self, names: Iterable[str]) -> Outlines:
        """What these layers enclose together."""
        key = frozenset(names)
        return self.once(("outlines", key), lambda: find_outlines(self.lines(key)))

    def once(self, key: Hashable, work: Callable[[], T]) -> T:
        """The result of some work on this drawing. It is kept, so that a correction is quick."""
        if key not in self._kept:
            self._kept[key] = work()
        return self._kept[key]

    def within(self, bounds: tuple[float, float, float, float]) -> "Drawing":
        """The part that stands on one sheet."""
        sheet = shapely.box(*bounds)

        def cut(layer: DrawnLayer) -> DrawnLayer:
            spots = (s for s in layer.spots if np.isnan(s.at[0]) or shapely.intersects_xy(sheet, *s.at[:2]))
            return replace(
                layer.only(shapely.intersects(sheet, shapely.centroid(layer.lines))), spots=tuple(spots)
            )

        return self.once(bounds, lambda: replace(self, layers=tuple(map(cut, self.layers))))


def read_drawing(path: Path | str, progress: Progress = unwatched) -> Drawing:
    """The slow part of an import, which no choice of layers or units changes."""
    path = Path(path)
    with collector_paused(), np.errstate(all="ignore"):  # damaged numbers are weeded out below
        document, remarks = open_document(path, progress)
        expansion = Expansion(document, progress)
    # CAD ignores case in layer names: the layer table has the spelling to show.
    table = {unescaped(layer.dxf.name): layer for layer in document.layers}
    spelling = {name.lower(): name for name in table}
    hidden = {name for name, layer in table.items() if layer.is_off() or layer.is_frozen()}
    strokes: dict[str, list[Stroke]] = defaultdict(list)
    spots: dict[str, list[Spot]] = defaultdict(list)

    def spelt(name: str) -> str:
        return spelling.setdefault(unescaped(name).lower(), unescaped(name))

    for name, drawn in expansion.strokes.items():
        strokes[spelt(name)] += drawn
    for name, found in expansion.spots.items():
        spots[spelt(name)] += (spot._replace(words=unescaped(spot.words)) for spot in found)
    layers = tuple(
        _layer(name, strokes[name], spots[name], name in hidden)
        for name in sorted({*strokes, *spots}, key=str.lower)
    )
    if not any(len(layer.lines) for layer in layers):
        raise InputError(
            f"{path.name} has no lines in its model space, so it shows no workings. In CAD, bind any "
            "external references, explode solids and custom objects to polylines, and save as DXF again."
        )
    code = document.header.get("$INSUNITS", 0) if document.loaded_dxfversion != "AC1009" else 0
    return Drawing(path.name, layers, code if code in _UNIT_CODES else 0, tuple(remarks))


def _layer(name: str, strokes: list[Stroke], spots: list[Spot], hidden: bool) -> DrawnLayer:
    nowhere = np.full(3, np.nan)
    spots = [
        each if np.abs(each.at).max() < limits.COORDINATE else each._replace(at=nowhere) for each in spots
    ]
    if not strokes:
        return DrawnLayer(name, NOTHING, NOTHING, np.empty(0), tuple(spots), hidden)
    points = np.concatenate([each.points for each in strokes])
    owner = np.repeat(np.arange(len(strokes)), [len(each.points) for each in strokes])
    wild = ~(np.abs(points) < limits.COORDINATE)
    damaged = np.bincount(owner, wild[:, :2].any(axis=1)) > 0
    spots += [Spot("unread", "lines with impossible coordinates", nowhere)] * damaged.sum()
    raised = shapely.linestrings(np.where(wild, 0, points), indices=owner)
    kept = ~damaged & (shapely.length(raised) > 0)
    raised = shapely.remove_repeated_points(raised[kept])
    widths = np.array([each.width for each in strokes], dtype=float)[kept]
    widths[~((widths > 0) & (widths < limits.COORDINATE))] = 0
    return DrawnLayer(name, shapely.force_2d(raised), raised, widths, tuple(spots), hidden)
