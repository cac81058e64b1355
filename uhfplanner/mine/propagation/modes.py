"""Along a line of sight a signal is the report's modes, as in the Distance view. Reflectors turn them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.groups import Groups, classify, spread
from uhfplanner.mine.propagation.antennas import Antenna
from uhfplanner.mine.propagation.losses import PANEL_DEPTH, Losses, carried, losses_along
from uhfplanner.mine.propagation.reflectors import Hung
from uhfplanner.mine.propagation.runs import Runs, Sights
from uhfplanner.mine.propagation.sections import Sections
from uhfplanner.physics import guide
from uhfplanner.physics.constants import POLARIZATIONS, Polarization, from_db, to_db
from uhfplanner.physics.modes import Modes, turn
from uhfplanner.physics.straight import meet_free_space

_ASIDE_STEP = 0.01  # of the width
_FARTHEST_ASIDE = 0.3  # of the width: a place on a plan is not sure enough to be in the null on a rib
_MOST_TURNS = 8
_NEAR = 4.0  # roots of the cross-section's area, within which the direct ray counts

Panels = tuple[tuple[Hung, int], ...]  # the reflectors in one run, each with its sight along it


@dataclass(frozen=True, eq=False)
class Wave:
    """Modes that travel one way along a run. At each station, in the order passed, they gain a state."""

    run: int
    sign: int  # 1 for forward, or -1
    stations: Floats
    states: Floats  # (stations, polarisations, bands across, bands up), as `Sections.mix` gives them


class Stoppings(NamedTuple):
    """Where stoppings cut the runs."""

    run: Ints
    along: Floats
    nepers: Floats


def run_losses(sections: Sections, runs: Runs, stoppings: Stoppings, run: int, panels: Panels) -> Losses:
    passages, here = runs.passages[run], stoppings.run == run
    return losses_along(
        sections,
        (runs.start[passages], sections.kind[passages]),
        (stoppings.along[here], stoppings.nepers[here]),
        [(hung.sights.along[sight], hung.unshaded[sight]) for hung, sight in panels],
    )


class InSight:
    """Antennas as the modes of their runs see them. Sending and hearing are the same."""

    def __init__(
        self, sections: Sections, runs: Runs, sights: Sights, antenna: Antenna, other_end: Polarization
    ) -> None:
        self.sights, self.antenna, self.shares = sights, antenna, antenna.shares(other_end)
        self._sections, self.kind = sections, sections.kind[sights.passage]
        self.heading = np.angle(runs.heading(sights.passage))
        self._by_run = Groups(sights.run, len(runs.length))
        self._offset = (sights.aside + antenna.off_centre) * sections.width[self.kind]
        aside = np.rint(np.clip(sights.aside, -_FARTHEST_ASIDE, _FARTHEST_ASIDE) / _ASIDE_STEP) * _ASIDE_STEP
        aside = np.minimum(np.abs(aside + antenna.off_centre), 0.5)
        self._height = sections.antenna_height(antenna, sections.height[self.kind])
        chosen, self._row = classify(self.kind, aside)
        alike = replace(sections.guide(self.kind[chosen]), conversion=0.0)
        self._states: Floats = np.zeros((len(chosen), *sections.decay.shape[1:]), dtype=np.float32)
        position = guide.Antenna(aside[chosen] * alike.width, self._height[chosen])
        for each in np.flatnonzero(self.shares):
            states = Modes(alike, POLARIZATIONS[each]).coupling(position)
            self._states[:, each] = self.shares[each] * states[:, 0]

    def on(self, run: int) -> Ints:
        return self._by_run.of(np.array([run]))[1]

    def position(self, some: Ints) -> guide.Antenna:
        return guide.Antenna(self._offset[some], self._height[some])

    def toward(self, some: Ints, sign: int) -> Floats:
        """The pattern's gain straight along the run."""
        return self.antenna.toward(self.heading[some] + np.pi * (sign < 0))

    def states(self, some: Ints, sign: int) -> Floats:
        """What they send one way, or hear from there. A pattern weights each mode by its rays' directions."""
        states, kind = self._states[self._row[some]], self.kind[some]
        if self.antenna.pattern:
            modes, heading = self._sections.modes, self.heading[some, None, None] + np.pi * (sign < 0)
            across, up = (np.minimum(each.number / each.cutoff, 1)[kind] for each in (modes.across, modes.up))
            aside, rise = np.arctan2(across[..., None], modes.cosine[kind]), np.arcsin(up)[:, None]
            gain = (
                self.antenna.toward(heading + aside, rise) + self.antenna.toward(heading - aside, rise)
            ) / 2
            states = states * gain[:, None]
        return self._sections.mix(states, kind)


