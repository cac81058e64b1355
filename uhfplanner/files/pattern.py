"""A maker's antenna pattern, from a Planet/MSI text file (docs/equipment.md)."""

import math
import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from uhfplanner.errors import InputError
from uhfplanner.files import disk
from uhfplanner.files.text import decoded
from uhfplanner.mine.plan.products import LONGEST_NAME, SHEET_FREQUENCY, AntennaType, Cuts, Table
from uhfplanner.model.units import FREQUENCY, GAIN

_MOST_BYTES = 2**20
_CUTS = ("HORIZONTAL", "VERTICAL")
_NUMBER = r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d{1,3})?"
_ROW = re.compile(rf"({_NUMBER})(?:\s*;\s*|\s*,?\s+)({_NUMBER})")
_COMMA_ROW = re.compile(r"([-+]?\d+(?:\.\d*)?) ?,([-+]?\d+(?:\.\d*)?)")
_KEYED = re.compile(r"([A-Za-z_]+)[\s:=;,]*(.*)")
_DBD = GAIN.others[0]
_ROUNDING_DB = 0.5  # by which a row may stand above the peak
_OFF_PEAK_DB = 3.0
_WIDEST_GAP = 90.0  # degrees
_DEEPEST_DB = 100.0


@dataclass
class _Cut:
    name: str
    promised: int | None
    rows: list[tuple[int, float, float]] = field(default_factory=list)  # the line, the angle and the loss


def read(path: Path) -> tuple[AntennaType, list[str]]:
    """The antenna, which has no price yet, and all that was guessed in reading it."""
    text = decoded(disk.read_bytes(path, _MOST_BYTES))
    guesses: list[str] = []
    try:
        header, cuts = _sections(text)
        gain = _gain(header, guesses)
        horizontal, vertical = (_table(cuts[name], guesses) for name in _CUTS)
        if (least := min(loss for _, loss in horizontal + vertical)) > _OFF_PEAK_DB:
            raise InputError(f"no row comes within {least:g} dB of the peak. Rows must be losses below it.")
        guesses += _off_aim(horizontal)
        antenna = AntennaType(
            name=header.get("NAME", "")[:LONGEST_NAME].strip() or path.stem[:LONGEST_NAME],
            price=0,
            price_assumed=True,
            gain=gain,
            cuts=Cuts(horizontal=horizontal, vertical=vertical, frequency=_frequency(header, guesses)),
            note=" ".join([f"From {path.name}.", *guesses]),
        )
    except InputError as error:
        raise InputError(f"“{path.name}” cannot be read as a Planet/MSI pattern: {error}") from None
    return antenna, [f"“{path.name}”: {each}" for each in guesses]


def _sections(text: str) -> tuple[dict[str, str], dict[str, _Cut]]:
    header: dict[str, str] = {}
    cuts: dict[str, _Cut] = {}
    cut = None
    for number, whole in enumerate(re.split(r"\r*\n|\r", text), 1):
        line = " ".join(re.sub('[\ufeff\u200b\x00\x1a"]', "", whole).replace("−", "-").split()).strip(" ;,")
        if not line or line.startswith(("#", "//", "!")):
            continue
        keyed = _KEYED.fullmatch(line)
        key, value = (keyed[1].upper(), keyed[2]) if keyed else ("", "")
        if key in _CUTS and re.fullmatch(r"\d{0,6}", value):
            if key in cuts:
                raise InputError(f"line {number} starts a second {key}. Give a file with one pattern.")
            cut = cuts[key] = _Cut(key, int(value) if value else None)
        elif cut and (row := _ROW.fullmatch(line) or _COMMA_ROW.fullmatch(line)):
            angle, loss = (float(each.replace(",", ".")) for each in row.groups())
            cut.rows.append((number, angle, loss))
        elif cut and (not keyed or len(cut.rows) < (cut.promised or 0)):
            raise InputError(f"line {number}, “{line[:40]}”, is not an angle and a loss. Correct it.")
        elif key == "GAIN" and header.get(key, value) != value:
            raise InputError(f"line {number} gives a second GAIN. Keep one.")
        else:
            header.setdefault(key, value)
    if missing := [name for name in _CUTS if name not in cuts or not cuts[name].rows]:
        raise InputError(f"it has no {' and no '.join(missing)} rows. Ask the maker for the whole file.")
    return header, cuts


