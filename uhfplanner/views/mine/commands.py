"""What can be done to the things that are picked on a map: by keys, and from its context menu."""

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QObject, QPoint, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu

from uhfplanner.mine.editing.marks import copyable
from uhfplanner.mine.plan import Point, Reflector
from uhfplanner.views.mine import picking
from uhfplanner.views.mine.drafting import Paste
from uhfplanner.views.mine.icons import icon
from uhfplanner.views.mine.plan_page import PlanPage, kind_of, named
from uhfplanner.views.mine.selecting import via_point
from uhfplanner.views.mine.tools import MapTool, Put

Keys = QKeySequence.StandardKey


class Commands(QObject):
    naming = Signal()  # the one that is picked is to be renamed

    def __init__(self, page: PlanPage) -> None:
        super().__init__(page)
        self._page = page
        self.cut = self._keyed("Cu&t", Keys.Cut, self._cut)
        self.copy = self._keyed("&Copy", Keys.Copy, self._copy)
        self.paste = self._keyed("&Paste", Keys.Paste, self._paste)
        self.duplicate = self._keyed("D&uplicate", "Ctrl+D", self._duplicate)
        self.delete = self._keyed("&Delete", Keys.Delete, page.delete_selected)
        self.rename = self._keyed("&Rename", "F2", self.naming.emit)
        self.zoom = self._keyed("&Zoom to", "Z", self._zoom)
        self.everything = self._keyed("Select &all", Keys.SelectAll, self._select_all)
        self.actions = self.findChildren(QAction)  # their keys work in any widget that is given them
        page.canvas.addActions(self.actions)
        page.canvas.menu_wanted.connect(self._offer_at)

    def offer(self, place: QPoint, point: Point | None = None) -> None:
        """The menu, at a place on the screen. It was asked for at a `point` of the map, or in a list."""
        page, menu = self._page, QMenu(self._page)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if page.selection:
            self._add_for_picked(menu, point)
        if point:
            self._add_for_place(menu, point)
        menu.addAction(self.everything)
        menu.addMenu(page.toolbox.layer_menu)
        menu.popup(place)

    def _keyed(self, text: str, keys: Keys | str, do: Callable[[], object]) -> QAction:
        action, page = QAction(text, self), self._page
        action.setShortcuts(
            QKeySequence.keyBindings(keys) if isinstance(keys, Keys) else [QKeySequence(keys)]
        )
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.setShortcutVisibleInContextMenu(True)
        action.triggered.connect(lambda: page.session.project.plan and not page.presenting and do())
        return action

    def _offer_at(self, point: Point) -> None:
        """With another tool in hand, it ends what that has begun, or else puts it down."""
        page, tool = self._page, self._page.canvas.tool
        if page.presenting or not isinstance(tool, MapTool):
            return
        if tool.title != "Select":
            tool.finish() if len(tool.points) > 1 else page.use("Select")
            return
        index = picking.under(page, point, tool.reach)
        if index is not None and index not in page.selection:
            page.select_many([index])
        self.offer(page.canvas.mapToGlobal(page.canvas.camera.pixel(point).toPoint()), point)

    def _add_for_picked(self, menu: QMenu, point: Point | None) -> None:
        page, marks = self._page, self._page.picked
        menu.addAction(named(marks)[:40].replace("&", "&&")).setEnabled(False)
        menu.addActions([self.cut, self.copy, self.duplicate, self.delete])
        _add(menu, "&Switch off" if any(mark.on for mark in marks) else "&Switch on", page.switch_selected)
        if (index := page.selected) is not None:
            menu.addAction(self.rename)
            if isinstance(marks[0], Reflector):
                _add(menu, "Ai&m it for me", partial(page.aim_again, index))
            if point and marks[0].form != "point":
                self._add_for_line(menu, point)
        menu.addAction(self.zoom)
        if len(kinds := {kind_of(mark) for mark in marks}) == 1:
            alike = [index for index, mark in enumerate(page.plan.marks) if kind_of(mark) in kinds]
            if len(alike) > len(marks):
                _add(menu, f"Select &every {kinds.pop()}", partial(page.select_many, alike))
        menu.addSeparator()

    def _add_for_line(self, menu: QMenu, point: Point) -> None:
        page, (mark,), tool = self._page, self._page.picked, self._page.canvas.tool
        assert isinstance(tool, MapTool)
        points = mark.points
        nearest = min(range(len(points)), key=lambda each: math.dist(points[each], point))
        if tool.near(points[nearest], point):
            if len(points) > mark.point_range[0]:
                fewer = (*points[:nearest], *points[nearest + 1 :])
                _add(menu, "Remo&ve this point", lambda: page.change_selected("steer", points=fewer))
        elif mark.form == "path" and not mark.drawn:
            detours = [
                math.dist(a, point) + math.dist(point, b) - math.dist(a, b) for a, b in pairwise(points)
            ]
            via = via_point(page, point, tool.reach)
            place = via.point if via else 1 + detours.index(min(detours))
            more = (*points[:place], tool.snapped(type(mark), point), *points[place:])
            _add(menu, "Go &via here", lambda: page.change_selected("steer", points=more))

    def _add_for_place(self, menu: QMenu, point: Point) -> None:
        page, tools = self._page, self._page.toolbox.tools

        def start(title: str) -> None:
            page.use(title)
            tools[title].click(point)

        if copied := page.desk.copied:
            _add(menu, "&Paste here", lambda: Paste(page, copied).click(point))
        if placing := [tool.title for tool in tools.values() if isinstance(tool, Put)]:
            adding = menu.addMenu("Add &here")
            for title in placing:
                _add(adding, title, partial(start, title)).setIcon(icon(title, page.session.theme))
        _add(menu, "Measure &from here", partial(start, "Measure"))
        drawn = "{:.1f}, {:.1f}".format(*page.plan.workings.frame.to_drawing(point))
        _add(menu, "Copy &X, Y", lambda: QApplication.clipboard().setText(drawn))
        menu.addSeparator()

    def _copy(self) -> bool:
        page = self._page
        if marks := copyable(page.picked):
            page.desk.copied = marks
        page.session.told.emit(
            f"Copied {named(marks)}. Ctrl+V pastes." if marks else "Pick something to copy."
        )
        return bool(marks)

    def _cut(self) -> None:
        if self._copy():
            self._page.delete_selected()

    def _duplicate(self) -> None:
        if self._copy():
            self._paste()

    def _paste(self) -> None:
        page = self._page
        if page.desk.copied:
            page.use("Select")
            page.take_up(Paste(page, page.desk.copied))
            page.canvas.setFocus()
        else:
            page.session.told.emit("Nothing has been copied yet.")

    def _zoom(self) -> None:
        self._page.canvas.close_in([at for mark in self._page.picked for at in mark.points])

    def _select_all(self) -> None:
        self._page.use("Select")
        self._page.select_many(index for index, _ in picking.in_sight(self._page))


def _add(menu: QMenu, text: str, do: Callable[[], object]) -> QAction:
    action = menu.addAction(text)
    action.triggered.connect(lambda: do())
    return action
