"""The dialog that puts a walk on the plan: by its route, or spot by spot."""

from dataclasses import replace

import numpy as np
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QFormLayout, QHBoxLayout, QVBoxLayout, QWidget

from uhfplanner.arrays import Floats, Ints
from uhfplanner.errors import InputError
from uhfplanner.mine.naming import place_name
from uhfplanner.mine.passages.layout import layout_of
from uhfplanner.mine.plan import Plan, Point, Radio, Route
from uhfplanner.model.units import LENGTH
from uhfplanner.survey import laying
from uhfplanner.survey.readings import Survey
from uhfplanner.survey.site import Site
from uhfplanner.views.controls.widgets import Combo, Text, button
from uhfplanner.views.mine.canvas import MapCanvas, Tool
from uhfplanner.views.mine.picture import MapPicture
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.mine.terrain import Terrain
from uhfplanner.views.session import Session

_ROUTE, _SPOTS = "route", "spots"
_MOST_DOTS = 500


class _Clicks(Tool):
    def __init__(self, dialog: "LayingDialog") -> None:
        self._dialog = dialog

    def click(self, point: Point) -> None:
        self._dialog.add_point(point)

    def paint(self, pen: Pen, pointer: Point | None) -> None:
        course, spots = self._dialog.course, self._dialog.spots
        if len(course) > 1:
            pen.line(course, "orange", 3)
        if len(shown := spots[:: len(spots) // _MOST_DOTS + 1]):
            pen.dots(shown, [pen.theme.colour("blue")] * len(shown))


class LayingDialog(QDialog):
    """If `unplaced`, the survey's distances only number its readings, so each needs a spot."""

    def __init__(
        self, parent: QWidget, session: Session, plan: Plan, terrain: Terrain, survey: Survey, unplaced: bool
    ) -> None:
        super().__init__(parent)
        self._system, self._plan, self._unplaced, self._site = session.system, plan, unplaced, Site(plan)
        self.survey = self._kept = survey  # with the walk in hand laid, and without
        self._walks, theme = laying.walks_in(survey, session.system), session.theme
        self._points: list[Point] = []
        self.course: Floats = np.empty((0, 2))
        self.spots: Floats = np.empty((0, 2))
        self.setWindowTitle("Lay the walk on the plan")
        self.setFont(theme.font())
        self.walk = Combo({name: name for name in self._walks}).squeezed()
        self.radio = Combo({str(n): each.name for n, each in enumerate(self._site.radios)}).squeezed()
        ways = {_ROUTE: "I click along its route"} | {
            f"{index} {end}": f"Along {route.name}, towards its {name}"
            for index, route in enumerate(plan.active(Route))
            for end, name in ((1, "end"), (0, "start"))
        }
        self.way = Combo(({} if unplaced else ways) | {_SPOTS: "I click each reading's spot"}).squeezed()
        self.prompt, self.canvas = Text(theme, size=1.25), MapCanvas()
        self.canvas.tool = _Clicks(self)
        self.canvas.describe = lambda point: place_name(plan.workings, point)
        self.canvas.show_picture(MapPicture(terrain, theme, session.system, plan.marks))
        self.back = button("Take back the last click", self._take_back, "Backspace, or Ctrl+Z.")
        self.use = button("&Use these places", self.accept)
        for keys in (QKeySequence("Backspace"), QKeySequence(QKeySequence.StandardKey.Undo)):
            QShortcut(keys, self).activated.connect(self._take_back)
        self.walk.chosen.connect(self._begin_walk)
        self.radio.chosen.connect(lambda _: self._update())
        self.way.chosen.connect(lambda _: self._begin())
        self._lay_out()
        self.resize(parent.window().size() * 0.9)
        for each in (self.walk, self.radio, self.way):
            each.setCurrentIndex(0)
        self._begin_walk(self.walk.currentData())
        self.canvas.setFocus()

    def add_point(self, point: Point) -> None:
        way, layout = self.way.currentData(), layout_of(self._plan.workings)
        if way == _ROUTE or (way == _SPOTS and len(self._points) < len(self._readings)):
            self._points.append(point if layout.inside(point)[0] else layout.snap_to_passage(point))
            self._update()

    @property
    def _readings(self) -> Ints:
        return self._walks[self.walk.currentData()]

    @property
    def _heard(self) -> Radio:
        return self._site.radios[self.radio.currentIndex()]

    def _lay_out(self) -> None:
        column, top, foot = QVBoxLayout(self), QHBoxLayout(), QHBoxLayout()
        for label, combo in (("Readings", self.walk), ("Radio heard", self.radio), ("Where", self.way)):
            combo.setAccessibleName(label)
            combo.setMinimumWidth(30 * self.fontMetrics().averageCharWidth())
            (form := QFormLayout()).addRow(label, combo)
            top.addLayout(form, 3 if combo is self.way else 2)
        self.prompt.setMinimumHeight(2 * self.prompt.fontMetrics().lineSpacing())
        foot.addWidget(self.back)
        foot.addStretch()
        for each in (self.use, button("Cancel", self.reject)):
            foot.addWidget(each)
        column.addLayout(top)
        column.addWidget(self.prompt)
        column.addWidget(self.canvas, 1)
        column.addLayout(foot)
        self.use.setDefault(True)

    def _begin_walk(self, name: str) -> None:
        self._kept = self.survey
        if named := self._site.radio(self.survey.entries("radio")[self._walks[name][0]]):
            self.radio.setCurrentIndex(self._site.radios.index(named))
        self._begin()

    def _begin(self) -> None:
        self._points = []
        self._update()

    def _take_back(self) -> None:
        self._points = self._points[:-1]
        self._update()

    def _update(self) -> None:
        self.survey, self.course, self.spots = self._kept, np.empty((0, 2)), np.empty((0, 2))
        try:
            said = self._by_spots() if self.way.currentData() == _SPOTS else self._by_route()
        except InputError as error:
            said = str(error)
        placed = ~np.isnan(self.survey.column("x"))
        left = [name for name, readings in self._walks.items() if not placed[readings].any()]
        laid = placed[self._readings].all() and self.survey is not self._kept
        self.prompt.setText(said + (f" Next, choose “{left[0]}” under Readings." if laid and left else ""))
        self.use.setEnabled(bool(placed.all() if self._unplaced else placed.any()))
        self.back.setEnabled(bool(self._points))
        self.canvas.update()

    def _by_route(self) -> str:
        plan, radio, distances = self._plan, self._heard, self._kept.column("distance")[self._readings]
        if (way := self.way.currentData()) != _ROUTE:
            route, end = map(int, way.split())
            self.course = laying.courses_along(plan, radio, plan.active(Route)[route])[end]
        elif self._points:
            self.course = laying.course_through(plan, radio, self._points)
        else:
            walked = LENGTH.write(float(distances.max()), self._system)
            return (
                f"The walk went {walked} from {radio.name}. Click each turn that it took, and then its end."
            )
        self.spots = laying.spots_along(self.course, distances)
        self.survey = laying.laid_along(self._kept, self._readings, self.course, radio, plan, self._system)
        return f"All {len(distances):,} readings lie on this route. Check the dots against your notes."

    def _by_spots(self) -> str:
        done, readings = len(self._points), self._readings
        if done:
            self.spots = np.array(self._points)
            self.survey = laying.laid_at(self._kept, readings[:done], self.spots, self._heard, self._plan)
        if done == len(readings):
            return f"All {done:,} readings have their spots."
        level, distance = self._kept.level[readings[done]], self._kept.column("distance")[readings[done]]
        unit = "dBm" if self._kept.measure == "signal" else "dB"
        what = "no signal" if level is None else f"{level:g} {unit}".replace("-", "−")
        where = "" if self._unplaced else f", at {LENGTH.write(float(distance), self._system)}"
        return f"Click where reading {done + 1:,} of {len(readings):,} was taken: {what}{where}."

    def laid(self) -> Survey:
        return replace(self.survey, distance=()) if self._unplaced else self.survey
