"""An estimate of what every reflector that could be hung would light, all at once.

It takes the modes that really arrive at each junction, turns them by the panel, and follows them down the
run. It leaves out rays and the shade of reflectors not yet hung, so it only proposes.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.groups import Groups, classify, spread
from uhfplanner.mine.passages.layout import as_complex
from uhfplanner.mine.propagation.antennas import Antenna
from uhfplanner.mine.propagation.losses import PANEL_DEPTH
from uhfplanner.mine.propagation.runs import Sights
from uhfplanner.mine.propagation.signals import Propagation, Signal
from uhfplanner.physics.constants import DB_PER_NEPER, to_db
from uhfplanner.physics.modes import turn
from uhfplanner.physics.reflector import Panel, Shape, panels, reflection

_FARTHEST_DB = 96.0  # no reflector reaches further
_DEPTHS = _FARTHEST_DB * np.r_[0, 2.0 ** np.arange(-8, 1)]  # at which a beam's level is worked out
_WORST_AIM = math.radians(20)
# Turns that agree within these steps share one set of matrices.
_AIM_STEP, _ANGLE_STEP, _SIZE_STEP, _RATE_STEP = math.radians(3), math.radians(15), 0.2, 0.4


class ReflectorSites(NamedTuple):
    """Reflectors of one shape and size, each at a node."""

    shape: Shape
    width: float
    height: float
    node: Ints
    azimuth: Floats
    elevation: Floats


class ReflectorPreviews:
    """A *beam* is what one reflector sends down one arm. A *turn* feeds it from another arm, by one panel.

    A *depth* is what the strongest mode has lost along a run, in dB, to the rock and to stoppings.
    `needs` are the antennas to be reached, each with the path gain that it needs.
    """

    def __init__(
        self, waves: Propagation, sites: ReflectorSites, needs: Sequence[tuple[Antenna, float]]
    ) -> None:
        self._waves, self._sites, self._needs = waves, len(sites.node), needs
        layout, sections, geometry = waves.layout, waves.sections, waves.mine.geometry
        self._runs = runs = geometry.runs
        sent = np.ones_like(sections.decay) * waves.fixed.shares(waves.fixed.polarization)[:, None, None]
        carried = sections.mix(sent, np.arange(len(sent))) != 0
        self._rate_db = DB_PER_NEPER * np.where(carried, sections.decay, np.inf).min(axis=(1, 2, 3))
        site, feed, served, panel = _turns(waves, sites)
        beams, self._beam = np.unique(site * len(layout.node) + served, return_inverse=True)
        self._site, way = np.divmod(beams, len(layout.node))
        self._start = self._depth(runs.run[way // 2], runs.station(way))
        self._forward = runs.way[way // 2] == way
        depths = self._depth(geometry.sights.run, geometry.sights.along)
        self._depths, self._spot = np.sort(depths), geometry.sights.spot[depths.argsort(kind="stable")]

        self._feed, self._feed_station = feed, runs.station(feed)
        self._by_wave = Groups(runs.directed(feed ^ 1), 2 * len(runs.length))
        self.none: Floats = np.zeros((len(needs), len(beams)), dtype=np.float32)
        self._kind: Ints = np.zeros(0, dtype=int)
        if len(beams):
            chosen, self._kind = self._classify(served, panel)
            self._hearing = self._hear(feed[chosen], served[chosen], _some(panel, chosen))

    def _depth(self, run: Ints, station: Floats) -> Floats:
        """On one scale for the whole mine, on which the runs lie far apart."""
        runs, stoppings, length = self._runs, self._waves.mine.stoppings, self._waves.layout.length
        before, order = (runs.length + 1e3).cumsum() - runs.length, np.concatenate(runs.passages)
        ends = (before[runs.run] + runs.start)[order, None] + length[order, None] * (0, 0.999)
        lost = np.minimum(self._rate_db[self._waves.sections.kind] * length, _FARTHEST_DB)[order]
        depth = np.interp(before[run] + station, ends.ravel(), np.r_[0, lost.cumsum().repeat(2)[:-1]])
        walls = before[stoppings.run] + stoppings.along
        passed = np.r_[0, DB_PER_NEPER * stoppings.nepers[walls.argsort()].cumsum()]
        return depth + passed[np.sort(walls).searchsorted(before[run] + station)] + 2 * _FARTHEST_DB * run

    def _classify(self, served: Ints, panel: Panel) -> tuple[Ints, Ints]:
        sections, heading = self._waves.sections, self._waves.layout.heading
        into, out = (heading[arm] / panel.facing for arm in (self._feed, served))
        kinds = [sections.kind[arm // 2] for arm in (self._feed, served)]
        return classify(
            np.rint(np.abs(np.angle(into * out)) / _AIM_STEP),
            np.rint(np.abs(np.angle(into / out)) / 2 / _ANGLE_STEP),
            np.rint(np.log(self._rate_db[kinds[1]]) / _RATE_STEP),
            *(
                np.rint(np.log(size[kind]) / _SIZE_STEP)
                for size in (sections.width, sections.height)
                for kind in kinds
            ),
        )

    def _hear(self, feed: Ints, served: Ints, panel: Panel) -> Floats:
        """(kinds of turn, state, needs × depths): what each antenna hears of each band that arrives."""
        waves, sections, passage = self._waves, self._waves.sections, served // 2
        kind, each, middle = sections.kind[passage], np.arange(len(served)), np.zeros(len(served))
        across, up = reflection(panel, sections.arm(served), sections.arm(feed), sections.scenario.wavelength)
        sights, heard = Sights(passage, each, self._runs.run[passage], passage, middle, middle), []
        for antenna, _ in self._needs:
            states = waves.mine.rock.in_sight(sights, antenna, waves.fixed.polarization).states(each, 1)
            for depth in _DEPTHS:
                carried = states * np.exp(
                    -sections.decay[kind] * (depth / self._rate_db[kind])[:, None, None, None]
                )
                heard.append(
                    sections.mix(turn(sections.mix(carried, kind), across, up), sections.kind[feed // 2])
                )
        return np.stack(heard, axis=-1).reshape(len(feed), -1, len(heard))

    def reach(self, signal: Signal, better_db: float = 0.0) -> Floats:
        """(needs, beams): the depth to which each beam would carry a signal, were it so much better."""
        reach, needed_db = self.none.copy(), np.array([[level - better_db] for _, level in self._needs])
        for wave in signal.waves:
            turns = self._by_wave.of(np.array([2 * wave.run + (wave.sign > 0)]))[1]
            stations, row = np.unique(self._feed_station[turns], return_inverse=True)
            reached, states = signal.among.guides.arriving(wave, stations - wave.sign * PANEL_DEPTH)
            turns, row = turns[np.isin(row, reached)], reached.searchsorted(row[np.isin(row, reached)])
            for kind in np.unique(self._kind[turns]):
                alike = self._kind[turns] == kind
                heard = states.reshape(len(states), -1)[row[alike]] @ self._hearing[kind]
                depths = _crossing(to_db(heard).reshape(len(heard), len(needed_db), -1) - needed_db)
                np.maximum.at(reach.T, self._beam[turns[alike]], depths)
        return reach

    def lighting(self, reach: Floats, column_of_spot: Ints, wanted: Bools) -> csr_array:
        """(sites, columns): 1 for each `wanted` column that a site's beams reach. A spot with none has -1."""
        column = column_of_spot[self._spot]
        kept = np.flatnonzero(np.r_[wanted, False][column])
        depths, beams = self._depths[kept], np.flatnonzero(reach > 0)
        low = self._start[beams] - np.where(self._forward[beams], -1e-3, reach[beams] + 1e-3)
        first = depths.searchsorted(low)
        count = depths.searchsorted(low + reach[beams]) - first
        owner, rank = spread(count)
        bounds = np.r_[0, np.bincount(self._site[beams], count, self._sites).cumsum()].astype(int)
        columns = column[kept][first[owner] + rank]
        return csr_array((np.ones(len(columns)), columns, bounds), (self._sites, len(wanted)))


