"""Full-wave intersections (tests/data/README.md), beside what the model gives for them."""

import math
from dataclasses import dataclass

import numpy as np

from tests.physics.printed import FOOT, read_rows
from uhfplanner.model import presets, tunnel
from uhfplanner.model.scenario import Scenario
from uhfplanner.physics.constants import add_db, to_db
from uhfplanner.physics.junction import bare_turn

FITTED, HELD_OUT = "junction-fullwave.csv", "junction-held-out.csv"
LEG = 30e3  # m; long enough for all but the lowest mode to die
HEIGHT = 12.0  # m


@dataclass(frozen=True)
class Case:
    row: dict[str, str]

    def __getitem__(self, column: str) -> float:
        return float(self.row[column])

    def __str__(self) -> str:
        plate = ", {plate_ft} ft plate, yaw {yaw_deg} deg, shift {shift_ft} ft" if self["plate_ft"] else ""
        return ("{width_ft} ft, {freq_mhz} MHz, {polarization}" + plate).format(**self.row)

    @property
    def scenario(self) -> Scenario:
        """Smooth, solid-ribbed tunnels with a plate from floor to roof: the plan-view case."""
        return presets.scenario().changed(
            width=self["width_ft"] * FOOT,
            height=HEIGHT,
            ribs="solid",
            roughness=0.0,
            tilt=0.0,
            frequency=self["freq_mhz"] * 1e6,
            polarization=self.row["polarization"],
            corner_distance=LEG,
            reflector_shape="plate",
            reflector_width=(self["plate_ft"] or 1) * FOOT,
            reflector_height=HEIGHT,
            reflector_yaw=math.radians(self["yaw_deg"]),
            reflector_shift=self["shift_ft"] * FOOT,
        )


def cases(name: str, *, plate: bool) -> list[Case]:
    toward = [Case(row) for row in read_rows(name) if row["port"] == "toward"]
    return [case for case in toward if bool(case["plate_ft"]) == plate]


def lowest_mode_coupling_db(scenario: Scenario) -> float:
    """The gain round the corner less the gain straight on, at the same total length."""
    corner, past = tunnel.corner(scenario), np.array([LEG])
    turned = add_db(corner.bare_db(past), corner.reflected(tunnel.reflector(scenario)).db(past))
    return float((turned - tunnel.straight(scenario).db(past + scenario.corner_distance))[0])


def bare_coupling_db(scenario: Scenario, outgoing: int | None = 4) -> float:
    """What the lowest mode sends into the first so many modes of the crosscut, or into all."""
    modes = tunnel.straight(scenario).modes
    across, ribs = modes.across, modes.guide.ribs
    rays, waves = bare_turn(across, ribs, across, ribs, scenario.polarization, 0.0)
    return float(to_db(((rays + waves)[0] * np.sqrt(across.count))[:outgoing].sum()))
