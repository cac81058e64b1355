"""Mending the ground by hand. Open ground and gob never overlap, and a crossing goes with its ground."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
import shapely

from uhfplanner.errors import InputError
from uhfplanner.mine.geometry import polygons_in
from uhfplanner.mine.plan import Crossing, Frame, Mend, Plan, Point, Workings
from uhfplanner.mine.plan.workings import point_tuple
from uhfplanner.model.units import LENGTH, System

_THINNEST_ROCK = 1.0  # m, that a filled line is given
_GRAZING = 0.3  # m
_SLIVER = 0.5  # m²


def blank_plan(system: System) -> Plan:
    frame = Frame(metres_per_unit=LENGTH.unit(system).size)
    return Plan(title="Plan drawn by hand", workings=Workings(shapely.MultiPolygon(), frame))


def draw_roadway(workings: Workings, axis: Sequence[Point], width: float) -> Workings:
    """It runs on by half its width at each end, so that two which end at one point make a whole corner."""
    if len(axis) < 2 or (line := shapely.LineString(axis)).length < width / 2:
        raise InputError("A roadway needs two different ends. Click along it, and double-click the last.")
    return opened(workings, line.buffer(width / 2, cap_style="square", join_style="mitre", mitre_limit=2))


def cut(workings: Workings, outline: Sequence[Point]) -> Workings:
    """Makes open ground of all within an outline."""
    return opened(workings, _within(outline))


def fill(workings: Workings, outline: Sequence[Point]) -> Workings:
    """Makes rock of all within an outline, or along the line between two points."""
    if len(outline) == 2:
        return filled(workings, shapely.LineString(outline).buffer(_THINNEST_ROCK / 2, cap_style="square"))
    return filled(workings, _within(outline))


def cave(workings: Workings, outline: Sequence[Point]) -> Workings:
    """Makes gob of all within an outline."""
    return caved(workings, _within(outline))


def caved(workings: Workings, area: shapely.Geometry) -> Workings:
    mended = _with(workings, workings.openings.difference(area), workings.gob.union(area))
    return _noting(mended, "gob", area)


class Erasable:
    """The patches of gob, the separate workings and the pillars of a plan."""

    def __init__(self, workings: Workings) -> None:
        parts = shapely.get_parts([workings.gob, workings.openings])
        self._outlines = shapely.polygons(shapely.get_rings(parts))
        self._shapes = self._outlines.copy()
        rings = shapely.get_num_interior_rings(parts) + 1
        self._shapes[rings.cumsum() - rings] = parts  # without what lies in their holes
        self._tree = shapely.STRtree(self._outlines)

    def at(self, point: Point) -> shapely.Polygon | None:
        """The innermost."""
        holding = self._tree.query(shapely.Point(point), "intersects")
        return (
            self._shapes[min(holding, key=lambda each: (self._outlines[each].area, each))]
            if len(holding)
            else None
        )


def erase(workings: Workings, point: Point) -> Workings:
    """A pillar becomes open ground. Gob, or a separate working, becomes rock."""
    if (shape := Erasable(workings).at(point)) is None:
        raise InputError("There is nothing here to erase. Click a pillar, some gob or a separate working.")
    spot = shapely.Point(point)
    if spot.intersects(workings.gob) or spot.intersects(workings.openings):
        return filled(workings, shape)
    return opened(workings, shape.difference(workings.gob))


def opened(workings: Workings, area: shapely.Geometry) -> Workings:
    """It is refused if it would take the rock from a corner of an overpass, and so join the two levels."""
    openings = workings.openings.union(area)
    for crossing in workings.overpasses:
        if _free_corners(crossing, openings, area) > _free_corners(crossing, workings.openings, area):
            x, y = workings.frame.to_drawing(crossing.at)
            raise InputError(
                f"That would join the two roadways that cross at X {x:.0f}, Y {y:.0f}. Keep clear of the "
                "crossing's corners, or click it and set it to joined first."
            )
    return _noting(_with(workings, openings, workings.gob.difference(area)), "open", area)


def _free_corners(crossing: Crossing, openings: shapely.Geometry, area: shapely.Geometry) -> int:
    """How many of its corners near an area touch no rock."""
    corners = shapely.points(crossing.outline)
    discs = shapely.buffer(corners[shapely.dwithin(corners, area, _GRAZING)], _GRAZING)
    return int(shapely.within(discs, openings).sum())


def filled(workings: Workings, area: shapely.Geometry, least_area: float = _SLIVER) -> Workings:
    """Pieces that are left with less than `least_area` go too."""
    mended = _with(workings, workings.openings.difference(area), workings.gob.difference(area), least_area)
    return _noting(mended, "rock", area)


def _noting(workings: Workings, becomes: Literal["open", "rock", "gob"], area: shapely.Geometry) -> Workings:
    areas = tuple(
        tuple(point_tuple(shapely.get_coordinates(ring)[:-1]) for ring in shapely.get_rings(part))
        for part in polygons_in(area)
        if not part.is_empty
    )
    return replace(workings, mends=(*workings.mends, Mend(becomes, areas))) if areas else workings


def _within(outline: Sequence[Point]) -> shapely.Geometry:
    """An outline that the user clicked may cross itself."""
    area = _areas(shapely.make_valid(shapely.Polygon(outline if len(outline) > 2 else None)), _SLIVER)
    if area.is_empty:
        raise InputError("That outline encloses nothing. Click three corners or more round the ground.")
    return area


def _areas(shape: shapely.Geometry, least_area: float) -> shapely.MultiPolygon:
    parts = polygons_in(shape)
    return shapely.MultiPolygon(list(parts[shapely.area(parts) > least_area]))


def _with(
    workings: Workings, openings: shapely.Geometry, gob: shapely.Geometry, least_area: float = _SLIVER
) -> Workings:
    openings = _areas(openings, least_area)
    outlines = shapely.make_valid([shapely.Polygon(each.outline) for each in workings.crossings])
    inner = shapely.STRtree(shapely.buffer(outlines, -_GRAZING))
    crossings = tuple(workings.crossings[each] for each in np.sort(inner.query(openings, "intersects")))
    return replace(workings, openings=openings, gob=_areas(gob, _SLIVER), crossings=crossings)
