"""The Alternatives view: the layouts that a project keeps, and a map of how two of them differ."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache

from PySide6.QtWidgets import QLabel, QVBoxLayout

from uhfplanner.files import tables
from uhfplanner.mine import comparison, doubts, shading
from uhfplanner.mine.comparison import Score
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.editing import alternatives
from uhfplanner.mine.editing.alternatives import ON_THE_PLAN
from uhfplanner.mine.plan import AnyMark, Damage, Installed, Plan, Radio, Reflector
from uhfplanner.model import validity
from uhfplanner.views.alternatives.scores import Scores
from uhfplanner.views.alternatives.shelf import Shelf
from uhfplanner.views.controls.panel import Panel
from uhfplanner.views.controls.table import Table
from uhfplanner.views.controls.widgets import Combo, button, tooltip
from uhfplanner.views.mine import picking
from uhfplanner.views.mine.exports import PICTURE
from uhfplanner.views.mine.map_page import MapPage
from uhfplanner.views.mine.picture import Overlay
from uhfplanner.views.mine.selecting import Select
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.mine.tools import Put
from uhfplanner.views.page import Options
from uhfplanner.views.session import Session

_NONE_KEPT = (
    "Keep a layout, to compare others with it.",
    "Choose Keep this layout, on the left. Then change the plan, or choose Start another.",
)
_JUST_KEPT = "Move, add or delete devices to see what that changes, or choose Start another."


class AlternativesPage(MapPage):
    """The map has the devices of the `second` layout. An empty name stands for the plan's own."""

    defaults = {"first": "", "second": ""}
    folded = ("Radios", "Tunnel", "Rock", "Fixed radio", "Handheld", "Advanced")

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self.shelf, self.scores, self.table = Shelf(session), Scores(session, self), Table(session.theme)
        self.shelf.renamed.connect(self._follow_name)
        self.scores.changed.connect(self.refresh)
        self.second = self._add_chooser("second", "Compare", "The map shows this one's devices.")
        self.first = self._add_chooser("first", "with", "Where this one's devices differ, they are faint.")
        self._resume = button("Carry on", self.scores.retry, "Works out the layouts that were cancelled.")
        self.tools.addWidget(self._resume)
        self.add_tools(
            Select(self, "Faint devices are the other layout's. Drag the plan's own."),
            Put(self, Radio, "Click where the radio goes. It is added to the plan's own layout."),
            Put(self, Reflector, "Click near an intersection. It is added to the plan's own layout."),
        )
        self.body.removeWidget(self.canvas)
        self.body.insertLayout(1, column := QVBoxLayout(), 3)
        column.addWidget(self.canvas, 1)
        column.addWidget(self.table)
        self.detail.setMinimumHeight(2 * self.detail.fontMetrics().lineSpacing())  # so the map holds still
        self.table.setAccessibleName("Layouts")
        self.table.currentCellChanged.connect(self._picked_row)
        self.selection_changed.connect(self._show_what_is_picked)
        self._plans: dict[str, Plan] = {}
        self._made_from: Plan | None = None
        self._rows: list[list[str]] = []
        self._difference = lru_cache(1)(_difference)

    @property
    def busy(self) -> bool:
        return super().busy or self.scores.runner.busy

    def add_sections(self, panel: Panel) -> None:
        panel.add("Layouts", lambda: self.shelf)
        super().add_sections(panel)

    def shown_plan(self) -> Plan:
        return self._plans[self._pair[1]]

    def shows(self, mark: AnyMark) -> bool:
        return not (isinstance(mark, Damage) or (isinstance(mark, Installed) and self._pair[1]))

    def draw(self) -> None:
        self._take_stock()
        self.special, self._rows = None, []
        super().draw()
        self.shelf.refresh()
        for combo, name in zip((self.first, self.second), self._pair, strict=True):
            combo.show_choice(name)
            combo.setEnabled(len(self._plans) > 1)
        self.table.setVisible(bool(self.coverage) and len(self._plans) > 1)
        self._resume.setVisible(self.scores.cancelled)

    def tell(self, coverage: Coverage) -> None:
        (first, second), plans, cautions = self._pair, self._plans, self.map_cautions(coverage)
        if len(plans) == 1:
            self.say(*_NONE_KEPT, cautions)
            return
        if not (coverage.draft or self.session.holding or self.live.runner.busy):
            self.scores.ask([plans[each] for each in (second, first, *plans)])
        found = {name: self.scores.of(plan) for name, plan in plans.items()}
        self._list(found)
        one, other, names = found[first], found[second], (first or ON_THE_PLAN, second or ON_THE_PLAN)
        current = coverage.plan.workings is self.plan.workings and coverage.scenario == self.session.scenario
        if isinstance(one, Score) and current and (self.session.holding or coverage.plan == plans[second]):
            self.special = self._difference(names, one, coverage)
        if plans[first] == plans[second]:
            self.special = None
            same = f"“{names[0]}” and “{names[1]}” are the same layout."
            self.say(same, "Choose another to compare." if len(plans) > 2 else _JUST_KEPT, cautions)
        elif isinstance(one, str) or isinstance(other, str):
            name, reason = (names[0], one) if isinstance(one, str) else (names[1], other)
            self.say(f"“{name}” has not been worked out.", str(reason), cautions)
        elif one and other and self.special:
            detail = comparison.detail(names[1], coverage.layout, one, other, self.session.system)
            cautions += [f"“{names[0]}”: {each}" for each in one.cautions if each not in cautions]
            self.say(comparison.sentence(names, one, other), detail, cautions)
        else:
            self.say("Comparing the layouts…", " ", cautions)

    def overlays(self, coverage: Coverage) -> Sequence[Overlay]:
        shown = alternatives.installed(coverage.plan.marks)
        others = alternatives.installed(self._plans[self._pair[0]].marks)
        faint = [each for each in others if each.on and each not in shown]

        def paint(pen: Pen) -> None:
            for mark in faint:
                if mark.form == "point":
                    pen.mark(mark, working=False)
                else:
                    pen.line(picking.line_of(self, mark), "faint", 2, "dot")

        return [paint]

    def exports(self) -> dict[str, Callable[[], object]]:
        """A table or a drawing of a kept layout's coverage could pass for what is installed."""
        if not (entries := super().exports()):
            return {}
        rows = {"Layouts compared (CSV)…": self._export_rows} if self._rows else {}
        return {**rows, PICTURE: entries[PICTURE]}

    @property
    def _pair(self) -> tuple[str, str]:
        """With no choice made, the plan's own is compared with the last kept that differs from it."""
        first, second = (str(self.options[each]) for each in ("first", "second"))
        plans = self._plans
        second = second if second in plans else ""
        if first not in (others := [name for name in reversed(plans) if name != second]):
            differing = [name for name in others if plans[name] != plans[second]]
            first = (differing or others or [""])[0]
        return first, second

    def _add_chooser(self, option: str, caption: str, help: str) -> Combo:
        combo = Combo({}).squeezed()
        combo.setAccessibleName(caption)
        combo.setToolTip(tooltip(help))
        combo.chosen.connect(lambda name: self._choose(option, name))
        self.tools.addWidget(QLabel(caption))
        self.tools.addWidget(combo, 1)
        return combo

    def _choose(self, option: str, name: str) -> None:
        """Choosing what the other box has swaps the two."""
        pair, other = dict(zip(self.defaults, self._pair, strict=True)), ({*self.defaults} - {option}).pop()
        self.options |= {option: name, other: pair[option] if pair[other] == name else pair[other]}
        self.select(None)
        self.refresh()

    def _take_stock(self) -> None:
        """Layouts are compared whole, whatever damage is on the plan."""
        if (plan := self.session.project.plan) is self._made_from:
            return
        names, self._made_from, self._plans = list(self._plans), plan, {}
        if plan:
            laid = {each.name: alternatives.laid_out(plan, each.name) for each in plan.alternatives}
            self._plans = {name: _bare(each) for name, each in {"": plan, **laid}.items()}
        if names != list(self._plans):
            for combo in (self.first, self.second):
                combo.offer({name: name or ON_THE_PLAN for name in self._plans})

    def _list(self, found: dict[str, Score | str | None]) -> None:
        waiting = [""] * (len(comparison.HEADER) - 2)
        self._rows = [
            comparison.row(name or ON_THE_PLAN, each)
            if isinstance(each, Score)
            else [name or ON_THE_PLAN, *waiting, each or "Working it out…"]
            for name, each in found.items()
        ]
        self.table.show_rows(comparison.HEADER, self._rows)

    def _picked_row(self, row: int) -> None:
        if row >= 0:
            name = list(self._plans)[row]
            if name:
                self.shelf.pick(name)
            if name not in self._pair:
                self._choose("first", name)

    def _show_what_is_picked(self) -> None:
        if self._pair[1] and alternatives.installed(self.picked):
            first, second = self._pair
            self.options |= {"first": first or second, "second": ""}
            self.refresh()

    def _follow_name(self, old: str, new: str) -> None:
        self.options |= {option: new for option, name in self.options.items() if name == old}

    def _export_rows(self) -> None:
        scores = [each for each in map(self.scores.of, self._plans.values()) if isinstance(each, Score)]
        notes = [*doubts.in_full(self.plan), *comparison.price_caution(scores)]
        notes.append(f"Predicted by UHF Planner ({validity.standing(self.session.scenario)}).")
        rows = [*self._rows, *([each] for each in notes)]
        self.export_table("layouts", tables.to_csv_file(comparison.HEADER, rows))


def _bare(plan: Plan) -> Plan:
    """With its equipment first, so that two that are alike are equal."""
    marks = sorted(plan.undamaged().marks, key=lambda mark: not isinstance(mark, Installed))
    return replace(plan, marks=tuple(marks), alternatives=())


def _difference(names: tuple[str, str], first: Score, second: Coverage) -> shading.Shading:
    return comparison.difference(names, first.covered, second.covered)
