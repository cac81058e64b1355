"""How large a drawing may be. Each limit is checked before the work that it guards."""

from uhfplanner.errors import InputError

MEGABYTES = 250
ENTITIES = 2_000_000  # in the file, and again once blocks are expanded
VERTICES = 10_000_000  # once curves are flattened and blocks expanded
RIB_WIDTHS = 1_000_000  # the length of the lines searched for ribs: 5,000 km with roadways of 5 m
NESTING = 32  # blocks within blocks
COORDINATE = 1e12  # beyond this a number is damage, not a place


def refuse_past(limit: int, count: float, what: str) -> None:
    if count > limit:
        raise InputError(
            f"The drawing is too large: it has more than {limit:,} {what}. In CAD, copy only the layers "
            "that show the workings to a new drawing (WBLOCK), and save that as DXF."
        )
