"""Every passage's cross-section, and what its modes lose along it."""

from dataclasses import astuple

import numpy as np

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.errors import InputError
from uhfplanner.mine.coverage.tables import classify, tabulate
from uhfplanner.mine.passages.layout import Layout, in_outline
from uhfplanner.mine.plan import Belt, Region
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.tunnel import Section, antennas, beside_clutter
from uhfplanner.physics.bands import Bands
from uhfplanner.physics.conversion import CoupledPair
from uhfplanner.physics.guide import Antenna, Guide
from uhfplanner.physics.modes import Modes, grid_rates, peak_share
from uhfplanner.physics.reflector import Arm, Plan

_WIDTH_STEP = 0.03  # passages this alike, as a share, take their mean width
_STANDING_STEP = 0.02
_LENGTH_STEP = 0.02  # m
_NARROWEST = 0.1  # m, left beside a belt that fills its passage
_LEAST_STANDING = 0.01
_HIGHEST_ANTENNA = 0.8  # of the height, under a region's lower roof


class Decay:
    """Carries states (n, polarisations, across, up), each along its own kind of passage."""

    def __init__(self, modes: Modes) -> None:
        self._rates = modes.decay.astype(np.float32)
        pair = modes.pair
        self._mix = None if pair is None else np.array([pair.cos, pair.sin], dtype=np.float32)

    def carry(self, states: Floats, kind: Ints, distance: Floats) -> Floats:
        rates, along = self._rates[kind], distance.astype(np.float32)[:, None, None]
        if self._mix is None:
            return states * np.exp(rates * -along[:, None])
        pair = CoupledPair(rates[:, 0], rates[:, 1], *self._mix[:, kind])
        return np.stack(pair.carry(states[:, 0], states[:, 1], along), axis=1)

    def transfer(self, kind: Ints, distance: Floats) -> Floats:
        """What `carry` makes of each polarisation alone: (n, polarisations in, out, across, up)."""
        alone = np.eye(self._rates.shape[1], dtype=np.float32)[:, None, :, None, None]
        return np.stack([self.carry(each, kind, distance) for each in alone], axis=1)


