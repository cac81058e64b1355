"""Works the window as a user does, and reads what is on its plots."""

import time

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QMenu

from uhfplanner.views.controls.form import Form

LEFT = Qt.MouseButton.LeftButton


def settle(page, patience=120):
    """Waits for the page's work, letting go of the interpreter lock so that its threads can run."""
    give_up = time.monotonic() + patience
    QApplication.processEvents()
    while page.busy:
        assert time.monotonic() < give_up
        time.sleep(0.003)
        QApplication.processEvents()
    QApplication.processEvents()
    return page


def turn_to(window, title):
    QTest.mouseClick((window.strip.buttons | window.bar.views.buttons)[title], LEFT)
    return settle(window.workspace.page)


def previewed(qtbot, page):
    """The dialog that is making a plan, once it has."""
    dialog = page.sources.dialog
    qtbot.waitUntil(lambda: not dialog.runner.busy, timeout=60_000)
    return dialog


def row(window, name):
    """The controls of a parameter, with every section of the panel unfolded."""
    panel = window.workspace.page.panel
    for section in panel.sections.values():
        section.heading.setChecked(True)
    QApplication.processEvents()
    return next(
        form.rows[name] for form in panel.findChildren(Form) if name in form.rows and form.isVisible()
    )


def type_into(box, text):
    box.setFocus()
    box.selectAll()
    QTest.keyClick(box, Qt.Key.Key_Delete)
    QTest.keyClicks(box, text)
    QTest.keyClick(box, Qt.Key.Key_Return)


def enter(window, name, text):
    type_into(row(window, name).box, text)
    settle(window.workspace.page)


def choose(combo: QComboBox, text):
    combo.setCurrentIndex(combo.findText(text, Qt.MatchFlag.MatchStartsWith))
    combo.activated.emit(combo.currentIndex())


def click(parent, text):
    found = next(
        b
        for b in parent.findChildren(QAbstractButton)
        if text in (b.text(), b.accessibleName()) and b.isVisible()
    )
    QTest.mouseClick(
        found,
        LEFT,
        pos=found.rect().center()
        if found.width() < 60
        else found.rect().adjusted(0, 0, 30 - found.width(), 0).center(),
    )


def menu(window, *path):
    """Picks an entry by the start of its words at each level."""
    holder = window.menuBar()
    for words in path:
        if isinstance(holder, QMenu):
            holder.aboutToShow.emit()
        action = next(a for a in holder.actions() if a.text().replace("&", "").startswith(words))
        holder = next((each for each in window.findChildren(QMenu) if each.menuAction() == action), None)
    action.trigger()


def plotted(chart):
    """The (x, y) of each curve, from pyqtgraph's own items."""
    return {item.name(): item.getData() for item in chart.getPlotItem().listDataItems()}


def value_at(chart, name, x):
    return float(np.interp(x, *next(xy for key, xy in plotted(chart).items() if key.startswith(name))))


def pixel(page, point):
    """Where a point of the plan is on the map."""
    return page.canvas.camera.pixel(point).toPoint()


def click_map(page, *points, tool=None):
    if tool:
        click(page.toolbox, tool)
    for point in points:
        QTest.mouseClick(page.canvas, LEFT, pos=pixel(page, point))
    settle(page)


def drag_map(page, *points):
    places = [pixel(page, point) for point in points]
    QTest.mousePress(page.canvas, LEFT, pos=places[0])
    for place in places[1:]:
        QTest.mouseMove(page.canvas, place)
    QTest.mouseRelease(page.canvas, LEFT, pos=places[-1])
    settle(page)


def colour_at(page, point):
    return page.canvas.grab().toImage().pixelColor(pixel(page, point)).name()
