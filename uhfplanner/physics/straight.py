"""The local mean path gain between two isotropic antennas in one straight tunnel."""

import numpy as np

from uhfplanner.arrays import Floats, Values
from uhfplanner.physics.constants import DB_PER_NEPER, to_db
from uhfplanner.physics.conversion import direct_share
from uhfplanner.physics.guide import Antenna, Guide, trailing
from uhfplanner.physics.modes import Modes


def free_space_db(guide: Guide, tx: Antenna, rx: Antenna, distance: Floats) -> Floats:
    """The gain with no tunnel. Within a wavelength the far-field law fails, and the gain is held."""
    aside = np.square(np.subtract(tx.offset, rx.offset)) + np.square(np.subtract(tx.height, rx.height))
    wavelengths = (np.square(distance) + trailing(aside)) / np.square(trailing(guide.wavelength))
    return -to_db(16 * np.pi**2 * np.maximum(wavelengths, 1))


def meet_free_space(
    guided_db: Floats, guide: Guide, tx: Antenna, rx: Antenna, distance: Floats, direct: float = 1.0
) -> Floats:
    """Hands a mode sum over to free space within a tunnel's width or so of the antenna.

    There the direct ray outweighs all reflections, and a mode sum spreads it over the cross-section.
    `direct` is the share of that ray that the antennas' polarisations let through.
    """
    area = trailing(np.multiply(guide.width, guide.height))
    near = np.exp(-np.minimum(np.square(distance) / (2 * area), 100))
    direct_db = free_space_db(guide, tx, rx, distance) - DB_PER_NEPER * trailing(guide.clutter) * distance
    return np.minimum(near * (direct_db + to_db(direct)) + (1 - near) * guided_db, 0.0)


class Straight:
    """The sum of the modes' powers."""

    def __init__(self, modes: Modes, tx: Antenna, rx: Antenna) -> None:
        self.modes, self.tx, self.rx = modes, tx, rx
        self.launched, self.receiver = modes.coupling(tx), modes.coupling(rx, other_end=True)
        self._guided = modes.profile(self.launched, self.receiver)

    @property
    def slowest(self) -> Values:
        """The rate at which the gain falls in the end, 1/m."""
        return self._guided.slowest

    def db(self, distance: Floats) -> Floats:
        direct = direct_share(self.modes.polarization, self.modes.other_end)
        return meet_free_space(
            self._guided.db(distance), self.modes.guide, self.tx, self.rx, distance, direct
        )
