"""Where the plan is not as the method takes it to be, in plain sentences."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from uhfplanner.mine.plan import Region
from uhfplanner.mine.propagation.reflectors import Hung
from uhfplanner.mine.propagation.sections import Sections, passages_in
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.validity import guide_cautions

_BELOW_CUTOFF = "The frequency is below cut-off, where no wave travels. Raise the frequency."


def passage_cautions(sections: Sections, scenario: Scenario, regions: Sequence[Region]) -> Iterator[str]:
    """Each fault once, in the words of the narrowest passage that has it."""
    sentences: dict[str, str] = {}
    lengths: dict[str, float] = {}
    for kind in np.argsort(np.minimum(sections.width, sections.height), kind="stable"):
        found = guide_cautions(sections.guide(kind), scenario) if sections.travels[kind] else [_BELOW_CUTOFF]
        for sentence in found:
            fault = re.sub(r"[\d.]", "", sentence)
            sentences.setdefault(fault, sentence)
            lengths[fault] = lengths.get(fault, 0.0) + sections.length[kind]
    for fault, each in sentences.items():
        yield f"{_where(lengths[fault] / sections.length.sum())}: {each}"
    for belt in sections.belts_left_out:
        yield f"{belt.name} is left out: no passage joins its two ends."
    for region in regions:
        if not passages_in(sections.layout, region).any():
            yield f"{region.name} changes nothing: it takes in the middle of no passage. Draw it larger."


def _where(share: float) -> str:
    if share > 1 - 1e-9:
        return "In every passage"
    return f"In {min(100 * share, 99):.0f} % of the passages" if share >= 0.01 else "In a few passages"


def reflector_cautions(hung: Sequence[Hung], wavelength: float) -> Iterator[str]:
    sharing = Counter(each.junction for each in hung)
    named: dict[str, list[str]] = {}
    for each in hung:
        reflector, at_junction = each.reflector, each.junction >= 0
        faults = {
            "joins no passages. Move it to an intersection or a bend.": not at_junction,
            "joins no passages: no two of them can see the same face. Aim it again.": at_junction
            and not each.turns,
            "does not fit under the roof, and is taken as lowered until it does.": each.fitted != reflector,
            "shares its intersection with another reflector, so its gain is only a rough figure.": at_junction
            and sharing[each.junction] > 1,
            "is less than a wavelength across, so its gain is only a rough figure.": wavelength
            > min(reflector.width, reflector.height),
        }
        for fault in filter(faults.get, faults):
            named.setdefault(fault, []).append(reflector.name)
    for fault, (first, *others) in named.items():
        more = f" and {len(others) - 5} more" * (len(others) > 5)
        yield f"{first} {fault}" + f" So too: {', '.join(others[:5])}{more}." * bool(others)
