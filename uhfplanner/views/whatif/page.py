"""The What if view: what a failed device, a cut cable or a roof fall would cost."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtWidgets import QVBoxLayout

from uhfplanner.files import tables
from uhfplanner.mine.coverage import Coverage, cover
from uhfplanner.mine.damage import faults
from uhfplanner.mine.feeder import words as feeder_words
from uhfplanner.mine.plan import Cut, Damage, Fall, Plan, Point
from uhfplanner.mine.whatif import Failure, Loss, failures, loss_of, words, worst
from uhfplanner.progress import Progress
from uhfplanner.views.controls.table import Table
from uhfplanner.views.controls.widgets import button
from uhfplanner.views.feeder.tools import PutOnCable
from uhfplanner.views.mine.map_page import MapPage
from uhfplanner.views.mine.picture import Overlay
from uhfplanner.views.mine.selecting import Select
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.mine.tools import Put
from uhfplanner.views.page import Options
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session
from uhfplanner.views.whatif.tools import Fail

_SHOWS = {"failures": "Each single failure", "damage": "Your own damage"}
_NOTHING = "There is nothing to fail yet.", "Place a radio, or lay a leaky feeder."
_NO_DAMAGE = "Nothing is damaged.", "Choose Fail, Cut or Roof fall on the left of the map, and click there."


@dataclass(frozen=True, eq=False)
class _Whole:
    """The mine with no damage."""

    coverage: Coverage
    failures: tuple[Failure, ...] | None  # if they were asked for


class WhatIfPage(MapPage):
    defaults = {"show": "failures"}
    folded = ("Radios", "Tunnel", "Rock", "Fixed radio", "Handheld", "Advanced")
    invitation = "Pick a failure."

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self.add_choice("show", _SHOWS, "One thing at a time; or all that you have failed, cut and drawn.")
        self._clear = button(
            "Clear damage", self._clear_damage, "Takes every failure, cut and fall off the plan."
        )
        self.tools.addWidget(self._clear)
        self.add_tools(
            Select(self, "Pick a row to see it on the map. The tools on the left do damage of your own."),
            Fail(self),
            PutOnCable(self, Cut, "Click where the leaky feeder is cut."),
            Put(
                self,
                Fall,
                "Click round the fall, across the passages it closes; double-click or Enter ends it.",
            ),
        )
        self.table = Table(session.theme)
        self.table.currentCellChanged.connect(lambda: self.refresh())
        self.body.removeWidget(self.canvas)
        self.body.insertLayout(1, column := QVBoxLayout(), 3)
        column.addWidget(self.canvas, 1)
        column.addWidget(self.table)
        self._runner = Runner(session, self)
        self._runner.cancelled.connect(lambda: self.set_option("show", "damage"))
        self._asked: object = None
        self._found: _Whole | None = None
        self._compared = lru_cache(1)(loss_of)
        self._shading = lru_cache(1)(words.shaded)
        self._loss: Loss | None = None
        self._pointed: Point | None = None
        self._damage_seen = 0

    @property
    def busy(self) -> bool:
        return super().busy or self._runner.busy

    @property
    def _whole(self) -> _Whole | None:
        """If it is up to date."""
        found, now = self._found, (self.session.scenario, self.plan.undamaged())
        return found if found and (found.coverage.scenario, found.coverage.plan) == now else None

    @property
    def _failures(self) -> tuple[Failure, ...]:
        return ((whole := self._whole) and whole.failures) or ()

    @property
    def _picked(self) -> Failure | None:
        found, row = self._failures, self.table.currentRow()
        return found[row] if 0 <= row < len(found) else None

    def shown_plan(self) -> Plan:
        if self.options["show"] == "damage":
            return self.plan
        picked = self._picked
        return self.plan.undamaged().adding(*[picked.damage] if picked else [])

    def draw(self) -> None:
        plan = self.session.project.plan
        damage = len(plan.active(Damage)) if plan else 0
        if damage > self._damage_seen and not self.presenting:
            self.options["show"] = "damage"
            self.controls["show"].show_choice("damage")  # type: ignore[union-attr]
        self._damage_seen, self.special, self._loss, self._pointed = damage, None, None, None
        if plan and self.options["show"] == "failures":
            self._list_failures()
        super().draw()
        self._clear.setVisible(bool(plan and len(plan.marks) > len(plan.undamaged().marks)))
        listing = self._failures if plan and self.options["show"] == "failures" else self._loss
        self.table.setVisible(bool(listing and self.table.rowCount()))
        self.table.setAccessibleName(_SHOWS[str(self.options["show"])])

    def _list_failures(self) -> None:
        """The worst but a base's is picked to begin with."""
        found = self._failures
        self.table.show_rows(words.FAILURE_HEADER, words.failure_rows(found, self.session.system))
        if self.table.currentRow() < 0 and (first := worst(found)):
            self.table.blockSignals(True)
            self.table.setCurrentCell(found.index(first), 0)
            self.table.blockSignals(False)

    def tell(self, coverage: Coverage) -> None:
        system, single = self.session.system, self.options["show"] == "failures"
        if not coverage.draft:
            self._ask(single)
        whole, picked = self._whole, self._picked if single else None
        # What the damage does is the answer here, and no caution.
        cautions = [*faults(coverage.plan, coverage.layout), *feeder_words.cautions(coverage.circuit)]
        if whole:
            superseded = set(feeder_words.cautions(whole.coverage.circuit))
            cautions += [each for each in self.map_cautions(whole.coverage) if each not in superseded]
        if whole and not whole.coverage.servers:
            self.say(*_NOTHING, cautions)
        elif not (single or self.plan.active(Damage)):
            self.say(*_NO_DAMAGE, cautions)
        elif coverage.draft or not whole or coverage.plan != self.shown_plan() or (single and not picked):
            self.say("Working out what is lost…", " ", cautions)
        else:
            loss = self._loss = self._compared(whole.coverage, coverage)
            self.special = self._shading(coverage, loss)
            headline = words.failure_sentence(picked, system) if picked else words.sentence(loss, system)
            self.say(headline, words.detail(loss, system) or " ", cautions)
            if not single:
                self._list_lost(loss)

    def _list_lost(self, loss: Loss) -> None:
        rows = words.loss_rows(self.plan, loss, self.session.system)
        self.table.show_rows(words.LOSS_HEADER, [row for _, row in rows], range(len(loss.places)))
        if (row := self.table.currentRow()) >= 0:
            self._pointed = rows[row][0]

    def _ask(self, single: bool) -> None:
        """Once the map is there, so that the two share their signals."""
        scenario, plan, whole = self.session.scenario, self.plan.undamaged(), self._whole
        if (scenario, plan, single) == self._asked or (whole and whole.failures is not None):
            return
        self._asked = scenario, plan, single

        def work(progress: Progress) -> _Whole:
            coverage = cover(scenario, plan, progress)
            return _Whole(coverage, failures(coverage, progress) if single else None)

        self._runner.start(work, self._keep)

    def _keep(self, whole: _Whole) -> None:
        self._found = whole
        self.refresh()

    def overlays(self, coverage: Coverage) -> Sequence[Overlay]:
        return [self._paint]

    def _paint(self, pen: Pen) -> None:
        for place in self._loss.places if self._loss else ():
            pen.ring(place.at, "alarm")
        if self._pointed:
            pen.ring(self._pointed)

    def exports(self) -> dict[str, Callable[[], object]]:
        if not ((entries := super().exports()) and (loss := self._loss)):
            return entries
        system = self.session.system
        lost = [row for _, row in words.loss_rows(self.plan, loss, system)]
        own = {"What is lost (CSV)…": lambda: self._export("what is lost", words.LOSS_HEADER, lost)}
        if rows := words.failure_rows(self._failures, system):
            own["Each single failure (CSV)…"] = lambda: self._export("failures", words.FAILURE_HEADER, rows)
        return {**own, **entries}

    def _export(self, name: str, header: Sequence[str], rows: list[list[str]]) -> None:
        self.export_table(name, tables.to_csv_file(header, rows))

    def _clear_damage(self) -> None:
        self.select(None)
        self.edit_plan("clear the damage", self.plan.undamaged())
