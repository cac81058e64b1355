"""A drawing as flat linework, layer by layer."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import shapely
from ezdxf.lldxf.encoding import decode_dxf_unicode

from uhfplanner.arrays import Floats
from uhfplanner.errors import InputError
from uhfplanner.files.dxf import limits
from uhfplanner.files.dxf.blocks import Expansion
from uhfplanner.files.dxf.document import open_document
from uhfplanner.files.dxf.outlines import Findings, Outlines, find_outlines
from uhfplanner.mine.geometry import NOTHING, Shapes
from uhfplanner.progress import Progress, unwatched


@dataclass(frozen=True, eq=False)
class DrawnLayer:
    name: str
    lines: Shapes  # LineStrings, in the drawing's own coordinates
    hidden: bool  # frozen or switched off
    findings: Findings

    @property
    def closed_lines(self) -> int:
        return int(shapely.is_closed(self.lines).sum())

    @property
    def open_lines(self) -> int:
        return len(self.lines) - self.closed_lines


@dataclass(frozen=True, eq=False)
class Drawing:
    name: str
    layers: tuple[DrawnLayer, ...]  # by name
    unit_code: int  # $INSUNITS, or 0
    repaired: bool
    _outlines: dict[frozenset[str], Outlines] = field(default_factory=dict, repr=False)

    def lines(self, names: Iterable[str]) -> Shapes:
        wanted = set(names)
        return np.concatenate([NOTHING, *(layer.lines for layer in self.layers if layer.name in wanted)])

    def outlines(self, names: Iterable[str]) -> Outlines:
        """What these layers enclose together. It is kept, so that a correction is quick."""
        key = frozenset(names)
        if key not in self._outlines:
            self._outlines[key] = find_outlines(self.lines(key))
        return self._outlines[key]


def read_drawing(path: Path | str, progress: Progress = unwatched) -> Drawing:
    """The slow part of an import, which no choice of layers or units changes."""
    path = Path(path)
    document, repaired = open_document(path, progress)
    with np.errstate(all="ignore"):  # damaged numbers are weeded out below
        expansion = Expansion(document, progress)
    # CAD ignores case in layer names: the layer table has the spelling to show.
    spelling = {layer.dxf.name.lower(): layer.dxf.name for layer in document.layers}
    hidden = {layer.dxf.name for layer in document.layers if layer.is_off() or layer.is_frozen()}
    runs: dict[str, list[Floats]] = defaultdict(list)
    findings: dict[str, Findings] = defaultdict(dict)
    for name, drawn in expansion.runs.items():
        runs[spelling.setdefault(name.lower(), name)] += drawn
    for (name, reason), places in expansion.skipped.items():
        findings[spelling.setdefault(name.lower(), name)][f"Skipped {reason}"] = np.array(places)
    layers = tuple(
        _layer(name, runs[name], name in hidden, findings[name])
        for name in sorted({*runs, *findings}, key=str.lower)
    )
    if not any(len(layer.lines) for layer in layers):
        raise InputError(
            f"{path.name} has no lines in its model space, so it shows no workings. In CAD, bind any "
            "external references, explode solids and custom objects to polylines, and save as DXF again."
        )
    code = document.header.get("$INSUNITS", 0) if document.loaded_dxfversion != "AC1009" else 0
    return Drawing(path.name, layers, code, repaired)


def _layer(name: str, runs: list[Floats], hidden: bool, findings: Findings) -> DrawnLayer:
    lines = NOTHING
    if runs:
        points = np.concatenate(runs)[:, :2]
        owner = np.repeat(np.arange(len(runs)), [len(run) for run in runs])
        wild = ~(np.abs(points) < limits.COORDINATE).all(axis=1)
        damaged = np.unique(owner[wild])
        findings["Skipped lines with impossible coordinates"] = np.full((len(damaged), 2), np.nan)
        lines = np.delete(shapely.linestrings(np.where(wild[:, None], 0, points), indices=owner), damaged)
        lines = shapely.remove_repeated_points(lines[shapely.length(lines) > 0])
    return DrawnLayer(decode_dxf_unicode(name), lines, hidden, findings)
