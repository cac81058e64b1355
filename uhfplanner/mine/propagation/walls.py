"""The plan as rays meet it: ribs, overpasses, stoppings and panels, sorted into squares."""

from collections.abc import Sequence

import numpy as np
import shapely
from scipy.spatial import KDTree

from uhfplanner.arrays import Complexes, Floats, Ints, Values
from uhfplanner.mine.geometry import segments
from uhfplanner.mine.passages.layout import Layout, as_points
from uhfplanner.mine.plan import Crossing, Workings
from uhfplanner.mine.propagation.flight import clear_of_walls
from uhfplanner.mine.propagation.records import DISC, LOWER, RIB, STOPPING, UPPER, WALL, Records
from uhfplanner.mine.propagation.squares import Squares, in_pieces, squares_over

_SQUARE = 0.75  # room widths
_SQUARE_LIMITS = (2.0, 12.0)  # m
_RADIUS = 0.25  # of its passage's width: an antenna takes the local mean over a disc
_RADIUS_LIMITS = (0.2, 4.0)  # m
_POST = 0.15  # m: what plugs each corner of an overpass, which may not quite touch the drawn rib
_OPAQUE = 500.0  # nepers


class Walls:
    def __init__(self, squares: Squares, records: Records) -> None:
        self.squares, self.records = squares, records
        ends = np.array([[records["x0"], records["y0"]], [records["x1"], records["y1"]]])
        self.filed = squares.file(ends.min(axis=0).T, ends.max(axis=0).T)

    def adding(self, lines: Floats, kind: int, values: Values) -> "Walls":
        more = cut(lines, self.squares.size, kind, values)
        return Walls(self.squares, np.concatenate([self.records, more])) if len(more) else self


class Outline:
    """All that depends on the workings alone."""

    def __init__(self, workings: Workings, layout: Layout) -> None:
        self._layout, size = layout, float(np.clip(_SQUARE * layout.room_width, *_SQUARE_LIMITS))
        rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(workings.openings)))
        records = [cut(segments(rings), size, RIB, 0.0)]
        records += [each for crossing in workings.overpasses for each in _overpass(crossing, size)]
        walls = np.concatenate(records)
        self.squares = squares_over(
            np.r_[np.column_stack([walls["x0"], walls["y0"]]), layout.cell_centre], size
        )
        self.walls = Walls(self.squares, walls)
        cells = KDTree(layout.cell_centre).query(self.squares.centres())[1]
        self.passage = layout.cell_passage[np.pad(cells, (self.squares.total - len(cells), 0))]  # by square
        self.heading = as_points(layout.heading[2 * self.passage])
        self.overpasses = shapely.STRtree([shapely.Polygon(each.outline) for each in workings.overpasses])

    def discs(self, places: Complexes, passage: Ints, walls: Walls) -> Records:
        """Antennas at places in the open, each moved clear of the ribs and of the stoppings among `walls`."""
        layout, discs = self._layout, np.zeros(len(places), DISC)
        discs["x"], discs["y"] = places.real, places.imag
        discs["radius"] = np.clip(_RADIUS * layout.network.width[passage], *_RADIUS_LIMITS)
        clear_of_walls(discs, self.squares, walls.records, walls.filed)
        if len(self.overpasses):
            discs["level"][self.overpasses.query(shapely.points(discs["x"], discs["y"]), "within")[0]] = UPPER
        return discs


def cut(lines: Floats, size: float, kind: int, values: Values) -> Records:
    pieces, line = in_pieces(lines, size)
    records = np.zeros(len(pieces), WALL)
    records["x0"], records["y0"], records["x1"], records["y1"] = pieces.reshape(-1, 4).T
    records["kind"], records["value"] = kind, np.broadcast_to(values, len(lines))[line]
    return records


def _overpass(crossing: Crossing, size: float) -> Sequence[Records]:
    way = 1 if shapely.is_ccw(shapely.linearrings(crossing.outline)) else -1
    corners = np.array(crossing.outline)
    edges = np.stack([corners, np.roll(corners, -1, axis=0)], axis=1)
    posts = corners[:, None, None] + _POST * np.array([[(-1, 0), (1, 0)], [(0, -1), (0, 1)]])
    neither = np.delete(edges, [*crossing.upper_ribs, *crossing.lower_ribs], axis=0)
    return [
        cut(crossing.ribs(upper=True)[:, ::way], size, UPPER, 0.0),
        cut(crossing.ribs(upper=False)[:, ::way], size, LOWER, 0.0),
        cut(np.concatenate([posts.reshape(-1, 2, 2), neither]), size, STOPPING, _OPAQUE),
    ]
