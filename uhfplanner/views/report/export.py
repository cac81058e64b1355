"""Writes the report, the notice-board map and the sheets from the window, off the GUI thread."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from uhfplanner.errors import InputError
from uhfplanner.files.survey import walk_sheet
from uhfplanner.findings import Findings
from uhfplanner.mine.plan import Feeder, Radio
from uhfplanner.views import dialogs
from uhfplanner.views.report.document import report
from uhfplanner.views.report.paper import Size
from uhfplanner.views.report.poster import NO_MAP, poster
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session

_NO_WALK = "A walk test needs a plan with a radio on it. Add them in the Drawing step."
_PDF = {".pdf": "PDF document"}


def _walk_test(findings: Findings, size: Size) -> bytes:
    if not findings.installed:
        raise InputError(_NO_WALK)
    return walk_sheet.to_xlsx(findings.title, walk_sheet.rows_of(findings.installed))


class _Document(NamedTuple):
    write: Callable[[Findings, Size], bytes]
    kinds: dict[str, str]
    needs: tuple[type[Radio | Feeder], ...] = ()  # one of these on the plan
    refusal: str = ""


_DOCUMENTS = {
    "report": _Document(report, _PDF),
    "notice": _Document(poster, _PDF, (Radio, Feeder), NO_MAP),
    "walk test": _Document(_walk_test, {".xlsx": "Excel workbook"}, (Radio,), _NO_WALK),
}


def export(window: QWidget, session: Session, runner: Runner, name: str, size: Size, title: str) -> None:
    """It asks where first, so that nobody need wait. The file is touched only once all is ready."""
    project, system, document = session.project, session.system, _DOCUMENTS[title]
    if runner.busy:
        session.refused.emit("Another file is still being written. Wait for it, or press Cancel below.")
        return
    if document.needs and not (project.plan and any(map(project.plan.active, document.needs))):
        session.refused.emit(document.refusal)
        return
    if not (path := dialogs.ask_save(window, f"Write the {title}", f"{name} {title}", document.kinds)):
        return
    runner.start(
        lambda progress: document.write(Findings(project, name, system, progress), size),
        lambda content: dialogs.write(session, path, lambda: content),
    )
