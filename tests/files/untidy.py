"""Synthetic longwall mines, and drawings of them as untidy as real ones. Lengths are in metres."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString
from shapely.ops import substring

from tests.files.drawings import new_drawing
from uhfplanner.errors import InputError
from uhfplanner.files.dxf import build, guess, read_drawing
from uhfplanner.mine.passages.layout import layout_of

LAYERS = ("0", "煤巷-2019", "岩巷_新", "A-07", "开拓巷道$0$", "Слой 3")


@dataclass(frozen=True)
class Road:
    axis: LineString
    width: float

    @property
    def ground(self):
        return self.axis.buffer(self.width / 2, cap_style="flat", join_style="mitre")


@dataclass(frozen=True)
class Mine:
    seam: tuple[Road, ...]
    below: tuple[Road, ...]  # a rock roadway that passes under the gates
    rooms: tuple[Road, ...]  # a room-and-pillar district

    @cached_property
    def upper(self):
        return shapely.union_all([each.ground for each in (*self.seam, *self.rooms)])

    @cached_property
    def lower(self):
        return shapely.union_all([each.ground for each in self.below])

    @property
    def roads(self):
        return *self.seam, *self.rooms, *self.below


def longwall(seed, panels=3, below=True, rooms=True):
    """Mains with a curved drift to the portal, twin gates with thin or thick pillars, and a pump room."""
    random = np.random.default_rng(seed)
    usual, face, apart = random.uniform(4.2, 5.6), random.uniform(150, 260), random.uniform(25, 45)

    def road(*points, width=None):
        return Road(LineString(points), width or usual * random.uniform(0.8, 1.2))

    seam, x = [], 120.0
    for _ in range(panels):
        run, lean = random.uniform(600, 1300), random.uniform(-0.02, 0.02)
        twin = usual * 1.2 + random.choice([random.uniform(3, 8), random.uniform(15, 30)])
        gates = [(x, run), (x + face, run), (x + face + twin, 0.8 * run)]
        seam += [road((each, 0), (each + lean * end, end)) for each, end in gates]
        seam.append(
            road((x + lean * run - 2, run - 6), (x + face + lean * run + 2, run - 6), width=1.4 * usual)
        )
        seam += [
            road((x + face + lean * y, y), (x + face + twin + lean * y, y))
            for y in np.arange(250, 0.75 * run, 170)
        ]
        x += face + twin + random.uniform(50, 90)
    east, turn = x + 60, np.linspace(0, random.uniform(0.5, 1.4), 12)
    drift = np.column_stack((-90 * np.sin(turn), 90 * (np.cos(turn) - 1)))
    seam += [road((east, 0), *drift, 12 * drift[-1] - 11 * drift[-2]), road((20, -apart), (east, -apart))]
    slant = random.choice([0, 0.5, 1]) * apart
    seam += [road((each, 0), (each + slant, -apart)) for each in np.arange(45, east - 70, 137)]
    seam.append(road((250, -apart), (250, -apart - 40), width=1.9 * usual))
    pitch, width = random.uniform(18, 28), usual * random.uniform(1, 1.2)
    xs, ys = east - 200 + pitch * np.arange(6), -apart - 60 - pitch * np.arange(7)
    district = [
        road((each, -apart if n in (1, 4) else ys[0]), (each, ys[-1]), width=width)
        for n, each in enumerate(xs)
    ]
    district += [road((xs[0] - width / 2, y), (xs[-1] + width / 2, y), width=width) for y in ys]
    under = [road((40, random.uniform(70, 110)), (east - 20, random.uniform(130, 200)))]
    return Mine(tuple(seam), tuple(under * below), tuple(district * rooms))


def with_shaft_bottom(mine, seed):
    """With a bypass and a loop off the mains, niches in two gates, and rock roadways at a slant."""
    random, mains = np.random.default_rng(seed + 50), mine.seam[-1].axis.coords[0][1]
    usual, turn = np.median([each.width for each in mine.seam]), np.linspace(0, math.pi, 14)

    def road(*points, width=None):
        return Road(LineString(points), width or usual * random.uniform(0.7, 1.15))

    loop = np.column_stack((450 - 30 * np.cos(turn), mains - 70 - 30 * np.sin(turn)))
    more = [
        road((330, mains), (400, mains - 32), (520, mains - 32), (575, mains)),
        road((420, mains - 32), *loop, (480, mains - 32)),
    ]
    for gate in mine.seam[:2]:
        for along in np.arange(300, gate.axis.length - 50, 130):
            x, y = gate.axis.interpolate(along).coords[0]
            more.append(road((x, y), (x - random.uniform(6, 10), y), width=3.2))
    below = road((60, 60), (330, 200), (520, 420), (540, 560)), road((150, -120), (230, 60), (260, 130))
    return Mine((*mine.seam, *more), below, ())


class Draughtsman:
    """Writes a mine turned and shifted, in feet or metres, under a header that may declare anything."""

    def __init__(self, seed, unit=1.0, declared=6):
        self.random, self.unit = np.random.default_rng(seed + 1000), unit
        self.document, self.space = new_drawing(declared)
        self.origin, angle = self.random.uniform(1e5, 4e7, 2), self.random.uniform(0, math.tau)
        self.turn = np.array([(math.cos(angle), math.sin(angle)), (-math.sin(angle), math.cos(angle))])
        self.shift = np.zeros(2)

    def place(self, points):
        return (np.asarray(points, float) @ self.turn + self.shift) / self.unit + self.origin

    def line(self, points, layer, z=0.0, turned=True, **more):
        points = self.place(points) if turned else (np.asarray(points) + self.shift) / self.unit + self.origin
        self.space.add_lwpolyline(
            points.tolist(), dxfattribs={"layer": layer, "elevation": z / self.unit, **more}
        )

    def text(self, words, at, layer):
        self.space.add_text(words, dxfattribs={"layer": layer, "insert": self.place(at).tolist()})

    def ribs(self, ribs, layers, z=0.0, gaps=0.0, slips=0.0, step=1e9):
        """In pieces of every kind, either way round, that miss each other by `slips`. Some are doubled."""
        random = self.random
        for rib in shapely.get_parts(shapely.line_merge(ribs)):
            cuts = np.sort(random.uniform(0, rib.length, int(rib.length / 120) + 1))
            for start, stop in pairwise([0, *cuts, rib.length]):
                if stop - start > 80 and random.random() < gaps:
                    start += random.uniform(3, 25)
                if stop - start < 0.01:
                    continue
                points = shapely.get_coordinates(substring(rib, start, stop).segmentize(step))[
                    :: random.choice([1, -1])
                ]
                points[[0, -1]] += random.normal(0, slips, (2, 2))
                for _ in range(1 + (random.random() < 0.05)):
                    layer = random.choice(layers).item()
                    for run in pairwise(points) if random.random() < 0.5 else [points]:
                        self.line(run, layer, z)

    def litter(self, mine, layers):
        """Survey stations, arrows and their figures, on the ribs' own layers."""
        for road in mine.roads:
            for along in np.arange(30, road.axis.length, 90):
                at, layer = (
                    np.array(road.axis.interpolate(along).coords[0]),
                    self.random.choice(layers).item(),
                )
                self.space.add_circle(self.place(at).tolist(), 0.6 / self.unit, {"layer": layer})
                self.text(f"{-400 - along / 99:.2f}", at + 4, layer)
                self.line(at + np.array([(8, 5), (8, 14), (7, 11), (9, 11), (8, 14)]), layer)

    def sheet(self, mine, layer=None, contours=True):
        """A double border, a grid, a table, a legend with samples of roadway, contours and strays."""
        corners = shapely.get_coordinates(mine.upper.convex_hull) @ self.turn
        (west, south), (east, north) = corners.min(axis=0) - 200, np.add(corners.max(axis=0), (600, 200))

        def plain(points, own):
            self.line(points, layer or own, turned=False)

        for margin in (0, 6):
            plain(
                shapely.box(west - margin, south - margin, east + margin, north + margin).exterior.coords, "B"
            )
        for x in np.arange(west + 70, east, 500):
            plain([(x, south), (x, north)], "G")
        for y in np.arange(south + 70, north, 500):
            plain([(west, y), (east, y)], "G")
        for y in south + 20 + 6 * np.arange(12):
            plain([(east - 330, y), (east - 30, y)], "T")
        for x in east - np.array([330, 280, 190, 120, 30]):
            plain([(x, south + 20), (x, south + 86)], "T")
        plain(shapely.box(east - 200, north - 300, east - 30, north - 30).exterior.coords, "L")
        for y in (60, 65, 110, 114):
            plain([(east - 180, north - y), (east - 130, north - y)], "L")
        x, wave = np.linspace(west, east - 400, 150), self.random.uniform(150, 400)
        for y in np.cumsum(self.random.uniform(9, 120, 12 * contours)):
            plain(np.column_stack((x, south + 300 + y + (40 + y / 9) * np.sin(x / wave))), "C")
        plain([(-3e6, 2e6), (-3e6 + 40, 2e6)], "S")
        plain([(-3e6, 2e6 + 5), (-3e6 + 40, 2e6 + 5)], "S")


