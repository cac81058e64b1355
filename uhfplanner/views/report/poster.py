"""The map for the notice board: one page, in black, white and grey."""

from dataclasses import replace

from PySide6.QtGui import QBrush, QColor

from uhfplanner.errors import InputError
from uhfplanner.findings import Findings, crew
from uhfplanner.mine import doubts
from uhfplanner.mine.coverage import Coverage
from uhfplanner.model import validity
from uhfplanner.model.units import FREQUENCY
from uhfplanner.text import shortened
from uhfplanner.views.report import maps
from uhfplanner.views.report.paper import Paper, Size
from uhfplanner.views.theme import LIGHT

NO_MAP = "A notice-board map needs a plan with a radio on it. Add them in the Drawing step."
_TITLE = "Where your radio works"
_BLACK, _WHITE = "#000000", "#ffffff"
_THEME = replace(
    LIGHT,
    **dict.fromkeys(("ink", "faint", "alarm", "grid", "blue", "purple"), _BLACK),  # type: ignore[arg-type]
    green=_WHITE,
    orange=_WHITE,
    rock="#e8e8e8",
    warning="#e8e8e8",
)
_GREYS = (_BLACK, "#999999", _WHITE)  # of dead, marginal and talk
_MOST_ROUTES = 4  # whose gaps are written out
_LONGEST = 420  # characters, so that words always leave room for the map


def poster(findings: Findings, size: Size) -> bytes:
    if not (coverage := findings.coverage) or not coverage.servers:
        raise InputError(NO_MAP)
    scenario, system = findings.scenario, findings.system
    west, south, east, north = coverage.plan.workings.bounds
    wide = east - west > north - south
    with Paper(_TITLE, findings, size, _THEME.sized(10), landscape=wide) as paper:
        paper.text(_TITLE, 2.6, bold=True)
        paper.text(f"{findings.title}, on {FREQUENCY.write(scenario.frequency, system)}", 1.2)
        first = [doubts.sentence(findings.doubts)] if findings.doubts else []
        if warning := " ".join(
            shortened(findings.brief(each), 200) for each in (*first, crew.damage_warning(findings.damage))
        ).strip():
            paper.text(warning, bold=True)
        paper.caution(crew.ESCAPE_PLAN_FIRST, 1.25, bold=True)
        small_print = (
            crew.PREDICTION,
            f"Survey check: {validity.standing(scenario)}.",
            crew.caution_count(len(findings.cautions())),
        )
        below = [
            (f"{crew.holding(scenario, system)} {crew.IF_UNHEARD}", 1.05, True),
            *(
                (shortened(findings.brief(each), _LONGEST), 0.95, False)
                for each in _routes(findings, coverage)
            ),
            (" ".join(filter(None, small_print)), 0.8, False),
        ]
        needed = sum(
            paper.height_of(text, paper.theme.font(scale, bold=bold)) + 0.35 * paper.line
            for text, scale, bold in below
        )
        picture = maps.crew_map(coverage, findings.walks, paper.theme, system, _GREYS)
        outlined = replace(picture, brushes=[QBrush(QColor(each)) for each in _GREYS])
        paper.place(paper.room - needed, outlined.paint_on)
        for text, scale, bold in below:
            paper.text(text, scale, bold=bold)
        return paper.finish(findings.watch(1.0))


def _routes(findings: Findings, coverage: Coverage) -> list[str]:
    """With gaps on many routes the map alone must say where their gaps are."""
    walks, said = findings.walks, [maps.route_key(findings.walks)]
    gapped = [each for each in walks if each.gaps]
    if walks and not 0 < len(gapped) <= _MOST_ROUTES:
        said.append(crew.routes(walks))
    else:
        for walk in gapped:
            gaps = crew.along(walk, findings.system, min(_MOST_ROUTES // len(gapped), 2))
            said.append(f"{walk.route.name}: {' '.join(gaps)}")
        if clear := [each.route for each in walks if not each.gaps]:
            said.append(f"The radio should work all along {doubts.listed(clear, 3)}.")
    unknown = [each.name for each in findings.verdicts if each.fault]
    return list(filter(None, (*said, " ".join((*crew.places(coverage), crew.unknown(unknown))).strip())))
