"""What the two dialogs on a picture share: reading it, and asking which page."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from uhfplanner.files.picture import Page, count_pages, open_picture
from uhfplanner.mine.editing.ground import blank_plan
from uhfplanner.mine.plan import Point
from uhfplanner.mine.plan.underlay import Picture
from uhfplanner.progress import Progress
from uhfplanner.views.controls.widgets import Combo
from uhfplanner.views.mine.camera import Camera
from uhfplanner.views.mine.canvas import Tool
from uhfplanner.views.mine.picture import MapPicture
from uhfplanner.views.mine.preview import PlanDialog
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.mine.terrain import Terrain
from uhfplanner.views.mine.underlay.backdrop import Backdrop, page_of
from uhfplanner.views.session import Session


class Unscaled(MapPicture):
    """A picture by itself. It has no legend, whose scale bar would be untrue."""

    @staticmethod
    def of(backdrop: Backdrop) -> "Unscaled":
        nothing = Terrain(blank_plan("m").workings, None, backdrop.theme.rock)
        return Unscaled(nothing, backdrop.theme, "m", backdrop=backdrop)

    def fitted(self, area: QRectF) -> Camera:
        assert isinstance(self.backdrop, Backdrop)
        return Camera.fitting(area, self.backdrop.bounds, 8)

    def paint_ground(self, painter: QPainter, camera: Camera, part: QRectF) -> None:
        assert self.backdrop
        painter.fillRect(part, self.theme.colour("paper"))
        self.backdrop(painter, camera.cropped(part))

    def paint_over(self, painter: QPainter, area: QRectF, camera: Camera) -> None: ...


class Pointer(Tool):
    """Hands each click, and the painting, to a dialog."""

    def __init__(
        self, click: Callable[[Point], object], paint: Callable[[Pen, Point | None], object]
    ) -> None:
        self._click, self._paint = click, paint

    def click(self, point: Point) -> None:
        self._click(point)

    def paint(self, pen: Pen, pointer: Point | None) -> None:
        self._paint(pen, pointer)


class PictureDialog(PlanDialog):
    """A subclass supplies `begin`, and calls `read` once its controls are made."""

    def __init__(self, parent: QWidget, session: Session, title: str, take: str) -> None:
        super().__init__(parent, session, title, take)
        self.page: Page | None = None
        self._picture: Picture | None = None
        self.pages = Combo({}, "Choose the page with the mine on it")
        self.pages.setAccessibleName("Page")
        self.pages.chosen.connect(self._turn_to)
        self.side.addWidget(self.pages)
        self.pages.hide()
        self.canvas.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.canvas.setCursor(Qt.CursorShape.CrossCursor)

    def begin(self, page: Page) -> None:
        """On a page that has just been read."""
        raise NotImplementedError

    def read(self, source: Path | Picture) -> None:
        """A file, or the picture that the project has."""
        self.summary.setText("Reading the picture…")
        if isinstance(source, Picture):
            self._read_page(source)
            return

        def work(progress: Progress) -> tuple[Picture, int]:
            return (picture := open_picture(source)), count_pages(picture)

        self.runner.start(work, self._opened, self.fail)

    def _opened(self, opened: tuple[Picture, int]) -> None:
        self._picture, count = opened
        if count == 1:
            self._read_page(self._picture)
            return
        self.pages.offer({str(each): f"Page {each + 1} of {count}" for each in range(count)})
        self.pages.setCurrentIndex(-1)
        self.pages.show()
        self.pages.setFocus()
        self.summary.setText(f"This file has {count} pages. Choose one, on the left.")

    def _turn_to(self, page: str) -> None:
        assert self._picture
        self._read_page(replace(self._picture, page=int(page)))

    def _read_page(self, picture: Picture) -> None:
        self.page = None
        self.take.setEnabled(False)
        self.canvas.show_picture(None)
        self.summary.setText("Reading the picture…")
        self.runner.start(lambda progress: page_of(picture, progress), self._arrived, self.fail)

    def _arrived(self, page: Page) -> None:
        self.page = page
        self.problem.hide()
        self.begin(page)
