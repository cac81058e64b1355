"""Out of sight a signal is rays, seen from above. The roof and floor come in as a sum over vertical modes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.plan import Reflector
from uhfplanner.mine.propagation.antennas import Antenna, Source
from uhfplanner.mine.propagation.bounce import MOST_SPLIT, Ribs, bounce, tally
from uhfplanner.mine.propagation.flight import STEPS_PER_ROOT_METRE, fly
from uhfplanner.mine.propagation.records import (
    LENGTH,
    MOST_RUNS,
    PANEL,
    PASSAGE,
    RAY,
    REFLECTOR,
    SCATTERINGS,
    SECTORS,
    Records,
)
from uhfplanner.mine.propagation.reflectors import Hung
from uhfplanner.mine.propagation.sections import Sections
from uhfplanner.mine.propagation.walls import Outline, Walls
from uhfplanner.physics.bands import bands_up
from uhfplanner.physics.constants import DB_PER_NEPER, POLARIZATIONS, from_db
from uhfplanner.physics.guide import Guide
from uhfplanner.physics.modes import LEAST_COSINE, wall_intensity
from uhfplanner.physics.pillar import rock_rate
from uhfplanner.physics.rates import bounce_rate, wall_rates
from uhfplanner.physics.scatter import kept_out_of_rock, rough_rib
from uhfplanner.progress import Progress

Quality = Literal["draft", "final", "fine"]

CLEAREST_ROCK_DB = 4.0  # a metre: rock that takes more is taken to stop everything
LENGTHS = np.square((np.arange(640) + 0.5) / STEPS_PER_ROOT_METRE)  # m, of the tables that go by length
_ANGLES = 120
_GRAZING = 0.3  # a cosine
# Rays for all the squares that have a wall; and the fewest and the most for each.
_RAYS = {"draft": (12_000, 8, 40), "final": (300_000, 140, 400), "fine": (2_400_000, 280, 3000)}
_LAUNCHED = 150  # rays from a source, for each that a square gets
_ALONG_RUNS, _BESIDE_RUNS = 0.5, 0.06  # so many of them are launched within about this angle of a run
_USUAL_STEP = 80  # of `LENGTHS`: 100 m
_SPENT = 1e-3  # of the power of the weakest rays that are sent on
_MOST_BOUNCES = 400
_SEQUENCE = (0.7548776662466927, 0.5698402909980532)  # steps that fill a square evenly


@dataclass(frozen=True)
class Detail:
    """How hard the work is done."""

    floor_db: float  # few rays are followed below this path gain, so levels there are rough
    # A draft is some twenty times as quick as a final map, and a few decibels out at any one spot.
    quality: Quality = "final"


class Scene:
    """The walls, with the reflectors' panels among them."""

    def __init__(self, walls: Walls, hung: Sequence[Hung]) -> None:
        self._plain, self._hung = walls, hung
        self._owner = np.repeat(np.arange(len(hung)), [len(each.lines) for each in hung])
        self._lines = np.concatenate([np.zeros((0, 2, 2)), *(each.lines for each in hung)])
        self.panels = np.concatenate([np.zeros(0, REFLECTOR), *(each.for_rays for each in hung)])
        self.panel_runs = np.array([hung[each].sights.table()[0] for each in self._owner.tolist()], np.int32)
        self.panel_runs = self.panel_runs.reshape(-1, MOST_RUNS)
        self.nbytes = (walls.records.nbytes + 20 * walls.squares.total) * bool(hung)  # roughly
        self._filed = walls.squares.file(self._lines.min(axis=1), self._lines.max(axis=1))

    @cached_property
    def walls(self) -> Walls:
        return self._plain.adding(self._lines, PANEL, np.arange(len(self._lines), dtype=float))

    @cached_property
    def _squares(self) -> Ints:
        return self._filed.starts.searchsorted(np.arange(len(self._filed.items)), side="right") - 1

    def met(self, crossed: Bools) -> Counter[Reflector]:
        """The reflectors that stand in any of these squares."""
        met = np.unique(self._owner[self._filed.items[crossed[self._squares]]])
        return Counter(self._hung[each].unnamed for each in met)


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
        self._ribs = _ribs(self._roofs.guide, sections.scenario.applied_corner_correction)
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
        discs: "Discs",
        detail: Detail,
        progress: Progress,
    ) -> Heard:
        """Follows a source's rays from its discs, `start`."""
        outline, walls, squares = self._outline, scene.walls, self._outline.squares
        total, fewest, most = _RAYS[detail.quality]
        per_square = int(min(max(total / self._walled, fewest), most))
        table = self.roof_and_floor(source.antenna, int(start["ground"][0]), hearer)
        rays = self._launched(source, start, hearer, per_square)
        origins = np.concatenate([start["runs"], scene.panel_runs[::-1]])
        usual_gain = table[start["ground"][0], :, _USUAL_STEP].max() * rays["roof"].max() / squares.size
        faint = float(
            from_db(detail.floor_db) / (usual_gain + 1e-30)
        )  # the power that gives a square that gain
        struck = np.full((squares.total, 2), faint)
        heard, crossed = np.zeros((len(discs.records), SECTORS + 2)), np.zeros(squares.total, dtype=bool)
        conversion, flights = self._sections.scenario.conversion, 0
        for _ in range(_MOST_BOUNCES):
            progress(0.0, "Following the signal")
            flights += len(rays)
            fly(
                *(
                    rays,
                    squares,
                    self._kind,
                    self.passages,
                    float(conversion),
                    _SPENT * faint / per_square,
                    walls.records,
                    walls.filed,
                ),
                *(discs.records, discs.filed, origins, table, heard, crossed),
            )
            tally(rays, self._kind, self.passages, self._ribs, walls.records, struck)
            onward, done, count = np.empty(0, RAY), 0, 0
            while done < len(rays):
                onward, kept = np.empty(2 * (count + len(rays) - done + MOST_SPLIT), RAY), onward[:count]
                onward.view(np.uint8)[: kept.nbytes] = kept.view(np.uint8)
                done, count = bounce(
                    *(rays, done, onward, count, self._kind, outline.heading, self.passages, self._ribs),
                    *(walls.records, scene.panels, origins, self._run_lines, struck, float(per_square)),
                )
            if not len(rays := onward[:count]):
                break
        spots = np.flatnonzero(heard[:, LENGTH])
        power = heard[spots, :SECTORS].sum(axis=1)
        length, scatterings = (heard[spots, each] / power for each in (LENGTH, SCATTERINGS))
        return Heard(spots, heard[spots, :SECTORS].astype(np.float32), length, scatterings, crossed, flights)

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

    def _launched(self, source: Source, start: Records, hearer: Antenna, per_square: int) -> Records:
        """From all over each disc: half evenly round the compass, and half along the disc's runs."""
        each = 2 * -(-per_square * max(_LAUNCHED, len(start)) // (2 * len(start)))
        rays, rank = np.zeros((len(start), each), RAY), np.arange(each)
        normals = self._run_lines[start["runs"], :2] @ (1, 1j)
        headings = np.angle(np.where(start["runs"] >= 0, normals, normals[:, :1])) + np.pi / 2
        compass = (np.arange(min(each, 2048) + 1) / min(each, 2048) - 0.5) * 2 * np.pi + 0.01
        off = np.sin((compass[1:] + compass[:-1]) / 2 - headings[..., None])
        density = (1 / (_BESIDE_RUNS**2 + off**2)).sum(axis=1)
        density = 1 - _ALONG_RUNS + _ALONG_RUNS * density / density.mean(axis=1, keepdims=True)
        edges = np.pad(density.cumsum(axis=1) / density.shape[1], ((0, 0), (1, 0)))
        place = np.arange(len(start))[:, None]
        chance = (rank + (0.5 + place * _SEQUENCE[0]) % 1) / each
        steps = np.interp(
            chance + 2 * place, (edges + 2 * place).ravel(), np.tile(np.arange(len(compass)), len(start))
        )
        heading = compass[0] + steps * (compass[1] - compass[0])
        power = np.reshape(source.powers, (-1, 1)) * source.antenna.toward(heading) * 2 * np.pi / each
        power /= density[place, steps.astype(int)]
        within = np.sqrt(rank * _SEQUENCE[0] % 1) * np.exp(2j * np.pi * rank * _SEQUENCE[1])
        within = within * start["radius"][:, None]
        rays["x"], rays["y"] = start["x"][:, None] + within.real, start["y"][:, None] + within.imag
        rays["dx"], rays["dy"] = np.cos(heading), np.sin(heading)
        rays["h"], rays["v"] = source.antenna.shares(hearer.polarization)[:, None, None] * power
        rays["origin"], rays["level"] = place, start["level"][:, None]
        rays["roof"] = np.asarray(self._roofs.spacing)[start["ground"], None]
        rays["guided"] = np.packbits(start["runs"] >= 0, axis=1, bitorder="little")
        rays["seed"] = (place * each + rank) << 8
        return rays.ravel()


class Discs:
    """Antennas that listen to the rays."""

    def __init__(self, outline: Outline, records: Records) -> None:
        centres, radii = np.column_stack([records["x"], records["y"]]), records["radius"][:, None]
        self.records, self.filed = records, outline.squares.file(centres - radii, centres + radii)


def _ribs(grounds: Guide, correction_db: float) -> Ribs:
    rock = grounds.wavelength, grounds.permittivity, grounds.roughness
    ribs = [rough_rib(*rock, each, grounds.rib_scatter, _ANGLES) for each in POLARIZATIONS]
    mirrored = np.stack([each.mirrored for each in ribs], axis=1)
    cosines = np.cos(ribs[0].angles)
    kept = kept_out_of_rock(grounds.wavelength, grounds.roughness, cosines)
    mirrored = mirrored * kept[:, None]
    # A grazing ray is mirrored whole. The tables' ends are half a step from it.
    mirrored = np.concatenate([2 - mirrored[..., :1], mirrored, 2 - mirrored[..., -1:]], axis=-1)
    scattered = np.stack([each.scattered for each in ribs], axis=-1)
    scattered = scattered * np.sqrt(kept[:, :, None] * kept[:, None, :])[..., None]
    either = scattered.max(axis=-1) + 1e-30
    total = either.sum(axis=-1)
    chance = (
        np.sqrt(either / total[..., None]) / (cosines + _GRAZING) + 1e-9
    )  # grazing rays are weak, but go far
    chance /= chance.sum(axis=-1, keepdims=True)
    chances = np.pad(chance.cumsum(axis=-1), ((0, 0), (0, 0), (1, 0)))
    shares = scattered / chance[..., None]
    return Ribs(mirrored, total, chances, shares, cosines, float(from_db(correction_db)))
