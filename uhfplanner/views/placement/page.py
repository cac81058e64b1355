"""The Layout view: whether the goal is met, and what to add so that it is."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout

from uhfplanner.files import installation, tables
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.placement import Proposal, Verdict, shades, words
from uhfplanner.mine.plan import Area, Barred, Place, Plan, Radio, Route
from uhfplanner.model.scenario import Scenario
from uhfplanner.views.controls.panel import Panel
from uhfplanner.views.controls.table import Table
from uhfplanner.views.controls.widgets import button
from uhfplanner.views.mine.map_page import MapPage
from uhfplanner.views.mine.picture import Overlay
from uhfplanner.views.mine.selecting import Select
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.mine.tools import Put
from uhfplanner.views.page import Options
from uhfplanner.views.placement.goal import GoalForm
from uhfplanner.views.placement.judge import Judge
from uhfplanner.views.placement.suggester import Suggester
from uhfplanner.views.session import Session

_OF_A_SUGGESTION = ("choices", "cost")
_SHOWS = {"choices": "Choices", "routes": "Routes", "cost": "Cost", "list": "Installation list"}
_NO_RADIO = (
    "Place the base radio to start from.",
    "Choose Radio on the left of the map, and click where it goes.",
)
_UNMARKED = (
    "Nothing is marked, so the target is for the whole mine. Mark routes, areas or places to narrow it."
)
_MARKED = "Each route and area must reach the target, and each place must have talk."
_PREVIEW = "Nothing is added until you accept it."


class LayoutPage(MapPage):
    defaults = {"show": "routes"}
    folded = ("Radios", "Corner and reflector", "Tunnel", "Rock", "Fixed radio", "Handheld", "Advanced")

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self.suggester, self.table, self.goal = Suggester(session), Table(session.theme), GoalForm(session)
        self._shows = self.add_choice("show", _SHOWS, "What is shown beside the map.")
        self.tools.addWidget(self.suggester)
        self.add_tools(
            Select(self, "Drag a mark to move it. The tools on the left mark what must be covered."),
            Put(self, Route, "Click both ends of an escapeway. It avoids stoppings. Drag it to steer it."),
            Put(self, Area, "Click round what must be covered; double-click or Enter ends it."),
            Put(self, Place, "Click a refuge chamber or other spot that must have talk."),
            Put(
                self,
                Barred,
                "Click round a part with no power, or where nothing may go; Enter ends it.",
                "Barred",
            ),
            Put(self, Radio, "Click where the radio goes. The first is the base; the rest are repeaters."),
        )
        self.chart = self.add_chart(
            "coverage against cost", lambda *_: self.suggester.figure(), pinnable=False
        )
        self._save = button("Save…", self._export_list, "Writes the list as CSV, for a spreadsheet.")
        self._lay_out()
        self._judge = Judge(session, self)
        self._judge.changed.connect(self.refresh)
        self._pointed: tuple[Sequence[float], str] | None = None  # what the picked row stands for
        self.table.currentCellChanged.connect(self._pick_row)
        self.suggester.changed.connect(self.refresh)
        self.suggester.proposed.connect(self._show_proposal)

    def _lay_out(self) -> None:
        column, above = QVBoxLayout(), QHBoxLayout()
        self.body.removeWidget(self.canvas)
        self.body.insertLayout(1, column, 3)
        above.addWidget(self.canvas, 2)
        above.addWidget(self.chart, 1)
        column.addLayout(above, 1)
        column.addWidget(self.table)
        toolbox = self.toolbox.layout()
        assert toolbox
        toolbox.addWidget(self._save)
        for widget in (self.chart, self.table, self._save):
            widget.hide()

    @property
    def busy(self) -> bool:
        return super().busy or self.suggester.runner.busy or self._judge.runner.busy

    def add_sections(self, panel: Panel) -> None:
        panel.add("Goal", lambda: self.goal)
        super().add_sections(panel)

    def unused(self, scenario: Scenario) -> set[str]:
        plan = self.session.project.plan
        follows_clearance = plan is not None and plan.goal.clearance is not None
        return super().unused(scenario) | ({"reflector_elevation"} if follows_clearance else set())

    def shown_plan(self) -> Plan:
        return self.plan.adding(*self.suggester.devices)

    def refresh(self) -> None:
        self.suggester.refresh()  # even while another view is on show
        super().refresh()

    def draw(self) -> None:
        offering = self.suggester.offering
        for name in _OF_A_SUGGESTION:
            self._shows.buttons[name].setVisible(offering)
        if self.options["show"] in _OF_A_SUGGESTION and not offering:
            self.options["show"] = "routes"
            self._shows.show_choice("routes")
        show = self.options["show"]
        self.special = self._pointed = None
        super().draw()
        self.goal.refresh()
        told = bool(self.coverage and self.coverage.servers)
        if show == "choices":
            self._list_choices()
        self.chart.setVisible(show == "cost")
        self.table.setVisible(told and show != "cost")
        self.table.setAccessibleName(_SHOWS[str(show)])
        self._save.setVisible(told and show == "list")
        self.tools.setStretchFactor(self.suggester, offering)
        if offering and isinstance(self.canvas.tool, Select):
            self.hint.hide()

    def tell(self, coverage: Coverage) -> None:
        if not coverage.servers:
            self.say(*_NO_RADIO, [])
            return
        verdicts, headline, proviso = self._judge.of(coverage)
        detail = proviso or (_MARKED if verdicts[0].mark else _UNMARKED)
        cautions = self.map_cautions(coverage)
        if shown := self._proposal_in(coverage):
            (proposal, steps), met = shown, headline
            headline = words.offer(proposal, self.session.system, steps)
            detail = f"{met} {proviso or _PREVIEW * bool(steps)}"
            cautions = [*proposal.cautions, *cautions]
            if proposal.unmet and steps == len(proposal.steps):
                headline, detail = met, f"{headline} The map shows what is left, and why."
                cautions = [*words.unmet_sentences(proposal, self.session.system), *cautions]
                self.special = shades.unmet(proposal)
        elif self.suggester.runner.busy:
            detail = "Looking for the cheapest layout…"
        if self.options["show"] == "list":
            self._list_devices(coverage)
            detail += " X and Y are in the drawing's own units."
        elif self.options["show"] == "routes":
            self._list_verdicts(coverage, verdicts)
        self.say(headline, detail, cautions)

    def overlays(self, coverage: Coverage) -> Sequence[Overlay]:
        return [self._paint]

    def exports(self) -> dict[str, Callable[[], object]]:
        entries = super().exports()
        if not self.chart.isVisible():
            entries = {text: export for text, export in entries.items() if self.chart.name not in text}
        if not (entries and self.coverage and self.coverage.servers):
            return entries
        if self.suggester.offering:  # a map or table of it could pass for what is installed
            own = {text: export for text, export in entries.items() if self.chart.name in text}
            return {"Proposed installation list (CSV)…": self._export_list, **own}
        return {
            "Installation list (CSV)…": self._export_list,
            "Routes (CSV)…": self._export_routes,
            **entries,
        }

    def _show_proposal(self) -> None:
        self.use("Select")
        self.set_option("show", "choices" if self.suggester.offering else "routes")
        self.refresh()

    def _proposal_in(self, coverage: Coverage) -> tuple[Proposal, int] | None:
        """The proposal, and how many of its steps, that this is the coverage of. The map lags behind."""
        if not (comparison := self.suggester.comparison):
            return None
        for proposal in (self.suggester.proposal, *(each.proposal for each in comparison.offers)):
            if proposal and coverage.scenario == proposal.coverage.scenario:
                for steps in range(len(proposal.steps), -1, -1):
                    if coverage.plan == proposal.plan(steps):
                        return proposal, steps
        return None

    def _list_choices(self) -> None:
        comparison = self.suggester.comparison
        assert comparison
        proposals = [each.proposal for each in comparison.offers]
        short = [row for row, each in enumerate(proposals) if each and not each.target_met]
        self.table.show_rows(words.OFFER_HEADER, words.offer_rows(comparison, self.session.system), short)
        self.table.blockSignals(True)
        for row in (row for row, each in enumerate(proposals) if not each):
            for item in filter(None, (self.table.item(row, each) for each in range(len(words.OFFER_HEADER)))):
                item.setFlags(Qt.ItemFlag.NoItemFlags)
        self.table.setCurrentCell(proposals.index(self.suggester.proposal), 0)
        self.table.blockSignals(False)

    def _pick_row(self, row: int) -> None:
        if self.options["show"] == "choices" and (comparison := self.suggester.comparison) and row >= 0:
            proposal = comparison.offers[row].proposal
            if proposal and proposal is not self.suggester.proposal:
                self.suggester.pick(proposal)
        self.refresh()

    def _list_verdicts(self, coverage: Coverage, verdicts: Sequence[Verdict]) -> None:
        rows = words.verdict_rows(coverage.plan, verdicts, self.session.system)
        self.table.show_rows(
            words.VERDICT_HEADER, rows, [row for row, each in enumerate(verdicts) if not each.met]
        )
        if (row := self.table.currentRow()) >= 0 and (at := verdicts[row].weakest_at):
            self._pointed = at, f"Weakest: {words.weakest(verdicts[row])}"

    def _list_devices(self, coverage: Coverage) -> None:
        items, system = self._items(), self.session.system
        header = installation.header(items, system)
        total = ["Total", *[""] * (len(header) - 2), words.money(sum(item.cost or 0 for item in items))]
        self.table.show_rows(header, [*installation.text_rows(items, system), total])
        if 0 <= (row := self.table.currentRow()) < len(items):
            self._pointed = (
                coverage.plan.workings.frame.to_local((items[row].x, items[row].y)).tolist(),
                items[row].name,
            )

    def _items(self) -> list[installation.Item]:
        """What the proposal adds; or, with none, all that is on the plan."""
        assert self.coverage
        return installation.items(self.coverage, self.suggester.devices if self.suggester.offering else None)

    def _paint(self, pen: Pen) -> None:
        for device in self.suggester.devices:
            pen.dots(device.at, [pen.theme.orange], 1.55 * pen.size / pen.theme.scale)
        if self._pointed:
            pen.ring(self._pointed[0], "alarm")
            pen.label(*self._pointed)

    def _export_list(self) -> None:
        name = "proposed " * self.suggester.offering + "installation list"
        self.export_table(name, installation.to_csv_file(self._items(), self.session.system))

    def _export_routes(self) -> None:
        assert self.coverage
        rows = words.verdict_rows(self.plan, self._judge.of(self.coverage).verdicts, self.session.system)
        self.export_table("routes", tables.to_csv_file(words.VERDICT_HEADER, rows))
