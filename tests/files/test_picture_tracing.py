"""Tracing synthetic pictures, against the outlines that they were drawn from."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from scipy import ndimage

from tests.files.pictures import KINDS, doubts, mine, misfit, saved, scan, trace, underlay
from uhfplanner.errors import InputError
from uhfplanner.files.picture import Tracer, masks, read_page
from uhfplanner.mine.passages.layout import layout_of
from uhfplanner.mine.plan import Frame, Workings
from uhfplanner.progress import Cancelled


def pillars(traced):
    return Workings(traced.openings, Frame()).pillars


def near(note, point, reach):
    return np.hypot(*(np.array(note.positions) - point).T).min() < reach


def middle_of_rib(drawn, pillar):
    return drawn.rings[1 + pillar][:2].mean(axis=0)


@pytest.mark.parametrize("kind", KINDS)
def test_ribs_lie_on_the_middle_of_their_lines(kind):
    drawn = mine(0)
    traced = trace(KINDS[kind](drawn, 0), drawn)
    assert pillars(traced) == 24
    assert misfit(traced, drawn.openings) < 0.025 * drawn.width  # the lines are 0.06 to 0.19 widths thick


@pytest.mark.parametrize("turn", [0, 3, 31, 45])
def test_a_clean_scan_has_no_staircase_and_no_doubt_and_gives_the_same_passages(turn):
    drawn = mine(4, turn=turn)
    traced = trace(saved(scan(drawn)), drawn)
    assert not doubts(traced)
    assert traced.width == pytest.approx(drawn.width, rel=0.02)
    assert shapely.get_num_coordinates(traced.openings) < 1.3 * shapely.get_num_coordinates(drawn.openings)
    found, true = (
        layout_of(Workings(each, Frame()))
        for each in (traced.openings, shapely.MultiPolygon([drawn.openings]))
    )
    assert len(found.network.width) == len(true.network.width)
    assert found.network.width == pytest.approx(drawn.width, abs=drawn.width / 16)  # a pixel


def test_tiles_leave_no_seams(monkeypatch):
    drawn = mine(5)
    content = saved(scan(drawn, text=True))
    whole = trace(content, drawn)
    monkeypatch.setattr(masks, "TILE", 150)
    assert misfit(trace(content, drawn), whole.openings) < 0.002 * drawn.width


@pytest.mark.parametrize("framed", [False, True])
def test_an_open_portal_is_shown_and_a_line_closes_it(framed):
    drawn = mine(6)
    portal, (east, north) = drawn.portal.mean(axis=0), np.subtract(drawn.size, 4)
    frame = [(4, 4), (east, 4), (east, north), (4, north), (4, 4)]
    content = saved(scan(drawn, rubbed=[(*portal, 2.7)], lines=[frame] * framed))
    leaking = trace(content, drawn)
    assert leaking.escaped
    assert "leaked" in leaking.notes[0].text
    assert len(leaking.notes[0].positions) == 1
    assert near(leaking.notes[0], portal, drawn.width)
    closed = trace(content, drawn, closures=[portal + 1.4 * (drawn.portal - portal)])
    assert not doubts(closed)
    assert misfit(closed, drawn.openings) < 0.025 * drawn.width


def test_a_leak_into_a_pillar_is_doubted_there():
    drawn = mine(7)
    traced = trace(saved(scan(drawn, rubbed=[(*middle_of_rib(drawn, 9), 2.5)])), drawn)
    (doubt,) = doubts(traced)
    assert "across" in doubt.text
    assert near(doubt, drawn.rings[10][:4].mean(axis=0), drawn.width)


def test_a_leak_into_a_pillar_too_small_to_look_wide_is_doubted_too():
    drawn = mine(7, width=12, pillar=(11, 13), margin=60)
    traced = trace(saved(scan(drawn, rubbed=[(*middle_of_rib(drawn, 9), 4)])), drawn)
    assert any(near(each, drawn.rings[10][:4].mean(axis=0), drawn.width) for each in doubts(traced))


def test_a_click_in_rock_is_no_plan():
    drawn = mine(8)
    assert trace(saved(scan(drawn)), drawn, [(5, 5)]).escaped


def test_a_click_in_a_pillar_is_doubted():
    drawn = mine(8, width=12, pillar=(14, 16), margin=60)
    assert "pillar" in doubts(trace(saved(scan(drawn)), drawn, [drawn.rings[5][:4].mean(axis=0)]))[0].text


def test_a_line_across_a_roadway_is_said_whether_or_not_it_is_passed():
    drawn = mine(9, turn=0)
    wall = np.add(drawn.portal, (20, 0))
    content, beyond = saved(scan(drawn, lines=[wall])), drawn.crossings[7]
    passed, stopped = (trace(content, drawn, through=each) for each in (True, False))
    assert (pillars(passed), pillars(stopped)) == (24, 0)
    for traced, words in ((passed, "taken as open"), (stopped, "stops at a line")):
        (doubt,) = doubts(traced)
        assert words in doubt.text
        assert near(doubt, wall.mean(axis=0), 1)
    assert (
        pillars(trace(content, drawn, [drawn.portal.mean(axis=0) + np.array([5, 0]), beyond], through=False))
        == 24
    )
    assert pillars(trace(content, drawn, closures=[wall])) == 0


def test_a_thin_pillar_is_not_taken_for_a_roadway():
    drawn = mine(10, pillar=(5, 7))
    assert pillars(trace(saved(scan(drawn)), drawn)) == 24


def test_long_straight_roadways_are_not_taken_for_a_grid():
    drawn = mine(15, 3, 3, pillar=(90, 90), margin=15, turn=0)
    traced = trace(saved(scan(drawn, 12, fine=2)), drawn)
    assert not any("Grid" in each.text for each in traced.notes)
    assert misfit(traced, drawn.openings) < 0.025 * drawn.width


def test_hatched_pillars_are_rock():
    drawn = mine(11)
    strokes = shapely.linestrings([[(x, 0), (x + 300, 300)] for x in np.arange(-300, 300, 2.0)])
    rock = shapely.MultiPolygon([shapely.Polygon(each) for each in drawn.openings.interiors])
    hatching = shapely.get_parts(shapely.intersection(strokes, rock))
    lines = [np.array(each.coords) for each in hatching if each.length]
    traced = trace(saved(scan(drawn, 20, line=1, lines=lines)), drawn)
    assert pillars(traced) == 24
    assert traced.openings.area == pytest.approx(drawn.openings.area, rel=0.06)


def test_a_symbol_that_is_taken_for_a_pillar_is_doubted():
    drawn = mine(12)
    ring = np.array(shapely.Point(drawn.crossings[12]).buffer(2.4).exterior.coords)
    traced = trace(saved(scan(drawn, 24, lines=[ring])), drawn)
    assert any("symbol" in each.text and near(each, drawn.crossings[12], 2) for each in doubts(traced))


def test_a_wrong_scale_is_doubted_or_refused():
    drawn = mine(13)
    content = saved(scan(drawn))
    assert any("Check the scale" in each.text for each in doubts(trace(content, replace(drawn, width=11))))
    with pytest.raises(InputError, match="pixels wide"):
        trace(content, replace(drawn, width=1))


def test_a_cancelled_trace_can_be_done_again():
    drawn = mine(14)
    laid = underlay(saved(scan(drawn, grid=70)), drawn.size[0], drawn.width, [drawn.crossings[0]])
    tracer = Tracer(read_page(laid.picture))

    def cancel(share, step):
        if "Rubbing" in step:
            raise Cancelled

    with pytest.raises(Cancelled):
        tracer.trace(laid, progress=cancel)
    assert misfit(tracer.trace(laid), drawn.openings) < 0.025 * drawn.width


@pytest.mark.parametrize("radius", [1, 3, 8, 21])
def test_growing_matches_scipy(radius):
    mask, dot = np.random.default_rng(0).random((90, 131)) < 0.002, np.zeros((2 * radius + 1,) * 2, bool)
    dot[radius, radius] = True
    octagon = masks.grown(dot, radius)
    assert octagon[radius].all()
    assert octagon.sum() == pytest.approx(np.pi * (radius + 0.5) ** 2, rel=0.3)
    assert (masks.grown(mask, radius) == ndimage.binary_dilation(mask, octagon)).all()
