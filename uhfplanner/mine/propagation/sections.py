"""Every passage's cross-section and rock, from the plan, its regions and its belts."""

from dataclasses import astuple, replace

import numpy as np

from uhfplanner.arrays import Bools, Floats, Ints, Values
from uhfplanner.errors import InputError
from uhfplanner.mine.groups import classify
from uhfplanner.mine.passages.layout import Layout, in_outline
from uhfplanner.mine.plan import Belt, Region
from uhfplanner.mine.propagation.antennas import Antenna
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.tunnel import Section, beside_clutter
from uhfplanner.physics.bands import Bands
from uhfplanner.physics.constants import POLARIZATIONS
from uhfplanner.physics.conversion import CoupledPair, couple
from uhfplanner.physics.guide import Guide
from uhfplanner.physics.modes import Modes
from uhfplanner.physics.reflector import Arm

_WIDTH_STEP = 0.03  # passages this alike, as a share, take their mean width
_STANDING_STEP = 0.02
_NARROWEST = 0.1  # m, left beside a belt that fills its passage
_LEAST_STANDING = 0.01
_HIGHEST_ANTENNA = 0.8  # of the height, under a region's lower roof
_FASTEST = 10.0  # 1/m: a mode that decays faster is gone at once all the same
_BY_REGION = ("height", "roughness", "permittivity", "conductivity", "clutter_loss")


class Sections:
    """Passages of nearly the same cross-section are one *kind*, and share their modes.

    Kinds with the same height and rock are one *ground*, which is all that a ray's tables depend on.
    """

    def __init__(
        self, layout: Layout, scenario: Scenario, regions: tuple[Region, ...], belts: tuple[Belt, ...]
    ) -> None:
        self.layout, self.scenario = layout, scenario
        rock = _rock(layout, scenario, regions)
        taken, clear, self.belts_left_out = _beside_belts(layout, belts)
        width = np.maximum(layout.network.width - taken, _NARROWEST)
        standing = np.clip(layout.network.standing, _LEAST_STANDING, 1)
        steps = np.rint(np.log(width) / _WIDTH_STEP), np.rint(np.log(standing) / _STANDING_STEP)
        chosen, self.kind = classify(*steps, clear, *rock)  # (passages,); the rest are by kind
        self.length = np.bincount(self.kind, layout.length)
        self.width, standing = (
            np.bincount(self.kind, each * layout.length) / self.length for each in (width, standing)
        )
        self.height, roughness, permittivity, self.conductivity, self._clutter = rock[:, chosen]
        self.section = Section(self.width, self.height, standing, clear[chosen], permittivity, roughness)
        self._table = np.array(astuple(self.section))
        self.kind_of_ground, self.ground = classify(self.height, roughness, permittivity)

        h, v = (Modes(replace(self.guide(), conversion=0.0), each) for each in POLARIZATIONS)
        self.modes, self.travels = v, v.count.sum(axis=(-2, -1)) > 0  # whether it is above cut-off
        rates, self._pair = [np.minimum(each.decay[:, 0], _FASTEST) for each in (h, v)], None
        if scenario.conversion:
            self._pair = couple(rates[0], rates[1], scenario.conversion)
            rates = [self._pair.slow, self._pair.fast]
        self.decay = np.stack(rates, axis=1)  # of the waves that `mix` gives

    def guide(self, kind: Ints | int | slice = slice(None)) -> Guide:
        return replace(Section(*self._table[:, kind]).guide(self.scenario), clutter=self._clutter[kind])

    def mix(self, states: Floats, kind: Ints) -> Floats:
        """States (n, polarisations, across, up) as the waves that keep their make-up; or back again."""
        if (pair := self._pair) is None:
            return states
        pair = CoupledPair(pair.slow, pair.fast, pair.cos[kind], pair.sin[kind])
        return np.stack(pair.mix(states[:, 0], states[:, 1]), axis=1)

    def antenna_height(self, antenna: Antenna, roof: Values) -> Floats:
        share = min(max(antenna.height / self.scenario.height, _HIGHEST_ANTENNA), 1.0)
        return np.minimum(antenna.height, np.multiply(share, roof))

    def arm(self, ways: Ints) -> Arm:
        """The ways as the physics of a reflector sees them."""
        kind, layout = self.kind[ways // 2], self.layout
        across, up = (
            Bands(each.edges[kind], each.cutoff[kind]) for each in (self.modes.across, self.modes.up)
        )
        return Arm(layout.origin[ways], layout.heading[ways], self.width[kind], self.height[kind], across, up)


def _rock(layout: Layout, scenario: Scenario, regions: tuple[Region, ...]) -> Floats:
    """(`_BY_REGION`, passages). Each passage takes the last region that its middle lies in."""
    values = np.outer([getattr(scenario, name) for name in _BY_REGION], np.ones(len(layout.length)))
    for region in regions:
        within = passages_in(layout, region)
        for row, name in zip(values, _BY_REGION, strict=True):
            if (value := getattr(region, name)) is not None:
                row[within] = value
    return values


def passages_in(layout: Layout, region: Region) -> Bools:
    return in_outline(region.points, layout.network.axes.mean(axis=1))


def _beside_belts(layout: Layout, belts: tuple[Belt, ...]) -> tuple[Floats, Floats, list[Belt]]:
    """By passage, the width that belts take and the share of rib they leave; and belts that run nowhere."""
    taken, clear, left_out = np.zeros(len(layout.length)), np.ones(len(layout.length)), []
    for belt in belts:
        try:
            stretches = layout.path(*belt.points).stretches
        except InputError:
            left_out.append(belt)
            continue
        passage = np.array([each.passage for each in stretches])
        share = np.array([abs(each.stop - each.start) for each in stretches]) / layout.length[passage]
        passage = passage[share >= min(0.5, share.max())]
        taken[passage] = np.maximum(taken[passage], belt.width)
        clear[passage] = np.minimum(clear[passage], beside_clutter(belt.reflecting))
    return taken, clear, left_out
