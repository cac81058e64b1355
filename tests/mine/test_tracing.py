"""Traced networks against outlines whose passages are known by construction."""

import math

import numpy as np
import pytest
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from tests.mine import shapes
from tests.mine.shapes import coal_grid, ragged, tunnel, whole
from uhfplanner.errors import InputError
from uhfplanner.mine.passages.tracing import trace
from uhfplanner.progress import Cancelled


def joined(pairs, count):
    return connected_components(coo_array((np.ones(len(pairs)), tuple(pairs.T)), (count, count)))


def lines(network):
    """How many straight lines the passages make, and the one that each is on."""
    ways = np.flatnonzero(network.straight >= 0)
    return joined(np.stack([ways, network.straight[ways]], axis=1) // 2, len(network.width))


def arms(network):
    return np.bincount(network.ends.ravel())


def along(network):
    """Each passage as a complex number, from its start to its end."""
    return np.diff(network.axes, axis=1)[:, 0] @ [1, 1j]


def passage_at(network, *point):
    return shapely.distance(shapely.linestrings(network.axes), shapely.Point(point)).argmin()


def assert_nodes(found, expected, within):
    distance, nearest = KDTree(found).query(expected)
    assert len(found) == len(set(nearest)) == len(expected)
    assert distance.max() < within


RIBS = {
    "clean": lambda plan: plan,
    "ragged": ragged,
    "coarse": lambda plan: ragged(plan, 0.5, 4),
    "worn": lambda plan: ragged(shapes.rounded(plan, 1.5), seed=1),
}


@pytest.mark.parametrize("ribs", RIBS)
@pytest.mark.parametrize(
    ("room", "pillar", "angle"), [(6, 18, 90), (12, 10.5, 90), (6, 18, 60), (6, 24, 135), (3, 9, 90)]
)
def test_a_grid_has_one_node_at_each_crossing_and_one_line_for_each_entry(ribs, room, pillar, angle):
    sine, cosine = math.sin(math.radians(angle)), math.cos(math.radians(angle))
    plan = shapes.grid(
        entries=5,
        crosscuts=8,
        entry_width=room,
        crosscut_width=room,
        pillar_length=pillar,
        pillar_width=pillar,
        angle=math.radians(angle),
    )
    network = trace(RIBS[ribs](shapes.turned(plan, 23)))
    pitch, centres, turn = pillar + room / sine, pillar + room, np.exp(1j * math.radians(23))
    crossings = (np.arange(8)[:, None] * pitch + np.arange(5) * centres * (cosine / sine + 1j)).ravel() * turn
    assert_nodes(network.nodes, np.stack([crossings.real, crossings.imag], axis=1), 0.1 * room + 0.3)
    assert (len(network.width), lines(network)[0]) == (5 * 7 + 8 * 4, 5 + 8)
    assert network.width == pytest.approx(room, abs=0.4)
    inner = (arms(network)[network.ends] == 4).all(axis=1) & (
        np.abs(np.sin(np.angle(along(network) / turn))) < 0.1
    )
    rounded_off = 2 * 1.5 / math.sin(math.radians(angle)) if ribs == "worn" else 0
    slack = 0.01 if ribs == "clean" else 0.05
    assert (pillar - rounded_off) / pitch - slack < network.standing[inner].mean() < pillar / pitch + slack


def test_an_outer_entry_has_one_solid_rib():
    network = trace(coal_grid())
    assert network.standing[passage_at(network, 60, 0)] == pytest.approx(math.sqrt(18 / 24), abs=0.01)


def test_entries_and_crosscuts_keep_their_own_widths():
    network = trace(ragged(coal_grid(entry_width=7, crosscut_width=4.5)))
    is_entry = np.abs(along(network).real) > 10
    assert network.width == pytest.approx(np.where(is_entry, 7, 4.5), abs=0.2)


@pytest.mark.parametrize("stagger", [3, 9, 12])
def test_staggered_crosscuts_do_not_run_straight_through(stagger):
    network = trace(ragged(coal_grid(entries=3, crosscuts=6, stagger=stagger)))
    crosscuts = np.abs(along(network).imag) > 10
    assert crosscuts.sum() == 12
    assert (network.straight.reshape(-1, 2)[crosscuts] == -1).all()
    assert lines(network)[0] == 3 + 12


@pytest.mark.parametrize("ribs", RIBS)
def test_a_lone_tunnel_is_one_solid_line_from_face_to_face(ribs):
    network = trace(RIBS[ribs](whole(tunnel(5, (0, 0), (400, 300)))))
    assert_nodes(network.nodes[arms(network) == 1], [(0, 0), (400, 300)], 0.8)
    assert lines(network)[0] == 1
    assert network.width == pytest.approx(5, abs=0.1)
    assert (network.standing == 1).all()


def test_a_tee_and_a_stub_but_not_a_niche():
    side_passages = tunnel(4, (50, 0), (50, 40)), tunnel(6, (100, 0), (100, -15)), tunnel(2, (20, 0), (20, 4))
    network = trace(ragged(whole(tunnel(6, (0, 0), (150, 0)), *side_passages)))
    assert_nodes(network.nodes[arms(network) == 3], [(50, 0), (100, 0)], 0.3)
    assert_nodes(network.nodes[arms(network) == 1], [(0, 0), (150, 0), (50, 40), (100, -15)], 0.7)
    assert lines(network)[0] == 3


@pytest.mark.parametrize("degrees", [6, 20, 45, 90, 120])
@pytest.mark.parametrize("ribs", ["clean", "ragged"])
def test_a_bend_is_found_with_its_angle(ribs, degrees):
    end = 120 * np.exp(1j * math.radians(degrees))
    network = trace(RIBS[ribs](whole(tunnel(5, (-120, 0), (0, 0), (end.real, end.imag)))))
    assert lines(network)[0] == 2
    before, after = along(network)[[passage_at(network, -60, 0), passage_at(network, end.real, end.imag)]]
    assert np.degrees(np.angle(after / before)) % 180 == pytest.approx(degrees, abs=0.3)


def test_a_slight_bend_in_a_panel_is_not_straightened():
    spine = shapely.LineString([(-240, 0), (0, 0), (240, 17)])  # 4°: one cannot see past it
    crosscuts = [tunnel(6, (x, -30), (x, 45)) for x in range(-228, 240, 24)]
    network = trace(ragged(whole(tunnel(6, *spine.coords), *crosscuts)))
    _, line = lines(network)
    west, middle, east = (line[passage_at(network, x, max(x, 0) * 17 / 240)] for x in (-216, -48, 216))
    assert west == middle != east


def test_a_curve_is_followed_in_gentle_bends():
    centre = shapely.LineString(shapes.arc((0, 0), 60, 0, 180))
    network = trace(ragged(whole(tunnel(5, *centre.coords))))
    assert shapely.distance(shapely.points(network.nodes), centre).max() < 1
    assert np.abs(along(network)).sum() == pytest.approx(math.pi * 60, rel=0.02)
    assert np.abs(along(network)).max() < 60 * math.radians(30)


def test_a_drift_that_wanders_within_sight_is_straight():
    offsets = np.random.default_rng(0).uniform(-1.2, 1.2, 21)
    network = trace(ragged(whole(tunnel(6, *zip(range(0, 401, 20), offsets, strict=True)))))
    assert lines(network)[0] == 1


def test_a_jog_that_blocks_the_view_is_not():
    network = trace(ragged(whole(tunnel(5, (0, 0), (100, 0), (110, 5), (210, 5)))))
    _, line = lines(network)
    assert line[passage_at(network, 50, 0)] != line[passage_at(network, 160, 5)]


def test_a_jog_shorter_than_it_is_wide_is_one_node():
    network = trace(whole(tunnel(6, (-50, 0), (2, 0)), tunnel(6, (-2, 3), (50, 3))))
    assert_nodes(network.nodes, [(-50, 0), (0, 1.5), (50, 3)], 0.3)
    assert np.abs(along(network).imag).max() < 0.01


@pytest.mark.parametrize("crosscuts", [(), range(12, 400, 24)])
def test_a_change_of_width_is_placed_and_is_no_bend(crosscuts):
    side_passages = [tunnel(5, (x, -25), (x, 25)) for x in crosscuts]
    network = trace(ragged(whole(tunnel(5, (0, 0), (400, 0)), tunnel(9, (156, 0), (252, 0)), *side_passages)))
    here = [passage_at(network, x, 0) for x in (24, 146, 166, 242, 262, 384)]
    assert network.width[here] == pytest.approx([5, 5, 9, 9, 5, 5], abs=0.2)
    assert np.abs(np.sin(np.angle(along(network)[here]))).max() < math.radians(0.1)


@pytest.mark.parametrize("ribs", ["clean", "worn"])
@pytest.mark.parametrize("north_east", [(75, 75), (100, 75), (100, 100)])
def test_entries_run_on_past_missing_pillars(ribs, north_east):
    plan = shapes.grid(entry_width=12, crosscut_width=12, pillar_length=13, pillar_width=13)
    network = trace(RIBS[ribs](whole(plan, shapely.box(50, 50, *north_east))))
    _, line = lines(network)
    for at in (50, 75, 100):
        assert line[passage_at(network, 12, at)] == line[passage_at(network, 237, at)]
        assert line[passage_at(network, at, 12)] == line[passage_at(network, at, 137)]


def test_limestone_entries_that_one_can_see_along_are_straight():
    bends = []
    for seed in range(8):
        plan = shapes.limestone(seed)
        network = trace(plan)
        for north in np.arange(12.5, 200, 25):
            if plan.contains(tunnel(6, (0, north), (275, north))):
                west, east = along(network)[[passage_at(network, x, north) for x in (25, 250)]]
                bends.append(abs(math.sin(np.angle(east / west))))
    assert len(bends) > 30
    assert np.mean(np.array(bends) < math.radians(0.1)) > 0.9


STOPES = {
    "on a drift": (shapely.Point(0, 0).buffer(40), tunnel(5, (-100, 0), (100, 0))),
    "at a dead end": (shapely.Point(0, 0).buffer(40), tunnel(5, (-100, 0), (0, 0))),
    "where drifts meet": (
        shapely.Point(0, 0).buffer(40),
        tunnel(5, (-100, 0), (0, 0), (60, 50)),
        tunnel(5, (0, 0), (20, -80)),
    ),
    "square": (shapely.box(-40, -40, 40, 40), tunnel(5, (-100, 0), (0, 0))),
    "long": (shapely.box(-40, -40, 200, 40), tunnel(5, (-100, 0), (0, 0))),
}


@pytest.mark.parametrize("stope", STOPES)
def test_a_stope_is_as_wide_as_it_is_and_its_drift_stays_narrow(stope):
    network = trace(ragged(whole(*STOPES[stope])))
    assert network.width[passage_at(network, -5, 0)] == pytest.approx(80, rel=0.1)
    assert network.width[passage_at(network, -45, 0)] == pytest.approx(5, abs=0.2)


MINES = {
    "mixed": shapes.irregular_mine,
    "ragged mixed": lambda: ragged(shapes.irregular_mine()),
    "separate": lambda: whole(coal_grid(), tunnel(5, (0, -40), (90, -40)), shapely.box(300, 0, 330, 30)),
    "ring": lambda: whole(shapely.Point(0, 0).buffer(50) - shapely.Point(0, 0).buffer(44)),
    **{f"odd {seed}": lambda seed=seed: ragged(shapes.odd_pillars(seed)) for seed in range(6)},
    **{f"limestone {seed}": lambda seed=seed: shapes.limestone(seed) for seed in range(6)},
}


@pytest.mark.parametrize("mine", MINES)
def test_any_mine_gives_a_sound_network(mine):
    plan = MINES[mine]()
    network = trace(plan)
    axes = shapely.linestrings(network.axes)
    assert joined(network.ends, len(network.nodes))[0] == len(plan.geoms)
    assert shapely.length(axes - plan).max() < 2  # none cuts through a pillar
    covered = shapely.union_all(shapely.buffer(axes, network.width / 2, cap_style="square"))
    assert (covered & plan).area > 0.88 * plan.area
    assert ((network.standing > 0) & (network.standing <= 1)).all()

    ways = np.flatnonzero(network.straight >= 0)
    onward = network.straight[ways]
    headings = np.outer(along(network) / np.abs(along(network)), [1, -1]).ravel()
    assert (network.straight[onward ^ 1] == ways ^ 1).all()
    assert (network.ends.flat[ways ^ 1] == network.ends.flat[onward]).all()
    assert headings[ways] == pytest.approx(headings[onward], abs=1e-6)
    assert network.width[ways // 2] == pytest.approx(network.width[onward // 2])


@pytest.mark.parametrize("plan", [[], [shapely.box(0, 0, 0.5, 0.5)], [tunnel(0.3, (0, 0), (100, 0))]])
def test_a_plan_with_no_room_to_walk_is_refused(plan):
    with pytest.raises(InputError, match="units and layers"):
        trace(shapely.MultiPolygon(plan))


def test_it_can_be_cancelled():
    def cancel_late(share, step):
        if share > 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        trace(coal_grid(), cancel_late)
