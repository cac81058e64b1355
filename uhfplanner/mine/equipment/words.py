"""Equipment and its cost, in words."""

import math

from uhfplanner.mine.equipment.bill import Bill, Line
from uhfplanner.mine.equipment.patterns import pattern_of
from uhfplanner.mine.equipment.wiring import Outlet, Wiring
from uhfplanner.model.units import LENGTH, POWER, System

POLARIZATIONS = {"v": "vertical", "h": "horizontal"}


def aim_of(outlet: Outlet) -> float | None:
    """Its azimuth, if that matters."""
    return outlet.azimuth if outlet.kind and pattern_of(outlet.kind).aimed else None


def antenna_type(outlet: Outlet) -> str:
    return outlet.kind.name if outlet.kind else "No pattern"


def antenna_in_words(outlet: Outlet, system: System) -> str:
    aim = "" if (azimuth := aim_of(outlet)) is None else f" at {round(math.degrees(azimuth)) % 360}°"
    coax = f", on {_length(outlet.coax.length, system)} of {outlet.coax.kind.name}" if outlet.coax else ""
    name = outlet.kind.name if outlet.kind else f"{outlet.gain_db:g} dBi antenna"
    return f"{name}{aim}, {POLARIZATIONS[outlet.polarization]}{coax}"


def radio_in_words(wiring: Wiring, system: System) -> str:
    parts = [each.name for each in (wiring.kind, wiring.splitter) if each]
    parts.insert(bool(wiring.kind), POWER.write(wiring.power, system, 3))
    return "; ".join([*parts, *(antenna_in_words(each, system) for each in wiring.outlets)])


def what_leaves(wiring: Wiring, outlet: Outlet, system: System) -> str:
    """From the radio's power to that of an antenna's beam."""
    coax = f" ({_length(outlet.coax.length, system)} of coax)" if outlet.coax else ""
    return (
        f"{wiring.power:.1f} dBm, less {outlet.loss_db:.1f} dB on the way{coax}, "
        f"with {outlet.gain_db:.1f} dBi: {wiring.power + outlet.net_db:.1f} dBm EIRP."
    ).replace("-", "−")


def _length(metres: float, system: System) -> str:
    return f"{LENGTH.unit(system).from_si(metres):,.0f} {LENGTH.unit(system).symbol}"


def _quantity(line: Line, system: System) -> str:
    return f"{_length(line.quantity, system)} of" if line.by_length else f"{line.quantity:,.0f} ×"


def total(bill: Bill) -> str:
    assumed = [line.assumed for line in bill.lines]
    basis = ", at assumed prices" if all(assumed) else ", partly at assumed prices" * any(assumed)
    unpriced = ", ".join(f"“{line.name}”" for line in bill.lines if line.unpriced)
    missing = f" No price is given for {unpriced}." * bool(unpriced)
    return f"The equipment comes to {bill.total:,.0f}{basis}.{missing}" if bill.lines else ""


def bill_in_words(bill: Bill, system: System) -> list[str]:
    """A phrase for each line."""
    return [f"{_quantity(line, system)} {line.name}: {line.cost:,.0f}" for line in bill.lines]