def _open_ended(ground, roads):
    """The ribs of some ground, less the face of each roadway that ends alone."""
    faces = []
    for road in roads:
        for end in shapely.points(np.array(road.axis.coords)[[0, -1]]):
            if sum(other.axis.distance(end) < 9 for other in roads) == 1:
                faces.append(end.buffer(0.51 * road.width))
    return ground.boundary - shapely.union_all(faces)


def as_ribs(pen, mine, layers=("RIBS",), by_elevation=False, **wear):
    upper, lower = (
        _open_ended(mine.upper, (*mine.seam, *mine.rooms)),
        _open_ended(mine.lower, mine.below) if mine.below else None,
    )
    pen.ribs(upper, layers, 300.0 * by_elevation, **wear)
    if lower:
        pen.ribs(lower if by_elevation else lower - mine.upper, layers, 270.0 * by_elevation, **wear)


def as_axes(pen, mine, kind, layer):
    for road in mine.roads:
        z, points = 270.0 if road in mine.below else 300.0, np.array(road.axis.coords)
        if kind == "mline":
            raised = np.column_stack((pen.place(points), np.full(len(points), z / pen.unit)))
            style = {"layer": layer, "scale_factor": road.width / pen.unit, "justification": 1}
            pen.space.add_mline(raised.tolist(), dxfattribs=style)
        else:
            pen.line(points, layer, z, const_width=road.width / pen.unit * (kind == "wide"))


