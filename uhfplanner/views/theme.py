"""Colours and sizes. The hues are Okabe and Ito's, which colour-blind readers can tell apart."""

import re
from dataclasses import dataclass, replace
from typing import Literal, get_args

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QPalette, QPen
from PySide6.QtWidgets import QApplication, QWidget

Colour = Literal[
    "paper", "panel", "ink", "faint", "grid", "rock", "warning", "alarm", "blue", "orange", "green", "purple"
]
Dash = Literal["solid", "dash", "dot", "dashdot"]

_DASHES = {
    "solid": Qt.PenStyle.SolidLine,
    "dash": Qt.PenStyle.DashLine,
    "dot": Qt.PenStyle.DotLine,
    "dashdot": Qt.PenStyle.DashDotLine,
}


@dataclass(frozen=True)
class Theme:
    paper: str
    panel: str
    ink: str
    faint: str
    grid: str
    rock: str
    warning: str  # behind a caution
    alarm: str
    blue: str
    orange: str
    green: str
    purple: str
    scale: float = 1.0  # of type and lines

    def colour(self, name: Colour, opacity: float = 1.0) -> QColor:
        colour = QColor(getattr(self, name))
        colour.setAlphaF(opacity)
        return colour

    def pen(self, name: Colour, width: float = 1.0, dash: Dash = "solid") -> QPen:
        return QPen(self.colour(name), width * self.scale, _DASHES[dash])

    def font(self, size: float = 1.0, *, bold: bool = False) -> QFont:
        font = QApplication.font()
        font.setPointSizeF(font.pointSizeF() * size * self.scale)
        font.setBold(bold)
        return font

    def sized(self, points: float) -> "Theme":
        """With type of this size, whatever the system's own is."""
        return replace(self, scale=points / QApplication.font().pointSizeF())

    def apply(self) -> None:
        """To the whole application."""
        QApplication.setPalette(palette := self._palette())
        if self.colour("paper").lightness() < 128:  # or an empty box could not be seen
            palette.setColor(QPalette.ColorRole.Base, self.colour("faint", 0.4))
        QApplication.setPalette(palette, "QCheckBox")  # type: ignore[arg-type]  # the stubs ask for bytes

    def tick_boxes(self) -> str:
        """A style sheet that keeps the empty boxes of a list in sight."""
        return f"*::indicator:unchecked {{ border: 1px solid {self.faint}; width: 12px; height: 12px }}"

    def _palette(self) -> QPalette:
        palette, role = QPalette(self.colour("panel"), self.colour("panel")), QPalette.ColorRole
        roles: dict[Colour, tuple[QPalette.ColorRole, ...]] = {
            "ink": (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
            "paper": (role.Base, role.HighlightedText, role.ToolTipBase),
            "panel": (role.AlternateBase,),
            "blue": (role.Highlight, role.Accent, role.Link),
            "faint": (role.PlaceholderText,),
        }
        for name, each in roles.items():
            for one in each:
                palette.setColor(one, self.colour(name))
        for one in roles["ink"]:
            palette.setColor(QPalette.ColorGroup.Disabled, one, self.colour("faint", 0.6))
        palette.setColor(role.Mid, self.colour("faint", 0.55))
        return palette


LIGHT = Theme(
    paper="#ffffff",
    panel="#f1f2f4",
    ink="#16191d",
    faint="#59616b",
    grid="#dfe2e6",
    rock="#cfc8bb",
    warning="#ffe9a8",
    alarm="#b3261e",
    blue="#0072b2",
    orange="#d55e00",
    green="#008561",
    purple="#a8508a",
)
DARK = Theme(
    paper="#16191d",
    panel="#282c33",
    ink="#eceff2",
    faint="#a7afba",
    grid="#343a42",
    rock="#777064",
    warning="#54420b",
    alarm="#ff8f85",
    blue="#56b4e9",
    orange="#f0a020",
    green="#2cc79b",
    purple="#df93c0",
)
THEMES = {"Light": LIGHT, "Dark": DARK}


def recolour(root: QWidget, old: Theme, new: Theme) -> None:
    """Changes the theme of widgets where they stand, so that none loses what it holds or shows.

    Style sheets and attributes that are the theme are changed here. A widget that keeps a colour in any other
    way has a method `restyle(theme)`.
    """
    colours = {getattr(old, name): getattr(new, name) for name in get_args(Colour)}
    for widget in (root, *root.findChildren(QWidget)):
        vars(widget).update({name: new for name, value in vars(widget).items() if value is old})
        if restyle := getattr(widget, "restyle", None):
            restyle(new)
        if sheet := widget.styleSheet():
            widget.setStyleSheet(re.sub("#[0-9a-f]{6}", lambda found: colours.get(found[0], found[0]), sheet))
        QWidget.update(widget)  # in PySide 6.9, a list or a table hides this behind its own
