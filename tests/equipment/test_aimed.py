"""Patterns, coax and unlike radios on the map, against closed forms and reciprocity."""

import math
from dataclasses import replace

import numpy as np
import pytest

from tests.mine import mines, shapes
from tests.mine.mines import PITCH, ROOMS, plan_of, radio
from uhfplanner.mine import shading
from uhfplanner.mine.coverage import Coverage, cover
from uhfplanner.mine.plan import Mounting
from uhfplanner.mine.plan.products import AntennaType, Cuts
from uhfplanner.model.studies.distance import DistanceStudy

SOLID = ROOMS.changed(
    ribs="solid", rib_scatter=0.0, width=6, height=4, frequency=900e6, tx_gain=0.0, tx_cable_loss=0.0
)
TUNNEL = shapes.whole(shapes.tunnel(6, (-700, 0), (700, 0)))
GRID = mines.grid_of(ROOMS, 5, 7)
EAST, WEST = math.pi / 2, 3 * math.pi / 2


def aimed(at, antenna="Yagi", azimuth=EAST, name="Base", role="base", **own):
    return replace(radio(at, name, role), antenna=antenna, azimuth=azimuth, **own)


def flat(name, *rows):
    """It has no beam upward. Across, it has these losses by degrees."""
    across = tuple((math.radians(angle), loss) for angle, loss in rows)
    return AntennaType(name=name, price=0, gain=0, cuts=Cuts(horizontal=across, vertical=((0.0, 0.0),)))


def signal(scenario, openings, mark, points, *kinds):
    plan = plan_of(openings)
    for kind in kinds:
        plan = replace(plan, equipment=plan.equipment.putting("antennas", kind))
    coverage = Coverage(scenario, plan.adding(mark), draft=openings is TUNNEL)  # where the modes carry it all
    return coverage.budget.signal_dbm(coverage.at(points, fine=openings is GRID).gain_db)


def test_far_down_an_entry_a_yagi_gives_its_gain_ahead_and_its_back_lobe_behind():
    """The lowest mode's rays are 1.6° off the axis and 2.4° off level, where the beam is 0.04 dB down."""
    points = [(600, 0), (-600, 0)]
    gained = signal(SOLID, TUNNEL, aimed((0, 0)), points) - signal(SOLID, TUNNEL, radio((0, 0)), points)
    assert gained == pytest.approx([11, 11 - 18], abs=0.3)


def test_the_lowest_mode_is_weighted_at_the_angle_of_its_rays():
    """In a small entry only that mode is left, and its rays are asin(λ / 2 width) off the axis."""
    small = SOLID.changed(width=3, height=2.5, frequency=450e6, polarization="h")
    tunnel, wedge = (
        shapes.whole(shapes.tunnel(3, (-300, 0), (300, 0))),
        flat("Wedge", (0, 0), (30, 30), (330, 30)),
    )
    with_it, without = (
        signal(small, tunnel, mark, [(200, 0)], wedge) for mark in (aimed((0, 0), "Wedge"), radio((0, 0)))
    )
    assert without - with_it == pytest.approx(math.degrees(math.asin(small.wavelength / 6)), abs=0.2)


def test_a_lopsided_pattern_is_turned_clockwise():
    right = flat("Right", (0, 30), (45, 0), (135, 0), (180, 30))
    east, west = signal(SOLID, TUNNEL, aimed((0, 0), "Right", 0.0), [(300, 0), (-300, 0)], right)
    assert east - west == pytest.approx(30, abs=0.5)


def test_four_quarters_send_round_corners_what_one_isotropic_antenna_does():
    quarter = flat("Quarter", (44.9, 0), (45.1, 90), (314.9, 90), (315.1, 0))
    at, points = (2 * PITCH, 2 * PITCH), PITCH * np.array([(4, 2.5), (3.5, 3), (1, 0.5), (0.5, 4)])
    parts = np.array(
        [signal(ROOMS, GRID, aimed(at, "Quarter", each * EAST), points, quarter) for each in range(4)]
    )
    whole = signal(ROOMS.changed(tx_gain=0.0), GRID, radio(at), points)
    assert 10 * np.log10((10 ** (parts / 10)).sum(axis=0)) == pytest.approx(whole, abs=0.7)
    assert parts[1, 0] - parts[3, 0] > 6  # east of the radio, most comes from the quarter that looks east


