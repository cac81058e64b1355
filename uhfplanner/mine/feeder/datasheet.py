"""A radiating cable's two figures, and what they mean for a handheld beside it."""

import math
from typing import Any, NamedTuple

from uhfplanner.mine.plan import Equipment, Feeder
from uhfplanner.mine.plan.equipment import standard_equipment
from uhfplanner.mine.plan.products import FeederType
from uhfplanner.model.units import DBI_ABOVE_DBD
from uhfplanner.physics.constants import DB_PER_NEPER, from_db
from uhfplanner.physics.fading import level_exceeded_db

_QUOTED_AT = 2.0  # m from the cable (IEC 61196-4)
_SHARES = {"median": 0.5, "95%": 0.95}


class DataSheet(NamedTuple):
    loss_db_per_m: float
    beside_db: float  # the local mean at an isotropic antenna 2 m away, against the power in the cable

    @classmethod
    def of(cls, kind: FeederType, frequency: float) -> "DataSheet":
        coupling_db = kind.median_coupling_db(frequency)
        return cls(DB_PER_NEPER * kind.loss(frequency), _beside_db(coupling_db, "median"))

    def under(self, feeder: Feeder) -> "DataSheet":
        """With whatever figures that feeder has of its own."""
        return DataSheet(
            self.loss_db_per_m if feeder.loss is None else DB_PER_NEPER * feeder.loss,
            self.beside_db if feeder.coupling is None else _beside_db(feeder.coupling, feeder.quoted),
        )

    @property
    def median_coupling_db(self) -> float:
        return _beside_db(0.0, "median") - self.beside_db

    def radiated(self, wavelength: float) -> float:
        """The share of the cable's power that each metre sends out, as a row of isotropic sources.

        In open space such a row, of q a metre, gives q (λ/4π)² π/r at a distance r.
        """
        return float(from_db(self.beside_db)) * _QUOTED_AT / math.pi * (4 * math.pi / wavelength) ** 2


def _beside_db(coupling_db: float, quoted: str) -> float:
    """The fading is taken out of a quoted figure, since the link budget holds its own margin for that."""
    return -coupling_db - DBI_ABOVE_DBD - float(level_exceeded_db(_SHARES[quoted]))


def type_of(equipment: Equipment, shelf: str, name: str) -> Any:
    """With no name, the first on its shelf; or the built-in one, if that shelf is empty."""
    if name:
        return equipment.find(shelf, name)
    return (getattr(equipment, shelf) or getattr(standard_equipment(), shelf))[0]
