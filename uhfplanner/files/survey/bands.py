"""The frequency and polarisation of each row, from wherever the sheet gives them."""

import re
from typing import Any

from uhfplanner.files.survey.answers import Answers, Question
from uhfplanner.files.survey.layout import Layout
from uhfplanner.files.survey.numbers import Unusable, in_band
from uhfplanner.files.survey.statements import VHF, Stated, hertz, in_heading, stated_in
from uhfplanner.model.units import FREQUENCY
from uhfplanner.survey.site import same_name

_MOST_RUNS = 200
_WAYS = {"h": "horizontal", "v": "vertical", "hv": "horizontal, with an upright handheld"} | {
    "vh": "vertical, with a flat handheld"
}
Shared = dict[str, list[Any]]  # each row's value, by role


def complete(
    shared: Shared, titles: list[Stated], layout: Layout, answers: Answers, notes: list[str]
) -> None:
    """Fills in `frequency` and `polarization`: from their columns, or else a run's name, or else a title."""
    headings = [in_heading(column.heading) for column in layout.having("level")]
    if (bands := shared.pop("band", None)) and not any(shared.get("frequency", ())):
        channels = "channel" in layout.having("band")[0].words
        shared["frequency"] = _of_bands(bands, channels, answers, notes)
    if handheld := shared.pop("handheld", None):
        fixed = shared.get("polarization", [None] * len(handheld))
        shared["polarization"] = [_paired(*each) for each in zip(fixed, handheld, strict=True)]
    if (runs := set(shared.get("run", ())) - {None}) and len(runs) <= _MOST_RUNS:
        named = {run: stated_in([run]) for run in runs}
        titles = [named.get(run, each).over(each) for run, each in zip(shared["run"], titles, strict=True)]
    for role, part, settle in (("frequency", 0, frequency_of), ("polarization", 1, held_of)):
        given = shared.get(role, [None] * len(titles))
        wanted = dict.fromkeys(stated[part] for stated, own in zip(titles, given, strict=True) if own is None)
        if any(wanted) and not all(each[part] for each in headings):
            settled = {each: settle(each, answers) for each in wanted}  # type: ignore[arg-type]
            shared[role] = [own or settled[stated[part]] for stated, own in zip(titles, given, strict=True)]
            note(role, list(settled.values()), "the sheet's titles", notes)


def note(role: str, values: list[Any], source: str, notes: list[str]) -> None:
    usable = [each for each in dict.fromkeys(values) if each and not isinstance(each, Unusable)]
    words = [_WAYS.get(each) or _megahertz(each) for each in sorted(usable)]
    if words:
        notes.append(f"The {role.replace('z', 's')} was taken from {source}: {', '.join(words)}.")


def frequency_of(named: tuple[float, ...], answers: Answers) -> float | Unusable | None:
    if len(named) > 1 and "" not in answers.bands:
        listed = " and ".join(map(_megahertz, named))
        listed = "VHF" if named == VHF else listed
        raise Question(f"The sheet names {listed}. At which frequency were these readings taken?", "bands")
    return in_band(answers.bands[""] if len(named) > 1 else named[0]) if named else None


def held_of(named: tuple[str, ...], answers: Answers) -> str | None:
    if len(named) > 1 and not answers.held:
        raise Question("The sheet names more than one polarisation. How were the antennas held?", "held")
    return answers.held if len(named) > 1 else next(iter(named), None)


def _paired(fixed: Any, handheld: Any) -> Any:
    if isinstance(fixed, str) and isinstance(handheld, str):
        return fixed[0] + handheld[-1] * (fixed[0] != handheld[-1])
    return handheld if isinstance(handheld, Unusable) else fixed or handheld


def _of_bands(bands: list[str | None], channels: bool, answers: Answers, notes: list[str]) -> list[Any]:
    """Bands are never pooled, so each of several needs its frequency. Numbered channels lie in one band."""
    names = [name for name in dict.fromkeys(bands) if name]
    found: dict[str | None, Any] = {None: None}
    for name in names:
        said = next((each for key, each in answers.bands.items() if key and same_name(key, name)), None)
        stated = (
            stated_in([name]).frequencies or stated_in([f"band {re.sub(r'^[A-Za-z]{3} ?', '', name)}"])[0]
        )
        value = hertz(name) or (stated[0] if len(stated) == 1 else None)
        numbered = channels and re.fullmatch(r"\D*\d+", name)
        apart = len(names) > 1 and (not channels or value or re.search(r"(?i)[uv]hf", name))
        if not said and (numbered or not value) and (apart or re.search(r"(?i)\bvhf", name)):
            raise Question(f"Each band is fitted apart. At which frequency is band “{name}”?", "bands", name)
        value = said or (None if numbered else value)
        found[name] = value and in_band(value)
    if channels and len(names) > 1 and not any(found.values()):
        notes.append(f"The {len(names):,} channels were taken to lie in one band.")
    note("frequency", list(found.values()), "the band column", notes)
    return [found[name] for name in bands]


def _megahertz(frequency: float) -> str:
    return FREQUENCY.write(frequency, "m", 7)
