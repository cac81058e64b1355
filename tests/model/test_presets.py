import pytest

from tests.physics.printed import DB_PER_100_FT, MEASURED_SLOPES, table_cells
from uhfplanner.errors import InputError
from uhfplanner.model import presets, tunnel
from uhfplanner.physics.rates import mode_rates

EVERY_PRESET = [(shelf, name) for shelf in ("tunnels", "rocks", "radios") for name in presets.shelf(shelf)]


@pytest.mark.parametrize(("shelf", "name"), EVERY_PRESET)
def test_every_preset_is_valid_and_says_where_each_value_came_from(shelf, name):
    preset = presets.find(shelf, name)
    scenario = presets.scenario().changed(**preset.values)
    assert preset.fits(scenario)
    assert all(entry.note for entry in preset.entries.values())


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("limestone-room-and-pillar", "IV 450 MHz (1,1) total_h"),
        ("limestone-haulageway", "II/III 466 MHz (1,1) total_h"),
        ("coal-entry", "VI 1000 MHz (1,1) total_h"),
    ],
)
def test_each_tunnel_gives_its_row_of_the_report(name, cell):
    printed = next(float(each.printed) for each in table_cells() if each.name == cell)
    guide = tunnel.entry_guide(presets.scenario(name).changed(as_printed=True))
    assert mode_rates(guide, 1, 1, "h").total[0] * DB_PER_100_FT == pytest.approx(printed, rel=0.01)


def test_only_the_haulageway_has_conversion_and_it_is_marked_assumed():
    converting = [name for name in presets.shelf("tunnels") if presets.scenario(name).conversion]
    assert converting == ["limestone-haulageway"]
    assert presets.origins(presets.scenario("limestone-haulageway"))["conversion"].assumed


def test_a_changed_value_no_longer_claims_a_source():
    origins = presets.origins(presets.scenario().changed(width=9.0))
    assert "width" not in origins
    assert "1979 report" in origins["height"].note


def test_the_measured_slopes_belong_to_the_haulageway_alone():
    haulageway = presets.scenario("limestone-haulageway")
    slopes = {hertz / 1e6: rate * DB_PER_100_FT for hertz, rate in presets.measured_slopes(haulageway)}
    assert slopes == pytest.approx(MEASURED_SLOPES)
    assert not presets.measured_slopes(haulageway.changed(height=4.0))
    assert not presets.measured_slopes(presets.scenario())


def test_an_unknown_preset_is_refused_with_the_choices():
    with pytest.raises(InputError, match="coal-entry"):
        presets.scenario("salt")
