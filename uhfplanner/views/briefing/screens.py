"""One step of a briefing, as a screen with its own copy of the project."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QCheckBox, QHBoxLayout, QLabel, QSlider, QVBoxLayout, QWidget

from uhfplanner import origins
from uhfplanner.findings.crew import ESCAPE_PLAN_FIRST, corner_in_reach
from uhfplanner.model.briefing import TUNNEL_VIEWS, Step
from uhfplanner.model.scenario import PARAMETERS
from uhfplanner.model.units import System
from uhfplanner.project import Project
from uhfplanner.views.briefing.crew import CrewPage
from uhfplanner.views.controls.panel import ScenarioForm
from uhfplanner.views.controls.progress import ProgressStrip
from uhfplanner.views.controls.widgets import Box, Text
from uhfplanner.views.pages import BRIEFING_PAGES
from uhfplanner.views.session import Session
from uhfplanner.views.theme import Theme

_STAND_IN = " (a made-up mine with rooms like yours)"


class Screen(QWidget):
    """Whatever is changed here is thrown away with it."""

    def __init__(self, step: Step, project: Project, system: System, theme: Theme) -> None:
        super().__init__()
        if step.view in TUNNEL_VIEWS:
            project = origins.on_plan(project)
        if step.view == "Wave" and project.plan:  # which has no one corner of its own
            project = replace(project, scenario=corner_in_reach(project.scenario))
        project, caption = replace(project, scenario=step.applied_to(project.scenario)), step.caption
        if step.view == "Mine" and project.plan is None:
            from uhfplanner.mine.sample import sample_plan

            project, caption = (
                replace(project, plan=sample_plan(project.scenario, system)),
                caption + _STAND_IN,
            )
        session = self.session = Session(project, system, theme)
        session.setParent(self)
        self.caption = Text(theme, caption, "blue", 1.65)
        self.caption.setContentsMargins(12, 10, 10, 0)
        self.page = BRIEFING_PAGES[step.view].make(session, dict(step.options))
        self.page.present(whole=step.whole)
        self.bar = QWidget()
        self.bar.setFont(theme.font())
        self.bar.setStyleSheet(_large_controls(theme))
        self._row = QHBoxLayout(self.bar)
        self._row.setContentsMargins(16, 0, 16, 4)
        self._row.setSpacing(round(24 * theme.scale))
        for name in step.controls:
            self._add_control(name)
        if isinstance(self.page, CrewPage) and self.page.next:
            self._row.addWidget(self.page.next)
        self._row.addWidget(QLabel(self.page.invitation))
        self._row.addStretch(1)
        self._row.addWidget(ProgressStrip(session, cancellable=False))
        self.rule = QLabel(ESCAPE_PLAN_FIRST, alignment=Qt.AlignmentFlag.AlignCenter, margin=4, wordWrap=True)
        self.rule.setFont(theme.font(bold=True))
        self.rule.setStyleSheet(f"background: {theme.ink}; color: {theme.paper}")
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for widget, stretch in ((self.caption, 0), (self.page, 1), (self.bar, 0), (self.rule, 0)):
            column.addWidget(widget, stretch)
        self.rule.setVisible(step.view != "Remember")  # which leads with it
        for each in self.findChildren(QWidget):  # a click must not take the arrow keys from the briefing
            if each.focusPolicy() & Qt.FocusPolicy.TabFocus and not isinstance(each, Box):
                each.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def flip(self) -> None:
        """Works the step's switch."""
        if switch := self.bar.findChild(QCheckBox):
            switch.click()
        elif buttons := self.bar.findChildren(QAbstractButton):
            pressed = next((place for place, each in enumerate(buttons) if each.isChecked()), -1)
            buttons[(pressed + 1) % len(buttons)].click()

    def nudge(self, steps: int) -> None:
        """Moves the step's first slider."""
        if slider := self.bar.findChild(QSlider):
            slider.setValue(slider.value() + 3 * steps * slider.singleStep())

    def _add_control(self, name: str) -> None:
        if name in self.page.controls:
            self._row.addWidget(self.page.controls[name])
        elif name in PARAMETERS:
            form = ScenarioForm(self.session, [name])
            form.setMaximumWidth(round(430 * self.session.theme.scale))
            self.session.changed.connect(form.refresh)
            form.refresh()
            self._row.addWidget(form, 20)


def _large_controls(theme: Theme) -> str:
    side = round(8 * theme.scale)
    return (
        f"* {{ font-size: {theme.font().pointSizeF()}pt }}"
        f"QCheckBox::indicator {{ width: {2 * side}px; height: {2 * side}px; border: 2px solid {theme.ink} }}"
        f"QCheckBox::indicator:checked {{ background: {theme.blue} }}"
        f"QLineEdit {{ border: 1px solid palette(mid) }}"
        f"QSlider {{ min-height: {3 * side}px }}"
        f"QSlider::groove {{ height: {side // 2}px; background: {theme.faint} }}"
        f"QSlider::handle {{ width: {2 * side}px; margin: -{side}px 0; background: {theme.blue} }}"
        f"QSlider::handle:focus {{ background: {theme.orange} }}"
    )