def _tidy(pen, mine):
    as_ribs(pen, mine)


def _many_layers(pen, mine):
    as_ribs(pen, mine, LAYERS, gaps=0.15, slips=0.08)
    pen.litter(mine, LAYERS)
    pen.sheet(mine)


def _one_layer(pen, mine):
    as_ribs(pen, mine, ("0",), gaps=0.15, slips=0.08)
    pen.litter(mine, ("0",))
    pen.sheet(mine, "0")


def _elevations(pen, mine):
    as_ribs(pen, mine, ("L1",), by_elevation=True)
    pen.sheet(mine)


def _belt_between_ribs(pen, mine):
    as_ribs(pen, mine, ("7",))
    for road in mine.seam[::3]:
        pen.line(road.axis.coords, "7")


def _rounded(pen, mine):
    """Corners are rounded, and the lower ribs stop well short of the upper ones."""
    upper = mine.upper.buffer(1.4, quad_segs=4).buffer(-1.4, quad_segs=4)
    pen.ribs(_open_ended(upper, mine.seam), ("0",), slips=0.02)
    pen.ribs(_open_ended(mine.lower, mine.below) - upper.buffer(pen.random.uniform(0, 1.2)), ("0",))


def _faults(pen, mine):
    """Each fault is two traces that meet at its ends. Each borehole has rings and a box for its figures."""
    as_ribs(pen, mine, ("0",))
    random, share = pen.random, np.linspace(0, 1, 14)[:, None]
    for start, turn in zip(
        random.uniform((50, 0), (700, 900), (12, 2)), random.uniform(0, 3, 12), strict=True
    ):
        along, across = np.array([(math.cos(turn), math.sin(turn)), (-math.sin(turn), math.cos(turn))])
        trace = start + share * random.uniform(80, 500) * along + 15 * np.sin(3 * share + turn) * across
        for side in (1, -1):
            pen.line(trace + side * np.sin(share * math.pi) * random.uniform(1, 5) * across, "0")
    for at in random.uniform((0, -100), (900, 1000), (25, 2)):
        for radius in (2.5, 5):
            pen.space.add_circle(pen.place(at).tolist(), radius / pen.unit)
        pen.line(at + np.array([(45, 0), (8, 0), (8, 6), (45, 6), (45, -6), (8, -6), (8, 0)]), "0")


