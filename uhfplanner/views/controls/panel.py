"""The scrolling panel of folding sections beside a view."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton, QScrollArea, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from uhfplanner import origins
from uhfplanner.model import presets, tunnel
from uhfplanner.model import units as u
from uhfplanner.model.parameters import Choice, Number, Parameter
from uhfplanner.model.scenario import PARAMETERS, POSITIONS, Scenario, room_for
from uhfplanner.model.studies.modes import coupling_for
from uhfplanner.views.controls.form import Form
from uhfplanner.views.controls.presets import choose_from_shelf
from uhfplanner.views.controls.widgets import Text, button, tab_after
from uhfplanner.views.session import Session


def _starting(prefix: str) -> tuple[str, ...]:
    return tuple(name for name in PARAMETERS if name.startswith(prefix))


GROUPS = {
    "Tunnel": (
        *("width", "height", "ribs", "pillar_length", "pillar_width", "crosscut_width"),
        *(
            "belt_width",
            "belt_reflecting",
            "reflecting_fraction",
            "roughness",
            "tilt",
            "clutter",
            "clutter_loss",
        ),
    ),
    "Rock": ("rocks", "conductivity"),
    "Radios": ("radios", "frequency", "polarization", "rx_polarization", "reliability"),
    "Fixed radio": _starting("tx_"),
    "Handheld": tuple(name for name in _starting("rx_") if name != "rx_polarization"),
    "Corner and reflector": ("corner_distance", *_starting("reflector_")),
    "Polarisation change": ("conversion", "vh_ratio"),
    "Advanced": (
        "extra_margin",
        "permittivity",
        "rib_scatter",
        "corner_correction",
        "level_offset",
        "rib_correction",
        "as_printed",
    ),
}
_SHELVES: dict[presets.Shelf, tuple[str, str]] = {
    "rocks": ("Kind", "Fills in the rock's permittivity and conductivity."),
    "clutter": ("Clutter", "Fills in an assumed loss for what stands in the entry. A survey can fit it."),
    "radios": (
        "Kind",
        "Fills in typical powers, gains and sensitivities. Use your own data sheets if you can.",
    ),
}
_SAME_WIDTH = 0.005
_BOTH_ANTENNAS = Choice("Antennas", "Turns both antennas.", {"v": "Vertical", "h": "Horizontal"})
_RATIO = Number(
    "Measured V/H",
    "Far down the tunnel, the level with the handheld's antenna vertical less the level with it horizontal. "
    "It sets the coupling (eq. 46).",
    u.DECIBELS,
    (-100, 100),
    (-30, -1),
    blank="none",
)


class ScenarioForm(Form):
    """Controls for some of the scenario's parameters. Call `refresh` when the session changes."""

    def __init__(
        self, session: Session, names: Sequence[str], unused: Callable[[Scenario], set[str]] = lambda _: set()
    ) -> None:
        known: dict[str, Parameter] = {**PARAMETERS, "vh_ratio": _RATIO}
        for shelf, words in _SHELVES.items():
            known[shelf] = Choice(*words, {key: each.title for key, each in presets.shelf(shelf).items()})
        if "rx_polarization" not in names:
            known["polarization"] = _BOTH_ANTENNAS
        super().__init__(session, {name: known[name] for name in names}, self._set)
        self._unused = unused
        self._measured: tuple[float, float] | None = None  # a V/H ratio, and the coupling that it gave

    def refresh(self) -> None:
        scenario = self.session.scenario
        values: dict[str, Any] = dict(vars(scenario))
        for shelf in _SHELVES:
            if shelf in self.rows:
                values[shelf] = presets.fitting(shelf, scenario)
        values["vh_ratio"] = (
            self._measured[0] if self._measured and self._measured[1] == scenario.conversion else None
        )
        limits = {name: room_for(scenario, name) for name in POSITIONS if name in self.rows}
        self.show_values(values, limits, origins.of(self.session.project), self._unused(scenario))

    def _set(self, name: str, value: Any) -> None:
        if shelf := next((each for each in _SHELVES if each == name), None):
            choose_from_shelf(self, self.session, shelf, value)
        elif name == "polarization" and "rx_polarization" in self.rows:
            self.session.take("turn the fixed antenna", origins.turning_fixed(self.session.project, value))
        elif name != "vh_ratio":
            self.session.set_values(f"change {PARAMETERS[name].label.lower()}", **{name: value})
        elif value is not None:
            self._measured = value, coupling_for(self.session.scenario, value)
            self.session.set_values("enter a measured ratio", conversion=self._measured[1])


