"""The types that devices start from, each with its price."""

import math
from dataclasses import dataclass, replace
from typing import ClassVar, Literal

import numpy as np

from uhfplanner.errors import InputError
from uhfplanner.model import units as u
from uhfplanner.model.parameters import Choice, Number, check_declared, declare
from uhfplanner.model.scenario import NUMBERS, PARAMETERS
from uhfplanner.physics.fading import level_exceeded_db
from uhfplanner.physics.reflector import Shape

Table = tuple[tuple[float, float], ...]
"""Rows of a data sheet, rising by their first column."""

LONGEST_NAME = 60
SHEET_FREQUENCY = Number("Frequency", "Of a row of the data sheet.", u.FREQUENCY, (1e6, 100e9))
SHEET_COLUMNS = {
    "losses": Number("Loss", "Along the cable.", u.RATE, (1e-6, u.RATE.metric.to_si(500))),
    "couplings": Number("Coupling loss", "From the cable to a dipole 2 m away.", u.DECIBELS, (20, 130)),
}
"""The tables that go by frequency, by the name of their field."""
_CUT_ANGLE = Number("A pattern's angle", "", u.ANGLE, (0, math.tau))
_CUT_LOSS = Number("A pattern's loss", "", u.DECIBELS, (0, 400))


def listed(label: str, help: str, shelf: str, blank: str) -> Choice:
    """A field that names a type on one shelf of the list. `blank` says what no name means."""
    return Choice(label, help, {"": blank}, shelf)


def own(name: str) -> Number:
    """One of the scenario's numbers, which a device follows until it is given its own."""
    return replace(NUMBERS[name], blank="as Radios")


def _check_table(rows: Table, first: Number, second: Number) -> None:
    if not rows:
        raise InputError(f"{second.label} needs at least one row.")
    for number, (key, value) in enumerate(rows):
        first.check(key)
        second.check(value)
        if number and key <= rows[number - 1][0]:
            raise InputError(f"{first.label} must rise from row to row, with none given twice.")


# fmt: off
@dataclass(frozen=True, kw_only=True)
class Product:
    title: ClassVar[str]

    name: str
    price: float = declare(Number(
        "Price", "Installed, in any currency.", u.NUMBER, (0, 1e9), (1, 1e5), log=True))
    price_assumed: bool = False  # until someone types one
    note: str = ""  # where the figures are from, or that they are assumed

    def __post_init__(self) -> None:
        if not 0 < len(self.name.strip()) <= LONGEST_NAME:
            raise InputError(f"{self.title}: its name needs from 1 to {LONGEST_NAME} letters.")
        try:
            check_declared(self)
            self._check()
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None

    def _check(self) -> None:
        """What the declarations cannot."""


@dataclass(frozen=True, kw_only=True)
class RadioType(Product):
    title = "Radio"
    power: float | None = declare(own("tx_power"), None)
    sensitivity: float | None = declare(own("tx_sensitivity"), None)


@dataclass(frozen=True, kw_only=True)
class Cuts:
    """A maker's pattern, as rows of an angle and the loss below the peak."""

    horizontal: Table  # clockwise from the aim
    vertical: Table  # down from level: a quarter turn is straight down
    frequency: float | None = None  # at which it was measured

    def __post_init__(self) -> None:
        for rows in (self.horizontal, self.vertical):
            _check_table(rows, _CUT_ANGLE, _CUT_LOSS)
        if self.frequency is not None:
            SHEET_FREQUENCY.check(self.frequency)


def _beam(label: str, help: str) -> Number:
    return Number(label, help, u.ANGLE, (math.radians(3), math.pi), (math.radians(10), math.radians(120)))


