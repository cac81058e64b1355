"""Asks for a layout, and holds what is found until one is accepted, discarded or out of date."""

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QLabel, QWidget

from uhfplanner.mine.placement import Comparison, Device, Proposal, compare, judge, words
from uhfplanner.mine.plan import Feeder, Plan, Radio, Reflector
from uhfplanner.model.scenario import Scenario
from uhfplanner.views.charts.figure import Axis, Curve, Figure, Rule, round_span, round_up
from uhfplanner.views.controls.widgets import Slider, button, tooltip
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session
from uhfplanner.views.theme import Colour

_DOTS: dict[type, tuple[str, Colour, float]] = {
    Radio: ("Repeater", "orange", 3.5),
    Reflector: ("Reflector", "green", 2.0),
    Feeder: ("Leaky feeder", "ink", 3.5),
}


class Suggester(QWidget):
    """One button; or, with a proposal, how many of its devices to take, Accept and Discard."""

    changed = Signal()
    proposed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self.runner = session, Runner(session, self)
        self.comparison: Comparison | None = None
        self.proposal: Proposal | None = None  # the one that is picked
        self._asked: tuple[Scenario, Plan | None] | None = None
        self.runner.cancelled.connect(self.discard)
        help = "Keeps what is installed, and finds the cheapest layout of each kind that meets the target."
        self._suggest = button("Suggest a layout", self._start, help)
        self.slider, self._count = Slider(), QLabel()
        self.slider.setAccessibleName("Devices to take")
        self.slider.setToolTip(tooltip("The best buys come first. Slide left to stop early."))
        self.slider.setSingleStep(1)
        self.slider.setPageStep(1)
        self.slider.valueChanged.connect(lambda: self.changed.emit())
        self._count.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._accept = button("Accept", self._take, "Puts these devices on the plan. Undo takes them off.")
        self._discard = button("Discard", self.discard)
        row = self._row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self._suggest, self._count, self.slider, self._accept, self._discard):
            widget.setFont(session.theme.font(bold=widget in (self._suggest, self._accept)))
            row.addWidget(widget, widget is self.slider)

    @property
    def steps(self) -> int:
        """How many of the proposal's devices are taken."""
        return self.slider.value()

    @property
    def devices(self) -> list[Device]:
        return self.proposal.devices(self.steps) if self.proposal else []

    @property
    def offering(self) -> bool:
        return bool(self.proposal and self.proposal.steps)

    def refresh(self) -> None:
        """Drops the proposal, or the search for one, if the project is no longer what it was for."""
        if self._asked and self._asked != (self._session.scenario, self._session.project.plan):
            self._session.told.emit("The project changed, so the suggestion was dropped.")
            self._drop()
        self.setVisible(self._session.project.plan is not None)
        self._suggest.setVisible(not self.offering)
        most = self.slider.maximum()
        for widget in (self._count, self._accept, self._discard):
            widget.setVisible(self.offering)
        self.slider.setVisible(self.offering and most > 1)
        self._row.setStretchFactor(self._count, most == 1)  # so that Accept stays where it is
        self._count.setText(f"Take {self.steps} of {most}" if most > 1 else "")
        self._count.setMinimumWidth(self._count.fontMetrics().horizontalAdvance(f"Take {most} of {most} "))
        self._accept.setEnabled(self.steps > 0)

    def pick(self, proposal: Proposal) -> None:
        """With all of its steps."""
        self.proposal = proposal
        self.slider.blockSignals(True)
        self.slider.setRange(0, len(proposal.steps))
        self.slider.setValue(len(proposal.steps))
        self.slider.blockSignals(False)

    def discard(self) -> None:
        self._drop()
        self.changed.emit()

    def figure(self) -> Figure:
        """Coverage against cost, device by device."""
        assert self.proposal
        steps, target = self.proposal.steps, 100 * self.proposal.start.goal.target
        cost = np.array([0, *(step.cost for step in steps)])
        share = 100 * np.array([self.proposal.start_share, *(step.share for step in steps)])
        rows = {kind: np.flatnonzero([isinstance(e.devices[0], kind) for e in steps]) + 1 for kind in _DOTS}
        foot = round_span(min(share.min(), target) - 1, 100)[0]
        dots = (
            Curve(name, cost[rows[kind]], share[rows[kind]], colour, width=width, dots=True)
            for kind, (name, colour, width) in _DOTS.items()
        )
        return Figure(
            Axis("Cost", "", (0, round_up(1.05 * cost[-1]))),
            Axis("Covered", "%", (foot, 100 + 0.04 * (100 - foot))),
            [
                *(each for each in dots if each.x.size),
                Curve("Covered", cost.repeat(2)[1:], share.repeat(2)[:-1]),
            ],
            rules=[
                *[Rule("Target", target)]
                * (len(judge(self.proposal.coverage)) == 1),  # else each has its own
                *[Rule("Goal met", cost[-1], True, "green")] * self.proposal.target_met,
                Rule(words.money(cost[self.steps]), cost[self.steps], True, "faint"),
            ],
        )

    def _start(self) -> None:
        scenario, plan = self._session.scenario, self._session.project.plan
        if plan and not self.runner.busy:
            self._asked, self.comparison, self.proposal = (scenario, plan), None, None
            self.runner.start(lambda progress: compare(scenario, plan, progress), self._arrived, self._failed)
            self.changed.emit()

    def _arrived(self, comparison: Comparison) -> None:
        focused, self.comparison = self._suggest.hasFocus(), comparison
        self.pick(comparison.best)
        self.proposed.emit()
        if focused and self.offering:
            self._accept.setFocus()

    def _failed(self, reason: str) -> None:
        self.discard()
        self._session.refused.emit(reason)

    def _take(self) -> None:
        assert self.proposal
        text = f"add {words.devices(self.proposal, self._session.system, self.steps)}"
        plan = self.proposal.plan(self.steps)
        self._drop()
        self._session.edit(text, plan=plan)
        self._suggest.setFocus()

    def _drop(self) -> None:
        self.runner.stop()
        self._asked, self.comparison, self.proposal = None, None, None
