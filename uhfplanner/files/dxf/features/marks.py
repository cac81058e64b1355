"""The marks, gob and labels on the chosen layers."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from typing import Literal

import numpy as np
import shapely

from uhfplanner.arrays import Floats
from uhfplanner.errors import InputError
from uhfplanner.files.dxf import names
from uhfplanner.files.dxf.choices import Choices
from uhfplanner.files.dxf.drawing import Drawing, DrawnLayer
from uhfplanner.files.dxf.features.gob import find_areas, sealed_off, without_gob
from uhfplanner.files.dxf.features.labels import labels_on
from uhfplanner.files.dxf.features.walls import find_walls, into_openings, symbols_among
from uhfplanner.files.dxf.features.ways import find_ways
from uhfplanner.files.dxf.ground import Ground
from uhfplanner.files.dxf.outlines import ByLayers
from uhfplanner.files.dxf.shapes import places
from uhfplanner.mine.geometry import NOTHING, Shapes, polygons_in
from uhfplanner.mine.plan import AnyMark, Belt, Place, Route, Stopping
from uhfplanner.mine.plan.workings import point_tuple
from uhfplanner.model import presets

Use = Literal["stopping", "door", "seal"]
_SAME_WALL = 0.4  # rooms
_OUTLINE = 10  # rooms round: on a layer of seals, a longer ring is a sealed area
_IN_GOB = "Skipped walls in gob or sealed ground"
_OFF_PLAN = "Skipped what lies in no opening"


def local_lines(layer: DrawnLayer, ground: Ground) -> Shapes:
    return shapely.transform(layer.lines, ground.frame.to_local)


class Features:
    def __init__(self, drawing: Drawing, choices: Choices, ground: Ground) -> None:
        self._drawing, self._ground, self._system = drawing, ground, choices.system
        self.findings: ByLayers = []
        self.doubts: ByLayers = []
        self._spans: list[Floats] = []  # of the walls so far
        caved = [self._areas(each, hatched=True) for each in drawing.named(choices.gob_layers)]
        caved += [self._areas(each, hatched=False) for each in drawing.named(choices.seal_layers)]
        gob = polygons_in(shapely.union_all(np.concatenate([NOTHING, *caved])))
        self._gob = shapely.multipolygons(gob) if len(gob) else shapely.MultiPolygon()
        shapely.prepare(self._gob)
        self._ground = ground = replace(ground, openings=without_gob(ground, gob)) if len(gob) else ground
        if not len(ground.openings):
            raise InputError(f"All of {drawing.name} is gob, by the layers chosen for that. Choose others.")
        # A door or a seal is often drawn over a stopping, so those come first.
        seals = list(self._walls("seal", choices.seal_layers))
        seal_spans = np.reshape(self._spans, (-1, 2, 2))
        walls = [*self._walls("door", choices.door_layers), *self._walls("stopping", choices.stopping_layers)]
        in_use = [
            *self._ways(Belt, "Belt", choices.belt_layers),
            *self._ways(Route, "Escapeway", choices.escapeway_layers),
            *self._refuges(choices.refuge_layers),
        ]
        signs = np.reshape([point for mark in in_use for point in mark.points], (-1, 2))
        self.openings, sealed = sealed_off(ground.openings, seal_spans, signs, ground.room)
        what = "Ground that only seals join to the rest was taken as sealed off"
        self._note(self.findings if len(signs) else self.doubts, choices.seal_layers, what, places(sealed))
        self.gob = shapely.MultiPolygon(list(polygons_in(shapely.union_all(np.concatenate((gob, sealed))))))
        self.marks: tuple[AnyMark, ...] = (*in_use, *seals, *self._still_open(walls))
        self.labels = tuple(
            label for each in drawing.named(choices.label_layers) for label in labels_on(each, ground)
        )

    def _note(self, among: ByLayers, layers: tuple[str, ...], what: str, where: Floats) -> None:
        among.append((layers, {what: self._ground.frame.to_drawing(where)}))

    def _areas(self, layer: DrawnLayer, *, hatched: bool) -> Shapes:
        lines = local_lines(layer, self._ground)
        areas = find_areas(lines, self._ground.room, hatched=hatched)
        if hatched:
            spare = np.delete(lines, shapely.STRtree(lines).query(areas, "dwithin", self._ground.room)[1])
            among = self.findings if len(areas) else self.doubts
            self._note(among, (layer.name,), "Skipped lines that outline no gob", places(spare))
        return areas

    def _walls(self, use: Use, layers: tuple[str, ...]) -> Iterator[Stopping]:
        number = count(1)
        for layer in self._drawing.named(layers):
            lines = local_lines(layer, self._ground)
            outlining = shapely.is_closed(lines) & (shapely.length(lines) > _OUTLINE * self._ground.room)
            buried = shapely.contains_properly(self._gob, lines)
            self._note(self.findings, (layer.name,), _IN_GOB, places(lines[buried & ~outlining]))
            lines = lines[~buried & ~(outlining & (use == "seal"))]
            walls = find_walls(np.concatenate((lines, self._points(layer))), self._ground)
            self._note(self.findings, (layer.name,), _OFF_PLAN, walls.lost)
            what = f"A {use} does not reach from rib to rib, and may be in the wrong place"
            self._note(self.doubts, (layer.name,), what, walls.middles[~walls.across])
            known = shapely.STRtree(shapely.points(np.reshape(self._spans, (-1, 2, 2)).mean(axis=1)))
            again = np.unique(
                known.query(shapely.points(walls.middles), "dwithin", _SAME_WALL * self._ground.room)[0]
            )
            self._note(
                self.findings, (layer.name,), "Skipped walls that are drawn twice", walls.middles[again]
            )
            material = next(
                (key for key, words in names.MATERIALS.items() if words.search(layer.name)), "unknown"
            )
            for span, across in zip(
                np.delete(walls.spans, again, 0), np.delete(walls.across, again), strict=True
            ):
                self._spans.append(span)
                yield Stopping(
                    name=f"{use.title()} {next(number)}",
                    points=point_tuple(span.mean(axis=0)),
                    use=use,
                    material=material,
                    azimuth=float(np.arctan2(*(span[1] - span[0])) % np.pi) if across else None,
                    drawn=True,
                )

    def _points(self, layer: DrawnLayer) -> Shapes:
        """A layer with no lines may mark its things with points."""
        spots = [each.at[:2] for each in layer.spots if each.kind == "point" and np.isfinite(each.at[0])]
        return (
            shapely.points(self._ground.frame.to_local(spots)) if spots and not len(layer.lines) else NOTHING
        )

    def _still_open(self, walls: list[Stopping]) -> list[Stopping]:
        points = np.reshape([each.at for each in walls], (-1, 2))
        shapely.prepare(inner := self.gob.buffer(-0.1))
        buried = shapely.contains_xy(inner, points)
        self._note(self.findings, (), _IN_GOB, points[buried])
        return [each for each, lost in zip(walls, buried, strict=True) if not lost]

    def _ways(self, kind: type[Belt | Route], title: str, layers: tuple[str, ...]) -> Iterator[AnyMark]:
        numbers, usual = Counter[str](), presets.scenario(system=self._system)
        primary_first = sorted(
            self._drawing.named(layers), key=lambda each: names.escapeway_of(each.name) != names.PRIMARY
        )
        for layer in primary_first:
            ways, lost = find_ways(local_lines(layer, self._ground), self._ground)
            self._note(self.findings if ways else self.doubts, (layer.name,), _OFF_PLAN, lost)
            stem = (kind is Route and names.escapeway_of(layer.name)) or title
            for points in map(point_tuple, ways):
                numbers[stem] += 1
                name = stem if stem != title and numbers[stem] == 1 else f"{stem} {numbers[stem]}"
                if kind is Belt:
                    yield Belt(
                        name=name,
                        points=points,
                        width=usual.belt_width,
                        reflecting=usual.belt_reflecting,
                        drawn=True,
                    )
                else:
                    yield Route(name=name, points=points, drawn=True)

    def _refuges(self, layers: tuple[str, ...]) -> Iterator[Place]:
        number = count(1)
        for layer in self._drawing.named(layers):
            shapes = np.concatenate((local_lines(layer, self._ground), self._points(layer)))
            symbols = symbols_among(shapes, 3 * self._ground.room)
            points, near = into_openings(shapely.get_coordinates(shapely.centroid(symbols)), self._ground)
            self._note(
                self.doubts, (layer.name,), "A refuge lies in no opening, and was left out", points[~near]
            )
            for at in point_tuple(points[near]):
                yield Place(name=f"Refuge {next(number)}", points=(at,), drawn=True)
