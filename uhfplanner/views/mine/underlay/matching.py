"""Lays a picture under the project's plan, by two places that are on both."""

import cmath
import math
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import shapely
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QWidget

from uhfplanner.errors import InputError
from uhfplanner.files.picture import Page
from uhfplanner.mine.plan import Plan, Point, Underlay
from uhfplanner.model.units import LENGTH
from uhfplanner.views.controls.widgets import Text, button
from uhfplanner.views.mine.canvas import MapCanvas
from uhfplanner.views.mine.picture import MapPicture
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.mine.terrain import Terrain
from uhfplanner.views.mine.underlay.backdrop import Backdrop
from uhfplanner.views.mine.underlay.dialog import PictureDialog, Pointer, Unscaled
from uhfplanner.views.session import Session

_HINT = (
    "Pick two places far apart, such as corners of pillars. Click A and B on the picture, and the same two "
    "on the plan. A further click moves the nearer one. Drag to pan, and scroll to zoom."
)
_SNAP = 8  # pixels from a corner of the plan


class MatchDialog(PictureDialog):
    """The picture is on the left, in `sheet`, and the plan on the right, in `canvas`."""

    def __init__(self, parent: QWidget, session: Session, path: Path) -> None:
        super().__init__(parent, session, f"Lay {path.name} under the plan", "Lay it under")
        assert session.project.plan
        self._old: Plan = session.project.plan
        self._corners = shapely.get_coordinates(self._old.workings.openings)
        self.same_mine, self.sheet = True, MapCanvas()
        self.sheet.setAccessibleName("Picture")
        self.sheet.setCursor(Qt.CursorShape.CrossCursor)
        self._picked: dict[MapCanvas, list[Point]] = {self.sheet: [], self.canvas: []}
        whole, row = self.layout(), QHBoxLayout(both := QWidget())
        assert whole
        whole.replaceWidget(self.canvas, both)
        row.setContentsMargins(0, 0, 0, 0)
        for canvas in self._picked:
            canvas.tool = Pointer(partial(self._click, canvas), partial(self._paint, canvas))
            row.addWidget(canvas, 1)
        self.side.addWidget(Text(session.theme, _HINT))
        self.side.addWidget(button("Start again", self._start_again))
        self.side.addStretch()
        if left := self.side.parentWidget():
            left.setFixedWidth(36 * self.fontMetrics().averageCharWidth())
        self.read(path)

    def begin(self, page: Page) -> None:
        theme, system = self.session.theme, self.session.system
        self._loose = Underlay(picture=page.picture, edge=(float(page.seen.width), 0.0))
        self.sheet.show_picture(Unscaled.of(Backdrop(page.seen, self._loose, theme)))

        def done(terrain: Terrain) -> None:
            self.canvas.show_picture(MapPicture(terrain, theme, system))
            self._start_again()

        self.runner.start(lambda _: Terrain(self._old.workings, None, theme.rock), done)

    def _start_again(self) -> None:
        for points in self._picked.values():
            points.clear()
        self._match()

    def _click(self, canvas: MapCanvas, point: Point) -> None:
        if canvas is self.canvas and len(self._corners):
            nearest = self._corners[np.hypot(*(self._corners - point).T).argmin()].tolist()
            if math.dist(nearest, point) * canvas.camera.scale < _SNAP:
                point = nearest[0], nearest[1]
        if len(points := self._picked[canvas]) < 2:
            points.append(point)
        else:
            points[math.dist(points[1], point) < math.dist(points[0], point)] = point
        self._match()

    def _match(self) -> None:
        if not (self.page and self.canvas.picture):
            return
        (spots, points), underlay = self._picked.values(), None
        said = f"Click {'AB'[len(spots) % 2]} on the picture, on the left."
        if len(points) < len(spots) or len(spots) == 2:
            said = f"Click {'AB'[len(points) % 2]} on the plan, on the right."
        if len(spots) == len(points) == 2:
            try:
                underlay = self._loose.matching(self._loose.to_spots(spots), points)
            except InputError as error:
                said = str(error)
            else:
                span, turn = (
                    LENGTH.write(underlay.span, self.session.system, 3),
                    cmath.phase(complex(*underlay.edge)),
                )
                said = (
                    f"The picture is {span} across, and turned {abs(math.degrees(turn)):.0f}°. "
                    "Check that its ribs lie on the plan's."
                )
        self.plan = replace(self._old, underlay=underlay) if underlay else None
        backdrop = Backdrop(self.page.seen, underlay, self.session.theme) if underlay else None
        self.canvas.show_picture(replace(self.canvas.picture, backdrop=backdrop))
        self.summary.setText(said)
        self.take.setEnabled(underlay is not None)
        self.sheet.update()

    def _paint(self, canvas: MapCanvas, pen: Pen, pointer: Point | None) -> None:
        for name, point in zip("AB", self._picked[canvas], strict=False):
            pen.ring(point)
            pen.dots(point, [pen.theme.orange], 2)
            pen.label(point, name)
