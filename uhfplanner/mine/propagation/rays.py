"""Out of sight a signal is rays, seen from above. The roof and floor come in as a sum over vertical modes."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import lru_cache, reduce
from typing import Literal, NamedTuple

import numpy as np

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.propagation.antennas import Antenna, Source
from uhfplanner.mine.propagation.bounce import MOST_SPLIT, bounce, tally
from uhfplanner.mine.propagation.flight import STEPS_PER_ROOT_METRE, fly
from uhfplanner.mine.propagation.launch import launched
from uhfplanner.mine.propagation.records import (
    LENGTH,
    PASSAGE,
    RAY,
    SCATTERINGS,
    SECTORS,
    Records,
)
from uhfplanner.mine.propagation.ribs import ribs_of
from uhfplanner.mine.propagation.scene import Discs, Scene
from uhfplanner.mine.propagation.sections import Sections
from uhfplanner.mine.propagation.walls import Outline
from uhfplanner.physics.bands import bands_up
from uhfplanner.physics.constants import DB_PER_NEPER, POLARIZATIONS, from_db
from uhfplanner.physics.guide import Guide
from uhfplanner.physics.modes import LEAST_COSINE, wall_intensity
from uhfplanner.physics.pillar import rock_rate
from uhfplanner.physics.rates import bounce_rate, wall_rates
from uhfplanner.progress import Progress

Quality = Literal["draft", "final", "fine"]

CLEAREST_ROCK_DB = 4.0  # a metre: rock that takes more is taken to stop everything
LENGTHS = np.square((np.arange(640) + 0.5) / STEPS_PER_ROOT_METRE)  # m, of the tables that go by length
_LAUNCHED = 150  # rays from a source, for each that a square gets
_USUAL_STEP = 80  # of `LENGTHS`: 100 m
_SPENT = 2e-4  # of the power of the weakest rays that are sent on
_MOST_BOUNCES = 400


class _Plenty(NamedTuple):
    in_all: int  # rays, for all the squares that have a wall
    fewest: int  # for each
    most: int
    thinned_db: float  # above the floor: where a square gets half as many
    batches: int


_PLENTY = {
    "draft": _Plenty(12_000, 8, 40, 13, 1),
    "final": _Plenty(300_000, 140, 300, 7, 2),
    "fine": _Plenty(2_400_000, 280, 6000, 7, 2),
}


@dataclass(frozen=True)
class Detail:
    """How hard the work is done."""

    floor_db: float  # few rays are followed below this path gain, so levels there are rough
    # A draft is some twenty times as quick as a final map, and a few decibels out at any one spot.
    quality: Quality = "final"


@dataclass(frozen=True, eq=False)
class Heard:
    """What some antennas hear of the rays. Those that hear nothing are left out."""

    spots: Ints
    sectors: Floats  # (spots, `SECTORS`): the path gain, by the rays' heading
    length: Floats  # the mean over the power
    scatterings: Floats  # likewise
    crossed: Bools  # (squares,): where any ray flew
    flights: int


class Tracer:
    def __init__(self, sections: Sections, outline: Outline, run_lines: Floats) -> None:
        self._sections, self._outline, self._run_lines = sections, outline, run_lines
        self._kind = sections.kind[outline.passage].astype(np.int32)
        self._roofs = replace(sections.guide(sections.kind_of_ground), reflecting_fraction=1.0).roof_and_floor
        self._bands = bands_up(self._roofs)
        self._cosine = np.sqrt(np.maximum(1 - self._roofs.grazing(self._bands.number) ** 2, LEAST_COSINE**2))
        rates = [
            wall_rates(self._roofs, self._bands.number, each).total / self._cosine for each in POLARIZATIONS
        ]
        self._rates = np.stack(rates, axis=1)  # (grounds, polarisations, bands)
        self._lowest = np.where(self._bands.count[:, None] > 0, self._rates, 10.0).min(axis=-1)
        self._stretch = np.sqrt(self._lowest.prod(axis=1) / self._lowest.prod(axis=1).min())
        self.passages = self._passages(sections.guide())
        self._ribs = ribs_of(self._roofs.guide, sections.scenario.applied_corner_correction)
        self._walled = np.count_nonzero(np.diff(outline.walls.filed.starts))
        self.roof_and_floor = lru_cache(32)(self._roof_and_floor)

    def _passages(self, guide: Guide) -> Records:
        sections, scenario, one = self._sections, self._sections.scenario, np.ones(1)
        table, ground = np.zeros(len(sections.ground), PASSAGE), sections.ground
        rates = [wall_rates(replace(guide, as_printed=False).ribs, one, each) for each in POLARIZATIONS]
        bounces = bounce_rate(guide.ribs, one)[:, 0]
        table["rate"] = np.where(sections.travels[:, None], self._lowest[ground], 10.0)
        table["rate"] += np.reshape(guide.clutter, (-1, 1))
        table["rib_rate"], table["bounce_length"] = np.hstack([each.total for each in rates]), 1 / bounces
        clear = sections.section.unbroken(scenario).reflecting_fraction
        table["rib_share"] = clear * np.exp(-rates[0].tilt[:, 0] / bounces)
        table["stretch"], table["height"], table["ground"] = self._stretch[ground], sections.height, ground
        rock = np.maximum(rock_rate(guide.wavelength, guide.permittivity, sections.conductivity), 1e-3)
        # Where one roadway passes over another, the plan does not say how much rock lies between any two.
        table["rock_rate"] = (
            rock * (DB_PER_NEPER * rock < CLEAREST_ROCK_DB) * (not len(self._outline.overpasses))
        )
        table["index"] = np.sqrt(guide.permittivity)
        return table

    def _roof_and_floor(self, sender: Antenna, ground: int, hearer: Antenna) -> Floats:
        """(hearer's ground, polarisation, `LENGTHS`): from a ray's power per metre across it to path gain.

        It leaves out what the ray itself carries: the lowest mode's loss, and the lowest roof's height.
        """
        bands, height = self._bands, np.asarray(self._roofs.spacing)
        weights = bands.count / self._cosine * self._roofs.guide.wavelength**3 / (2 * np.pi) ** 2
        weights = np.stack([weights / height[:, None] ** 3] * 2, axis=1)
        for antenna in (sender, hearer):
            share = self._sections.antenna_height(antenna, height) / height
            weights *= np.stack(
                [wall_intensity(self._roofs, bands, share, each) for each in POLARIZATIONS], 1
            )
            weights *= antenna.upward(np.arccos(self._cosine))[:, None]
        extra = np.maximum(self._rates - self._lowest[..., None], 0) / self._stretch[:, None, None]
        alone = np.einsum("gpb,gpbl->gpl", weights, np.exp(-np.minimum(extra[..., None] * LENGTHS, 200)))
        # The geometric mean of the two ends' sums is exact under one roof, and reciprocal under any.
        table = np.sqrt(alone * alone[ground] * (height[ground] / height)[:, None, None])
        return table * hearer.shares(sender.polarization)[:, None]

    def trace(
        self,
        scene: Scene,
        source: Source,
        start: Records,
        hearer: Antenna,
        discs: Discs,
        detail: Detail,
        progress: Progress,
    ) -> Heard:
        """Follows a source's rays from its discs, `start`."""
        plenty, squares, ground = _PLENTY[detail.quality], self._outline.squares, int(start["ground"][0])
        per_square = int(np.clip(plenty.in_all / self._walled, plenty.fewest, plenty.most))
        each = 2 * -(-per_square * max(_LAUNCHED, len(start)) // (2 * len(start)))
        rays = launched(source, start, self._run_lines, source.antenna.shares(hearer.polarization), each)
        rays["roof"] = np.asarray(self._roofs.spacing)[start["ground"], None]
        table = self.roof_and_floor(source.antenna, ground, hearer)
        usual_gain = table[ground, :, _USUAL_STEP].max() * rays["roof"].max() / squares.size
        faint = float(from_db(detail.floor_db + plenty.thinned_db) / (usual_gain + 1e-30))  # in a square
        walls, panels = scene.walls, scene.panels
        origins = np.concatenate([start["runs"], scene.panel_runs[::-1]])
        kind, passages, conversion = self._kind, self.passages, float(self._sections.scenario.conversion)
        crossed, spent = np.zeros(squares.total, dtype=bool), _SPENT * faint / per_square

        def follow(batch: int) -> tuple[Floats, int]:
            """Batches share nothing, so the answer is the same on any number of cores."""
            flying, flights = rays.ravel()[batch :: plenty.batches].copy(), 0
            struck = np.full((squares.total, 2), faint / plenty.batches)
            heard = np.zeros((len(discs.records), SECTORS + 2))
            for _ in range(_MOST_BOUNCES):
                progress(0.0, "Following the signal")
                flights += len(flying)
                fly(
                    flying, squares, kind, passages, conversion, spent, walls.records, walls.filed,
                    panels.records, panels.filed, discs.records, discs.filed, origins, table, heard, crossed,
                )  # fmt: skip
                flying = self._bounced(flying, scene, origins, struck, per_square / plenty.batches)
                if not len(flying):
                    break
            return heard, flights

        with ThreadPoolExecutor(plenty.batches) as threads:
            others = threads.map(follow, range(1, plenty.batches))
            by_batch, counts = zip(follow(0), *others, strict=True)
        heard, flights = reduce(np.add, by_batch), sum(counts)
        spots = np.flatnonzero(heard[:, LENGTH])
        power = heard[spots, :SECTORS].sum(axis=1)
        length, scatterings = (heard[spots, each] / power for each in (LENGTH, SCATTERINGS))
        return Heard(spots, heard[spots, :SECTORS].astype(np.float32), length, scatterings, crossed, flights)

    def _bounced(
        self, rays: Records, scene: Scene, origins: Ints, struck: Floats, per_square: float
    ) -> Records:
        walls, panels = scene.walls.records, scene.panels.records
        onward, done, count = np.empty(0, RAY), 0, 0
        tally(rays, self._kind, self.passages, self._ribs, walls, panels, struck)
        while done < len(rays):
            onward, kept = np.empty(2 * (count + len(rays) - done + MOST_SPLIT), RAY), onward[:count]
            onward.view(np.uint8)[: kept.nbytes] = kept.view(np.uint8)
            done, count = bounce(
                rays, done, onward, count, self._kind, self._outline.heading, self.passages, self._ribs,
                walls, panels, scene.reflectors, origins, self._run_lines, struck, per_square,
            )  # fmt: skip
        return onward[:count]

    def heard_instead(
        self,
        rays: Heard,
        rows: Ints,
        grounds: tuple[int, Ints],
        sender: Antenna,
        hearer: Antenna,
        other: Antenna,
    ) -> Floats:
        """What another antenna would have heard in the hearer's place. `grounds` are the two ends'."""
        steps = np.minimum(LENGTHS.searchsorted(rays.length[rows]), len(LENGTHS) - 1)
        first, second = (
            self.roof_and_floor(sender, int(grounds[0]), each)[grounds[1], :, steps].sum(axis=1)
            for each in (hearer, other)
        )
        looking = np.pi + 2 * np.pi * (np.arange(SECTORS)[:, None] + np.linspace(-0.4, 0.4, 5)) / SECTORS
        return rays.sectors[rows] @ other.toward(looking).mean(axis=1) * second / (first + 1e-300)
