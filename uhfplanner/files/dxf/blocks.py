"""The model space with its blocks expanded. Each block is flattened once, and sized before it is copied."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
from ezdxf.document import Drawing as Document
from ezdxf.entities.dxfentity import DXFTagStorage
from ezdxf.entities.text import Text
from ezdxf.lldxf.const import DXFError
from ezdxf.math import Vec3

from uhfplanner.arrays import Floats
from uhfplanner.errors import InputError
from uhfplanner.files.dxf import limits
from uhfplanner.files.dxf.clipping import Clip
from uhfplanner.files.dxf.curves import Stroke, flatten, is_linework
from uhfplanner.progress import Progress

_ANNOTATION = frozenset({"ATTDEF", "DIMENSION", "LEADER", "MULTILEADER", "VIEWPORT", "WIPEOUT"})
_LETTERING = frozenset({"TEXT", "MTEXT", "ATTRIB"})
_NOWHERE = np.full(3, np.nan)
_DAMAGE = (DXFError, ArithmeticError, AttributeError, IndexError, TypeError, ValueError)
_STEP = "Flattening curves and blocks"


class Spot(NamedTuple):
    """Something that is not linework: text, a point, or what was skipped."""

    kind: Literal["text", "point", "annotation", "unread"]
    words: str  # the text itself, or what was skipped
    at: Floats  # NaN if it is not known


@dataclass
class _Block:
    strokes: list[tuple[str, Stroke]] = field(default_factory=list)
    spots: list[tuple[str, Spot]] = field(default_factory=list)
    inserts: list[tuple[Any, "_Block"]] = field(default_factory=list)
    entities: int = 0  # this and the next two count the blocks inside it too
    vertices: int = 0
    nesting: int = 0

    def add(self, entity: Any, kind: Literal["text", "point", "annotation", "unread"], words: str) -> None:
        self.spots.append((_layer_of(entity), Spot(kind, words, _place_of(entity))))
        self.entities += 1


class Expansion:
    """Gathers `strokes` and `spots`, by layer."""

    def __init__(self, document: Document, progress: Progress) -> None:
        self.strokes: dict[str, list[Stroke]] = defaultdict(list)
        self.spots: dict[str, list[Spot]] = defaultdict(list)
        self._document, self._progress = document, progress
        self._frozen = {layer.dxf.name.lower() for layer in document.layers if layer.is_frozen()}
        self._blocks: dict[str, _Block] = {}
        self._total, self._done = len(document.entitydb), 0
        self._place(self._read(document.modelspace(), ()), None, "0", ())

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
                block.add(entity, "unread", "damaged entities")
            limits.refuse_past(limits.ENTITIES, block.entities, "entities once its blocks are expanded")
            limits.refuse_past(limits.VERTICES, block.vertices, "vertices")
        return block

    def _add(self, entity: Any, block: _Block, within: tuple[str, ...]) -> None:
        kind = entity.dxftype()
        if getattr(entity.dxf, "invisible", False):
            return
        if is_linework(entity):
            for stroke in flatten(entity):
                if len(stroke.points) > 1:
                    block.strokes.append((entity.dxf.layer, stroke))
                    block.entities += 1
                    block.vertices += len(stroke.points)
        elif kind == "INSERT":
            self._add_insert(entity, block, within)
            for attribute in entity.attribs:
                self._add(attribute, block, within)
        elif kind in _LETTERING:
            block.add(entity, "text", entity.plain_text())
        elif kind == "POINT":
            block.add(entity, "point", "points")
        elif kind in _ANNOTATION:
            block.add(entity, "annotation", "dimensions and leaders")
        else:
            block.add(entity, "unread", f"{kind} entities, which are not linework (explode them in CAD)")

    def _add_insert(self, insert: Any, block: _Block, within: tuple[str, ...]) -> None:
        name, layout = insert.dxf.name.lower(), insert.block()
        if layout is None or (layout.block.is_xref and not len(layout)):
            block.add(insert, "unread", "blocks that are not in this file (bind external references in CAD)")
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

    def _place(self, block: _Block, matrix: Floats | None, host: str, clips: tuple[Clip, ...]) -> None:
        """Layer 0 in a block means the layer of the insert, and a frozen insert hides all that it holds."""
        frozen = matrix is not None and host != "0" and host.lower() in self._frozen
        scale = 1.0 if matrix is None else float(np.hypot(*matrix[:2, :2].T).prod()) ** 0.5

        def moved(points: Floats) -> Floats:
            return points if matrix is None else points @ matrix[:3, :3] + matrix[3, :3]

        def on(layer: str) -> str:
            return host if frozen or layer == "0" else layer

        for layer, stroke in block.strokes:
            self._tick()
            runs = [moved(stroke.points)]
            for each in clips:
                runs = [piece for run in runs for piece in each.cut(run)]
            self.strokes[on(layer)] += (Stroke(run, stroke.width * scale) for run in runs)
        for layer, spot in block.spots:
            at = moved(spot.at)
            if np.isnan(at[0]) or all(clip.shows(at) for clip in clips):
                self.spots[on(layer)].append(spot._replace(at=at))
        for insert, inner in block.inserts:
            try:
                for copy in _matrices(insert):
                    placed = copy if matrix is None else copy @ matrix
                    clip = Clip.of(insert, placed)
                    self._place(inner, placed, on(insert.dxf.layer), (*clips, clip) if clip else clips)
            except ZeroDivisionError:
                self.spots[on(insert.dxf.layer)].append(Spot("unread", "damaged entities", _NOWHERE))


def _layer_of(entity: Any) -> str:
    """ezdxf keeps the layer of a custom object apart."""
    if isinstance(entity, DXFTagStorage):
        return entity.graphic_properties().get("layer", "0")
    return getattr(entity.dxf, "layer", "0")


def _place_of(entity: Any) -> Floats:
    dxf = entity.dxf
    if isinstance(entity, Text):
        aligned = (dxf.halign or dxf.valign) and dxf.hasattr("align_point")
        return np.array(entity.ocs().to_wcs(dxf.align_point if aligned else dxf.insert).xyz)
    anchors = (getattr(dxf, name, None) for name in ("insert", "location", "vtx0", "start", "center"))
    return next((np.array(point.xyz) for point in anchors if isinstance(point, Vec3)), _NOWHERE)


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
