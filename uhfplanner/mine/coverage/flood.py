"""Where one radio's power goes.

It is followed twice. The *direct* wave keeps to the runs that the radio stands in, at the report's own
loss rate, and so is the Distance view's. The *scattered* wave is all that has left those runs. It pays
for each opening as it passes it, so that the opening can hand on what it takes.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_array

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.coverage.fittings import Fittings
from uhfplanner.mine.coverage.medium import Departures, Medium
from uhfplanner.mine.coverage.sites import Sites, sites_at
from uhfplanner.mine.plan import Point
from uhfplanner.physics.constants import from_db


@dataclass(frozen=True, eq=False)
class Direct:
    """The direct wave, as one *leg* for each way that it takes. The radio's own ports come first."""

    leg: Ints  # (ways,): or -1
    way: Ints  # (legs,), and so are the rest
    start: Floats  # how far along the way the leg starts
    travelled: Floats  # from the radio to there
    lost_db: Floats  # in stoppings before there
    state: Floats  # there, at the report's rate and with no stoppings
    arriving: Floats  # the state at the way's end, as the scattered wave would have it


@dataclass(frozen=True, eq=False)
class Flood:
    source: Sites
    direct: Direct
    row: Ints  # (ways,): each one's row of `entering`, or -1
    entering: Floats  # the scattered wave's state at the start of a way
    reached: Bools  # (passages,)

    def scattered_arrivals(self, medium: Medium, fittings: Fittings, ways: Ints) -> Floats:
        states = np.zeros((len(ways), *self.entering.shape[1:]), dtype=np.float32)
        lit = self.row[ways] >= 0
        states[lit] = self.entering[self.row[ways[lit]]]
        return fittings.doors.through(ways, medium.passages.along(ways, states))

    def direct_arrivals(self, ways: Ints) -> Floats:
        leg = self.direct.leg[ways]
        return self.direct.arriving[leg] * (leg >= 0)[:, None, None, None]

    def arrivals(self, medium: Medium, fittings: Fittings, ways: Ints) -> Floats:
        """The state that reaches the end of each way, before any reflector there."""
        return self.scattered_arrivals(medium, fittings, ways) + self.direct_arrivals(ways)


def flood(
    medium: Medium, fittings: Fittings, point: Point, floor_db: float, pulse: Callable[[], None]
) -> Flood:
    """Follows a fixed radio's power until none of it could give an antenna `floor_db`.

    `pulse` is called at every step, and may raise to stop the work.
    """
    least = float(from_db(floor_db - medium.extra_depth_db))
    source = sites_at(medium.layout, point)
    direct = _direct(medium, fittings, source, least)
    seeds = list(medium.departures(fittings, direct.way, direct.arriving, least, straight_on=False))
    row = np.full(len(direct.leg), -1)
    entering, used = np.empty((len(row), *direct.state.shape[1:]), dtype=np.float32), 0
    while seeds:
        pulse()
        ways, states = _merged(seeds)
        rows = row[ways]
        new, again = (rows < 0).nonzero()[0], (rows >= 0).nonzero()[0]
        entering[rows[again]] += states[again]
        start, used = used, used + len(new)
        row[ways[new]], entering[start:used] = np.arange(start, used), states[new]
        arrived = fittings.doors.through(ways, medium.passages.along(ways, states))
        seeds = list(medium.departures(fittings, ways, arrived, least))
    taken = (row >= 0) | (direct.leg >= 0)
    entering.resize((used, *entering.shape[1:]), refcheck=False)  # a slice would keep it all, a copy is slow
    return Flood(source, direct, row, entering, taken[::2] | taken[1::2])


def _merged(departures: list[Departures]) -> tuple[Ints, Floats]:
    """One state for each way."""
    if len(departures) == 1 and departures[0].couplings.means == "straight on":
        return departures[0].ways, departures[0].states
    ways = np.concatenate([each.ways for each in departures])
    states = np.concatenate([each.states for each in departures])
    distinct, row = np.unique(ways, return_inverse=True)
    if len(distinct) == len(ways):
        return ways, states
    adder = csc_array((np.ones(len(row), dtype=np.float32), row, np.arange(len(row) + 1)))
    return distinct, (adder @ states.reshape(len(row), -1)).reshape(-1, *states.shape[1:])


def _direct(medium: Medium, fittings: Fittings, source: Sites, least: float) -> Direct:
    passages, straight_on, shade = medium.passages, medium.straight_on, fittings.reflectors.shade
    length = medium.layout.length
    ways, start = source.way, length[source.way // 2] - source.ahead
    travelled: Floats = np.zeros(len(ways))
    lost_db: Floats = np.zeros(len(ways))
    launched, ports = passages.fixed[passages.kind[ways // 2]], np.arange(len(ways))
    state: Floats = launched * medium.in_view(source, ports)
    stepwise: Floats = launched * medium.open_share(source, ports)
    taken, legs = np.zeros(len(medium.layout.node), dtype=bool), []
    while len(ways):
        taken[ways] = True
        kind, stop = passages.kind[ways // 2], length[ways // 2]
        stepwise = passages.unbroken.carry(stepwise, kind, stop - start)
        lost_by_end = lost_db + fittings.doors.loss_db(ways, start, stop)
        left = from_db(-lost_by_end).astype(np.float32)[:, None, None, None]
        legs.append((ways, start, travelled, lost_db, state, stepwise * left))

        state = passages.continuous.carry(state, kind, stop - start)
        coupling = medium.next_coupling[ways]
        on = np.flatnonzero((coupling >= 0) & (state.sum(axis=(1, 2, 3)) > least))
        on = on[~taken[straight_on.target[coupling[on]]]]  # a run may close on itself
        behind, ways = ways[on] ^ 1, straight_on.target[coupling[on]]
        state = shade(ways, shade(behind, state[on]))
        stepwise = shade(ways, shade(behind, straight_on.apply(coupling[on], stepwise[on])))
        travelled, lost_db, start = (travelled + stop - start)[on], lost_by_end[on], np.zeros(len(on))
    columns = [np.concatenate(column) for column in zip(*legs, strict=True)]
    leg = np.full(len(taken), -1)
    leg[columns[0]] = np.arange(len(columns[0]))
    return Direct(leg, *columns)
