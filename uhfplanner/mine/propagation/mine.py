"""A mine as radio waves find it. Each part is kept for as long as what it depends on stays the same."""

from functools import cached_property, lru_cache, partial

import numpy as np
from numpy.typing import ArrayLike

from uhfplanner.arrays import Complexes, Ints
from uhfplanner.mine.geometry import Fence
from uhfplanner.mine.passages.layout import Layout, as_complex, as_points
from uhfplanner.mine.plan import Belt, Region, Stopping, Vehicle, Workings
from uhfplanner.mine.propagation.antennas import Antenna
from uhfplanner.mine.propagation.cautions import passage_cautions
from uhfplanner.mine.propagation.edges import Edges
from uhfplanner.mine.propagation.modes import InSight, Stoppings, run_losses
from uhfplanner.mine.propagation.rays import Tracer
from uhfplanner.mine.propagation.records import STOPPING, Records
from uhfplanner.mine.propagation.reflectors import as_stopping, hang
from uhfplanner.mine.propagation.runs import Runs, Sights, map_spots
from uhfplanner.mine.propagation.scene import Discs
from uhfplanner.mine.propagation.sections import Sections
from uhfplanner.mine.propagation.walls import Outline
from uhfplanner.model.scenario import Scenario
from uhfplanner.physics.constants import DB_PER_NEPER, Polarization

_NUDGE = 0.003 + 0.002j  # m: puts an antenna that stands in a stopping on one side of it
_KEPT_REFLECTORS = 2000
_KEPT_RUNS = 256  # the losses along a long, ragged one take half a megabyte


class Geometry:
    """What depends on the workings alone."""

    def __init__(self, workings: Workings, layout: Layout) -> None:
        self.layout, self.runs, self.outline = layout, Runs(layout), Outline(workings, layout)
        centres, self.spot_of_cell = map_spots(layout)
        self.spots = self.in_the_open(as_points(centres))
        self.sights, self.edges = self.runs.sights(self.spots), Edges(self.runs)

    def in_the_open(self, points: ArrayLike) -> Complexes:
        """A point in rock is taken to be on the nearest centreline."""
        places = as_complex(points) + _NUDGE
        buried = ~self.layout.inside(as_points(places))
        nearest = self.layout.position(*self.layout.locate_all(as_points(places[buried])))
        places[buried] = as_complex(nearest) + _NUDGE
        return places


class Rock:
    """What depends on the frequency, the rock, the regions and the belts too."""

    def __init__(
        self, geometry: Geometry, scenario: Scenario, regions: tuple[Region, ...], belts: tuple[Belt, ...]
    ) -> None:
        self.geometry, self.sections = geometry, Sections(geometry.layout, scenario, regions, belts)
        self.tracer = Tracer(self.sections, geometry.outline, geometry.runs.lines)
        self.cautions = lru_cache(2)(
            lambda scenario: tuple(passage_cautions(self.sections, scenario, regions))
        )
        self.hang = lru_cache(_KEPT_REFLECTORS)(partial(hang, self.sections, geometry.runs))
        self.map_in_sight = lru_cache(4)(partial(InSight, self.sections, geometry.runs, geometry.sights))

    def in_sight(self, sights: Sights, antenna: Antenna, other_end: Polarization) -> InSight:
        return InSight(self.sections, self.geometry.runs, sights, antenna, other_end)


class Mine:
    """And what depends on the stoppings and parked vehicles. Only the reflectors are still to come."""

    def __init__(self, rock: Rock, stoppings: tuple[Stopping, ...], vehicles: tuple[Vehicle, ...]) -> None:
        self.rock, self.geometry = rock, rock.geometry
        self.obstacles = (*stoppings, *(as_stopping(rock.sections, each) for each in vehicles))
        self.spans = self.geometry.layout.spans(self.obstacles)
        nepers = np.array([each.loss_db for each in self.obstacles]) / DB_PER_NEPER
        self.walls = self.geometry.outline.walls.adding(self.spans, STOPPING, nepers)
        self.stoppings = Stoppings(np.zeros(0, int), np.zeros(0), np.zeros(0))
        if self.obstacles:
            span, run, along = self.geometry.runs.crossings(self.spans)
            self.stoppings = Stoppings(run, along, nepers[span])
        self.losses = lru_cache(_KEPT_RUNS)(
            partial(run_losses, rock.sections, self.geometry.runs, self.stoppings)
        )

    def discs(self, places: Complexes, sights: Sights) -> Records:
        discs, sections = self.geometry.outline.discs(places, sights.own, self.walls), self.rock.sections
        discs["ground"], discs["runs"] = sections.ground[sections.kind[sights.own]], sights.table()
        return discs

    @cached_property
    def map_discs(self) -> Discs:
        return Discs(self.geometry.outline, self.discs(self.geometry.spots, self.geometry.sights))

    def spot_near(self, places: Complexes, passage: Ints) -> Ints:
        """The spot of the map that stands for each place: its cell's, unless a stopping parts the two."""
        geometry, layout = self.geometry, self.geometry.layout
        spot = geometry.spot_of_cell[layout.nearest_cell(as_points(places))]
        if self.obstacles:
            spans, step = Fence(self.spans), layout.heading[2 * passage] * layout.network.width[passage]
            for aside in (step, -step):
                parted = spans.hits(as_points(places), as_points(geometry.spots[spot] - places))[0]
                spot[parted] = geometry.spot_of_cell[layout.nearest_cell(as_points((places + aside)[parted]))]
        return spot