def _turns(waves: Propagation, sites: ReflectorSites) -> tuple[Ints, Ints, Ints, Panel]:
    """The site, the arm in, the arm out and the panel of every turn that is nearly a mirror's."""
    layout = waves.layout
    one, other = layout.meetings
    feed, served = np.r_[one, other], np.r_[other, one]
    site, meeting = Groups(layout.node[feed], len(layout.network.nodes)).of(sites.node)
    feed, served = feed[meeting], served[meeting]
    centre, facing = (
        as_complex(layout.network.nodes[sites.node[site]]),
        1j * np.exp(-1j * sites.azimuth[site]),
    )
    faces = panels(sites.shape, centre, facing, sites.width, sites.height, sites.elevation[site])
    into, out = layout.heading[feed], layout.heading[served]
    aimed = [np.abs(np.angle(into * out / np.square(face.facing))) < _WORST_AIM for face in faces]
    face, kept = np.nonzero([each.joins(into, out) * near for each, near in zip(faces, aimed, strict=True)])
    centre, facing = (
        np.array([getattr(each, name) for each in faces])[face, kept] for name in ("centre", "facing")
    )
    width, height = (np.full(len(kept), each) for each in (sites.width, sites.height))
    panel = Panel(centre, facing, width, height, sites.elevation[site[kept]], two_sided=True)
    return site[kept], feed[kept], served[kept], panel


def _some(panel: Panel, chosen: Ints) -> Panel:
    centre, facing, width, height, elevation = (
        np.asarray(each)[chosen]
        for each in (panel.centre, panel.facing, panel.width, panel.height, panel.elevation)
    )
    return Panel(centre, facing, width, height, elevation, panel.two_sided)


def _crossing(spare_db: Floats) -> Floats:
    """The depth at which a level, falling over `_DEPTHS` on the last axis, has nothing to spare."""
    after = np.clip((spare_db >= 0).sum(axis=-1), 1, len(_DEPTHS) - 1)
    above, below = (np.take_along_axis(spare_db, (after - back)[..., None], -1)[..., 0] for back in (1, 0))
    share = np.clip(above / np.maximum(above - below, 1e-9), 0, 1)
    return _DEPTHS[after - 1] + share * np.diff(_DEPTHS)[after - 1]
