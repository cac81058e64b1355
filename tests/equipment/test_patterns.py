import math
import re
from dataclasses import replace

import numpy as np
import pytest

from tests.equipment.msi import across, msi, upward
from uhfplanner.errors import InputError
from uhfplanner.files import pattern as pattern_file
from uhfplanner.mine.equipment.patterns import antenna_cautions, pattern_of
from uhfplanner.mine.plan.equipment import standard_equipment

LIST = standard_equipment()


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "maker's.msi"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return pattern_file.read(path)

    return read


def loss(antenna, clockwise, up=0.0):
    return -10 * np.log10(pattern_of(antenna)(np.radians(clockwise), np.radians(up)))


@pytest.mark.parametrize(
    ("text", "dbi"),
    [("9 dBi", 9), ("9dBd", 11.15), ("9", 11.15), ("9 dB", 11.15), ("(dBi) 9,5", 9.5), ("-1 DBD", 1.15)],
)
def test_a_gain_is_dbd_unless_it_says_dbi(read, text, dbi):
    antenna, guesses = read(msi(text))
    assert antenna.gain == pytest.approx(dbi)
    assert any("dBd" in each for each in guesses) == (text in ("9", "9 dB"))


def test_azimuth_runs_clockwise_and_vertical_angles_run_down(read):
    antenna, guesses = read(msi())
    assert (antenna.name, antenna.cuts.frequency, guesses) == ("Synthetic Yagi", 450e6, [])
    assert loss(antenna, [0, 90, -90, 180, 45], -10) == pytest.approx([0, 9, 13.5, 18, 4.5])
    assert loss(antenna, 0, [0, 10, -30]) == pytest.approx([5, 10, 10])


def test_a_tilt_that_both_cuts_hold_is_charged_once(read):
    on_the_level, _ = read(msi(horizontal=lambda angle: across(angle) + upward(0)))
    assert loss(on_the_level, [0, 90, 0], [0, 0, -10]) == pytest.approx([5, 14, 0])


def rows(text, change):
    return re.sub(r"(?m)^(\d+) (\S+)$", change, text)


SAVED_AS = {
    "windows": lambda text: b"\xef\xbb\xbf" + ("\n\n" + text).replace("\n", " \r\n").encode() + b"\x1a",
    "utf-16": lambda text: text.encode("utf-16"),
    "old mac": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: text.replace(" ", "\t"),
    "keys in lower case": lambda text: re.sub(r"(?m)^[A-Z]+", lambda key: key[0].lower(), text),
    "decimal commas": lambda text: text.replace(".", ","),
    "semicolons": lambda text: rows(text, r"\1;\2;").replace(".", ","),
    "commas": lambda text: rows(text, r"\1,\2"),
    "negative rows": lambda text: rows(text, r"\1 -\2"),
    "from -180": lambda _: msi(angles=range(-180, 180, 10)),
    "up to 360": lambda _: msi(angles=range(0, 361, 10)),
    "backward": lambda _: msi(angles=range(350, -1, -10)),
    "always 360": lambda text: text.replace("AL 36", "AL 360"),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_a_file_reads_alike_however_it_was_saved(read, form):
    assert replace(read(SAVED_AS[form](msi()))[0], note="") == replace(read(msi())[0], note="")


def test_uneven_rows_are_bridged_through_north(read):
    antenna, _ = read(msi(angles=[10, 15, 90, 180, 260, 340]))
    assert loss(antenna, [50, -5], -10) - loss(antenna, 10, -10) == pytest.approx([4, 1])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "no HORIZONTAL and no VERTICAL"),
        (bytes(range(256)) * 9, "no HORIZONTAL"),
        (msi().partition("VERTICAL")[0], "no VERTICAL"),
        (msi().rpartition("300 ")[0], "VERTICAL promises 36 rows and has 30"),
        (msi().replace("GAIN 9 dBi\n", ""), "no GAIN"),
        (msi("high"), "“high”"),
        (msi("9 dBi 7 dBd"), "not one number"),
        (msi("900 dBi"), "Gain must be"),
        (msi().replace("20 2.00", "20 nan"), "line 8"),
        (msi().replace("20 2.00", "x 2.00"), "line 8"),
        (msi().replace("20 2.00", "20 2.00 7"), "line 8"),
        (msi().replace("20 2.00", "720 2.00"), "line 8"),
        (msi().replace("20 2.00", "10 7.00"), "line 8"),
        (msi(horizontal=lambda angle: 9 - across(angle)), "losses below the peak"),
        (msi(horizontal=lambda _: 9, vertical=lambda _: 9), "no row comes within"),
        (msi() + msi(), "second HORIZONTAL"),
    ],
    ids=lambda each: each[:20] if isinstance(each, str) and len(each) < 50 else "",
)
def test_a_bad_file_is_refused_by_name(read, content, words):
    with pytest.raises(InputError, match=r"maker's.msi") as refusal:
        read(content)
    assert words in str(refusal.value)


def test_a_beam_that_is_off_its_aim_is_told(read):
    assert "90° clockwise" in read(msi(horizontal=lambda angle: across((angle - 90) % 360)))[1][0]


@pytest.mark.parametrize("name", ["Yagi", "Panel", "Back-to-back pair"])
def test_a_built_in_beam_is_half_power_at_its_edges(name):
    antenna = LIST.find("antennas", name)
    half_across, half_up = math.degrees(antenna.beam_across) / 2, math.degrees(antenna.beam_up) / 2
    assert loss(antenna, [half_across, -half_across, 0], [0, 0, half_up]) == pytest.approx(3, abs=0.01)
    assert loss(antenna, 180) == pytest.approx(0 if antenna.form == "pair" else antenna.front_to_back)


def test_the_omni_is_a_half_wave_dipole():
    omni, up = LIST.find("antennas", "Omni"), np.radians([0, 15, 30, 45])
    dipole = -20 * np.log10(np.cos(np.pi / 2 * np.sin(up)) / np.cos(up))
    assert loss(omni, 77, np.degrees(up)) == pytest.approx(dipole, abs=0.1)
    assert pattern_of(omni).directivity_db == pytest.approx(10 * math.log10(1.64), abs=0.1)


def test_no_built_in_antenna_sends_more_than_it_is_fed():
    assert all(each.gain <= pattern_of(each).directivity_db + 0.05 for each in LIST.antennas)


def test_an_impossible_gain_and_another_band_are_cautioned(read):
    yagi, imported = LIST.find("antennas", "Yagi"), read(msi())[0]
    assert not [*antenna_cautions(yagi, 900e6), *antenna_cautions(imported, 470e6)]
    assert "overstated" in next(antenna_cautions(replace(yagi, gain=20), 900e6))
    assert "is for 450 MHz, not 900 MHz" in next(antenna_cautions(imported, 900e6))
