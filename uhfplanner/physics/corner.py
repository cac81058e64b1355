"""The path gain round one square corner. The radio is to the west, and the receiver to the north."""

from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Floats, Values
from uhfplanner.physics.constants import DB_PER_NEPER, add_db
from uhfplanner.physics.guide import trailing
from uhfplanner.physics.junction import bare_turn
from uhfplanner.physics.modes import Modes, Profile, turn
from uhfplanner.physics.reflector import Arm, Panel, Plan, Shape, panels, reflection, shade
from uhfplanner.physics.straight import Straight

WEST, NORTH = -1 + 0j, 1j
SIGHT = 0.2  # the view up the other tunnel closes over this share of its width


@dataclass(frozen=True, eq=False)
class Leg:
    """One of the two tunnels."""

    straight: Straight  # between the two antennas, were they both in it
    pitch: float  # from one intersection to the next
    unbroken_decay: Floats  # `Modes.decay` before the first opening is reached

    @property
    def modes(self) -> Modes:
        return self.straight.modes

    def arm(self, outward: Plan) -> Arm:
        modes = self.modes
        return Arm(0j, outward, modes.guide.width, modes.guide.height, modes.across, modes.up)

    def carry_rays(self, state: Floats, distance: float) -> tuple[Floats, Floats]:
        """As `Modes.carry`, but no opening is charged within one pitch of the corner."""
        free = min(self.pitch / distance, 1.0) if distance else 1.0
        return self.modes.carry(state, distance, free * self.unbroken_decay + (1 - free) * self.modes.decay)


def corner_panels(
    shape: Shape, width: Values, height: Values, elevation: Values, yaw: Values, shift: Values
) -> list[Panel]:
    """A reflector at 45° plus `yaw` (anticlockwise), moved `shift` north-east along its own face."""
    facing = np.exp(1j * (0.75 * np.pi + np.asarray(yaw)))
    return panels(shape, -1j * facing * shift, facing, width, height, elevation)


class Corner:
    """Distances are from the centre of the intersection."""

    def __init__(self, entry: Leg, crosscut: Leg, distance: float, correction_db: float = 0.0) -> None:
        self.entry, self.crosscut, self.distance = entry, crosscut, distance
        before, after = entry.modes, crosscut.modes
        launched, receiver = entry.straight.launched, crosscut.straight.receiver
        sides = before.across, before.guide.ribs, after.across, after.guide.ribs
        turns = [bare_turn(*sides, kept, correction_db) for kept in before.kept]
        rays, waves = (np.swapaxes(np.stack(each, axis=-3), -1, -2) for each in zip(*turns, strict=True))
        self._at_corner_db = entry.straight.db(np.array([distance]))
        self._arrived, self._arrived_db = before.carry(launched, distance)
        self._waves = after.profile(waves @ self._arrived, receiver, self._arrived_db)

        # The intersection has no ribs, so a steep ray crosses it as cheaply as the lowest mode.
        self._mouth = float(before.guide.width) / 2
        in_the_open = min(float(after.guide.width) / 2, distance)
        steep, steep_db = entry.carry_rays(launched, distance - in_the_open)
        steep_db = steep_db - DB_PER_NEPER * entry.straight.slowest * in_the_open
        steep = rays @ steep
        self._near_rays = after.profile(steep, receiver, steep_db, crosscut.unbroken_decay)
        onward, onward_db = crosscut.carry_rays(steep, crosscut.pitch)
        self._far_rays = after.profile(onward, receiver, steep_db + onward_db)

    def bare_db(self, past: Floats) -> Floats:
        pitch, inside = self.crosscut.pitch, np.maximum(past - self._mouth, 0)
        rays = self._far_rays.db(np.maximum(inside - pitch, 0))
        if (inside < pitch).any():
            rays = np.where(inside < pitch, self._near_rays.db(inside), rays)
        rays = rays - DB_PER_NEPER * trailing(self.crosscut.straight.slowest) * (past - inside)
        return np.minimum(add_db(add_db(self._waves.db(past), rays), self._in_sight_db(past)), 0.0)

    def _in_sight_db(self, past: Floats) -> Floats:
        """An antenna that stands in the intersection is in both tunnels at once."""
        entry, crosscut = self.entry, self.crosscut
        closing = -DB_PER_NEPER * np.square(past / (SIGHT * trailing(entry.modes.guide.width)))
        level = self._at_corner_db + closing
        closing = -DB_PER_NEPER * np.square(self.distance / (SIGHT * trailing(crosscut.modes.guide.width)))
        if closing.max() < -1000:
            return level
        return np.maximum(level, crosscut.straight.db(past) + closing)

    def reflected(self, hung: list[Panel]) -> Profile:
        """What the reflector adds to the bare corner. Only its first panel faces both tunnels."""
        wavelength = self.entry.modes.guide.wavelength
        across, up = reflection(hung[0], self.entry.arm(WEST), self.crosscut.arm(NORTH), wavelength)
        turned = turn(self._arrived, across, up)
        return self.crosscut.modes.profile(turned, self.crosscut.straight.receiver, self._arrived_db)

    def shaded_db(self, hung: list[Panel], past: Floats) -> Floats:
        """The path gain straight on down the entry, behind the reflector."""
        modes, straight = self.entry.modes, self.entry.straight
        passed = self._arrived * shade(hung, self.entry.arm(WEST))[..., None, :, :]
        behind = modes.profile(passed, straight.receiver, self._arrived_db).db(past)
        clear = modes.profile(self._arrived, straight.receiver, self._arrived_db).db(past)
        return straight.db(self.distance + past) + behind - clear
