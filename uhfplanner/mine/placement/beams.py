"""An estimate of what every reflector that could be hung would light, all at once.

It takes the modes that really arrive at each junction, turns them by the panel, and follows them down the
straight run. It leaves out what is scattered beyond that and the shade of reflectors not yet hung, so it
only proposes: the coverage model decides.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.coverage.engine import Signal
from uhfplanner.mine.coverage.tables import classify
from uhfplanner.mine.groups import Groups, spread
from uhfplanner.mine.passages.layout import as_complex
from uhfplanner.mine.placement.candidates import Mounts
from uhfplanner.mine.placement.runs import FARTHEST_DB, Runs
from uhfplanner.physics.constants import to_db
from uhfplanner.physics.modes import turn
from uhfplanner.physics.reflector import Panel, panels, reflection

_DEPTHS = FARTHEST_DB * np.r_[0, 2.0 ** np.arange(-8, 1)]  # at which a beam's level is worked out
_NEGLIGIBLE = 1e-18
_WORST_AIM = math.radians(20)
# Turns that agree within these steps share one set of matrices.
_AIM_STEP, _ANGLE_STEP, _SIZE_STEP, _RATE_STEP = math.radians(3), math.radians(15), 0.2, 0.4


class Throws(NamedTuple):
    """(beams,): the depth to which each is strong enough for a handheld, for a link, and for half a link."""

    talk: Floats
    link: Floats
    half_link: Floats  # two reflectors may carry a link between them that neither could alone

    def __or__(self, other: "Throws") -> "Throws":
        return Throws(*map(np.maximum, self, other))


class Beams:
    """A *beam* is what one mount sends down one arm. A *turn* feeds it from another arm, by one panel."""

    def __init__(self, coverage: Coverage, mounts: Mounts) -> None:
        self._coverage, self._runs, self._mounts = coverage, Runs(coverage), len(mounts)
        layout, budget = coverage.layout, coverage.budget
        self._needed_db = np.array([[budget.needed_db], [budget.link_db], [budget.link_db - 3]])
        mount, self._feed, served, panel = _turns(coverage, mounts)
        beams, self._beam = np.unique(mount * len(layout.node) + served, return_inverse=True)
        self._mount, way = np.divmod(beams, len(layout.node))
        self._start = self._runs.start[way]
        self.none = Throws(*np.zeros((3, len(beams)), dtype=np.float32))
        self._kind: Ints = np.zeros(0, dtype=int)
        self._hearing: Floats = np.zeros(0)
        if len(beams):
            chosen, self._kind = self._classify(served, panel)
            self._hearing = self._hear(self._feed[chosen], served[chosen], _some(panel, chosen))

    def _classify(self, served: Ints, panel: Panel) -> tuple[Ints, Ints]:
        passages, heading = self._coverage.engine.passages, self._coverage.layout.heading
        into, out = (np.angle(heading[arm] / panel.facing) for arm in (self._feed, served))
        sizes = (each[arm // 2] for each in (passages.width, passages.height) for arm in (self._feed, served))
        return classify(
            np.rint(np.abs(_wrapped(into + out)) / _AIM_STEP),
            np.rint(np.abs(_wrapped(into - out)) / 2 / _ANGLE_STEP),
            np.rint(np.log(self._runs.rate_db[passages.kind[served // 2]]) / _RATE_STEP),
            *(np.rint(np.log(size) / _SIZE_STEP) for size in sizes),
        )

    def _hear(self, feed: Ints, served: Ints, panel: Panel) -> Floats:
        """(kinds of turn, state, 2 × depths): what the two antennas hear of each band that arrives."""
        passages = self._coverage.engine.passages
        wavelength, kind = self._coverage.scenario.wavelength, passages.kind[served // 2]
        across, up = reflection(panel, passages.arm(served), passages.arm(feed), wavelength)
        sent = (
            passages.continuous.carry(antenna[kind], kind, depth / self._runs.rate_db[kind])
            for antenna in (passages.handheld, passages.fixed)
            for depth in _DEPTHS
        )
        heard = [turn(state, across, up) * passages.past_openings(feed) for state in sent]
        return _flushed(np.stack(heard, axis=-1).reshape(len(feed), -1, len(heard)))

    def throws(self, signal: Signal) -> Throws:
        """How far each beam would carry one radio's signal."""
        turns = np.flatnonzero(signal.flood.reached[self._feed // 2])
        if not len(turns):
            return self.none
        turns = turns[self._kind[turns].argsort(kind="stable")]
        ways, row = np.unique(self._feed[turns] ^ 1, return_inverse=True)
        arrived = signal.flood.arrivals(signal.engine.medium, signal.fittings, ways).reshape(len(ways), -1)
        arrived = _flushed(arrived)
        kinds, first = np.unique(self._kind[turns], return_index=True)
        parts = zip(kinds, np.split(row, first[1:]), strict=True)
        heard = np.concatenate([arrived[rows] @ self._hearing[kind] for kind, rows in parts])
        heard_db = to_db(heard).reshape(len(turns), 2, -1)[:, [0, 1, 1]]
        depth = _crossing(heard_db - self._needed_db).astype(np.float32)
        throws = np.zeros((3, len(self._start)), dtype=np.float32)
        for throw, each in zip(throws, depth.T, strict=True):
            np.maximum.at(throw, self._beam[turns], each)
        return Throws(*throws)

    def lighting(self, throw: Floats, column_of_cell: Ints, wanted: Bools) -> csr_array:
        """(mounts, columns): 1 for each `wanted` column that a mount reaches. A cell with none has -1."""
        column = column_of_cell[self._runs.cell]
        kept = np.flatnonzero(np.r_[wanted, False][column])
        depth, beams = self._runs.depth[kept], np.flatnonzero(throw > 0)
        first = depth.searchsorted(self._start[beams], side="right")
        count = depth.searchsorted(self._start[beams] + throw[beams], side="right") - first
        owner, rank = spread(count)
        bounds = np.r_[0, np.bincount(self._mount[beams], count, self._mounts).cumsum()].astype(int)
        columns = column[kept][first[owner] + rank]
        return csr_array((np.ones(len(columns)), columns, bounds), (self._mounts, len(wanted)))


def _turns(coverage: Coverage, mounts: Mounts) -> tuple[Ints, Ints, Ints, Panel]:
    """The mount, the arm in, the arm out and the panel of every turn that is nearly a mirror's."""
    layout, scenario = coverage.layout, coverage.scenario
    one, other = layout.meetings
    feed, served = np.r_[one, other], np.r_[other, one]
    mount, meeting = Groups(layout.node[feed], len(layout.network.nodes)).of(mounts.node)
    feed, served = feed[meeting], served[meeting]
    centre = as_complex(layout.network.nodes[mounts.node[mount]])
    facing = 1j * np.exp(-1j * mounts.azimuth[mount])
    size = scenario.reflector_width, scenario.reflector_height
    faces = panels(scenario.reflector_shape, centre, facing, *size, mounts.elevation[mount])
    into, out = layout.heading[feed], layout.heading[served]
    aimed = [np.abs(np.angle(into * out / np.square(face.facing))) < _WORST_AIM for face in faces]
    face, kept = np.nonzero([each.joins(into, out) * near for each, near in zip(faces, aimed, strict=True)])
    centre, facing = (
        np.array([getattr(each, name) for each in faces])[face, kept] for name in ("centre", "facing")
    )
    width, height = (np.full(len(kept), each) for each in size)
    panel = Panel(centre, facing, width, height, mounts.elevation[mount[kept]], two_sided=True)
    return mount[kept], feed[kept], served[kept], panel


def _some(panel: Panel, chosen: Ints) -> Panel:
    centre, facing, width, height, elevation = (
        np.asarray(each)[chosen]
        for each in (panel.centre, panel.facing, panel.width, panel.height, panel.elevation)
    )
    return Panel(centre, facing, width, height, elevation, panel.two_sided)


def _flushed(states: Floats) -> Floats:
    """Without what is too small to matter, whose products would be slow subnormal numbers."""
    return np.where(states > _NEGLIGIBLE, states, 0).astype(np.float32)


def _wrapped(angle: Floats) -> Floats:
    return (angle + np.pi) % (2 * np.pi) - np.pi


def _crossing(spare_db: Floats) -> Floats:
    """The depth at which a level, falling over `_DEPTHS` on the last axis, has nothing to spare."""
    after = np.clip((spare_db >= 0).sum(axis=-1), 1, len(_DEPTHS) - 1)
    above, below = (np.take_along_axis(spare_db, (after - back)[..., None], -1)[..., 0] for back in (1, 0))
    share = np.clip(above / np.maximum(above - below, 1e-9), 0, 1)
    return _DEPTHS[after - 1] + share * np.diff(_DEPTHS)[after - 1]
