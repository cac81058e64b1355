"""From a tunnel as an engineer knows it to the guide that the physics takes."""

import math
from dataclasses import dataclass, replace

import numpy as np

from uhfplanner.arrays import Values
from uhfplanner.model.scenario import Scenario
from uhfplanner.physics.constants import LIGHT_SPEED
from uhfplanner.physics.corner import Corner, Leg, corner_panels
from uhfplanner.physics.guide import Antenna, Guide
from uhfplanner.physics.modes import Modes
from uhfplanner.physics.reflector import Panel
from uhfplanner.physics.straight import Straight


@dataclass(frozen=True, eq=False)
class Section:
    """A tunnel's cross-section and ribs, with any clutter already taken off its width."""

    width: Values
    height: Values
    standing: Values  # share of the ribs that is rock and not opening
    clear: Values  # share of that rock that clutter does not hide
    permittivity: Values
    roughness: Values

    def guide(self, scenario: Scenario, frequency: Values | None = None) -> Guide:
        return Guide(
            self.width,
            self.height,
            LIGHT_SPEED / (scenario.frequency if frequency is None else frequency),
            self.permittivity,
            self.roughness,
            scenario.tilt,
            np.minimum(np.multiply(self.standing, self.clear) * scenario.rib_correction, 1.0),
            scenario.conversion,
            scenario.as_printed,
            rib_scatter=scenario.rib_scatter,
            clutter=scenario.clutter_loss,
        )

    def unbroken(self, scenario: Scenario, frequency: Values | None = None) -> Guide:
        """The guide between two openings, for a path that pays for each opening as it passes it."""
        fraction = np.minimum(np.multiply(self.clear, scenario.rib_correction), 1.0)
        return replace(
            self.guide(scenario, frequency), reflecting_fraction=fraction, rib_bounces=self.standing
        )


def beside_clutter(reflecting: Values) -> Values:
    """F for one clear rib and one of which only `reflecting` reflects: their geometric mean."""
    return np.sqrt(reflecting)


def entry_section(scenario: Scenario) -> Section:
    opening = scenario.crosscut_width or scenario.width
    return _section(scenario, scenario.clear_width, scenario.pillar_length, opening)


def crosscut_section(scenario: Scenario) -> Section:
    """The tunnel round the corner: one like the entry, unless it has a width of its own."""
    width = scenario.crosscut_width or scenario.clear_width
    return _section(scenario, width, scenario.pillar_width, scenario.width)


def _section(scenario: Scenario, width: float, pillar: float, opening: float) -> Section:
    standing = {"crosscuts": pillar / (pillar + opening), "given": scenario.reflecting_fraction}
    clear = beside_clutter(scenario.belt_reflecting) if scenario.ribs == "belt" else 1.0
    return Section(
        width,
        scenario.height,
        standing.get(scenario.ribs, 1.0),
        clear,
        scenario.permittivity,
        scenario.roughness,
    )


def entry_guide(scenario: Scenario, frequency: Values | None = None) -> Guide:
    return entry_section(scenario).guide(scenario, frequency)


def antennas(scenario: Scenario, section: Section | None = None) -> tuple[Antenna, Antenna]:
    """The fixed antenna and the handheld, carried into another `section` if one is given."""
    wider = 1.0 if section is None else section.width / scenario.clear_width
    return (
        Antenna(scenario.tx_offset * wider, scenario.tx_height),
        Antenna(scenario.rx_offset * wider, scenario.rx_height),
    )


def _modes(scenario: Scenario, guide: Guide) -> Modes:
    return Modes(guide, scenario.polarization, scenario.rx_polarization)


def straight(scenario: Scenario, frequency: Values | None = None, section: Section | None = None) -> Straight:
    """The path along the entry, at the scenario's frequency or at an array of others."""
    guide = (section or entry_section(scenario)).guide(scenario, frequency)
    return Straight(_modes(scenario, guide), *antennas(scenario, section))


def corner(scenario: Scenario, frequency: Values | None = None) -> Corner:
    """The path round the corner, at the scenario's frequency or at an array of others."""
    entry, crosscut = entry_section(scenario), crosscut_section(scenario)
    before = _leg(scenario, frequency, entry, crosscut)
    alike = math.isclose(entry.width, crosscut.width) and math.isclose(entry.standing, crosscut.standing)
    after = before if alike else _leg(scenario, frequency, crosscut, entry)
    return Corner(before, after, scenario.corner_distance, scenario.applied_corner_correction)


def _leg(scenario: Scenario, frequency: Values | None, section: Section, crossing: Section) -> Leg:
    path = straight(scenario, frequency, section)
    if section.standing == 1:
        return Leg(path, 0.0, path.modes.decay)
    unbroken = _modes(scenario, section.unbroken(scenario, frequency))
    return Leg(path, float(crossing.width / (1 - section.standing)), unbroken.decay)


def reflector(scenario: Scenario, **varied: Values) -> list[Panel]:
    """The scenario's reflector in its corner; `varied` puts arrays in place of its `reflector_*` values."""
    names = ("width", "height", "elevation", "yaw", "shift")
    return corner_panels(
        scenario.reflector_shape,
        *(varied.get(name, getattr(scenario, f"reflector_{name}")) for name in names),
    )
