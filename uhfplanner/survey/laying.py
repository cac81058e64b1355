"""Puts readings that have no coordinates on the plan: along a route, or each at its own spot."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.ops import substring

from uhfplanner.arrays import Floats, Ints
from uhfplanner.errors import InputError
from uhfplanner.mine.passages.layout import layout_of
from uhfplanner.mine.plan import Plan, Point, Radio, Route, Stopping
from uhfplanner.model.units import LENGTH, System
from uhfplanner.survey.readings import Survey

_OVERRUN = 0.02  # of a route's length: pacing is no better


def walks_in(survey: Survey, system: System) -> dict[str, Ints]:
    """The readings that have a distance, by name, in groups that each went one way from one radio."""
    groups: dict[tuple[str, str, float | None, bool], list[int]] = {}
    columns = (survey.entries(name) for name in ("distance", "run", "radio", "corner", "reflector"))
    for index, (distance, run, radio, corner, reflector) in enumerate(zip(*columns, strict=True)):
        if distance is not None:
            groups.setdefault((run, radio, corner, reflector), []).append(index)
    named: dict[str, list[int]] = {}
    for (run, radio, corner, reflector), readings in groups.items():
        turn = f"{'reflector' if reflector else 'corner'} at {LENGTH.write(corner, system)}" if corner else ""
        named.setdefault(", ".join(filter(None, (run, radio, turn))) or "The walk", []).extend(readings)
    return {name: np.array(readings) for name, readings in named.items()}


def course_through(plan: Plan, radio: Radio, points: Sequence[Point]) -> Floats:
    """From the radio along the passages, through each point in turn, and round stoppings."""
    return _followed(plan, Route(name="The walk", points=(radio.at, *points)))


def courses_along(plan: Plan, radio: Radio, route: Route) -> tuple[Floats, Floats]:
    """From the radio to the nearest point of a route, and then on to its start, or to its end."""
    line = _line(_followed(plan, route))
    joins = line.project(shapely.Point(radio.at))
    lead = course_through(plan, radio, [(line.interpolate(joins).x, line.interpolate(joins).y)])
    back, on = (shapely.get_coordinates(substring(line, joins, end)) for end in (0, line.length))
    return np.vstack([lead, back]), np.vstack([lead, on])


def length_of(course: Floats) -> float:
    return float(_line(course).length)


def spots_along(course: Floats, distances: Floats) -> Floats:
    """Of those that the course is long enough for, in the same order."""
    line = _line(course)
    reached = distances[distances <= (1 + _OVERRUN) * line.length]
    return shapely.get_coordinates(shapely.line_interpolate_point(line, reached))


def laid_along(
    survey: Survey, readings: Ints, course: Floats, radio: Radio, plan: Plan, system: System
) -> Survey:
    distances = survey.column("distance")[readings]
    if len(spots := spots_along(course, distances)) < len(readings):
        route, walk = (LENGTH.write(each, system) for each in (length_of(course), float(distances.max())))
        raise InputError(f"The route is {route} long, but the walk went {walk}. Carry the route further on.")
    return laid_at(survey, readings, spots, radio, plan)


def laid_at(survey: Survey, readings: Ints, spots: Floats, radio: Radio, plan: Plan) -> Survey:
    """With the `readings` at these spots in local metres, and heard from this radio."""
    frame = plan.workings.frame
    drawn = (
        frame.to_drawing(spots) * frame.metres_per_unit / (survey.metres_per_unit or frame.metres_per_unit)
    )
    x, y, heard = (list(survey.entries(name)) for name in ("x", "y", "radio"))
    for index, (east, north) in zip(readings.tolist(), drawn.tolist(), strict=True):
        x[index], y[index], heard[index] = east, north, radio.name
    return replace(survey, x=tuple(x), y=tuple(y), radio=tuple(heard))


def _followed(plan: Plan, route: Route) -> Floats:
    return layout_of(plan.workings).followed(route, plan.active(Stopping)).points


def _line(points: Floats) -> shapely.LineString:
    return shapely.LineString(np.vstack([points, points[-1]]))