@dataclass(frozen=True, kw_only=True)
class AntennaType(Product):
    title = "Antenna"
    form: Literal["omni", "aimed", "pair"] = declare(Choice(
        "Sends", "A pair is two aimed antennas back to back, with their splitter.",
        {"omni": "All round", "aimed": "One way", "pair": "Both ways"}), "aimed")
    gain: float = declare(replace(NUMBERS["tx_gain"], label="Gain", help="At its peak. 0 dBd is 2.15 dBi."))
    beam_across: float = declare(_beam("Beam across", "Between the half-power points, seen from above."), 1.0)
    beam_up: float = declare(_beam("Beam upward", "Between the half-power points, seen from the side."), 1.0)
    front_to_back: float = declare(Number(
        "Front to back", "How much weaker it is behind.", u.DECIBELS, (0, 60), (0, 40)), 20.0)
    cuts: Cuts | None = None  # if given, they stand in place of the form and the beams


@dataclass(frozen=True, kw_only=True)
class Cable(Product):
    price: float = declare(Number(
        "Price", "Installed, by length, in any currency.", u.PRICE_BY_LENGTH, (0, 1e6), (0.3, 300), log=True))
    losses: Table  # by frequency, as rates of power

    def _check(self) -> None:
        _check_table(self.losses, SHEET_FREQUENCY, SHEET_COLUMNS["losses"])

    def loss(self, frequency: float) -> float:
        """A power law between the rows, and as the root of the frequency beyond them."""
        frequencies, rates = np.log(self.losses).T
        nearest = np.clip(math.log(frequency), frequencies[0], frequencies[-1])
        return math.exp(np.interp(nearest, frequencies, rates) + (math.log(frequency) - nearest) / 2)


@dataclass(frozen=True, kw_only=True)
class CoaxType(Cable):
    title = "Coax"
    connector_loss: float = declare(Number(
        "Connector loss", "At each end of a length.", u.DECIBELS, (0, 10), (0, 2)), 0.5)


@dataclass(frozen=True, kw_only=True)
class SplitterType(Product):
    title = "Splitter"
    ways: int = declare(Number(
        "Ways", "It shares the power evenly among them.", u.NUMBER, (2, 16), whole=True))
    excess_loss: float = declare(Number(
        "Excess loss", "Beyond that of sharing the power.", u.DECIBELS, (0, 10), (0, 3)), 0.0)

    @property
    def loss_db(self) -> float:
        return 10 * math.log10(self.ways) + self.excess_loss


def panel_size(name: str) -> Number:
    return replace(NUMBERS[name], limits=(0.01, 60), slider=(0.3, 12))


@dataclass(frozen=True, kw_only=True)
class ReflectorType(Product):
    title = "Reflector"
    shape: Shape = declare(PARAMETERS["reflector_shape"])
    width: float = declare(panel_size("reflector_width"))
    height: float = declare(panel_size("reflector_height"))


@dataclass(frozen=True, kw_only=True)
class FeederType(Cable):
    title = "Leaky feeder"
    couplings: Table  # by frequency
    quoted: Literal["median", "95%"] = declare(Choice(
        "Coupling is", "Which figure the data sheet gives. The 95 % figure has the fading in it.",
        {"median": "The median (50 %)", "95%": "The 95 % figure"}), "median")

    def _check(self) -> None:
        super()._check()
        _check_table(self.couplings, SHEET_FREQUENCY, SHEET_COLUMNS["couplings"])

    def median_coupling_db(self, frequency: float) -> float:
        frequencies, losses = np.array(self.couplings).T
        fading = level_exceeded_db(0.5, 0.0) - level_exceeded_db(0.95, 0.0) if self.quoted == "95%" else 0
        return float(np.interp(math.log(frequency), np.log(frequencies), losses) - fading)


@dataclass(frozen=True, kw_only=True)
class AmplifierType(Product):
    title = "Amplifier"
    gain: float = declare(Number("Gain", "The most that it gives, each way.", u.DECIBELS, (0, 60), (0, 40)))
    most_output: float = declare(Number(
        "Largest output", "Of all channels together.", u.POWER, (-30, 60), (0, 40)))
    noise_figure: float = declare(Number("Noise figure", "Of talk-back.", u.DECIBELS, (0, 30), (0, 15)))


@dataclass(frozen=True, kw_only=True)
class HeadEndType(RadioType):
    title = "Head end"


# fmt: on
