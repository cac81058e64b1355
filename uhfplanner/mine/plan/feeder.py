"""Leaky feeder on a plan: the cable and its amplifiers."""

from dataclasses import dataclass, replace
from typing import Literal

from uhfplanner.mine.plan.marks import Mark
from uhfplanner.mine.plan.products import AmplifierType, FeederType, listed, own
from uhfplanner.model import units as u
from uhfplanner.model.parameters import Choice, Number, declare, declared

_FIRST, _AS_TYPE = "First on the list", "as type"
_PER_100M = u.RATE.metric.to_si(1)


def _over_type(name: str) -> Number:
    number = declared(AmplifierType)[name]
    assert isinstance(number, Number)
    return replace(number, blank=_AS_TYPE)


# fmt: off
@dataclass(frozen=True, kw_only=True)
class Feeder(Mark):
    """A radiating cable. One that starts on another is a branch; any other has a head end at its start."""

    title, form = "Feeder", "path"
    kind: Literal["feeder"] = "feeder"
    cable: str = declare(listed(
        "Cable", "From the equipment list. With none chosen, a branch is like the cable that it leaves.",
        "feeders", _FIRST), "")
    loss: float | None = declare(Number(
        "Cable loss", "Along the cable, from its data sheet at your frequency.", u.RATE, (0, 100 * _PER_100M),
        (0, 25 * _PER_100M), blank=_AS_TYPE), None)
    coupling: float | None = declare(Number(
        "Coupling loss", "From the cable to a dipole 2 m away, from its data sheet.", u.DECIBELS, (20, 130),
        (45, 95), blank=_AS_TYPE), None)
    quoted: Literal["median", "95%"] = declare(declared(FeederType)["quoted"], "median")
    far_end: Literal["load", "antenna", "head", "joined"] = declare(Choice(
        "Ends in", "A second head end, or a join to the cable that it ends on, feeds it from both ends.",
        {"load": "A load", "antenna": "An antenna", "head": "A second head end", "joined": "Another cable"}),
        "load")
    antenna: str = declare(listed(
        "End antenna", "It looks on, the way that the cable was going.", "antennas", "As Radios"), "")
    head_end: str = declare(listed(
        "Head end", "From the equipment list. It gives the power, the sensitivity and the price.",
        "head_ends", _FIRST), "")
    power: float | None = declare(replace(
        own("tx_power"), help="The head end's, on each channel, before the fixed radio's cable loss."), None)
    channels: int = declare(Number(
        "Channels", "How many the head end sends. They share each amplifier's largest output.", u.NUMBER,
        (1, 256), (1, 32), whole=True), 1)


@dataclass(frozen=True, kw_only=True)
class Amplifier(Mark):
    """A two-way line amplifier, which faces away from the head end that feeds it."""

    title = "Amplifier"
    kind: Literal["amplifier"] = "amplifier"
    model: str = declare(listed(
        "Type", "From the equipment list, with its limits and price.", "amplifiers", _FIRST), "")
    gain: float | None = declare(Number(
        "Gain", "Each way. Left automatic, it brings the level back to the head end's, as far as it can.",
        u.DECIBELS, (0, 60), (0, 40), blank="automatic"), None)
    most_output: float | None = declare(_over_type("most_output"), None)
    noise_figure: float | None = declare(_over_type("noise_figure"), None)
    feeder: str = ""  # the name of the one that it is on, where two share an entry


# fmt: on
