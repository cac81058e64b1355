"""The layers of a map, which can be put out of sight. That changes no answer."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QMenu

from uhfplanner.mine.plan import AnyMark, Mark
from uhfplanner.views.session import Session

COVERAGE, LINKS, NAMES, LABELS, PICTURE = "Coverage", "Links", "Names", "Drawing's labels", "Picture beneath"
FEEDER = "Leaky feeder"
_OF_KINDS = {
    "Radios": ("radio",),
    "Reflectors": ("reflector",),
    FEEDER: ("feeder", "amplifier"),
    "Stoppings, doors and seals": ("door",),
    "Routes, areas and places": ("route", "area", "place", "barred"),
    "Belts, vehicles and regions": ("belt", "vehicle", "region"),
}
_LAYER_OF = {kind: layer for layer, kinds in _OF_KINDS.items() for kind in kinds}
LAYERS = (COVERAGE, LINKS, *_OF_KINDS, NAMES, LABELS, PICTURE)


def layer_of(mark: Mark) -> str | None:
    """Damage has none, so that it is never out of sight."""
    return _LAYER_OF.get(mark.kind)


class Desk(QObject):
    """What all the maps of a session share: the layers that are off, and what was last copied."""

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.hidden = frozenset[str]()
        self.copied: tuple[AnyMark, ...] = ()

    @staticmethod
    def of(session: Session) -> "Desk":
        return next((each for each in session.children() if isinstance(each, Desk)), None) or Desk(session)

    def hide(self, layers: frozenset[str]) -> None:
        if layers != self.hidden:
            self.hidden = layers
            self.changed.emit()


class LayerMenu(QMenu):
    """It stays open while layers are clicked."""

    def __init__(self, desk: Desk) -> None:
        super().__init__("&Layers")
        self._desk, self._ticks = desk, {layer: self.addAction(layer) for layer in LAYERS}
        for layer, action in self._ticks.items():
            action.setCheckable(True)
            action.triggered.connect(lambda _=False, layer=layer: desk.hide(desk.hidden ^ {layer}))
        self.addSeparator()
        self.addAction("Show all").triggered.connect(lambda: desk.hide(frozenset()))
        desk.changed.connect(self._tick)
        self._tick()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if (action := self.actionAt(event.position().toPoint())) and action.isCheckable():
            action.trigger()
        else:
            super().mouseReleaseEvent(event)

    def _tick(self) -> None:
        for layer, action in self._ticks.items():
            action.setChecked(layer not in self._desk.hidden)