class Section(QWidget):
    """A heading that folds its body away. The body is built when it is first opened."""

    def __init__(self, session: Session, title: str, build: Callable[[], QWidget], unfolded: bool) -> None:
        super().__init__()
        self._build = build
        self.body: QWidget | None = None
        self.heading = QToolButton(autoRaise=True)
        self.heading.setText(title)
        self.heading.setCheckable(True)
        self.heading.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.heading.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.heading.setStyleSheet(
            f"QToolButton {{ border: none; border-top: 1px solid {session.theme.grid}; padding: 3px 0;"
            " font-weight: bold } QToolButton:focus { color: palette(highlight) }"
        )
        self.heading.setChecked(unfolded)
        self.heading.toggled.connect(self._unfold)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 2)
        self._column.setSpacing(1)
        self._column.addWidget(self.heading)
        self._unfold(unfolded)

    def _unfold(self, unfolded: bool) -> None:
        self.heading.setArrowType(Qt.ArrowType.DownArrow if unfolded else Qt.ArrowType.RightArrow)
        if unfolded and self.body is None:
            self.body = self._build()
            self._column.addWidget(self.body)
            tab_after(self.heading, self.body)
        if self.body:
            self.body.setVisible(unfolded)


class Panel(QScrollArea):
    def __init__(self, session: Session, unused: Callable[[Scenario], set[str]]) -> None:
        super().__init__(widgetResizable=True)
        self._session, self._unused = session, unused
        self.sections: dict[str, Section] = {}
        self._forms: list[ScenarioForm] = []
        self._summary: Text | None = None
        self._follow: QPushButton | None = None
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setWidget(content := QWidget())
        self._column = QVBoxLayout(content)
        self._column.setContentsMargins(8, 0, 6, 4)
        self._column.setSpacing(0)
        self._column.addStretch(1)

    def add(self, title: str, build: Callable[[], QWidget], unfolded: bool = True) -> Section:
        section = self.sections[title] = Section(self._session, title, build, unfolded)
        self._column.insertWidget(self._column.count() - 1, section)
        return section

    def add_groups(self, unfolded: Sequence[str], folded: Collection[str]) -> None:
        for title in (*unfolded, *folded):
            self.add(title, partial(self._group, title), title in unfolded)

    def refresh(self) -> None:
        for form in self._forms:
            form.refresh()
        if self._summary:
            guide = tunnel.entry_guide(self._session.scenario)
            width = u.LENGTH.write(float(guide.width), self._session.system, 3)
            self._summary.setText(
                f"So {width} is clear, and {100 * guide.reflecting_fraction:.0f} % of the rib reflects."
            )
        if self._follow:
            plan, own = self._session.project.plan, self._session.scenario.width
            drawn = plan.workings.room_width if plan else 0.0
            self._follow.setVisible(bool(drawn) and abs(drawn / own - 1) > _SAME_WIDTH)
            self._follow.setText(
                f"Use the plan's rooms, {u.LENGTH.write(drawn, self._session.system, 3)} wide"
            )

    def _follow_plan(self) -> None:
        self._session.take("use the plan's rooms", origins.on_plan(self._session.project))

    def _group(self, title: str) -> QWidget:
        form = ScenarioForm(self._session, GROUPS[title], self._unused)
        self._forms.append(form)
        if title == "Tunnel" and "width" not in self._unused(self._session.scenario):
            self._summary = Text(self._session.theme, colour="faint")
            form.add_footnote(self._summary)
            self._follow = button("", self._follow_plan, "Takes the plan's usual width and pillars.")
            form.add_footnote(self._follow)
        self.refresh()
        return form
