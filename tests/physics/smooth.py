"""Smooth, solid-ribbed tunnels, and how far the mode sums lie from free space and the image sum in them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tests.physics.images import image_sum_db
from tests.physics.printed import DB_PER_100_FT, wavelength
from uhfplanner.arrays import Floats
from uhfplanner.physics.coherent import coherent_db
from uhfplanner.physics.constants import Polarization
from uhfplanner.physics.guide import Antenna, Guide
from uhfplanner.physics.modes import Modes
from uhfplanner.physics.rates import mode_rates
from uhfplanner.physics.straight import Straight

EDGE_DB = -145
WALK = np.linspace(30, 400, 75)  # m


@dataclass(frozen=True)
class Smooth:
    width: float
    height: float
    mhz: float
    permittivity: float
    polarization: Polarization
    tx: tuple[float, float]  # offset from the centreline, height
    rx: tuple[float, float]

    def __str__(self) -> str:
        return f"{self.width:.1f} x {self.height:.1f} m, {self.mhz:.0f} MHz, {self.polarization}"

    @property
    def guide(self) -> Guide:
        return Guide(self.width, self.height, wavelength(self.mhz), self.permittivity)

    @property
    def loss(self) -> float:
        """Of the lowest mode, dB/100 ft."""
        return float(mode_rates(self.guide, 1, 1, self.polarization).total[0] * DB_PER_100_FT)

    def mean_db(self, distance: Floats) -> Floats:
        return Straight(Modes(self.guide, self.polarization), Antenna(*self.tx), Antenna(*self.rx)).db(
            distance
        )

    def coherent_db(self, distance: Floats) -> Floats:
        return coherent_db(self.guide, self.polarization, Antenna(*self.tx), Antenna(*self.rx), distance)

    @cached_property
    def images_db(self) -> Floats:
        tunnel = (self.width, self.height, wavelength(self.mhz), self.permittivity, self.polarization)
        return image_sum_db(*tunnel, self.tx, self.rx, distances=WALK)

    def coherent_error_db(self) -> float:
        """The median distance of the coherent sum from the image sum."""
        return float(np.median(np.abs(self.coherent_db(WALK) - self.images_db)))

    def mean_error_db(self) -> float:
        """The local mean less the image sum, whose fades are averaged out over the walk."""
        return -average_db(self.images_db - self.mean_db(WALK))

    def edge_error_db(self) -> float:
        """What the exact lowest mode has lost less what the model's has, where a radio last hears it."""
        along = np.linspace(1, 4000 / self.loss, 400)
        edge = along[self.mean_db(along) > EDGE_DB][-1]
        k, exact = 2 * np.pi / wavelength(self.mhz), 1 + 0j
        for size, normal in ((self.width, "h"), (self.height, "v")):
            grazing = np.pi / (k * size) + 0j
            for _ in range(60):  # the wave must repeat itself after each bounce, loss and all
                inside = np.sqrt(self.permittivity - 1 + grazing**2)
                outside = grazing * (self.permittivity if self.polarization == normal else 1)
                grazing = (np.pi + 2j * np.arctanh(outside / inside)) / (k * size)
            exact -= grazing**2
        model = np.diff(self.mean_db(np.array([2 * edge, 3 * edge])))[0]
        return float(model - 20 / np.log(10) * k * np.sqrt(exact).imag * edge)

    def near_error_db(self) -> float:
        """The mean's greatest distance from free space, from a wavelength out to half the shorter side."""
        along = np.linspace(wavelength(self.mhz), min(self.width, self.height) / 2, 12)
        apart = np.hypot(along, np.hypot(*np.subtract(self.tx, self.rx)))
        friis = 20 * np.log10(wavelength(self.mhz) / (4 * np.pi * apart))
        return float(np.abs(self.mean_db(along) - friis).max())

    def with_tx_on_rib(self) -> "Smooth":
        return replace(self, tx=(self.width / 2, self.tx[1]))

    def with_tx_on_roof(self) -> "Smooth":
        return replace(self, tx=(self.tx[0], self.height))


def average_db(levels: Floats) -> float:
    return float(10 * np.log10(np.mean(10 ** (levels / 10))))


def random_tunnels(count: int, least_loss: float = 0.0, most_mhz: float = 10e3) -> Iterator[Smooth]:
    """Always the same ones, each with a lowest mode that loses under 3 dB/100 ft."""
    random = np.random.default_rng(1979)
    while count:
        width, height = random.uniform(3, 14), random.uniform(1.8, 11)
        mhz = 200 * (most_mhz / 200) ** random.uniform()
        tx, rx = (
            (width * random.uniform(-0.35, 0.35), height * random.uniform(0.15, 0.85)) for _ in range(2)
        )
        tunnel = Smooth(width, height, mhz, random.uniform(3, 12), "h" if random.integers(2) else "v", tx, rx)
        if least_loss < tunnel.loss < 3:
            count -= 1
            yield tunnel


def low_tunnels(count: int) -> Iterator[Smooth]:
    """Always the same ones, the size of coal entries, whose lowest mode loses over 3 dB/100 ft."""
    random = np.random.default_rng(1979)
    while count:
        width, height, mhz = random.uniform(3.5, 7), random.uniform(1.3, 3.5), random.uniform(400, 2500)
        tx, rx = ((width * random.uniform(-0.2, 0.2), height * random.uniform(0.4, 0.8)) for _ in range(2))
        tunnel = Smooth(width, height, mhz, random.uniform(4, 12), "h" if random.integers(2) else "v", tx, rx)
        if tunnel.loss > 3 and height > 3 * wavelength(mhz):
            count -= 1
            yield tunnel


REPORT_TUNNELS = [
    Smooth(12.19, 10.67, 450, 5, "v", (0, 6.4), (0, 1.52)),
    Smooth(12.19, 10.67, 850, 5, "h", (2, 6.4), (-3, 1.52)),
    Smooth(12.19, 10.67, 10e3, 5, "v", (0, 6.4), (1, 1.52)),
    Smooth(4.57, 2.90, 466, 5, "h", (0, 1.83), (0, 1.52)),
    Smooth(4.57, 2.90, 812, 5, "v", (0.5, 1.83), (-1, 1.52)),
    Smooth(4.27, 2.13, 1000, 10, "h", (0, 1.22), (0, 1.37)),
    Smooth(4.27, 2.13, 2400, 10, "v", (-1, 1.22), (0.5, 1.37)),
]
"""The cross-sections of the report's room, haulageway and coal entry."""