class Guides:
    """The runs as waveguides, with the stoppings and reflectors that stand in them."""

    def __init__(
        self, sections: Sections, along: Callable[[int, Panels], Losses], hung: Sequence[Hung]
    ) -> None:
        self._sections, self._along, self._hung = sections, along, hung
        self._panels: dict[int, list[tuple[int, int]]] = defaultdict(list)  # by run: reflector, and its sight
        for number, each in enumerate(hung):
            for sight, run in enumerate(each.sights.run.tolist()):
                self._panels[run].append((number, sight))

    def reflectors_on(self, runs: Iterable[int]) -> list[Hung]:
        numbers = {number for run in runs for number, _ in self._panels.get(run, ())}
        return [self._hung[each] for each in sorted(numbers)]

    def _losses(self, run: int) -> Losses:
        panels = tuple((self._hung[number], sight) for number, sight in self._panels.get(run, ()))
        return self._along(run, panels)

    def arriving(self, wave: Wave, stations: Floats) -> tuple[Ints, Floats]:
        """Those of the stations that the wave reaches, and its states there."""
        side: Literal["left", "right"] = "right" if wave.sign > 0 else "left"
        last = (wave.sign * wave.stations).searchsorted(wave.sign * stations, side) - 1
        reached = np.flatnonzero(last >= 0)
        losses = self._losses(wave.run)
        return reached, carried(losses, wave.stations, wave.states, last[reached], stations[reached])

    def launched(self, sender: InSight, powers: Floats) -> list[Wave]:
        sights, waves = sender.sights, []
        for run in np.unique(sights.run).tolist():
            for sign in (1, -1):
                some = sender.on(run)
                some = some[np.argsort(sign * sights.along[some], kind="stable")]
                states = sender.states(some, sign) * _by_state(powers[sights.spot[some]])
                waves.append(Wave(run, sign, sights.along[some], states))
        return waves

    def reflected(self, waves: list[Wave], least: float) -> list[Wave]:
        """All that reflectors make of these waves, and of each other's, down to a power of `least`."""
        total: dict[tuple[int, int], Floats] = {}
        for _ in range(_MOST_TURNS):
            sent: dict[tuple[int, int], Floats] = {}
            for wave in waves:
                for key, state in self._turned(wave):
                    sent[key] = sent.get(key, 0) + state
            sent = {key: state for key, state in sent.items() if state.sum() > least}
            total |= {key: total.get(key, 0) + state for key, state in sent.items()}
            waves = self._leaving(sent)
        return self._leaving(total)

    def _turned(self, wave: Wave) -> Iterator[tuple[tuple[int, int], Floats]]:
        """The states that a wave makes reflectors send, each by its reflector and arm."""
        if panels := self._panels.get(wave.run):
            along = np.array([self._hung[number].sights.along[sight] for number, sight in panels])
            for place, state in zip(*self.arriving(wave, along - wave.sign * PANEL_DEPTH), strict=True):
                number, sight = panels[place]
                hung = self._hung[number]
                state = self._sections.mix(state[None], self._sections.kind[hung.sights.passage[[sight]]])
                for each in hung.turns:
                    if each.feed == 2 * sight + (wave.sign > 0):
                        yield (number, each.served), turn(np.maximum(state, 0), each.across, each.up)

    def _leaving(self, sent: dict[tuple[int, int], Floats]) -> list[Wave]:
        alike = defaultdict(list)
        for (number, arm), state in sent.items():
            sights, sight, sign = self._hung[number].sights, arm // 2, 1 - 2 * (arm % 2)
            state = self._sections.mix(state, self._sections.kind[sights.passage[[sight]]])[0]
            alike[int(sights.run[sight]), int(sign)].append((sights.along[sight] + sign * PANEL_DEPTH, state))
        waves = []
        for (run, sign), found in alike.items():
            stations, states = (np.array(column) for column in zip(*found, strict=True))
            order = np.argsort(sign * stations, kind="stable")
            waves.append(Wave(run, sign, stations[order], states[order]))
        return waves

    def heard(self, waves: list[Wave], hearer: InSight) -> Floats:
        """(sights,): the power that the antennas take from these waves."""
        power = np.zeros(len(hearer.kind))
        for wave in waves:
            if len(some := hearer.on(wave.run)):
                reached, states = self.arriving(wave, hearer.sights.along[some])
                some = some[reached]
                power[some] += np.einsum("ipau,ipau->i", states, hearer.states(some, -wave.sign))
        return np.maximum(power, 0)

    def heard_directly(self, waves: list[Wave], sender: InSight, powers: Floats, hearer: InSight) -> Floats:
        """As `heard`, for the waves that `sender` launched: near an antenna they give way to free space."""
        power, sections = self.heard(waves, hearer), self._sections
        for run, sign in ((wave.run, wave.sign) for wave in waves):
            ours, theirs = sender.on(run), hearer.on(run)
            theirs = theirs[np.argsort(sign * hearer.sights.along[theirs], kind="stable")]
            start, stations = sign * sender.sights.along[ours], sign * hearer.sights.along[theirs]
            near = _NEAR * np.sqrt(sections.width * sections.height)[sender.kind[ours]]
            first = stations.searchsorted(start, "left" if sign > 0 else "right")
            pair, rank = spread(stations.searchsorted(start + near) - first)
            if len(pair):
                ours, theirs = ours[pair], theirs[first[pair] + rank]
                extra = self._free_space_excess(run, sign, sender, ours, hearer, theirs)
                np.add.at(power, theirs, extra * powers[sender.sights.spot[ours]])
        return np.maximum(power, 0)

    def _free_space_excess(
        self, run: int, sign: int, sender: InSight, ours: Ints, hearer: InSight, theirs: Ints
    ) -> Floats:
        start, stop = sender.sights.along[ours], hearer.sights.along[theirs]
        losses = self._losses(run)
        lost = np.abs(losses.at(stop) - losses.at(start)).reshape(-1, *self._sections.decay.shape[1:])
        states = sender.states(ours, sign) * np.exp(-lost), hearer.states(theirs, -sign)
        guided, distance = np.einsum("ipau,ipau->i", *states), np.abs(stop - start)
        # What the direct ray loses beyond free space: to stoppings and panels, patterns and polarisation.
        plain = self._sections.decay[sender.kind[ours], 0, 0, 0] * distance
        share = np.exp(np.minimum(plain - lost[:, 0, 0, 0], 0)) * (sender.shares @ hearer.shares)
        share *= sender.toward(ours, sign) * hearer.toward(theirs, -sign)
        antennas = sender.position(ours), hearer.position(theirs)
        level = to_db(guided / (share + 1e-200))[:, None]
        level = meet_free_space(level, self._sections.guide(sender.kind[ours]), *antennas, distance[:, None])
        return from_db(level[:, 0]) * share - guided


def _by_state(values: Floats) -> Floats:
    return values[:, None, None, None]