def _gain(header: dict[str, str], guesses: list[str]) -> float:
    if not (text := header.get("GAIN")):
        raise InputError("it has no GAIN. Add a line such as “GAIN 11 dBi”.")
    units = set(re.findall(r"db[id]", text.lower()))
    number = re.sub(r"(?i)db[id]?|[\s()\[\]:=;]", "", text).strip(",")
    if len(units) > 1 or not re.fullmatch(_NUMBER, number):
        raise InputError(f"its GAIN, “{text[:40]}”, is not one number in dBi or dBd. Correct it.")
    value = float(number.replace(",", "."))
    if not units:
        guesses.append(f"Its gain is not marked dBi or dBd, so it is dBd: {_DBD.to_si(value):.2f} dBi.")
    return value if units == {"dbi"} else _DBD.to_si(value)


def _frequency(header: dict[str, str], guesses: list[str]) -> float | None:
    """The middle, if it gives a band. It serves only to warn of an antenna for another band."""
    if not (text := header.get("FREQUENCY")):
        return None
    unit = "GHz" if "ghz" in text.lower() else "MHz"
    try:
        ends = [FREQUENCY.read(each + unit) for each in re.findall(r"\d+(?:[.,]\d+)?", text)] or [0]
        for each in ends:
            SHEET_FREQUENCY.check(each)
    except InputError:
        guesses.append(f"Its FREQUENCY, “{text[:40]}”, was not understood. Check that it suits your radios.")
        return None
    return (min(ends) + max(ends)) / 2


def _table(cut: _Cut, guesses: list[str]) -> Table:
    """Rising from 0 to a whole turn."""
    highest, lowest = max(loss for *_, loss in cut.rows), min(loss for *_, loss in cut.rows)
    sign = -1 if lowest < -_ROUNDING_DB and highest <= 0 else 1
    if sign < 0:
        guesses.append(f"Its {cut.name} rows are negative, and are read as so far below the peak.")
    losses: dict[float, float] = {}
    for line, angle, given in cut.rows:
        loss = min(sign * given, _DEEPEST_DB)
        if not -360 <= angle <= 360:
            raise InputError(f"line {line} has an angle of {angle:g}°. Angles run from 0 to 360.")
        if loss < -_ROUNDING_DB:
            raise InputError(f"line {line} has a loss of {given:g} dB. Rows must be losses below the peak.")
        if abs(losses.setdefault(round(angle % 360, 6) % 360, loss) - loss) > _ROUNDING_DB:
            raise InputError(f"line {line} gives {angle:g}° again, with another loss. Keep one.")
    angles = sorted(losses)
    _check_whole(cut, angles, guesses)
    return tuple((math.radians(angle), max(losses[angle], 0.0)) for angle in angles)


def _check_whole(cut: _Cut, angles: list[float], guesses: list[str]) -> None:
    """Fewer rows than were promised must still go all the way round."""
    *others, widest = np.sort(np.diff(angles, append=angles[0] + 360)).tolist()
    broken = widest > 1.5 * max(others, default=0)
    if cut.promised and len(cut.rows) != cut.promised:
        count = f"{cut.name} promises {cut.promised} rows and has {len(cut.rows)}"
        if broken and len(cut.rows) < cut.promised:
            raise InputError(f"{count}. Ask the maker for the whole file.")
        guesses.append(f"{count}. They are all used.")
    behind_only = cut.name == "VERTICAL" and {90, 270} <= set(angles) and widest == 180
    if others and widest > _WIDEST_GAP and not behind_only:
        guesses.append(f"Its {cut.name} rows leave a gap of {widest:g}°, which is bridged evenly.")


def _off_aim(horizontal: Table) -> list[str]:
    angles, losses = np.array(horizontal).T
    if np.interp(0, angles, losses, period=math.tau) - losses.min() <= _OFF_PEAK_DB:
        return []
    return [f"It is strongest {math.degrees(angles[losses.argmin()]):.0f}° clockwise of where it is aimed."]
