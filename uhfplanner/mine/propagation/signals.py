"""The front door: `Propagation(scenario, plan).signal(source, detail)` gives the level at every spot."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from threading import Lock
from typing import NamedTuple
from weakref import WeakSet

import numpy as np
from numpy.typing import ArrayLike

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.passages.layout import Layout, layout_of
from uhfplanner.mine.plan import Belt, Plan, Point, Reflector, Region, Stopping, Vehicle, Workings
from uhfplanner.mine.propagation.antennas import Antenna, Source, fixed_antenna, handheld_antenna
from uhfplanner.mine.propagation.cautions import reflector_cautions
from uhfplanner.mine.propagation.mine import Geometry, Mine, Rock
from uhfplanner.mine.propagation.modes import Guides, InSight, Wave
from uhfplanner.mine.propagation.rays import Detail, Heard
from uhfplanner.mine.propagation.scene import Discs, Scene
from uhfplanner.model.scenario import Scenario
from uhfplanner.physics.constants import from_db, to_db
from uhfplanner.progress import Progress, unwatched

SILENT_DB = -300.0
_KEPT_BYTES = 60e6  # of signals that nobody holds any longer
_PHYSICS = (
    *("frequency", "conversion", "as_printed", "height", "roughness", "tilt", "permittivity", "conductivity"),
    *("rib_scatter", "clutter_loss", "rib_correction", "applied_corner_correction"),
)


class Levels(NamedTuple):
    """Local means. A gain includes the antennas' patterns, if any, and is at least `SILENT_DB`."""

    gain_db: Floats
    turned: Floats  # the share of the power that has left the source's own runs
    scatterings: Floats  # how many times rough ribs have scattered it, on average


class Receivers:
    """Antennas of one kind at some points, ready to hear any signal on plans with the same stoppings."""

    def __init__(self, mine: Mine, points: ArrayLike, antenna: Antenna) -> None:
        self.antenna, self.places = antenna, mine.geometry.in_the_open(points)
        self.sights = mine.geometry.runs.sights(self.places)
        self.in_sight = lru_cache(2)(lambda other_end: mine.rock.in_sight(self.sights, antenna, other_end))
        self.spot = mine.spot_near(self.places, self.sights.own)


