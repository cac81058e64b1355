"""A view that is a live map: its coverage follows the project, and its tools edit the plan."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QVBoxLayout, QWidget

from uhfplanner.errors import InputError
from uhfplanner.mine import shading
from uhfplanner.mine.coverage import Coverage, aim
from uhfplanner.mine.plan import Plan, Point, Reflector
from uhfplanner.model import validity
from uhfplanner.model.scenario import FROM_THE_PLAN, Scenario
from uhfplanner.model.units import read_coordinates
from uhfplanner.progress import Progress
from uhfplanner.views.controls.panel import Panel
from uhfplanner.views.controls.widgets import Segments, button
from uhfplanner.views.mine.camera import Camera
from uhfplanner.views.mine.canvas import MapCanvas
from uhfplanner.views.mine.exports import map_exports
from uhfplanner.views.mine.live import LiveCoverage
from uhfplanner.views.mine.marks import MarkList
from uhfplanner.views.mine.picture import MapPicture, Overlay
from uhfplanner.views.mine.sources import Sources
from uhfplanner.views.mine.tools import MapTool
from uhfplanner.views.page import Options, Page
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session

_NO_PLAN = "Bring in a mine plan to see where the crew can talk."
_NO_PLAN_DETAIL = (
    "Import the survey office's DXF drawing, or drop it on this window. Or start from one of ours."
)


class MapPage(Page):
    """A subclass calls `add_tools`, and supplies `tell`. It may also supply `shown_plan` and `overlays`."""

    proviso = validity.SPOTTY
    invitation = "Drag a radio or a reflector."

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self.canvas, self.sources = MapCanvas(), Sources(self)
        self.canvas.describe = lambda at: (
            shading.readout(self.coverage, at, session.system) if self.coverage else ""
        )
        self.selected: int | None = None  # a place in the plan's marks
        self.marks: MarkList | None = None
        self.toolbox, self.hint = QWidget(), self.note("")
        self._tools: dict[str, MapTool] = {}
        self._picker: Segments | None = None
        self.live, self._editing = LiveCoverage(session, self), Runner(session, self)
        self.live.changed.connect(self.refresh)
        self._editing.cancelled.connect(lambda: session.hold(False))
        self.special: shading.Shading | None = None  # which `tell` may put in place of the usual one
        self._shaded: tuple[object, shading.Shading] | None = None
        self._again = button("Work it out", self.live.retry)
        self._start = self.sources.start_panel()
        for widget, stretch in ((self.toolbox, 0), (self.canvas, 3), (self._start, 3)):
            self.body.addWidget(widget, stretch)
            widget.hide()
        self._look = str((options or {}).get("look", ""))  # the part of the map that a briefing step shows
        delete = QShortcut(QKeySequence.StandardKey.Delete, self.canvas, self.delete_selected)
        delete.setContext(Qt.ShortcutContext.WidgetShortcut)

    # What a view supplies

    def tell(self, coverage: Coverage) -> None:
        """Says the answer, with `say` and `map_cautions`, and fills in whatever else the view shows."""
        raise NotImplementedError

    def shown_plan(self) -> Plan:
        """The plan to work out and to draw, which need not be the project's."""
        return self.plan

    def overlays(self, coverage: Coverage) -> Sequence[Overlay]:
        return ()

    def clicked(self, point: Point) -> None:
        """A click with the Select tool, on no mark."""

    def dismiss(self) -> None:
        """Escape: puts away whatever a click brought up."""

    # What a view builds with

    @property
    def plan(self) -> Plan:
        assert self.session.project.plan
        return self.session.project.plan

    @property
    def coverage(self) -> Coverage | None:
        return self.live.coverage

    @property
    def busy(self) -> bool:
        return self.live.runner.busy or self._editing.busy

    def add_tools(self, *tools: MapTool) -> None:
        """Call it last: it ends the row of switches with the tool's hint. The first tool is "Select"."""
        self._tools = {tool.title: tool for tool in tools}
        self._picker = Segments({title: title for title in self._tools}, upright=True)
        for number, (title, each) in enumerate(self._picker.buttons.items(), 1):
            each.setToolTip(f"{self._tools[title].hint} (Key {number})")
        self._picker.chosen.connect(self.use)
        column = QVBoxLayout(self.toolbox)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self._picker)
        column.addSpacing(8)
        column.addWidget(button("Fit", lambda: self.canvas.look(None), "Shows the whole mine (Home)."))
        column.addStretch()
        self.hint.setFixedHeight(2 * self.hint.fontMetrics().lineSpacing())
        self.tools.addWidget(self.hint, 1)
        self.tools.addWidget(self._again)
        self.use("Select")

    def use(self, title: str) -> None:
        tool = self.canvas.tool = self._tools[title]
        tool.points.clear()
        self.hint.setText(tool.hint)
        self.canvas.setCursor(Qt.CursorShape.ArrowCursor if title == "Select" else Qt.CursorShape.CrossCursor)
        if self._picker:
            self._picker.show_choice(title)
        self.canvas.update()

    def map_cautions(self, coverage: Coverage) -> list[str]:
        return [
            *validity.doubts(coverage.scenario),
            *coverage.cautions,
            *validity.cautions(coverage.scenario, on_plan=True),
        ]

    def select(self, index: int | None) -> None:
        self.selected = index
        if index is not None and not self.session.holding:
            points = np.array(self.plan.marks[index].points)
            if not self.canvas.underMouse():
                self.canvas.bring_into_view((*points.min(axis=0), *points.max(axis=0)))
        if self.marks:
            self.marks.refresh()
        self.canvas.update()

    def edit_plan(self, text: str, plan: Plan) -> None:
        self.session.edit(text, plan=plan)

    def work_on_plan(self, text: str, make: Callable[[Progress], Plan], select: int | None = None) -> None:
        """An edit that takes time. It is dropped if the plan changes meanwhile."""
        before = self.plan

        def done(plan: Plan) -> None:
            if self.session.project.plan is before:
                self.edit_plan(text, plan)
                self.select(select)
            self.session.hold(False)

        def failed(reason: str) -> None:
            self.session.hold(False)
            self.session.refused.emit(reason)

        self._editing.start(make, done, failed)

    def aim_again(self, index: int) -> None:
        scenario, plan, mark = self.session.scenario, self.plan, self.plan.marks[index]
        assert isinstance(mark, Reflector)

        def aimed(progress: Progress) -> Plan:
            azimuth = aim(scenario, plan.without(mark), mark.at, mark.shape, progress).azimuth
            return plan.replacing(index, replace(mark, azimuth=azimuth))

        self.work_on_plan(f"aim {mark.name}", aimed, index)

    def delete_selected(self) -> None:
        self.session.hold(False)
        if self.selected is not None:
            mark, self.selected = self.plan.marks[self.selected], None
            self.edit_plan(f"delete {mark.name}", self.plan.without(mark))

    # The page

    def add_sections(self, panel: Panel) -> None:
        marks = self.marks = MarkList(self)
        panel.add("On the plan", lambda: marks)

    def unused(self, scenario: Scenario) -> set[str]:
        return {*FROM_THE_PLAN, "corner_distance", "reflector_yaw", "reflector_shift"}

    def exports(self) -> dict[str, Callable[[], object]]:
        if not (coverage := self.coverage) or self.busy:
            return {}
        return map_exports(self, self.canvas, coverage, self._measure) | super().exports()

    def captured(self) -> Options:
        if not (self.canvas.picture and self.canvas.moved):
            return self.options
        return self.options | {"look": ",".join(f"{each:.1f}" for each in self.canvas.camera.bounds)}

    def keyPressEvent(self, event: QKeyEvent) -> None:
        numbered = {str(number): title for number, title in enumerate(self._tools, 1)}
        if self.presenting or not (event.key() == Qt.Key.Key_Escape or event.text() in numbered):
            event.ignore()
        elif event.text() in numbered:
            self.use(numbered[event.text()])
        elif self.canvas.tool is not self._tools["Select"]:
            self.use("Select")
        else:
            self.select(None)
            self.dismiss()

    def draw(self) -> None:
        plan = self.session.project.plan
        if plan is None or (self.selected or 0) >= len(plan.marks):
            self.selected = None
        self._start.hide()  # first, or the window would widen to hold both
        for widget in (self.canvas, self.hint, *self.controls.values()):
            widget.setVisible(plan is not None)
        self.toolbox.setVisible(plan is not None and not self.presenting)
        self._start.setVisible(plan is None and not self.presenting)
        if self.marks:
            self.marks.refresh()
        if plan is None:
            self.live.clear()
            self.canvas.show_picture(None)
            self._again.hide()
            self.say(_NO_PLAN, _NO_PLAN_DETAIL, [])
            return
        shown = self.shown_plan()
        self.live.ask(self.session.scenario, shown)
        self._show(shown)

    @property
    def _measure(self) -> str:
        return str(self.options.get("colour", "talk"))

    def _show(self, plan: Plan) -> None:
        coverage, session, picture = self.coverage, self.session, None
        self._again.setVisible(bool(self.live.trouble))
        if self.live.terrain:
            picture = MapPicture(self.live.terrain, session.theme, session.system, plan.marks)
        if picture and coverage:
            if not self._shaded or self._shaded[0] != (coverage, self._measure):
                self._shaded = (coverage, self._measure), shading.shade(coverage, self._measure)
            shaded = self._shaded[1] if coverage.radios else None
            self.tell(coverage)
            picture = replace(
                picture, shading=self.special or shaded, coverage=coverage, overlays=self.overlays(coverage)
            )
        elif self.live.trouble:
            self.say("There is no coverage to show.", "", [self.live.trouble])
        else:
            self.say("Working out the coverage…", "", [])
        self.canvas.show_picture(picture)
        if picture and self._look:
            with suppress(InputError):
                west, south, east, north = read_coordinates(self._look, "W,S,E,N")
                self.canvas.look(Camera.fitting(self.canvas.camera.area, (west, south, east, north)))
            self._look = ""
