"""What the commands say of a drawing, and the flags that correct it."""

import json

import pytest

from tests.files.drawings import panel, two_sheets
from uhfplanner.cli import main


@pytest.fixture
def coverage(tmp_path, capsys):
    def run(document, *flags):
        document.saveas(tmp_path / "mine.dxf")
        code = main(["coverage", str(tmp_path / "mine.dxf"), "--preset", "coal-entry", "--json", *flags])
        printed = capsys.readouterr()
        return printed.err if code else json.loads(printed.out)

    return run


def test_stoppings_cost_coverage_and_leaving_them_out_is_the_first_warning(coverage):
    document, space = panel()
    for y in range(10, 331, 80):
        space.add_line((130, y - 10), (130, y + 10), {"layer": "STOPPINGS"})
    asked = "--radio", "10,170", "--at", "250,170"
    walled, dropped = coverage(document, *asked), coverage(document, *asked, "--stopping-layers", "")
    assert (walled["stoppings"], dropped["stoppings"]) == (5, 0)
    assert dropped["points"][0]["path_gain_db"] - walled["points"][0]["path_gain_db"] == pytest.approx(
        15, abs=1
    )
    assert "STOPPINGS looks like stoppings" in dropped["warnings"][0]
    as_doors = coverage(document, *asked, "--door-layers", "STOPPINGS")
    assert (as_doors["stoppings"], as_doors["doors"]) == (0, 5)


def test_a_sheet_is_chosen_by_its_number_or_by_the_radio(coverage):
    assert "--sheet N" in coverage(two_sheets())
    assert coverage(two_sheets(), "--sheet", "1")["pillars"] == 20
    assert coverage(two_sheets(), "--radio", "1010,10")["pillars"] == 16
