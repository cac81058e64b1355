"""Two layouts of one mine, side by side: what each costs, what each covers, and where they differ."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Bools
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.doubts import listed
from uhfplanner.mine.editing.alternatives import installed
from uhfplanner.mine.equipment.bill import Bill, bill
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.placement import Verdict, covered_share, judge, survives
from uhfplanner.mine.placement.chains import repeaters_of
from uhfplanner.mine.placement.words import money
from uhfplanner.mine.plan import Installed, Radio
from uhfplanner.mine.shading import Shading, percent
from uhfplanner.model.units import System, about

HEADER = ("Layout", "Cost", "Of the goal", "Of the mine", "Target", "One repeater lost", "Equipment")
# They differ in lightness as well as hue.
_NEITHER, _FIRST, _SECOND, _BOTH = "#6e1f24", "#f58a3c", "#8de0b5", "#2f96d8"
_MOST_NAMED = 3


@dataclass(frozen=True, eq=False)
class Score:
    """What is kept of one layout's coverage."""

    devices: tuple[Installed, ...]  # those that are switched on
    bill: Bill
    covered: Bools  # (cells,)
    share: float  # of what must be covered
    mine_share: float
    verdicts: tuple[Verdict, ...]
    survives: bool | None  # the loss of any one repeater; None if it has none
    cautions: tuple[str, ...]


def score(coverage: Coverage) -> Score:
    return Score(
        devices=tuple(each for each in installed(coverage.plan.marks) if each.on),
        bill=bill(coverage.scenario, coverage.plan, coverage.layout),
        covered=coverage.covered,
        share=covered_share(coverage),
        mine_share=coverage.covered_fraction,
        verdicts=judge(coverage),
        survives=survives(coverage) if repeaters_of(coverage) else None,
        cautions=coverage.cautions,
    )


def row(name: str, scored: Score) -> list[str]:
    """Text for the columns of `HEADER`."""
    return [
        name,
        money(scored.bill.total),
        percent(scored.share),
        percent(scored.mine_share),
        "met" if all(each.met for each in scored.verdicts) else "not met",
        {None: "has none", True: "still met", False: "not met"}[scored.survives],
        _counted(scored.devices),
    ]


def sentence(names: Sequence[str], first: Score, second: Score) -> str:
    """The second comes first, since the map has its devices."""
    one, other = (f"{percent(each.share)} at a cost of {money(each.bill.total)}" for each in (first, second))
    return f"“{names[1]}” covers {other}; “{names[0]}”, {one}."


def detail(name: str, layout: Layout, first: Score, second: Score, system: System) -> str:
    """What the second gains and loses, and what its price rests on."""
    gained, lost = (
        float(layout.cell_length[one.covered & ~other.covered].sum())
        for one, other in ((second, first), (first, second))
    )
    gains, losses = (f"in {about(each, system)} of passage" if each else "nowhere" for each in (gained, lost))
    said = [
        f"That is of {'what is marked' if second.verdicts[0].mark else 'the whole mine'}.",
        f"“{name}” gains talk {gains}, and loses it {losses}."
        if gained or lost
        else "The crew can talk in the same places with both.",
    ]
    for words, wanted in (("Newly met", (False, True)), ("No longer met", (True, False))):
        pairs = zip(first.verdicts, second.verdicts, strict=True)
        if marks := [old.mark for old, new in pairs if old.mark and (old.met, new.met) == wanted]:
            said.append(f"{words}: {listed(marks, _MOST_NAMED)}.")
    return " ".join([*said, *price_caution([first, second])])


def price_caution(scores: Iterable[Score]) -> list[str]:
    lines = [line for each in scores for line in each.bill.lines]
    if unpriced := dict.fromkeys(f"“{line.name}”" for line in lines if line.unpriced):
        return [f"The costs leave out {', '.join(unpriced)}, for which no price is given."]
    return ["The costs rest on assumed prices."] * any(line.assumed for line in lines)


def difference(names: Sequence[str], first: Bools, second: Bools) -> Shading:
    """Of where talk is reliable."""
    keys = (
        ("Neither", _NEITHER),
        (f"Only “{names[0]}”", _FIRST),
        (f"Only “{names[1]}”", _SECOND),
        ("Both", _BOTH),
    )
    return Shading("Talk with", keys, np.asarray(first + 2 * second))


def _counted(devices: Iterable[Installed]) -> str:
    counts = Counter(
        ("base" if each.role == "base" else "repeater") if isinstance(each, Radio) else each.title.lower()
        for each in devices
    )
    return ", ".join(f"{count:,} {kind}{'s' * (count > 1)}" for kind, count in counts.items()) or "none"
