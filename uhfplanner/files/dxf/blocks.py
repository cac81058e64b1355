"""The model space with its blocks expanded. Each block is flattened once, and sized before it is copied."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.const import DXFError
from ezdxf.math import Vec3

from uhfplanner.arrays import Floats
from uhfplanner.errors import InputError
from uhfplanner.files.dxf import limits
from uhfplanner.files.dxf.curves import flatten, is_linework
from uhfplanner.progress import Progress

_ANNOTATION = frozenset(
    {"TEXT", "MTEXT", "ATTDEF", "POINT", "DIMENSION", "LEADER", "MULTILEADER", "VIEWPORT", "WIPEOUT"}
)
_DAMAGE = (DXFError, ArithmeticError, AttributeError, IndexError, TypeError, ValueError)
_STEP = "Flattening curves and blocks"


@dataclass
class _Block:
    runs: list[tuple[str, Floats]] = field(default_factory=list)
    inserts: list[tuple[Any, "_Block"]] = field(default_factory=list)
    entities: int = 0  # this and the next two count the blocks inside it too
    vertices: int = 0
    nesting: int = 0


class Expansion:
    """Gathers `runs` of points by layer, and the places of what was `skipped` by layer and reason."""

    def __init__(self, document: Document, progress: Progress) -> None:
        self.runs: dict[str, list[Floats]] = defaultdict(list)
        self.skipped: dict[tuple[str, str], list[tuple[float, float]]] = defaultdict(list)
        self._document, self._progress = document, progress
        self._frozen = {layer.dxf.name.lower() for layer in document.layers if layer.is_frozen()}
        self._blocks: dict[str, _Block] = {}
        self._total, self._done = len(document.entitydb), 0
        self._place(self._read(document.modelspace(), ()), None, "0")

    def _tick(self) -> None:
        self._done += 1
        if not self._done % 500:
            self._progress(0.7 + 0.3 * min(self._done / self._total, 1.0), _STEP)

    def _read(self, entities: Any, within: tuple[str, ...]) -> _Block:
        block = _Block()
        for entity in entities:
            self._tick()
            try:
                self._add(entity, block, within)
            except InputError:
                raise
            except _DAMAGE:
                self._skip(entity, "damaged entities", within)
            limits.refuse_past(limits.ENTITIES, block.entities, "entities once its blocks are expanded")
            limits.refuse_past(limits.VERTICES, block.vertices, "vertices")
        return block

    def _add(self, entity: Any, block: _Block, within: tuple[str, ...]) -> None:
        kind = entity.dxftype()
        if kind in _ANNOTATION or getattr(entity.dxf, "invisible", False):
            return
        if kind == "INSERT":
            self._add_insert(entity, block, within)
        elif is_linework(entity):
            for run in flatten(entity):
                if len(run) > 1:
                    block.runs.append((entity.dxf.layer, run))
                    block.entities += 1
                    block.vertices += len(run)
        else:
            self._skip(entity, f"{kind} entities, which are not linework (explode them in CAD)", within)

    def _add_insert(self, insert: Any, block: _Block, within: tuple[str, ...]) -> None:
        name, layout = insert.dxf.name.lower(), insert.block()
        if layout is None or (layout.block.is_xref and not len(layout)):
            self._skip(insert, "blocks that are not in this file (bind external references in CAD)", within)
            return
        if name in within:
            raise InputError(f"The block {insert.dxf.name} contains itself. Run AUDIT in CAD and save again.")
        limits.refuse_past(limits.NESTING, len(within) + 1, "levels of blocks within blocks")
        if name not in self._blocks:
            self._blocks[name] = self._read(layout, (*within, name))
        inner = self._blocks[name]
        block.nesting = max(block.nesting, inner.nesting + 1)
        limits.refuse_past(limits.NESTING, block.nesting, "levels of blocks within blocks")
        if inner.entities:
            rows, columns = _array_size(insert)
            block.inserts.append((insert, inner))
            block.entities += rows * columns * (inner.entities + 1)
            block.vertices += rows * columns * inner.vertices

    def _skip(self, entity: Any, reason: str, within: tuple[str, ...]) -> None:
        places = self.skipped[getattr(entity.dxf, "layer", "0"), reason]
        anchors = (getattr(entity.dxf, name, None) for name in ("insert", "vtx0", "start", "center"))
        anchor = next((point for point in anchors if isinstance(point, Vec3)), None)
        places.append((np.nan, np.nan) if within or anchor is None else (anchor.x, anchor.y))

    def _place(self, block: _Block, matrix: Floats | None, host: str) -> None:
        """Layer 0 in a block means the layer of the insert, and a frozen insert hides all that it holds."""
        frozen = matrix is not None and host != "0" and host.lower() in self._frozen
        for layer, run in block.runs:
            self._tick()
            placed = run if matrix is None else run @ matrix[:3, :3] + matrix[3, :3]
            self.runs[host if frozen or layer == "0" else layer].append(placed)
        for insert, inner in block.inserts:
            layer = host if frozen or insert.dxf.layer == "0" else insert.dxf.layer
            try:
                for copy in _matrices(insert):
                    self._place(inner, copy if matrix is None else copy @ matrix, layer)
            except ZeroDivisionError:
                self._skip(insert, "damaged entities", () if matrix is None else (host,))


def _array_size(insert: Any) -> tuple[int, int]:
    dxf = insert.dxf
    return max(dxf.row_count, 1) if dxf.row_spacing else 1, max(
        dxf.column_count, 1
    ) if dxf.column_spacing else 1


def _matrices(insert: Any) -> Iterator[Floats]:
    """The transform of each copy. The spacing of an array turns with the insert, but does not scale."""
    first = np.array(list(insert.matrix44().rows()))
    yield first
    rows, columns = _array_size(insert)
    for index in range(1, rows * columns):
        row, column = divmod(index, columns)
        step = Vec3(column * insert.dxf.column_spacing, row * insert.dxf.row_spacing)
        matrix = first.copy()
        matrix[3, :3] += insert.ocs().to_wcs(step.rotate_deg(insert.dxf.rotation)).xyz
        yield matrix