class Signal:
    """What one source gives, to antennas of one polarisation."""

    def __init__(self, among: "Propagation", asked: "_Asked") -> None:
        self.among, self.asked, (source, hearer, detail), mine = among, asked, asked, among.mine
        places = mine.geometry.in_the_open(source.points)
        sights, self._powers = mine.geometry.runs.sights(places), np.broadcast_to(source.powers, len(places))
        self._start = mine.discs(places, sights)
        self._sender = mine.rock.in_sight(sights, source.antenna, hearer.polarization)
        self._direct = among.guides.launched(self._sender, self._powers)
        least = float(from_db(detail.floor_db))
        self._reflected, self._diffracted = among.guides.reflected(self._direct, least), list[Wave]()
        for wave in self._direct if detail.quality != "draft" else ():
            self._diffracted += mine.geometry.edges.diffracted(among.sections, among.guides, wave, least)
        self.rays: Heard  # at the map's spots

    def listened_to(self, known: Heard | None, progress: Progress) -> "Signal":
        self.rays = known or self._traced(self.among.mine.map_discs, progress)
        return self

    @property
    def waves(self) -> list[Wave]:
        """Those that reflectors turn."""
        return self._direct + self._reflected

    @property
    def runs(self) -> list[int]:
        """Where its modes travel."""
        return [wave.run for wave in self.waves + self._diffracted]

    @property
    def nbytes(self) -> float:
        """Roughly, with what it keeps alive."""
        return 1e5 + 2e4 * len(self.runs) + 100 * len(self.rays.spots) + 10 * len(self.rays.crossed)

    @cached_property
    def on_map(self) -> Levels:
        """At the map's spots, of which `Propagation.spot_of_cell` gives each cell's."""
        in_sight = self.among.mine.rock.map_in_sight(
            self.asked.hearer, self.asked.source.antenna.polarization
        )
        return self._levels(in_sight, self.rays.spots, self.rays.sectors.sum(axis=1), self.rays.scatterings)

    def to(self, receivers: Receivers) -> Levels:
        """Quickly: the rays are those that the map's nearest spot hears."""
        rays, mine, (source, hearer, detail) = self.rays, self.among.mine, self.asked
        if receivers.antenna.polarization != hearer.polarization:
            return self.among.signal(source, detail, receivers.antenna).to(receivers)
        hearing = np.flatnonzero(np.isin(receivers.spot, rays.spots))
        rows = rays.spots.searchsorted(receivers.spot[hearing])
        grounds = self._start["ground"][0], mine.map_discs.records["ground"][rays.spots[rows]]
        power = mine.rock.tracer.heard_instead(rays, rows, grounds, source.antenna, hearer, receivers.antenna)
        in_sight = receivers.in_sight(source.antenna.polarization)
        return self._levels(in_sight, hearing, power, rays.scatterings[rows])

    def at(self, points: ArrayLike, progress: Progress = unwatched) -> Levels:
        """At the points themselves. The rays are followed again."""
        mine, (source, hearer, _) = self.among.mine, self.asked
        places = mine.geometry.in_the_open(points)
        sights = mine.geometry.runs.sights(places)
        discs = Discs(mine.geometry.outline, mine.discs(places, sights))
        rays = self._traced(discs, progress)
        in_sight = mine.rock.in_sight(sights, hearer, source.antenna.polarization)
        return self._levels(in_sight, rays.spots, rays.sectors.sum(axis=1), rays.scatterings)

    def _traced(self, discs: Discs, progress: Progress) -> Heard:
        (source, hearer, detail), tracer = self.asked, self.among.mine.rock.tracer
        return tracer.trace(self.among.scene, source, self._start, hearer, discs, detail, progress)

    def _levels(self, hearer: InSight, lit: Ints, by_rays: Floats, scatterings: Floats) -> Levels:
        guides, spot, count = self.among.guides, hearer.sights.spot, len(hearer.sights.own)
        direct, turned, scattered = np.zeros((3, count))
        # Two antennas in one intersection share both of its runs, but there is only one way between them.
        np.maximum.at(direct, spot, guides.heard_directly(self._direct, self._sender, self._powers, hearer))
        np.add.at(turned, spot, guides.heard(self._reflected + self._diffracted, hearer))
        turned[lit] += by_rays
        scattered[lit] = by_rays * scatterings
        total = direct + turned + 1e-300
        levels = np.clip(to_db(total), SILENT_DB, 0), turned / total, scattered / total
        return Levels(*(each.astype(np.float32) for each in levels))


class _Asked(NamedTuple):
    source: Source
    hearer: Antenna
    detail: Detail


@dataclass
class _Known:
    """The signals that have been worked out in one mine, whatever its reflectors were."""

    alive: WeakSet[Signal] = field(default_factory=WeakSet)
    recent: dict[Signal, float] = field(default_factory=dict)  # with the bytes of each
    lock: Lock = field(default_factory=Lock)

    def like(self, asked: _Asked) -> list[Signal]:
        with self.lock:
            return [each for each in self.alive if each.asked == asked]

    def keep(self, signal: Signal) -> Signal:
        with self.lock:
            self.alive.add(signal)
            self.recent.pop(signal, None)
            self.recent[signal] = signal.nbytes
            while sum(self.recent.values()) > _KEPT_BYTES and len(self.recent) > 1:
                del self.recent[next(iter(self.recent))]
        return signal


