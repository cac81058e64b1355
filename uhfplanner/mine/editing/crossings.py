"""Saying which of two roadways passes over the other, if either does."""

from dataclasses import replace

import numpy as np
import shapely

from uhfplanner.errors import InputError
from uhfplanner.mine.passages.layout import Layout, as_points
from uhfplanner.mine.plan import Crossing, Point, Workings

_COMPASS = ("north–south", "north-east–south-west", "east–west", "north-west–south-east")
_LEAST_SINE = 0.25  # of the angle between neighbouring arms


def run_of(crossing: Crossing, *, upper: bool) -> complex:
    """The direction of one of its roadways, or the opposite one: east + j north, of length 1."""
    ribs = np.diff(crossing.ribs(upper=upper), axis=1)[:, 0] @ (1, 1j)
    return complex(np.exp(0.5j * np.angle((ribs**2).sum())))


def roadway_names(crossing: Crossing) -> tuple[str, str]:
    """The upper roadway and the lower one, by the compass; or by bearing, if they run much the same way."""
    bearings = [(90 - np.angle(run_of(crossing, upper=each), deg=True)) % 180 for each in (True, False)]
    upper, lower = (_COMPASS[round(each / 45) % 4] for each in bearings)
    return (upper, lower) if upper != lower else (f"{bearings[0]:03.0f}°", f"{bearings[1]:03.0f}°")


def set_crossing(workings: Workings, index: int, *, joined: bool, swap: bool = False) -> Workings:
    """`swap` puts the lower roadway on top."""
    crossing = replace(workings.crossings[index], joined=joined, by_user=True)
    if swap:
        crossing = replace(crossing, upper_ribs=crossing.lower_ribs, lower_ribs=crossing.upper_ribs)
    crossings = (*workings.crossings[:index], crossing, *workings.crossings[index + 1 :])
    return replace(workings, crossings=crossings)


def add_overcast(workings: Workings, layout: Layout, point: Point) -> Workings:
    """At the intersection nearest to a point. The roadway that the point is in passes over."""
    node = layout.junction_near(point)
    centre, arms = complex(*layout.network.nodes[node]), np.flatnonzero(layout.node == node)
    arms = arms[np.argsort(np.angle(layout.heading[arms]))]
    heading, half = layout.heading[arms], layout.network.width[arms // 2] / 2
    following = np.roll(heading, -1)
    sines = (following / heading).imag
    if len(arms) != 4 or sines.min() < _LEAST_SINE:
        raise InputError("An overcast needs two roadways that cross. Click a four-way intersection.")
    # Corner i is where the left rib of arm i meets the right rib of the next arm anticlockwise.
    left, right = (
        layout.origin[arms] + 1j * heading * half,
        np.roll(layout.origin[arms] - 1j * heading * half, -1),
    )
    corners = as_points(left - heading * ((right - left) / following).imag / sines)
    # Where a pillar's corner is cut off, the walls must go on to the rock, or the two would still be joined.
    ribs = workings.openings.boundary
    for each in np.flatnonzero(layout.inside(corners)):
        corners[each] = shapely.shortest_line(shapely.Point(corners[each]), ribs).coords[1]
    outline = shapely.Polygon(corners)
    if not outline.is_valid:
        raise InputError("This intersection is too irregular for an overcast. Mend its corners first.")
    if any(outline.contains(shapely.Point(each.at)) for each in workings.crossings):
        raise InputError("This intersection is already a crossing. Click its middle to change it.")
    upper = int(((complex(*point) - centre) / heading).real.argmax()) % 2  # edge i is the mouth of arm i + 1
    ribs_of = {0: (0, 2), 1: (1, 3)}
    crossing = Crossing(tuple(map(tuple, corners.tolist())), ribs_of[upper], ribs_of[1 - upper], by_user=True)
    return replace(workings, crossings=(*workings.crossings, crossing))
