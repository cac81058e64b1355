"""File > Export report, and the notice-board map."""

from PySide6.QtWidgets import QWidget

from uhfplanner.findings import Findings
from uhfplanner.mine.plan import Feeder, Radio
from uhfplanner.views import dialogs
from uhfplanner.views.report.document import report
from uhfplanner.views.report.paper import Size
from uhfplanner.views.report.poster import NO_MAP, poster
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session


def export(window: QWidget, session: Session, runner: Runner, name: str, size: Size, *, notice: bool) -> None:
    project, system, write = session.project, session.system, poster if notice else report
    if notice and not (project.plan and any((project.plan.active(Radio), project.plan.active(Feeder)))):
        session.refused.emit(NO_MAP)
        return

    def ask(findings: Findings) -> None:
        file_name = f"{name} {'notice' if notice else 'report'}"
        dialogs.export(window, session, file_name, {".pdf": "PDF document"}, lambda _: write(findings, size))

    runner.start(lambda progress: Findings(project, name, system, progress), ask)
