"""Flags that are points in a drawing's own coordinates."""

from __future__ import annotations

from argparse import _ActionsContainer
from typing import TYPE_CHECKING

from uhfplanner.cli import flags
from uhfplanner.errors import InputError
from uhfplanner.model.units import read_coordinates

if TYPE_CHECKING:
    from uhfplanner.mine.plan import Plan, Point


def add_points(parser: _ActionsContainer, flag: str, form: str, help: str) -> None:
    """A repeatable flag of numbers with commas between, as `form` names them."""
    parser.add_argument(
        flag,
        type=flags.reading(lambda text: _coordinates(text, form)),
        action="append",
        default=[],
        metavar=form,
        help=help,
    )


def _coordinates(text: str, form: str) -> list[float]:
    """What the form has in brackets may be left out."""
    short = form.partition("[")[0]
    whole = text.count(",") > short.count(",")
    return read_coordinates(text, form.replace("[", "").replace("]", "") if whole else short)


def add_path(parser: _ActionsContainer, flag: str, fewest: int, help: str) -> None:
    """A repeatable flag of that many points or more."""

    def read(text: str) -> list[float]:
        return read_coordinates(text, ",".join(["X,Y"] * max(fewest, (text.count(",") + 2) // 2)))

    form = ",".join(["X,Y"] * fewest) + "[,...]"
    parser.add_argument(flag, type=flags.reading(read), action="append", default=[], metavar=form, help=help)


def local(plan: Plan, flag: str, drawn: list[float]) -> Point:
    """A point given in drawing coordinates, which must lie in an opening."""
    try:
        return plan.workings.open_point(*drawn)
    except InputError as error:
        raise InputError(f"{flag} {error}") from None


def local_path(plan: Plan, flag: str, drawn: list[float]) -> tuple[Point, ...]:
    return tuple(local(plan, flag, drawn[first : first + 2]) for first in range(0, len(drawn), 2))


def rectangle(plan: Plan, flag: str, drawn: list[float]) -> tuple[Point, ...]:
    (west, south), (east, north) = plan.workings.frame.to_local([drawn[:2], drawn[2:]]).tolist()
    corners = (west, south), (east, south), (east, north), (west, north)
    if west == east or south == north or not plan.workings.reaches(corners, every=False):
        raise InputError(
            f"{flag} {typed(drawn)} takes in no passage. Give opposite corners, in drawing coordinates."
        )
    return corners


def typed(drawn: list[float]) -> str:
    return ",".join(f"{each:.10g}" for each in drawn)
