"""The wave at an intersection, seen from above. The lowest mode arrives from the west with amplitude 1.

The currents that it induces in a panel radiate into both tunnels' modes. That is the overlap integral of
`reflector.py` with its phases kept. Each tunnel takes the directions within 45° of its own axis.
"""

from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Complexes, Floats
from uhfplanner.physics.guide import Guide
from uhfplanner.physics.junction import bare_turn
from uhfplanner.physics.modes import Modes
from uhfplanner.physics.rates import wall_rates
from uhfplanner.physics.reflector import Arm, Panel

_SOURCES_PER_WAVELENGTH = 5
_DEEPEST = 40.0  # nepers that a mode may lose within the picture; more would overflow


@dataclass(frozen=True, eq=False)
class _Tunnel:
    """One tunnel's modes across its width. Places are complex: along it + j across it."""

    modes: Modes
    reach: float  # of the picture, from its centre

    @property
    def guide(self) -> Guide:
        return self.modes.guide

    @property
    def number(self) -> Floats:
        return np.arange(1.0, max(float(self.guide.ribs.cutoff) / np.sqrt(2), 2))

    @property
    def propagation(self) -> Complexes:
        """Each mode goes as exp(-propagation · distance)."""
        cosine = np.sqrt(1 - np.square(self.guide.ribs.grazing(self.number)))
        loss = wall_rates(self.guide.ribs, self.number, self.modes.polarization).total
        return (
            np.minimum(loss / (2 * cosine), _DEEPEST / self.reach)
            + 2j * np.pi * cosine / self.guide.wavelength
        )

    def shapes(self, across: Floats) -> Floats:
        """(places, modes), and zero in the rock."""
        share = np.clip(0.5 + across / self.guide.width, 0, 1)
        return np.sin(np.pi * np.outer(share, self.number))

    def radiated(self, places: Complexes, currents: Complexes, along: Floats) -> Complexes:
        """(along, modes): the amplitudes that line currents launch each way."""
        order, gamma = np.argsort(places.real), self.propagation
        launched = -currents[order, None] * self.shapes(places.imag[order]) / (gamma * self.guide.width)
        lag, passed = np.outer(places.real[order], gamma), np.searchsorted(places.real[order], along)
        onward, back = (np.pad(launched * np.exp(sign * lag), ((1, 0), (0, 0))).cumsum(0) for sign in (1, -1))
        travel = np.outer(along, gamma)
        return onward[passed] * np.exp(-travel) + (back[-1] - back[passed]) * np.exp(travel)


def plan_field(
    entry: Modes, crosscut: Modes, hung: list[Panel], east: Floats, north: Floats, stretch: float = 1.0
) -> Complexes:
    """(north, east): the field, with its strength averaged over the height.

    `stretch` sets the crests that many times further apart, for a picture too coarse to show them.
    """
    reach = float(max(np.abs(east).max(), np.abs(north).max()))
    main, cross = _Tunnel(entry, reach), _Tunnel(crosscut, reach)
    in_main = np.zeros((len(east), len(main.number)), complex)
    in_main[:, 0] = np.exp(-main.propagation[0] * east)
    in_cross = _round_bare_corner(main, cross, north)
    for panel in hung:
        places, currents = _currents(main, panel)
        arm = Arm(0j, 1 + 0j, main.guide.width, main.guide.height, entry.across, entry.up)
        caught = float(arm.sees_upright(panel.elevation, panel.height).caught()[0])
        seen = np.abs([complex(panel.extent).imag, complex(panel.extent).real])  # from each tunnel
        in_main += caught * seen[0] * main.radiated(places, currents, east)  # only its own mode shades it
        in_cross += np.sqrt(caught * seen.prod()) * cross.radiated(1j * np.conj(places), currents, north)
    slowed = 2j * np.pi / main.guide.wavelength * (1 - 1 / stretch)
    in_main *= np.exp(slowed * east)[:, None]
    in_cross *= np.exp(slowed * np.abs(north))[:, None]
    return main.shapes(north) @ in_main.T + in_cross @ cross.shapes(east).T


def _currents(main: _Tunnel, panel: Panel) -> tuple[Complexes, Complexes]:
    """Physical optics: twice the slope of the arriving wave, for each metre of the panel that is seen."""
    count = int(_SOURCES_PER_WAVELENGTH * panel.width / main.guide.wavelength) + 2
    places = panel.centre + panel.extent * ((np.arange(count) + 0.5) / count - 0.5)
    arriving = main.shapes(places.imag)[:, 0] * np.exp(-main.propagation[0] * places.real)
    return places, 2 * main.propagation[0] * arriving / count


def _round_bare_corner(main: _Tunnel, cross: _Tunnel, north: Floats) -> Complexes:
    """(north, modes). The model gives only their power, so they start in step at the far pillar corner."""
    before, after = main.modes, cross.modes
    rays, waves = bare_turn(
        before.across, main.guide.ribs, after.across, cross.guide.ribs, before.polarization, 0
    )
    per_mode = (rays + waves)[0] / np.sqrt(np.maximum(after.across.count, 1))
    power = np.interp(cross.number, after.across.number, per_mode) * main.guide.width / cross.guide.width
    past = np.abs(north)[:, None] - main.guide.width / 2
    return (past > 0) * np.sqrt(power) * (-1) ** cross.number * np.exp(-np.abs(past) * cross.propagation)
