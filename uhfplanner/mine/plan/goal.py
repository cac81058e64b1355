"""What a suggested layout must do, and at what prices."""

from dataclasses import dataclass
from typing import Literal, get_args

from uhfplanner.model import units as u
from uhfplanner.model.parameters import Number, Switch, check_declared, declare

Kind = Literal["repeaters", "reflectors", "antennas", "feeder"]
KINDS: tuple[Kind, ...] = get_args(Kind)


# fmt: off
def _cost(device: str) -> Number:
    return Number(f"{device} cost", "Installed, in any currency. The starting figure is assumed.", u.NUMBER,
                  (1, 1e9), (10, 100_000), log=True)


@dataclass(frozen=True, kw_only=True)
class Goal:
    """What a suggested layout must do. With no route, area or place marked, it is for the whole mine."""

    target: float = declare(Number(
        "Target share", "Share of each route and area, by length, where talk must be reliable.", u.PERCENT,
        (0.01, 1), (0.5, 1)), 0.95)
    repeater_cost: float = declare(_cost("Repeater"), 5000.0)
    reflector_cost: float = declare(_cost("Reflector"), 300.0)
    clearance: float | None = declare(Number(
        "Clearance", "Headroom that vehicles need under a reflector or an antenna. If it is not set, a "
        "reflector hangs as it does under Corner and reflector.", u.LENGTH, (0, 40), (0, 12),
        blank="not set"), None)
    survive_one: bool = declare(Switch(
        "Survive a repeater or feeder fault", "Keep the target met if any one repeater or amplifier fails, "
        "or the feeder is cut. Bases, head ends and reflectors are taken to stand."), False)
    allowed: tuple[Kind, ...] = KINDS  # what the window may suggest

    def __post_init__(self) -> None:
        check_declared(self)


# fmt: on