class Passages:
    """Passages of nearly the same cross-section are one *kind*, and share their modes."""

    def __init__(
        self, layout: Layout, scenario: Scenario, regions: tuple[Region, ...], belts: tuple[Belt, ...]
    ) -> None:
        self.layout, self.scenario = layout, scenario
        rock = _rock(layout, scenario, regions)
        self.conductivity = rock["conductivity"]
        self.clutter, clear, self.cautions = _clutter(layout, belts)
        width = np.maximum(layout.network.width - self.clutter, _NARROWEST)
        standing = np.clip(layout.network.standing, _LEAST_STANDING, 1)
        others = rock["height"], clear, rock["permittivity"], rock["roughness"]
        steps = np.rint(np.log(width) / _WIDTH_STEP), np.rint(np.log(standing) / _STANDING_STEP)
        self.size_class = classify(steps[0], rock["permittivity"], rock["roughness"])[1]
        chosen, self.kind = classify(*steps, *others)
        self.kind_length = np.bincount(self.kind, layout.length)
        width, standing = (
            np.bincount(self.kind, each * layout.length) / self.kind_length for each in (width, standing)
        )
        height, clear, permittivity, roughness = (each[chosen] for each in others)
        self._sections = np.array(astuple(Section(width, height, standing, clear, permittivity, roughness)))
        self.width, self.height = width[self.kind], height[self.kind]
        self.permittivity = permittivity[self.kind]
        self._find_modes(Section(*self._sections))

    def _find_modes(self, section: Section) -> None:
        scenario, polarization = self.scenario, self.scenario.polarization
        self.modes = modes = Modes(section.guide(scenario), polarization)
        unbroken = Modes(section.unbroken(scenario), polarization)
        self.travels = modes.count.sum(axis=(-2, -1)) > 0  # (kinds,): not below cut-off
        self.continuous, self.unbroken = Decay(modes), Decay(unbroken)
        self.fixed, self.handheld = (
            modes.coupling(antenna).astype(np.float32) for antenna in self.antennas(slice(None))
        )
        grid = modes.across.number, modes.up.number, modes.cosine
        rates = [[grid_rates(each.guide, *grid, kept) for kept in modes.kept] for each in (modes, unbroken)]
        self._opening_rates = (
            np.maximum(np.array(rates[0]) - np.array(rates[1]), 0).swapaxes(0, 1).astype(np.float32)
        )
        # The most that any antenna could pick up from each band: `loudest_across` times `loudest_up`.
        self.loudest_across = peak_share(modes.guide)[:, None] * np.sqrt(modes.across.count)
        self.loudest_up = np.sqrt(modes.up.count).max(axis=0).astype(np.float32)

        length = np.rint(self.layout.length / _LENGTH_STEP) * _LENGTH_STEP
        self._along = tabulate(
            lambda each: self.unbroken.transfer(self.kind[each], length[each]), self.kind, length
        )
        self.length_class = self._along.index  # shared by passages of one kind and one length

    def guide(self, kind: Ints | int) -> Guide:
        return Section(*self._sections[:, kind]).guide(self.scenario)

    def antennas(self, kind: Ints | slice) -> tuple[Antenna, Antenna]:
        """The fixed antenna and the handheld. One rule brings both down under a low roof: either may send."""
        section = Section(*self._sections[:, kind])

        def fitted(antenna: Antenna) -> Antenna:
            highest = np.maximum(antenna.height / self.scenario.height, _HIGHEST_ANTENNA) * section.height
            return Antenna(antenna.offset, np.minimum(antenna.height, highest))

        fixed, handheld = antennas(self.scenario, section)
        return fitted(fixed), fitted(handheld)

    def arm(self, ways: Ints, start: Plan | None = None, outward: Plan | None = None) -> Arm:
        """The ways as the physics sees them: where they are, or else from `start` heading `outward`."""
        kind = self.kind[ways // 2]
        across, up = (
            Bands(each.edges[kind], each.cutoff[kind]) for each in (self.modes.across, self.modes.up)
        )
        start = self.layout.origin[ways] if start is None else start
        outward = self.layout.heading[ways] if outward is None else outward
        return Arm(start, outward, self.width[ways // 2], self.height[ways // 2], across, up)

    def along(self, ways: Ints, states: Floats) -> Floats:
        """States carried from end to end of their ways, with no charge for the openings in the ribs."""
        transfer = self._along[ways >> 1]
        if states.shape[1] == 1:
            return transfer[:, 0] * states
        return transfer[:, 0] * states[:, :1] + transfer[:, 1] * states[:, 1:]

    def past_openings(self, ways: Ints) -> Floats:
        """What is left once the half of a passage's openings that lies at one end has been paid for."""
        half = (self.layout.length[ways // 2] / 2).astype(np.float32)
        return np.exp(self._opening_rates[self.kind[ways // 2]] * -half[:, None, None, None])


def _rock(layout: Layout, scenario: Scenario, regions: tuple[Region, ...]) -> dict[str, Floats]:
    """Each passage takes the roof and rock of the last region that its middle lies in."""
    names = ("height", "roughness", "permittivity", "conductivity")
    values = {name: np.full(len(layout.length), float(getattr(scenario, name))) for name in names}
    for region in regions:
        within = passages_in(layout, region)
        for name in names:
            if (value := getattr(region, name)) is not None:
                values[name][within] = value
    return values


def passages_in(layout: Layout, region: Region) -> Bools:
    return in_outline(region.points, layout.network.axes.mean(axis=1))


def _clutter(layout: Layout, belts: tuple[Belt, ...]) -> tuple[Floats, Floats, list[str]]:
    """The width that belts take from each passage and the share of rib they leave, with any cautions."""
    taken, clear, cautions = np.zeros(len(layout.length)), np.ones(len(layout.length)), []
    for belt in belts:
        try:
            stretches = layout.path(*belt.points).stretches
        except InputError:
            cautions.append(f"{belt.name} is left out: no passage joins its two ends.")
            continue
        passage = np.array([each.passage for each in stretches])
        share = np.array([abs(each.stop - each.start) for each in stretches]) / layout.length[passage]
        passage = passage[share >= min(0.5, share.max())]
        taken[passage] = np.maximum(taken[passage], belt.width)
        clear[passage] = np.minimum(clear[passage], beside_clutter(belt.reflecting))
    return taken, clear, cautions
