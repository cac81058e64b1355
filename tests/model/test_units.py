import math

import pytest

from uhfplanner.errors import InputError
from uhfplanner.model import units as u

NEPERS = math.log(10) / 10  # in a dB of power


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [
        (u.LENGTH, "40ft", 12.192),
        (u.LENGTH, " 12.2 Metres ", 12.2),
        (u.LENGTH, "1,200 ft", 365.76),
        (u.LENGTH, "12,5 m", 12.5),
        (u.LENGTH, "0,125 m", 0.125),
        (u.LENGTH, "−3 m", -3),
        (u.LENGTH, "9′ 6″", 2.8956),
        (u.LENGTH, "9ft 6in", 2.8956),
        (u.LENGTH, "1 mile", 1609.344),
        (u.LENGTH, "1e3m", 1000),
        (u.LENGTH, "0", 0),
        (u.SMALL_LENGTH, "4in", 0.1016),
        (u.FREQUENCY, "450MHz", 450e6),
        (u.FREQUENCY, "2.4 ghz", 2.4e9),
        (u.ANGLE, "0.7deg", 0.012217305),
        (u.ANGLE, "0.0122rad", 0.0122),
        (u.RATE, "0.55dB/100ft", 0.55 * NEPERS / 30.48),
        (u.RATE, "10 dB/km", 0.01 * NEPERS),
        (u.CONDUCTIVITY, "10 mS/m", 0.01),
        (u.FRACTION, "46.7%", 0.467),
        (u.FRACTION, "0.467", 0.467),
        (u.PERCENT, "95", 0.95),
        (u.GAIN, "0 dBd", 2.15),
        (u.LEVEL, "0 dBµV", -107),
        (u.LEVEL, "0 dBuV", -107),
        (u.POWER, "5W", 36.9897),
        (u.POWER, "100 mW", 20),
        (u.POWER, "0 dBW", 30),
    ],
)
def test_reading(kind, text, value):
    assert kind.read(text) == pytest.approx(value)


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        (u.LENGTH, "40", "needs a unit"),
        (u.FREQUENCY, "450", "needs a unit"),
        (u.ANGLE, "1", "needs a unit"),
        (u.LENGTH, "40 MHz", "not a unit that fits"),
        (u.LENGTH, "", "not a number"),
        (u.LENGTH, "nan", "not a number"),
        (u.LENGTH, "1.2.3 m", "not a number"),
        (u.LENGTH, "1,2,3 m", "one decimal point"),
        (u.LENGTH, "1e999 m", "too large"),
        (u.POWER, "0 W", "no power"),
    ],
)
def test_what_cannot_be_read_is_refused(kind, text, message):
    with pytest.raises(InputError, match=message):
        kind.read(text)


def test_a_bare_number_takes_the_unit_on_show():
    assert u.LENGTH.read("40", u.FEET) == pytest.approx(12.192)
    assert u.LENGTH.read("40 m", u.FEET) == 40


@pytest.mark.parametrize("kind", [each for each in vars(u).values() if isinstance(each, u.Kind)])
@pytest.mark.parametrize("system", ["ft", "m"])
def test_what_is_written_reads_back(kind, system):
    for shown in (0.001234, -7.5, 1234, 1_250_000):
        value = kind.unit(system).to_si(shown)
        assert kind.read(kind.write(value, system)) == pytest.approx(value)


@pytest.mark.parametrize(
    ("value", "text"), [(0, "0"), (100, "100"), (12345.6, "12,350"), (0.00012, "0.00012"), (-9.99996, "-10")]
)
def test_significant_digits(value, text):
    assert u.significant(value) == text


@pytest.mark.parametrize(
    ("metres", "system", "text"),
    [(1999, "m", "1,900 m"), (304.8, "ft", "1,000 ft"), (9.9, "m", "9 m"), (0, "ft", "0 ft")],
)
def test_a_predicted_distance_is_never_rounded_up(metres, system, text):
    assert u.about(metres, system) == text
