"""The tools' icons, by their titles. Each is drawn in a box 20 wide, in the colour of its button's words."""

from functools import lru_cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from uhfplanner.views.theme import Theme

_RIBS = "M1 6H19M1 14H19"
_OUTLINE = "M3 5L16 3L18 15L5 17Z"
_RADIO = "M3 6A8 8 0 0 0 3 14M17 6A8 8 0 0 1 17 14", "M10 4L15 15H5Z", ""

# SVG paths: what is stroked, what is filled, and what is dashed.
_PATHS = {
    "Select": ("", "M5 2V16L8.5 12.5L11 18L13.3 17L10.8 11.5H15.5Z", ""),
    "Box": ("", "M5 7H9V11H5ZM11 10H15V14H11Z", "M2 3H18V17H2Z"),
    "Measure": ("M1 6H19V14H1ZM5.5 6V10M10 6V11.5M14.5 6V10", "", ""),
    "Fit": ("M2 7V3H7M13 3H18V7M18 13V17H13M7 17H2V13", "M7 8H13V12H7Z", ""),
    "Layers": ("M2 10.5L10 14.5L18 10.5M2 14L10 18L18 14", "M10 2L19 6.5L10 11L1 6.5Z", ""),
    "Radio": _RADIO,
    "Base": _RADIO,
    "Reflector": ("M2 10A8 8 0 1 0 18 10A8 8 0 1 0 2 10M13 5.5L7 10L13 14.5", "", ""),
    "Stopping": (_RIBS, "M8 4H12V16H8Z", ""),
    "Stoppings": ("", "M2 5H5V15H2ZM8.5 5H11.5V15H8.5ZM15 5H18V15H15Z", "M0 10H20"),
    "Belt": ("M5 6H15A4 4 0 0 1 15 14H5A4 4 0 0 1 5 6", "M4 9H6V11H4ZM9 9H11V11H9ZM14 9H16V11H14Z", ""),
    "Vehicle": ("M2 5H18V12H2Z", "M3 15A2.4 2.4 0 1 0 3 14.9ZM12 15A2.4 2.4 0 1 0 12 14.9Z", ""),
    "Region": ("M10 7V13M8 8.5L10 6.5L12 8.5M8 11.5L10 13.5L12 11.5", "", _OUTLINE),
    "Handheld": ("M6 7H14V19H6ZM12 7V1", "M8 9H12V12H8Z", ""),
    "Route": ("", "M13 1L19 5L13 9ZM1 14H5V18H1Z", "M3 16H9V5H14"),
    "Area": ("", "M10.5 7L13.5 10L10.5 13L7.5 10Z", _OUTLINE),
    "Place": ("", "M10 3L17 10L10 17L3 10Z", ""),
    "Barred": ("M2 10A8 8 0 1 0 18 10A8 8 0 1 0 2 10M4.5 4.5L15.5 15.5", "", ""),
    "Cable": ("M5 15H11V5H19", "M1 12H7V18H1Z", ""),
    "Amplifier": ("M1 10H19", "M6 4L16 10L6 16Z", ""),
    "Fail": ("M4 4L16 16M16 4L4 16", "", ""),
    "Roof fall": ("M1 3H6L8 6L12 5L14 3H19", "M2 18L6 12L9 14L12 10L18 18Z", ""),
    "Roadway": ("M1 18H14V8H19M1 12H8V2H19", "", ""),
    "Overcast": ("M4 1L7 4V16L4 19M16 1L13 4V16L16 19M1 7H7M1 13H7M13 7H19M13 13H19", "", ""),
    "Open": ("M1 4H19M1 16H19M4 10H16M13 7L16 10L13 13", "", ""),
    "Close": (_RIBS, "M5 6H15V14H5Z", ""),
    "Cut": ("M5 2L13 14M15 2L7 14M3 16A2.3 2.3 0 1 0 3 15.9ZM12.4 16A2.3 2.3 0 1 0 12.4 15.9Z", "", ""),
    "Fill": ("", _OUTLINE, ""),
    "Gob": (f"{_OUTLINE}M4 11L11 4M6 16L16 6M12 16L17 11", "", ""),
    "Erase": ("M2 13L12 3L18 9L10 17H6ZM7 8L13 14M10 17H19", "", ""),
}


@lru_cache(maxsize=128)
def icon(title: str, theme: Theme) -> QIcon:
    """Empty for a tool that has none."""
    made = QIcon()
    for state, colour in ((QIcon.State.Off, theme.ink), (QIcon.State.On, theme.paper)):
        if paths := _PATHS.get(title) or _PATHS.get(title.partition(" ")[0]):
            made.addPixmap(_pixmap(colour, *paths), state=state)
    return made


def _pixmap(colour: str, stroked: str, filled: str, dashed: str) -> QPixmap:
    line = f'fill="none" stroke="{colour}" stroke-width="1.6" stroke-linejoin="round"'
    styles = {stroked: line, filled: f'fill="{colour}"', dashed: f'{line} stroke-dasharray="2.6 1.8"'}
    paths = "".join(f'<path d="{path}" {style}/>' for path, style in styles.items() if path)
    pixmap = QPixmap(72, 72)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(f'<svg viewBox="0 0 20 20">{paths}</svg>'.encode()).render(painter)
    return pixmap