def _mixed(pen, mine, roadways):
    """The district as closed pillars in a closed perimeter, and the rest as `roadways`."""
    (district,) = shapely.get_parts(shapely.union_all([each.ground for each in mine.rooms]))
    for number, ring in enumerate(shapely.get_rings(district)):
        pen.line(ring.coords, "PILLARS" if number else "PERIM")
    rest = replace(mine, rooms=())
    if roadways == "ribs":
        pen.ribs(_open_ended(rest.upper, rest.seam) - district.buffer(0.01), ("K2",))
        pen.ribs(_open_ended(mine.lower, mine.below) - mine.upper, ("K2",))
    else:
        as_axes(pen, rest, roadways, "K2")


def _axes(kind, layer, sheet=None):
    def draw(pen, mine):
        as_axes(pen, mine, kind, layer)
        pen.sheet(mine, sheet)

    return draw


STYLES = {
    "paired ribs": _tidy,
    "ribs on six layers, with gaps and litter": _many_layers,
    "everything on layer 0": _one_layer,
    "ribs at two elevations": _elevations,
    "a line between the ribs": _belt_between_ribs,
    "pillars and ribs": lambda pen, mine: _mixed(pen, mine, "ribs"),
    "pillars and centrelines": lambda pen, mine: _mixed(pen, mine, "thin"),
    "a shaft bottom, with rounded corners": _rounded,
    "a shaft bottom, among faults and boreholes": _faults,
    "MLINEs": _axes("mline", "M"),
    "wide polylines on layer 0": _axes("wide", "0", "0"),
    "centrelines, unnamed": _axes("thin", "S6"),
    "centrelines on layer 0": _axes("thin", "0", "0"),
}


@dataclass(frozen=True)
class Score:
    found: float  # the share of the roadways' length that is open
    invented: float  # open ground over 2 m from any true opening, against the true area
    units: bool
    whole: bool  # every roadway of the seam can be reached from the first
    apart: bool  # and the one below cannot
    doubted: bool

    @property
    def right(self):
        return self.found > 0.99 and self.invented < 0.01 and self.units and self.whole and self.apart


def score(imported, pen, mine):
    workings = imported.workings

    def local(points):
        return workings.frame.to_local(pen.place(points))

    axes = shapely.segmentize(shapely.multilinestrings([each.axis for each in mine.roads]), 5)
    truth = shapely.transform(mine.upper | mine.lower, local)
    layout = layout_of(workings)
    start, *others = (local(each.axis.interpolate(0.47, normalized=True).coords[0]) for each in mine.roads)

    def reached(point):
        try:
            return layout.path(start, point) is not None
        except InputError:
            return False

    seam = len(others) - len(mine.below)
    beneath = [local(each.axis.interpolate(15).coords[0]) for each in mine.below]
    return Score(
        shapely.dwithin(workings.openings, shapely.points(local(shapely.get_coordinates(axes))), 0.3).mean(),
        (workings.openings - truth.buffer(2)).area / truth.area,
        math.isclose(workings.frame.metres_per_unit, pen.unit),
        all(map(reached, others[:seam])),
        not any(map(reached, beneath)),
        any(note.doubt for note in imported.notes),
    )


def drawn_and_read(style, seed, path, panels=3):
    """Odd seeds are in feet. Ribs show the scale, so their headers declare inches or millimetres."""
    mine, unit = longwall(seed, panels), 0.3048 if seed % 2 else 1.0
    if "shaft bottom" in style:
        mine = with_shaft_bottom(longwall(seed, max(panels, 2), rooms=False), seed)
    true = 2 if seed % 2 else 6
    pen = Draughtsman(seed, unit, true if "centrelines" in style else (true, 1, 4)[seed % 3])
    STYLES[style](pen, mine)
    pen.document.saveas(path)
    drawing = read_drawing(path)
    return build(drawing, guess(drawing)), pen, mine
