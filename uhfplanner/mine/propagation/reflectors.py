"""Reflectors and vehicles where they stand: what they turn, and what they let by."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.passages.layout import as_points
from uhfplanner.mine.plan import Reflector, Stopping, Vehicle
from uhfplanner.mine.propagation.records import REFLECTOR, Records
from uhfplanner.mine.propagation.runs import Runs, Sights
from uhfplanner.mine.propagation.sections import Sections
from uhfplanner.physics.constants import to_db
from uhfplanner.physics.overlap import overlap
from uhfplanner.physics.rates import wall_rates
from uhfplanner.physics.reflector import Panel, panels, reflection, shade

_USUAL_PATH = 100.0  # m; assumed, for which vertical modes a ray holds when it meets a panel
_DEEPEST_SHADOW_DB = 30.0  # assumed: no vehicle seals an entry


class Turn(NamedTuple):
    """A panel's matrices from one arm to another. Arm `2s` runs forward from sight `s`, and `2s + 1` back."""

    feed: int
    served: int
    across: Floats
    up: Floats


@dataclass(frozen=True, eq=False)
class Hung:
    """A reflector where it hangs."""

    reflector: Reflector
    fitted: Reflector  # cut and moved to fit under the roof
    junction: int  # the node that it hangs at, or -1
    sights: Sights
    unshaded: Floats  # (sights, bands across, bands up): what the panels let by
    turns: list[Turn]
    lines: Floats  # [panel, end, x or y], facing left
    for_rays: Records  # (panels,)

    @cached_property
    def unnamed(self) -> Reflector:
        return replace(self.reflector, name="")


def under_roof(height: float, elevation: float, roof: float) -> tuple[float, float]:
    """A panel's height and elevation, cut and moved no more than it takes to fit."""
    height = min(height, roof)
    return height, min(max(elevation, height / 2), roof - height / 2)


def hang(sections: Sections, runs: Runs, reflector: Reflector) -> Hung:
    centre, facing = complex(*reflector.at), complex(np.sin(reflector.azimuth), np.cos(reflector.azimuth))
    sights = runs.sights(np.array([centre]), bays=True)
    ways, roofs = runs.way[sights.passage], sections.height[sections.kind[sights.passage]]
    height, elevation = under_roof(reflector.height, reflector.elevation, float(roofs.min()))
    moved = abs(height - reflector.height) + abs(elevation - reflector.elevation) > 0.01
    faces = panels(reflector.shape, centre, facing, reflector.width, height, elevation)
    return Hung(
        reflector,
        replace(reflector, height=height, elevation=elevation) if moved else reflector,
        sections.layout.junction_near(reflector.at) if len(ways) > 1 else -1,
        sights,
        shade(faces, sections.arm(ways)),
        list(_turns(sections, runs, sights, faces)),
        as_points(np.array([[each.centre + side * each.extent for side in (-0.5, 0.5)] for each in faces])),
        _for_rays(sections, ways[[roofs.argmin()]], faces),
    )


def _turns(sections: Sections, runs: Runs, sights: Sights, faces: list[Panel]) -> Iterator[Turn]:
    layout = sections.layout
    ways = (runs.way[sights.passage, None] ^ np.arange(2)).ravel()
    room = np.column_stack([runs.length[sights.run] - sights.along, sights.along]).ravel()
    arms = np.flatnonzero(room > layout.network.width[ways // 2] / 2)
    pairs = arms[np.array(np.triu_indices(len(arms), 1))]
    pairs = pairs[:, pairs[0] // 2 != pairs[1] // 2]
    for panel in faces:
        one, other = pairs[:, np.flatnonzero(panel.joins(*layout.heading[ways[pairs]]))]
        if len(one):
            ends = sections.arm(ways[one]), sections.arm(ways[other])
            across, up = reflection(panel, *ends, sections.scenario.wavelength)
            yield from map(Turn, one, other, across, up)
            yield from map(Turn, other, one, across.swapaxes(1, 2), up.swapaxes(1, 2))


def _for_rays(sections: Sections, way: Ints, faces: list[Panel]) -> Records:
    """A ray that meets a panel in plan may pass over or under it. Its vertical modes decide."""
    scenario, arm, panel = sections.scenario, sections.arm(way), faces[0]
    upright, count = arm.sees_upright(panel.elevation, panel.height), arm.up.count[0]
    walls = sections.guide(sections.kind[way // 2]).roof_and_floor
    rates = np.mean([wall_rates(walls, arm.up.number, each).total[0] for each in ("h", "v")], axis=0)
    alive = np.exp((rates.min() - rates) * _USUAL_PATH) * np.sqrt(count)
    whole = alive @ alive + 1e-30
    turned, passed = alive @ overlap(upright, upright)[0] @ alive, alive**2 @ (1 - upright.caught()[0]) ** 2
    spread = scenario.wavelength / (np.pi * panel.width)
    return np.array([(turned / whole, passed / whole, spread, each.two_sided) for each in faces], REFLECTOR)


def as_stopping(sections: Sections, vehicle: Vehicle) -> Stopping:
    """A wall that takes what the vehicle's outline takes from the lowest mode."""
    layout, way = sections.layout, 2 * sections.layout.locate_all(vehicle.at)[0]
    arm = sections.arm(way)
    room = np.maximum(arm.width - vehicle.width, 0) / 2
    aside = np.clip(np.imag((complex(*vehicle.at) - layout.origin[way]) / arm.outward), -room, room)
    centre = layout.origin[way] + 1j * arm.outward * aside
    outline = Panel(centre, arm.outward, vehicle.width, vehicle.height, vehicle.height / 2, two_sided=True)
    loss = min(-float(to_db(shade([outline], arm)[0, 0, 0])), _DEEPEST_SHADOW_DB)
    return Stopping(name=vehicle.name, points=vehicle.points, loss=max(loss, 0.0))
