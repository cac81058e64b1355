"""The controls of the picture under a plan."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QVBoxLayout, QWidget

from uhfplanner.mine.plan import Underlay
from uhfplanner.project import PICTURE_SUFFIXES
from uhfplanner.views import dialogs
from uhfplanner.views.controls.widgets import button, tooltip
from uhfplanner.views.mine.plan_page import PlanPage
from uhfplanner.views.mine.preview import PlanDialog


class PicturePanel(QWidget):
    """`run` opens a dialog, and takes its plan."""

    def __init__(self, page: PlanPage, run: Callable[[PlanDialog], None]) -> None:
        super().__init__()
        self._page, self._run = page, run
        self._shown = QCheckBox("Show the picture")
        self._shown.clicked.connect(self._show)
        self._trace = button(
            "Trace on…",
            self._trace_on,
            "Takes the tracing up where it was left. Mend by hand after that, not before.",
        )
        self._remove = button("Remove", lambda: self._keep("remove the picture", None), "The plan stays.")
        self._lay = button(
            "Lay a picture under…", self._lay_under, "A PDF or a scan, matched to this plan at two points."
        )
        column, row = QVBoxLayout(self), QHBoxLayout()
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        for each in (self._shown, self._trace, self._remove):
            row.addWidget(each)
        column.addLayout(row)
        column.addWidget(self._lay)

    def refresh(self) -> None:
        plan = self._page.session.project.plan
        underlay = plan and plan.underlay
        for widget in (self._shown, self._remove):
            widget.setVisible(underlay is not None)
        self._trace.setVisible(bool(underlay and underlay.tracing))
        self._lay.setVisible(bool(plan and not underlay and not plan.workings.openings.is_empty))
        if underlay:
            self._shown.setChecked(underlay.shown)
            self._shown.setToolTip(tooltip(underlay.picture.name))

    def _show(self, shown: bool) -> None:
        if underlay := self._page.plan.underlay:
            self._keep("show the picture" if shown else "hide the picture", replace(underlay, shown=shown))

    def _keep(self, text: str, underlay: Underlay | None) -> None:
        self._page.edit_plan(text, replace(self._page.plan, underlay=underlay))

    def _trace_on(self) -> None:
        from uhfplanner.views.mine.underlay.tracing import TraceDialog

        self._run(TraceDialog(self._page, self._page.session, None))

    def _lay_under(self) -> None:
        if path := dialogs.ask_open(
            self._page, "Lay a picture under the plan", dialogs.kind("PDF or scan", PICTURE_SUFFIXES)
        ):
            from uhfplanner.views.mine.underlay.matching import MatchDialog

            self._run(MatchDialog(self._page, self._page.session, path))