@pytest.mark.parametrize("spot", [(5, 2), (4, 2.5), (3.5, 3)])
@pytest.mark.parametrize("azimuth", [EAST, 0.6])
def test_an_aimed_antenna_hears_as_it_sends(spot, azimuth):
    ends = (
        aimed((2 * PITCH, 2 * PITCH), azimuth=azimuth),
        aimed(PITCH * np.array(spot), "Panel", WEST, "Far", height=2.0),
    )
    coverage = Coverage(ROOMS, plan_of(GRID, *ends))
    there, back = (
        sender.to(coverage.propagation.receivers([hearer.at], hearer.sources[0].antenna)).gain_db[0]
        for sender, hearer in (coverage.nodes, coverage.nodes[::-1])
    )
    assert there == pytest.approx(back, abs=2.5)


def test_a_splitter_and_coax_cost_what_their_data_sheets_say():
    at_450 = SOLID.changed(frequency=450e6)
    fed = Mounting(antenna="Yagi", azimuth=EAST), Mounting(antenna="Yagi", azimuth=WEST)
    node = replace(radio((0, 0)), points=((0, 0), (100, 0), (-50, 0)), fed=fed, own_antenna=False)
    alone = [
        signal(at_450, TUNNEL, mark, [spot])[0]
        for mark, spot in ((aimed((100, 0)), (400, 0)), (aimed((-50, 0), azimuth=WEST), (-400, 0)))
    ]
    lost = alone - signal(at_450, TUNNEL, node, [(400, 0), (-400, 0)])
    assert lost == pytest.approx(np.array([5.2, 2.6]) + 1 + 3.01 + 0.3, abs=0.1)


def link_margin(one, other):
    return Coverage(SOLID, plan_of(TUNNEL, one, other), draft=True).links[0].margin_db


def test_a_link_has_each_end_s_own_antenna_power_cable_and_polarisation():
    base, far = radio((-300, 0)), radio((300, 0), "Far", "repeater")
    plain = link_margin(base, far)
    assert link_margin(aimed((-300, 0)), aimed((300, 0), "Panel", WEST)) - plain == pytest.approx(19, abs=0.4)
    assert link_margin(aimed((-300, 0)), aimed((300, 0), "Panel", EAST)) - plain == pytest.approx(-1, abs=0.4)
    assert link_margin(replace(base, cable_loss=4.0), far) - plain == pytest.approx(-4, abs=0.01)
    louder, quieter = (replace(far, power=SOLID.tx_power + each) for each in (7, -7))
    assert [link_margin(base, each) - plain for each in (louder, quieter)] == pytest.approx([0, -7], abs=0.01)
    assert link_margin(base, replace(far, polarization="h")) < plain - 8


@pytest.mark.parametrize(
    ("own", "shared"),
    [
        ({"power": 0.0, "cable_loss": 6.0}, {"tx_power": 0.0, "tx_cable_loss": 6.0}),
        ({"sensitivity": -80.0}, {"tx_sensitivity": -80.0}),
        (
            {"height": 0.5, "polarization": "h"},
            {"tx_height": 0.5, "polarization": "h", "rx_polarization": "v"},
        ),
    ],
)
def test_a_radio_s_own_value_does_what_the_scenario_s_would(own, shared):
    coal, tunnel = (
        mines.COAL.changed(polarization="v"),
        shapes.whole(shapes.tunnel(mines.COAL.width, (0, 0), (900, 0))),
    )
    one = cover(coal, plan_of(tunnel, replace(radio((5, 0)), **own)))
    other = cover(coal.changed(**shared), plan_of(tunnel, radio((5, 0))))
    alive = shading.cell_states(other) > shading.DEAD
    assert alive.any()
    assert (shading.cell_states(one) == shading.cell_states(other)).all()
    assert one.budget.signal_dbm(one.gain)[alive] == pytest.approx(
        other.budget.signal_dbm(other.gain)[alive], abs=0.05
    )
    assert one.covered_fraction != cover(coal, plan_of(tunnel, radio((5, 0)))).covered_fraction


def test_path_gain_stays_that_between_isotropic_antennas():
    coverage = cover(SOLID, plan_of(TUNNEL, aimed((0, 0), power=20.0)), draft=True)
    expected = DistanceStudy(SOLID).gain_db(np.array([400.0]))[0]
    points = [(400, 0), (-400, 0)]
    assert coverage.path_gain_db[coverage.layout.nearest_cell(points)] == pytest.approx(expected, abs=0.5)
