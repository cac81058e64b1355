"""A live plot of a figure, with a crosshair, pinned curves and export."""

from collections.abc import Callable, Hashable
from dataclasses import replace

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QGraphicsItem, QGraphicsPolygonItem, QMenu

from uhfplanner.arrays import Floats
from uhfplanner.files import tables
from uhfplanner.model.parameters import differences
from uhfplanner.model.scenario import Scenario
from uhfplanner.views import dialogs, pictures
from uhfplanner.views.charts.figure import Curve, Figure, Span
from uhfplanner.views.charts.furniture import Legend, Overlay, Scale
from uhfplanner.views.session import Session
from uhfplanner.views.theme import Dash, Theme

Draw = Callable[[Scenario, Span | None], Figure]
"""Makes the figure over a span of x; or, given none, over the span that suits it."""

_PIN_DASHES: tuple[Dash, ...] = ("solid", "dash", "dashdot")
_CROSSHAIR_STEPS = 100


class _Line(pg.PlotCurveItem):
    def boundingRect(self) -> QRectF:
        """The whole view, which is repainted anyway. Finding a curve's own bounds is slow."""
        return self.viewRect() or QRectF()


class Chart(pg.PlotWidget):
    """The wheel zooms, a drag pans and a double click fits. Arrow keys move the crosshair."""

    def __init__(self, session: Session, name: str, draw: Draw, *, pinnable: bool = True) -> None:
        theme = session.theme
        self._scales = {side: Scale(side, theme) for side in ("left", "bottom")}
        super().__init__(background=theme.paper, axisItems=self._scales, enableMenu=False)
        self.name, self._session, self.draw, self._pinnable = name, session, draw, pinnable
        self.setAccessibleName(f"Plot of {name}")
        self.setMinimumSize(int(200 * theme.scale), int(130 * theme.scale))
        plot, self._box = self.getPlotItem(), self.getViewBox()
        plot.hideButtons()
        plot.showGrid(x=True, y=True, alpha=1.0)
        plot.layout.setContentsMargins(4, 4, int(22 * theme.scale), 6)
        self._legend, self.overlay = Legend(theme), Overlay(self._box, theme)
        plot.layout.removeItem(plot.titleLabel)
        plot.layout.addItem(self._legend, 0, 1)
        plot.layout.setRowMaximumHeight(0, 1e4)
        for scale in self._scales.values():
            scale.setZValue(-1000)
        self._cache_furniture(True)
        self._box.disableAutoRange()
        self._box.sigRangeChangedManually.connect(self._zoomed_by_hand)
        self._items: dict[Hashable, QGraphicsItem] = {}
        self._pinned: dict[Hashable, Figure] = {}
        self._variant: Hashable = None
        self._zoomed = False

    @property
    def figure(self) -> Figure:
        assert self.overlay.figure is not None
        return self.overlay.figure

    def refresh(self, variant: Hashable = None) -> None:
        """`variant` stands for all, but for the scenario, that the figure depends on."""
        if (variant := (variant, self._session.system)) != self._variant:
            self._variant, self._pinned = variant, {}
        scenario, old = self._session.scenario, self.overlay.figure
        if old and (self._zoomed or self._session.holding):
            span = self._span()
            figure = self.draw(scenario, span)
            if (figure.x.title, figure.y.title) == (old.x.title, old.y.title):
                self._show(figure, span)
                return
        self._zoomed = False
        figure = self.draw(scenario, None)
        every = [figure, *(self._pin(each, None) for each in self._pins())]
        x_span, y_span = (_union([getattr(each, axis).span for each in every]) for axis in "xy")
        if x_span != figure.x.span:
            figure = self.draw(scenario, x_span)
        self._frame(replace(figure, x=replace(figure.x, span=x_span), y=replace(figure.y, span=y_span)))
        self._show(figure, x_span)

    def restyle(self, theme: Theme) -> None:
        self.setBackground(theme.paper)
        self._legend.restyle(theme)
        self.overlay.restyle(theme)
        for scale in self._scales.values():
            scale.restyle(theme)

    def fit(self) -> None:
        self._zoomed = False
        self._redraw()

    def paint_on(self, painter: QPainter, area: QRectF) -> None:
        """Draws the plot as vectors, in an area of its own size."""
        crosshair, self.overlay.crosshair = self.overlay.crosshair, None
        self._cache_furniture(False)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(area, self._session.theme.colour("paper"))
        self._replot(painter.device().devicePixelRatioF())
        self.scene().render(painter, area, self.getPlotItem().sceneBoundingRect())
        self._replot(self.devicePixelRatioF())
        self._cache_furniture(True)
        self.overlay.crosshair = crosshair

    def export_picture(self) -> None:
        dialogs.export(
            self,
            self._session,
            self.name,
            pictures.KINDS,
            lambda kind: pictures.picture(kind, self.size(), self.paint_on),
        )

    def export_data(self) -> None:
        content = tables.to_csv_file(*self.figure.table())
        dialogs.export(self, self._session, self.name, {".csv": "CSV table"}, lambda _: content)

    def _cache_furniture(self, cached: bool) -> None:
        """Text is slow to paint, and the axes and legend hold still while a slider moves."""
        mode = QGraphicsItem.CacheMode
        for item in (*self._scales.values(), *(each.label for each in self._scales.values()), self._legend):
            item.setCacheMode(mode.DeviceCoordinateCache if cached else mode.NoCache)

    def _pins(self) -> tuple[Scenario, ...]:
        return self._session.pins if self._pinnable else ()

    def _pin(self, scenario: Scenario, span: Span | None) -> Figure:
        if (scenario, span) not in self._pinned:
            self._pinned = dict(list(self._pinned.items())[-8:]) | {
                (scenario, span): self.draw(scenario, span)
            }
        return self._pinned[scenario, span]

    def _span(self) -> Span:
        low, high = self._box.viewRange()[0]
        return self.figure.x.value(low), self.figure.x.value(high)

    def _frame(self, figure: Figure) -> None:
        self._scales["bottom"].show_axis(figure.x)
        self._scales["left"].show_axis(figure.y)
        (left, right), (low, high) = figure.x.place(figure.x.span), figure.y.place(figure.y.span)
        wide, tall = right - left, high - low
        self._box.invertY(figure.y.inverted)
        self._box.setMouseEnabled(not figure.x.log, not figure.x.log)
        self._box.setLimits(xMin=left, xMax=right + 4 * wide, minXRange=wide / 2000)
        self._box.setLimits(yMin=low - tall, yMax=high + tall, minYRange=tall / 20)
        self._box.setRange(xRange=(left, right), yRange=(low, high), padding=0)

    def _show(self, figure: Figure, span: Span) -> None:
        session = self._session
        pinned = [
            replace(
                self._pin(pin, span).curves[0],
                name=f"Pinned: {differences(pin, session.scenario, session.system) or 'as now'}",
                colour="purple",
                dash=dash,
                width=2.0,
            )
            for pin, dash in zip(self._pins(), _PIN_DASHES, strict=False)
        ]
        figure = self.overlay.figure = replace(figure, curves=[*figure.curves, *pinned])
        unused, self._items = self._items, {}
        for index, band in enumerate(figure.bands):
            item = self._item(unused, ("band", index), lambda: QGraphicsPolygonItem())
            x, y = self._placed(np.append(band.x, band.x[::-1]), np.append(band.low, band.high[::-1]))
            item.setPolygon(pg.functions.arrayToQPolygonF(x, y))
            item.setPen(QPen(Qt.PenStyle.NoPen))
            item.setBrush(session.theme.colour(band.colour, 0.16))
            item.setZValue(-100)
        for index, curve in enumerate(figure.curves):
            item = self._item(unused, (curve.dots, index), pg.ScatterPlotItem if curve.dots else _Line)
            self._plot(item, curve, self.devicePixelRatioF())
            item.setZValue(-index)
        for item in unused.values():
            self.removeItem(item)
        self.overlay.still = session.holding
        self._legend.show_entries([*figure.curves, *figure.bands])
        self.overlay.update()

    def _item(
        self, unused: dict[Hashable, QGraphicsItem], key: Hashable, make: Callable[[], QGraphicsItem]
    ) -> pg.GraphicsObject:
        if key not in unused:
            self.addItem(unused.setdefault(key, make()), ignoreBounds=True)
        return self._items.setdefault(key, unused.pop(key))

    def _plot(self, item: pg.GraphicsObject, curve: Curve, sharpness: float) -> None:
        theme, (x, y) = self._session.theme, self._placed(curve.x, curve.y)
        if curve.dots:
            brush = theme.colour(curve.colour, 0.7)
            item.setData(x, y, pen=None, brush=brush, size=3 * curve.width * theme.scale, name=curve.name)
            return
        pen = theme.pen(curve.colour, curve.width * sharpness, curve.dash)
        pen.setCosmetic(True)  # so its width is in the device's own pixels
        if curve.width == 1 and curve.dash == "solid":
            pen.setWidthF(1)
        item.setData(x, y, pen=pen, name=curve.name, antialias=True, skipFiniteCheck=True)

    def _replot(self, sharpness: float) -> None:
        for index, curve in enumerate(self.figure.curves):
            self._plot(self._items[curve.dots, index], curve, sharpness)

    def _placed(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Far-off values are drawn in, since Qt would work through every dash on the way to them."""
        low, high = self._box.viewRange()[1]
        return self.figure.x.place(x), np.clip(self.figure.y.place(y), 3 * low - 2 * high, 3 * high - 2 * low)

    def _redraw(self) -> None:
        assert isinstance(self._variant, tuple)
        self.refresh(self._variant[0])

    def _zoomed_by_hand(self) -> None:
        self._zoomed = True
        self._redraw()

    def _point_at(self, place: float | None) -> None:
        if self.overlay.figure:
            self.overlay.crosshair = None if place is None else self.figure.x.value(place)
            self.overlay.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        at = QPointF(self.mapToScene(event.position().toPoint()))
        self._point_at(
            self._box.mapSceneToView(at).x() if self._box.sceneBoundingRect().contains(at) else None
        )

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at(None)

    focusOutEvent = leaveEvent

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = {Qt.Key.Key_Left.value: -1, Qt.Key.Key_Right.value: 1}.get(event.key())
        if step is None:
            event.ignore()
            return
        low, high = self._box.viewRange()[0]
        now = (
            (low + high) / 2
            if self.overlay.crosshair is None
            else self.figure.x.place(self.overlay.crosshair)
        )
        self._point_at(float(np.clip(now + step * (high - low) / _CROSSHAIR_STEPS, low, high)))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Fit to the curves", self.fit)
        menu.addAction("Export picture…", self.export_picture)
        menu.addAction("Export data…", self.export_data)
        menu.popup(event.globalPos())


def _union(spans: list[Span]) -> Span:
    return min(low for low, _ in spans), max(high for _, high in spans)
