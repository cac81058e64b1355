"""Traces a plan from a picture: set its scale, click in its openings, and close what leaks."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import repeat
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtGui import QKeySequence, QShortcut, QUndoStack
from PySide6.QtWidgets import QHBoxLayout, QWidget

from uhfplanner.errors import InputError
from uhfplanner.files.picture import Page, Tracer
from uhfplanner.mine.editing.ground import blank_plan
from uhfplanner.mine.editing.matching import Match
from uhfplanner.mine.plan import Plan, Point, Underlay
from uhfplanner.mine.plan.underlay import Spot, Tracing
from uhfplanner.model.parameters import Number, Parameter, Switch
from uhfplanner.model.scenario import NUMBERS
from uhfplanner.model.units import LENGTH
from uhfplanner.progress import Progress
from uhfplanner.views.controls.form import Form
from uhfplanner.views.controls.widgets import Segments, Text, button
from uhfplanner.views.mine.camera import Camera
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.mine.underlay.backdrop import Backdrop
from uhfplanner.views.mine.underlay.dialog import PictureDialog, Pointer, Unscaled
from uhfplanner.views.mine.underlay.work import Step, Work
from uhfplanner.views.session import Session

_STEPS = {
    "scale": "1  Set the scale",
    "trace": "2  Trace the openings",
    "close": "3  Close a portal or a leak",
}
_HINTS = {
    "scale": "Click two points far apart, such as grid crossings or the ends of the scale bar. "
    "Then give the distance between them.",
    "trace": "Set the roadway width so that the ring just fills a roadway. Click on clear ground in one, "
    "and all that connects is traced. Click elsewhere to add more, or on a dot to remove it.",
    "close": "Click on each side of a portal, or of a break in a rib, to draw a line across it. "
    "Click the middle of a line to remove it.",
}
_MOVING = "Drag to pan, and scroll to zoom."
_FIELDS: dict[str, Parameter] = {
    "distance": Number(
        "Distance", "Between the two points.", LENGTH, (1, 1e5), (10, 5000), log=True, blank="?"
    ),
    "width": replace(
        NUMBERS["width"],
        label="Roadway width",
        help="Roughly, for a usual one. It tells ribs from text, and roadways from leaks.",
    ),
    "gap": Number("Bridge breaks", "A shorter break in a line is closed.", LENGTH, (0, 20), (0, 6)),
    "through": Switch(
        "Go on past text, grids and lines across roadways",
        "If off, the trace stops at each, and you click beyond it.",
    ),
}
_HIT = 5  # pixels from a dot, or the middle of a line, that a click removes it
_GAP = 0.3  # roadway widths, until the user gives another
_UNSCALED = 0.3  # m to the pixel


class TraceDialog(PictureDialog):
    """On a file; or, with none, on the picture that the project's plan was traced from."""

    def __init__(self, parent: QWidget, session: Session, path: Path | None) -> None:
        old = session.project.plan
        self._resumed = None if path else old
        source = path or (old and old.underlay and old.underlay.picture)
        assert source
        super().__init__(parent, session, f"Trace {source.name}", "Use this plan")
        self.session.theme = replace(session.theme, rock=session.theme.paper)  # the picture is the rock
        self._blank = blank_plan(session.system)
        if self._resumed:
            self._blank = replace(
                self._blank, workings=replace(self._blank.workings, frame=self._resumed.workings.frame)
            )
        self._start: Spot | None = None  # of a closure
        self.history, self.steps = QUndoStack(self), Segments(_STEPS, upright=True)
        self.steps.chosen.connect(self._use)
        self._hint, self.trouble = Text(session.theme), Text(session.theme, colour="alarm")
        self._hint.setMinimumHeight(5 * self.fontMetrics().lineSpacing())
        self.form = Form(self.session, _FIELDS, self._set)
        row, keys = QHBoxLayout(buttons := QWidget()), QKeySequence.StandardKey
        row.setContentsMargins(0, 0, 0, 0)
        for text, act, can, key in (
            ("Undo", self.history.undo, self.history.canUndoChanged, keys.Undo),
            ("Redo", self.history.redo, self.history.canRedoChanged, keys.Redo),
        ):
            row.addWidget(made := button(text, act))
            made.setEnabled(False)
            can.connect(made.setEnabled)
            QShortcut(QKeySequence(key), self, act)
        row.addWidget(
            button("Start again", self._start_again, "Drops all clicks and lines, and keeps the scale.")
        )
        row.addWidget(button("Whole picture", self._look_at_all))
        self._controls = (self.steps, self._hint, self.form, self.roof, buttons, self.trouble)
        for widget in self._controls:
            self.side.addWidget(widget)
            widget.setEnabled(False)
        self.side.addStretch()
        self.canvas.tool = Pointer(self._click, self._paint)
        self.read(source)

    def begin(self, page: Page) -> None:
        width = self.scenario.width
        underlay = self._resumed.underlay if self._resumed else None
        underlay = underlay or Underlay(picture=page.picture, edge=(_UNSCALED * page.seen.width, 0.0))
        tracing = underlay.tracing or Tracing(width=width, gap=_GAP * width)
        self._tracer = Tracer(page)
        self._shown: Backdrop | None = None
        self.history.clear()
        for widget in self._controls:
            widget.setEnabled(True)
        self._step = "trace" if self._resumed else "scale"
        self._show(Work(underlay, tracing, scaled=bool(self._resumed)))

    def fail(self, reason: str) -> None:
        super().fail(reason)
        for widget in self._controls:
            widget.setEnabled(False)

    def matched(self, new: Plan, old: Plan) -> Match:
        """On the same picture, what the user placed follows any change of scale."""
        if self._resumed and new.underlay and old.underlay:
            return Match(new.underlay.span / old.underlay.span, np.zeros(2), same_mine=True)
        return super().matched(new, old)

    def _use(self, step: str) -> None:
        self._step, self._start = step if self._work.scaled else "scale", None
        self.steps.show_choice(self._step)
        self._hint.setText(f"{_HINTS[self._step]} {_MOVING}")
        for name, each in self.steps.buttons.items():
            each.setEnabled(self._work.scaled or name == "scale")
        values = vars(self._work.tracing) | {"distance": self._work.distance}
        self.form.show_values(values, hidden=("gap", "through") if self._step == "scale" else ("distance",))
        self.canvas.update()

    def _click(self, point: Point) -> None:
        if not (self.page and self._shown):
            return
        underlay, work, sheet = self._shown.underlay, self._work, self.page.seen
        (x, y), reach = underlay.to_spots(point).tolist(), _HIT / self.canvas.camera.scale / underlay.span
        if self._step == "scale":
            self._change(work.measuring((x, y)))
            if len(self._work.ruler) == 2:
                self.form.rows["distance"].box.setFocus()
        elif self._step == "trace":
            if 0 < x < 1 and 0 < y < sheet.height / sheet.width:
                self._change(work.clicking((x, y), reach))
        elif self._start:
            self._change(work.changed(closures=(*work.tracing.closures, (self._start, (x, y)))))
        elif (fewer := work.unclosing((x, y), reach)) != work:
            self._change(fewer)
        else:
            self._start = x, y
            self.canvas.update()

    def _set(self, name: str, value: Any) -> None:
        _FIELDS[name].check(value)
        work = self._work
        if name == "distance":
            work, self._step = work.scaled_to(value), "scale" if self.session.holding else "trace"
        elif name == "width":
            work = work.changed(width=value, gap=work.tracing.gap * value / work.tracing.width)
        else:
            work = work.changed(**{name: value})
        self._change(work, name if self.session.holding else "")

    def _start_again(self) -> None:
        self._change(self._work.changed(clicks=(), closures=()))

    def _change(self, work: Work, dragged: str = "") -> None:
        if work != self._work:
            self.history.push(Step(self._show, self._work, work, dragged))

    def _show(self, work: Work) -> None:
        assert self.page
        self._work, tracer, system = work, self._tracer, self.session.system
        self._use(self._step)
        underlay = replace(work.underlay, tracing=work.tracing, shown=True)
        title = self._resumed.title if self._resumed else Path(underlay.picture.name).stem
        blank = replace(self._blank, title=title, underlay=underlay)
        backdrop = Backdrop(self.page.seen, work.underlay, self.session.theme)
        span = LENGTH.write(underlay.span, system, 3)
        if not work.scaled:
            self._show_alone(backdrop)
            return

        def make(progress: Progress) -> tuple[Plan, Callable[[], str]]:
            if not work.tracing.clicks:
                said = f"The picture is {span} across. Click in a roadway."
                return blank, lambda: self._made_with(backdrop, said, complete=True)
            try:
                traced = tracer.trace(underlay, system, progress)
            except InputError as error:
                trouble = str(error)
                return blank, lambda: self._made_with(backdrop, "Nothing is traced.", trouble)
            plan = replace(
                blank, workings=replace(blank.workings, openings=traced.openings), notes=traced.notes
            )
            said = f"{plan.workings.in_words(system).capitalize()}."
            if traced.escaped:
                said = "This is no plan yet: it takes solid rock as open."
            return plan, lambda: self._made_with(backdrop, said, complete=not traced.escaped)

        self.preview(make)

    def _show_alone(self, backdrop: Backdrop) -> None:
        self.runner.stop()
        self.take.setEnabled(False)
        self.notes.show_plan(None)
        if backdrop != self._shown:
            self.canvas.show_picture(Unscaled.of(backdrop))
        self._shown = backdrop
        steps = ("Click the first of two points", "Click the second point", "Type the distance between them")
        self.summary.setText(f"{steps[len(self._work.ruler)]}, to set the scale.")

    def _made_with(self, backdrop: Backdrop, said: str, trouble: str = "", *, complete: bool = False) -> str:
        """Keeps the same part of the picture in view, whatever its scale has become."""
        before, self._shown, self.backdrop, self.complete = self._shown, backdrop, backdrop, complete
        self.trouble.setText(trouble)
        if before and self.canvas.picture:
            was, ratio = self.canvas.camera, backdrop.underlay.span / before.underlay.span
            camera = Camera(was.area, (was.centre[0] * ratio, was.centre[1] * ratio), was.scale / ratio)
            QTimer.singleShot(0, self, lambda: self.canvas.look(camera))  # once the canvas has the plan
        else:
            QTimer.singleShot(0, self, self._look_at_all)
        return said

    def _look_at_all(self) -> None:
        if self._shown and self.canvas.picture:
            self.canvas.look(Camera.fitting(self.canvas.camera.area, self._shown.bounds, 8))

    def _paint(self, pen: Pen, pointer: Point | None) -> None:
        if not self._shown:
            return
        work, place = self._work, self._shown.underlay.to_local
        for closure in work.tracing.closures:
            pen.line(place(closure), "purple", 3)
        if work.tracing.clicks:
            pen.dots(place(work.tracing.clicks), repeat(pen.theme.blue))
        if pointer and self._step == "trace":
            turns = np.linspace(0, math.tau, 33)
            ring = np.column_stack((np.cos(turns), np.sin(turns))) * work.tracing.width / 2
            pen.line(ring + pointer, "orange", 1.5)
        held = work.ruler if self._step == "scale" else (self._start,) if self._start else ()
        if held:
            ends = np.vstack((place(held), pointer or place(held[0])))[:2]
            pen.line(ends, "orange", 1.5, "dash")
            pen.dots(place(held), repeat(pen.theme.orange), 3)
