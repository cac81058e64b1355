"""What a sheet's titles, settings and headings say of its readings."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple, cast

from uhfplanner.files.survey.cells import Cell, plain, shown, written
from uhfplanner.files.survey.roles import FREQUENCIES, LENGTHS, LEVELS, unit_in
from uhfplanner.files.survey.vocabulary import english
from uhfplanner.survey.readings import Held

_RADIO = 30e6, 10e9  # Hz: what a figure with no unit, or with a doubtful comma, is taken to lie within
_ONE_BAND = 1.1  # the ratio of the ends of a band whose middle stands for it
_ONE_CHANNEL = 1.03
_FIGURE = r"\d{1,3}(?: \d{3}){2,}|\d+(?:[.,]\d+)*(?:e[-+]?\d+)?"
_HERTZ = re.compile(
    rf"(?:\b(?P<ahead>[kmg]?hz) )?(?<![\d.,])(?P<low>{_FIGURE})"
    rf"(?:(?: ?[kmg]hz)? ?(?:-|to) ?(?P<high>{_FIGURE}))?"
    r"(?: ?(?P<unit>[kmg]?hz)\b|(?![\w/%]|[.,]\d| (?:db|ft|m|s|w)\b))"
)
_KEY = re.compile(
    r"\b(frequency\.?( (of|is|was|used|center|centre))?|band|[uv]hf|cent(er|re)|carrier|cf|fc|f)( in)?$"
)
_OTHER = r"\b(span|[rvi]?bw|bandwidth|step|offset|spacing|resolution|sampl\w+|rate|filter|deviation|ref\w*)\b"
_END = re.compile(r"\b(start|stop)\b")
_FIXED, _CARRIED = r"tx|transmit\w*|fixed|base", r"rx|receiv\w*|handheld|portable|meter|mobile"
_OF_ANTENNAS = r"polarization|pol|antenna|dipoles?|whips?|orientation|(?:hand)?held"
_OF_THE_MINE = re.compile(r"\b(shaft|seam|drift|entry|tunnel|roadway|roof|floor|rib|axis|scale)( is)? ?$")
_LEGEND = re.compile(r"\b(h ?(/|or) ?v|v ?(/|or) ?h) (?=.*\b([hv]|horizontal|vertical)\b)")
VHF = 30e6, 300e6
_WAY = re.compile(
    rf"\b(?:(?:{_OF_ANTENNAS}) (?P<after>[hv](?:[-/]?[hv])?\b(?! [\d.]+ ?(?:m|ft)\b)"
    r"|horizontal|vertical|flat|upright)"
    rf"|(?P<before>[hv]|horizontal|vertical)[- ]?(?:{_OF_ANTENNAS})\b"
    rf"|(?P<alone>horizontal|vertical|hh|vv|hv|vh)\b"
    rf"(?= ?$| ?[,;./]| (?:-|and|at|then|run|walk|survey|test|signal|level|rssi|dbm|{_FIXED}|{_CARRIED})\b"
    r"| [\d.,]+ ?[mg]hz))"
)
_BARE_WAY = re.compile(r"(?<![\w/])((?<!\d )[hv]|horizontal|vertical)\b(?!/| [\d.]+ ?(?:m|ft)\b)")
_LETTERS = {"horizontal": "h", "flat": "h", "vertical": "v", "upright": "v", "hh": "h", "vv": "v"}
_LENGTH = r"(\d+(?:[.,]\d+)?) ?(ft|feet|foot|'|m|met(?:er|re)s)(?!\w)"
_SPACING = re.compile(
    rf"crosscut (?:spacing|cent(?:er|re)s?|every|interval|pitch|at|of|on)(?: is| of)? {_LENGTH}"
    rf"|{_LENGTH} (?:crosscut )?(?:cent(?:er|re)s|between crosscut)"
)
_FLOOR = re.compile(r"\bfloor\W*? ?(-?\d+(?:[.,]\d+)?) ?(dbm|dbuv|uv)\b")
_CODE = re.compile(
    r"(?<![\w.])(-?\d+)(?: dbm)? ?(?:=|means|is|for) ?no signal|no signal ?(?:=|is|as|value|code)[ =]*(-?\d+)"
)


class Stated(NamedTuple):
    """More than one of either is a contradiction."""

    frequencies: tuple[float, ...] = ()
    held: tuple[Held, ...] = ()

    def over(self, earlier: "Stated") -> "Stated":
        return Stated(self.frequencies or earlier.frequencies, self.held or earlier.held)


def lines_of(rows: list[list[Cell]]) -> list[str]:
    """Rows above or beside a table, as text. Settings can also stand in a row under their names."""
    lines = [" ".join(filter(None, map(shown, row))) for row in rows]
    for names, values in pairwise(rows):
        if not any(re.search(r"\d", shown(each)) for each in names):
            lines += [
                f"{shown(name)} {shown(value)}"
                for name, value in zip(names, values, strict=False)
                if re.search("frequency|band|pol|spacing", _tidy(name)) and len(shown(value).split()) < 3
            ]
    return list(filter(None, lines))


def stated_in(lines: Iterable[str]) -> Stated:
    tidy = [_tidy(each) for each in lines]
    return Stated(_frequencies(tidy), _held(tidy))


def in_heading(heading: str) -> Stated:
    """A heading is brief, so a bare H or V, or either word, is enough."""
    stated, text = stated_in([heading]), _tidy(heading)
    ways = {_LETTERS.get(each, each) for each in _BARE_WAY.findall(text)}
    return stated.over(Stated(held=cast(tuple[Held, ...], tuple(sorted(ways)))))


def hertz(figure: Cell, unit: str | None = None) -> float | None:
    """With no unit, it is in whichever makes it a radio frequency. A small whole number is only a name."""
    if not (number := written(figure)) or number.station:
        return None
    key = unit_in(unit or {"m": "mhz", "g": "ghz"}.get(number.unit, number.unit), "frequency")
    if not key and (number.unit or (number.if_point < 100 and number.if_point % 1 == 0)):
        return None
    values = [FREQUENCIES[each].convert(v) for each in ([key] if key else FREQUENCIES) for v in number[:2]]
    return next((each for each in values if _RADIO[0] <= each <= _RADIO[1]), values[0] if key else None)


def spacing_in(lines: list[str]) -> float | None:
    for line in map(_tidy, lines):
        if found := _SPACING.search(re.sub(r"\b(ft|m) ([\d.,]+)$", r"\2 \1", line)):
            figure, unit = filter(None, found.groups())
            return LENGTHS[unit_in(unit, "x") or "m"].convert(float(figure.replace(",", "."))) or None
    return None


def floor_in(lines: list[str]) -> float | None:
    if stated := _FLOOR.search(plain(" ".join(lines))):
        return LEVELS[unit_in(stated[2], "level") or "dBm"].convert(float(stated[1].replace(",", ".")))
    return None


def codes_in(lines: list[str]) -> set[float]:
    """As in “0 = no signal”."""
    return {float("".join(found)) for line in lines for found in _CODE.findall(english(plain(line)))}


def counts_crosscuts(lines: list[str]) -> bool:
    return any(re.search(r"crosscut( number| no\.?)? ?(\+|plus)", _tidy(each)) for each in lines)


def _tidy(cell: Cell) -> str:
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|[MG]Hz)", " ", shown(cell))
    return " ".join(english(re.sub(r"[_()\[\]:=#@\"]", " ", plain(text))).split())


def _frequencies(lines: list[str]) -> tuple[float, ...]:
    """One that is called the frequency outranks one that is only mentioned."""
    found: dict[str, list[float]] = {"named": [], "end": [], "mentioned": [], "low": []}
    for line in lines:
        for kind, value in _mentions(line):
            found[kind].append(value)
    ends = found.pop("end")
    if len(ends) == 2 and not found["named"]:
        found["named"] = [sum(ends) / 2] if max(ends) <= _ONE_BAND * min(ends) else ends
    best = next(filter(None, found.values()), [])
    if not best and any(re.search(r"\bvhf\b", each) and "uhf" not in each for each in lines):
        return VHF  # so that the frequency is asked for
    return tuple(best[:1] if best and max(best) <= _ONE_CHANNEL * min(best) else sorted(set(best)))


def _mentions(line: str) -> Iterator[tuple[str, float]]:
    line = re.sub(r"\b(frequency|at) (\d{3}) (\d+ ?mhz)", r"\1 \2.\3", line)  # its comma was a separator
    line = re.sub(r"(?<![\d.,])(\d+) ?(?:/|and|&|or) ?(?=\d+ ?([mg]hz))", r"\1 \2 and ", line)
    done, kind = 0, ""
    for found in _HERTZ.finditer(line):
        label = " ".join(re.split(r"[,;]", line[done : found.start()].rstrip(",; -"))[-1].split()[-3:])
        named = bool(_KEY.search(label)) or (kind == "named" and label in ("", "and", "or", "/", "&", "+"))
        unit, done, kind = found["unit"] or found["ahead"], found.end(), ""
        other = re.search(_OTHER, label) or re.match(rf" {_OTHER}(?! \w* ?\d)", line[done:])
        if other or not (unit or named) or not (low := hertz(found["low"], unit)):
            continue
        high = hertz(found["high"], unit) if found["high"] else low
        if high and low < _RADIO[0] <= high:  # “walk 2 - 450 MHz”
            low = high
        if high and 1e6 <= low <= high <= _ONE_BAND * low:
            kind = "low" if low < _RADIO[0] else "named" if named else "mentioned"
            yield "end" if _END.search(label) else kind, (low + high) / 2


def _held(lines: list[str]) -> tuple[Held, ...]:
    ways: dict[str, set[str]] = {"fixed": set(), "carried": set(), "both": set()}
    for line in (_LEGEND.sub("", each) for each in lines):
        done, ends_follow = 0, not re.search(rf"\b({_FIXED}|{_CARRIED})\b", _WAY.split(line)[0])
        for found in _WAY.finditer(line):
            way = re.sub("[-/]", "", found["after"] or found["before"] or found["alone"])
            way, label, done = _LETTERS.get(way, way), line[done : found.start()], found.end()
            if found["alone"] and _OF_THE_MINE.search(label):
                continue
            label = (
                " ".join(line[done:].split()[:1]) if ends_follow and not found["after"] else label + found[0]
            )
            fixed, carried = (re.search(rf"\b({each})\b", label) for each in (_FIXED, _CARRIED))
            one_end = len(way) == 1 and bool(fixed) != bool(carried)
            ways["both" if not one_end else "fixed" if fixed else "carried"].add(way)
    fixed_ways, carried_ways = (ways[end] or ways["both"] for end in ("fixed", "carried"))
    pairs = {a + b for a in fixed_ways for b in carried_ways} if ways["fixed"] or ways["carried"] else set()
    found_ways = pairs or ways["both"] | ways["fixed"] | ways["carried"]
    return cast(tuple[Held, ...], tuple(sorted({_LETTERS.get(each, each) for each in found_ways})))
