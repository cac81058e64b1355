import cmath
from dataclasses import replace

import pytest
import shapely.affinity

from uhfplanner.mine.editing.crossings import add_overcast
from uhfplanner.mine.naming import crosscut_name, find_labels, located, place_name, whereabouts
from uhfplanner.mine.passages.layout import layout_of
from uhfplanner.mine.plan import Label
from uhfplanner.mine.plan.generate import Grid, generate

PITCH = 24
ENTRIES = [(f"{row + 1} Left", (-15, row * PITCH + 1)) for row in range(4)]


def panel(labels, turn=0.0):
    """Four entries and eight crosscuts, and a function that gives a point by its column and row."""
    workings = generate(Grid(4, 8, 6, 6, 18, 18), "m")

    def turned(x, y):
        place = complex(x, y) * cmath.rect(1, turn)
        return place.real, place.imag

    openings = shapely.affinity.rotate(workings.openings, turn, (0, 0), use_radians=True)
    labels = tuple(Label(text, turned(*at)) for text, at in labels)
    return replace(workings, openings=openings, labels=labels), lambda x, y: turned(x * PITCH, y * PITCH)


@pytest.mark.parametrize("turn", [0, 0.53, 2.0])
@pytest.mark.parametrize("north", [-9, -25, 0, PITCH], ids=["edge", "far", "first entry", "second entry"])
def test_labels_name_the_whole_of_their_entry_or_crosscut(turn, north):
    workings, at = panel(
        [*ENTRIES, *((f"XC {40 + each}", (each * PITCH - 2, north)) for each in range(8))], turn
    )
    assert place_name(workings, at(2, 2)) == "3 Left, XC 42"
    assert place_name(workings, at(6.3, 3)) == "4 Left, near XC 46"
    assert place_name(workings, at(5, 0.3)) == "XC 45, near 1 Left"


def test_a_name_runs_on_under_an_overcast():
    workings, at = panel([("XC 2", (2 * PITCH, -9))])
    over = add_overcast(workings, layout_of(workings), at(2.2, 1))
    assert place_name(over, at(2, 3)) == "XC 2"


def test_a_label_in_line_with_nothing_names_only_the_ground_near_it():
    workings, at = panel([("North Mains", (-20, -20))])
    assert whereabouts(workings, at(1, 1)) == "near North Mains (X 24, Y 24)"
    assert whereabouts(workings, at(7, 3)) == "X 168, Y 72"
    assert located(workings, at(1, 1)) == "near North Mains (X 24, Y 24)"
    assert located(workings, at(7, 3)) == "at X 168, Y 72"


def test_an_entry_in_line_with_a_crosscut_is_the_entry_where_it_meets_a_crosscut():
    mains = [("Mains", (-15, 0)), ("XC 19", (2 * PITCH, -9))]
    workings, at = panel([*mains, ("No. 4", (2 * PITCH, 3 * PITCH + 9)), ("Panel XC 1", (-15, PITCH))])
    assert place_name(workings, at(2, 0)) == "Mains, XC 19"
    assert place_name(workings, at(2, 1)) == "No. 4, Panel XC 1"
    assert crosscut_name(workings, at(2, 1)) == "Panel XC 1"


def test_a_label_is_found_however_it_is_typed():
    labels = tuple(Label(text, (0, 0)) for text in ("XC-04", "XC 42", "3 Left", "回风巷"))

    def found(typed):
        return [each.text for each in find_labels(labels, typed)]

    assert (found("xc4"), found("xc"), found("风"), found(" ")) == (
        ["XC-04"],
        ["XC-04", "XC 42"],
        ["回风巷"],
        [],
    )