class Propagation:
    """How signals travel on one plan in one scenario. Safe from any thread."""

    def __init__(self, scenario: Scenario, plan: Plan, progress: Progress = unwatched) -> None:
        self._scenario, self.layout = scenario, layout_of(plan.workings, progress)
        self.fixed, self.handheld = fixed_antenna(scenario), handheld_antenna(scenario)
        progress(0.0, "Working out the passages")
        physics = _Physics(tuple(getattr(scenario, name) for name in _PHYSICS), scenario)
        rock = _rock(
            _geometry(_Ground(self.layout, plan.workings)), physics, plan.active(Region), plan.active(Belt)
        )
        self.mine, self._known = _mine(rock, plan.active(Stopping), plan.active(Vehicle))
        self.sections, self.spot_of_cell = rock.sections, rock.geometry.spot_of_cell
        self.hung = [rock.hang(each) for each in plan.active(Reflector)]
        self.guides = Guides(rock.sections, self.mine.losses, self.hung)

    @cached_property
    def scene(self) -> Scene:
        return Scene(self.mine.walls, self.hung)

    @property
    def cautions(self) -> tuple[str, ...]:
        of_reflectors = reflector_cautions(self.hung, self._scenario.wavelength)
        return *self.mine.rock.cautions(self._scenario), *of_reflectors

    @property
    def obstacles(self) -> tuple[tuple[Stopping, ...], Floats]:
        """The stoppings, then the vehicles as stoppings with the same loss; and each one's line."""
        return self.mine.obstacles, self.mine.spans

    @property
    def roof(self) -> Floats:
        """(passages,)"""
        return self.sections.height[self.sections.kind]

    @property
    def clear_width(self) -> Floats:
        """(passages,): beside any belt."""
        return self.sections.width[self.sections.kind]

    @property
    def below_cutoff(self) -> Bools:
        """(passages,)"""
        return ~self.sections.travels[self.sections.kind]

    def antenna_height(self, antenna: Antenna, point: Point) -> float:
        return float(self.sections.antenna_height(antenna, self.roof[self.layout.locate(point).passage]))

    def receivers(self, points: ArrayLike, antenna: Antenna) -> Receivers:
        return Receivers(self.mine, points, antenna)

    def signal(
        self, source: Source, detail: Detail, hearer: Antenna | None = None, progress: Progress = unwatched
    ) -> Signal:
        """For the scenario's handheld, or another `hearer`, whose pattern counts only in `Signal.to`.

        What was worked out before is used again wherever that gives the very same answer.
        """
        asked, rays = _Asked(source, hearer or self.handheld, detail), None
        for known in self._known.like(asked):
            if self.scene.met(known.rays.crossed) == known.among.scene.met(known.rays.crossed):
                runs, rays = known.runs, known.rays
                if self.guides.reflectors_on(runs) == known.among.guides.reflectors_on(runs):
                    return self._known.keep(known)
        return self._known.keep(Signal(self, asked).listened_to(rays, progress))

    def levels_at(
        self, source: Source, detail: Detail, points: ArrayLike, progress: Progress = unwatched
    ) -> Levels:
        """For the scenario's handheld at the points themselves, with no map."""
        return Signal(self, _Asked(source, self.handheld, detail)).at(points, progress)


@dataclass(frozen=True)
class _Physics:
    values: tuple[float, ...]
    scenario: Scenario = field(compare=False)


@dataclass(frozen=True)
class _Ground:
    layout: Layout
    workings: Workings = field(compare=False)


@lru_cache(2)
def _geometry(ground: _Ground) -> Geometry:
    return Geometry(ground.workings, ground.layout)


@lru_cache(2)
def _rock(
    geometry: Geometry, physics: _Physics, regions: tuple[Region, ...], belts: tuple[Belt, ...]
) -> Rock:
    return Rock(geometry, physics.scenario, regions, belts)


@lru_cache(2)
def _mine(rock: Rock, stoppings: tuple[Stopping, ...], vehicles: tuple[Vehicle, ...]) -> tuple[Mine, _Known]:
    return Mine(rock, stoppings, vehicles), _Known()
