"""What is left of a plan once its damage is done. A leaky feeder sees to its own, in `feeder.cabling`."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

import shapely

from uhfplanner.errors import InputError
from uhfplanner.mine.doubts import listed
from uhfplanner.mine.feeder import Cabling
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Amplifier, Damage, Fall, Outage, Plan, Radio, Reflector, Stopping
from uhfplanner.mine.plan.damage import Device


def standing(plan: Plan, layout: Layout) -> Plan:
    """Without the radios and reflectors that are dead, and with a wall wherever a fall closes a passage."""
    if not plan.active(Damage):
        return plan
    closed = (wall for fall in plan.active(Fall) for wall in walls(layout, fall))
    return plan.without(*destroyed(plan, layout)).adding(*closed)


def devices(plan: Plan, layout: Layout) -> list[Device]:
    """All that can fail."""
    return [
        *plan.active(Radio),
        *plan.active(Reflector),
        *Cabling(layout, plan).heads,
        *plan.active(Amplifier),
    ]


def destroyed(plan: Plan, layout: Layout) -> list[Radio | Reflector]:
    """Those that have failed, or are under a fall. A fall on a radio's coax is taken to stop the radio."""
    hung: list[Radio | Reflector] = [*plan.active(Radio), *plan.active(Reflector)]
    failed = [outage.victim(hung) for outage in plan.active(Outage)]
    areas = [_area(fall) for fall in plan.active(Fall)]
    return [
        device
        for device in hung
        if any(device is each for each in failed)
        or (areas and any(shapely.intersects(areas, _reach(layout, device))))
    ]


def cautions(plan: Plan, layout: Layout) -> Iterator[str]:
    if damage := plan.active(Damage):
        yield f"This is the damaged mine, with: {listed(damage)}. Clear the damage in What if."
    yield from faults(plan, layout)


def faults(plan: Plan, layout: Layout) -> Iterator[str]:
    """Where the damage may not do what was meant."""
    known = devices(plan, layout) if plan.active(Outage) else ()
    for outage in plan.active(Outage):
        if not outage.victim(known):
            yield f"“{outage.name}” does nothing: no device called {outage.device} is switched on. Delete it."
    for fall in plan.active(Fall):
        if not walls(layout, fall):
            yield f"{fall.name} closes no passage. Draw it right across one, from rib to rib."
    if plan.active(Fall) and any(each.role == "cabled" for each in plan.active(Radio)):
        yield "A cabled radio's cable is not on the plan. If it runs under the fall, fail that radio too."


def _area(fall: Fall) -> shapely.Geometry:
    return shapely.make_valid(shapely.Polygon(fall.points))


def _reach(layout: Layout, device: Radio | Reflector) -> shapely.Geometry:
    """Where it stands, and its coax runs."""
    parts: list[shapely.Geometry] = [shapely.MultiPoint(device.points)]
    for point in device.points[1:]:
        with suppress(InputError):
            parts.append(shapely.LineString([device.at, *layout.path(device.at, point).points]))
    return shapely.GeometryCollection(parts)


@lru_cache(maxsize=32)
def walls(layout: Layout, fall: Fall) -> tuple[Stopping, ...]:
    """One where each centreline enters or leaves it, with half of its loss."""
    axes, area = shapely.linestrings(layout.network.axes), _area(fall)
    edge = shapely.union_all([each.boundary for each in shapely.get_parts(area) if each.area])
    met = shapely.get_coordinates(shapely.intersection(axes[shapely.intersects(axes, area)], edge))
    return tuple(Stopping(name=fall.name, points=((x, y),), loss=fall.loss / 2) for x, y in met.tolist())
