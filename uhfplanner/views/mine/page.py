"""The Mine view: where the crew can talk, on the mine's own plan."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.errors import InputError
from uhfplanner.mine import shading
from uhfplanner.mine.coverage import (
    SILENT_DB,
    Coverage,
    Handheld,
    SignalRoute,
    between_handhelds,
    calling_from,
    cover,
    route_to,
    where_to_survey,
)
from uhfplanner.mine.plan import Belt, Plan, Point, Radio, Reflector, Region, Stopping, Vehicle
from uhfplanner.model.link import budget
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.units import LENGTH, read_coordinates
from uhfplanner.progress import Progress
from uhfplanner.survey.readings import Survey
from uhfplanner.views.charts.figure import Curve, Figure, Rule, Span
from uhfplanner.views.charts.levels import Levels, distance_axis
from uhfplanner.views.controls.panel import Panel
from uhfplanner.views.mine.calling import Calling
from uhfplanner.views.mine.drafting import LineOfStoppings
from uhfplanner.views.mine.map_page import MapPage
from uhfplanner.views.mine.mending import mending_tools
from uhfplanner.views.mine.picture import Overlay
from uhfplanner.views.mine.selecting import Select
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.mine.tools import Put
from uhfplanner.views.page import Options
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session

_MOST_READINGS = 2000  # that are drawn
_MOST_TURNS = 8  # that are labelled, the dearest first


@dataclass(frozen=True, eq=False)
class _Extras:
    """What is worked out once the map is there, so that the map need not wait for it."""

    coverage: Coverage
    spot: Point | None
    route: SignalRoute | None = None
    bare_share: float | None = None  # covered with no reflectors
    reflected_share: float | None = None  # that a handheld would reach with them


class MinePage(MapPage):
    defaults = {"colour": "talk", "reflectors": True}
    unfolded = ("Radios", "Tunnel")
    folded = ("Rock", "Fixed radio", "Handheld", "Polarisation change", "Advanced")

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self._calling = Calling(self)
        self.add_choice(
            "colour", shading.MEASURES, "Marginal: a radio may work there, but without the margin."
        )
        self.add_switch("reflectors", "Reflectors", "Untick to see the mine with every reflector taken down.")
        self.add_tools(
            Select(
                self,
                "Drag a device to move it, or its arrow to aim it. Click a passage to see the signal's way.",
            ),
            Put(self, Radio, "Click where the radio goes. The first is the base; the rest are repeaters."),
            Put(self, Reflector, "Click near an intersection. The reflector aims itself."),
            Put(self, Stopping, "Click the passage that a stopping or door closes."),
            LineOfStoppings(self),
            Put(self, Belt, "Click both ends of a belt or other clutter. It follows the passages."),
            Put(self, Vehicle, "Click where a vehicle is parked, to see its shadow."),
            Put(self, Region, "Click round a part with its own roof, rock or clutter; double-click ends it."),
            self._calling,
        )
        self.add_tools(*mending_tools(self), caption="Mend the plan")
        self.chart = self.add_chart("signal along the route", self._route_figure, pinnable=False)
        self.chart.hide()
        self.body.addWidget(self.chart, 2)
        self._spot: Point | None = None
        self._extras: _Extras | None = None
        self._asked_extras: object = None
        self._survey_spots, self._to_survey = lru_cache(1)(where_to_survey), list[Point]()
        self._runner = Runner(session, self, quiet=True)
        with suppress(InputError):  # only a briefing's step can have one
            east, north = read_coordinates(str((options or {}).get("handheld")))
            self._calling.spot = east, north
            self.use(self._calling.title)

    @property
    def busy(self) -> bool:
        return super().busy or self._runner.busy

    @property
    def route(self) -> SignalRoute | None:
        extras, coverage = self._extras, self.coverage
        return (
            extras.route
            if extras and coverage and self._spot and extras.coverage.layout is coverage.layout
            else None
        )

    def add_sections(self, panel: Panel) -> None:
        panel.add("Plan", self.sources.section)
        super().add_sections(panel)

    def open_file(self, path: Path) -> None:
        self.sources.import_drawing(path)

    def use(self, title: str) -> None:
        super().use(title)
        if self._calling.spot and title != self._calling.title:
            self._calling.spot = None
            self.refresh()

    def captured(self) -> Options:
        spot = self._calling.spot
        return super().captured() | ({"handheld": "{:.2f},{:.2f}".format(*spot)} if spot else {})

    def shown_scenario(self) -> Scenario:
        return between_handhelds(self.session.scenario) if self._calling.spot else self.session.scenario

    def shown_plan(self) -> Plan:
        if self._calling.spot:
            return calling_from(self._calling.spot, self.plan)
        return self.plan if self.options["reflectors"] else self.plan.switched_off(Reflector)

    def clicked(self, point: Point) -> None:
        """A crew is not shown the signal's way, which might be taken for a way to walk."""
        inside = self.coverage and self.coverage.layout.inside(point)[0]
        self._spot = point if inside and not self.presenting else None
        self.refresh()

    def dismiss(self) -> None:
        self._spot = None
        self.refresh()

    def draw(self) -> None:
        super().draw()
        self.chart.setVisible(self.route is not None)
        self.sources.refresh()

    def tell(self, coverage: Coverage) -> None:
        self._ask_extras(coverage)
        extras = self._extras
        detail = shading.detail(
            coverage, extras.bare_share if extras and extras.coverage is coverage else None
        )
        self._to_survey = []
        if self.options["colour"] == "uncertainty" and not coverage.draft:
            self._to_survey = self._survey_spots(coverage)
            detail = shading.survey_advice(coverage, self._to_survey) or detail
        if not self.options["reflectors"]:
            detail += " Every reflector is off."
        if _calls(coverage):
            reflected = extras.reflected_share if extras and extras.coverage is coverage else None
            detail = shading.who_hears(coverage, self.session.system, reflected)
        if not coverage.servers:
            detail = "Choose Radio on the left of the map, and click where it goes."
        self.say(shading.sentence(coverage), detail, self.map_cautions(coverage))

    def overlays(self, coverage: Coverage) -> Sequence[Overlay]:
        return [self._paint_readings, self._paint_route, self._paint_survey_spots]

    def _ask_extras(self, coverage: Coverage) -> None:
        spot, settled = self._spot, not self.session.holding
        if (coverage, spot, settled) == self._asked_extras:
            return
        self._asked_extras = coverage, spot, settled
        if not spot and (coverage.draft or not settled):
            self._runner.stop()  # there is nothing to add, and a drag need not wait for another repaint
            return
        plan = self.plan

        def work(progress: Progress) -> _Extras:
            if _calls(coverage):
                up = calling_from(coverage.plan.active(Handheld)[0].at, plan, reflectors=True)
                wanted = settled and not coverage.draft and up.active(Reflector)
                share = cover(coverage.scenario, up, progress).covered_fraction if wanted else None
                return _Extras(coverage, spot, reflected_share=share)
            compare = settled and not coverage.draft and coverage.plan.active(Reflector)
            bare = (
                cover(coverage.scenario, coverage.plan.switched_off(Reflector), progress).covered_fraction
                if compare
                else None
            )
            try:
                return _Extras(coverage, spot, route_to(coverage, spot) if spot else None, bare)
            except InputError as error:
                self.session.told.emit(str(error))
                return _Extras(coverage, spot, None, bare)

        self._runner.start(work, self._keep_extras, patient=not settled)

    def _keep_extras(self, extras: _Extras) -> None:
        self._extras = extras
        self.refresh()

    def _paint_route(self, pen: Pen) -> None:
        if route := self.route:
            pen.line(route.points, "ink", 2.5)
            pen.dots(route.points[-1], [pen.theme.orange], 5)

    def _paint_survey_spots(self, pen: Pen) -> None:
        for number, spot in enumerate(self._to_survey, 1):
            pen.ring(spot, "blue")
            pen.label(spot, f"Survey {number}")

    def _paint_readings(self, pen: Pen) -> None:
        """Each in the colour that the map would have, were it right."""
        survey, picture, frame = self.session.project.survey, self.canvas.picture, self.plan.workings.frame
        if not (survey and survey.x and picture and picture.shading and picture.shading.sort):
            return
        drawn, levels = _on_plan(survey, frame.metres_per_unit)
        above = budget(self.session.scenario).signal_above_gain_db * (survey.measure == "signal")
        points, gains = frame.to_local(drawn), np.nan_to_num(levels - above, nan=SILENT_DB)
        if self.coverage and not _calls(self.coverage):
            pen.dots(points, picture.shading.colours(self.coverage, points, gains))

    def _route_figure(self, scenario: Scenario, span: Span | None) -> Figure:
        route, system = self.route, self.session.system
        assert route
        levels, unit = Levels(route.server.budget), LENGTH.unit(system)
        turns = sorted(route.turns, key=lambda turn: -turn.loss_db)[:_MOST_TURNS]
        rules = [
            Rule(
                f"{turn.name[0].upper()}{turn.name[1:30]}: −{turn.loss_db:.0f} dB",
                unit.from_si(turn.distance),
                True,
            )
            for turn in sorted(turns, key=lambda turn: turn.distance)
        ]
        return Figure(
            distance_axis("Along the route", system, span, max(float(route.distance[-1]), 10)),
            levels.axis(float(route.gain.max()) + 15),
            [Curve(f"From {route.server.name}", route.distance / unit.size, levels.of(route.gain))],
            rules=[*levels.limits(), *rules],
        )


def _calls(coverage: Coverage) -> bool:
    return bool(coverage.plan.active(Handheld))


def _on_plan(survey: Survey, metres_per_unit: float) -> tuple[Floats, Floats]:
    drawn, levels = survey.on_plan(metres_per_unit)
    step = len(levels) // _MOST_READINGS + 1
    return drawn[::step], levels[::step]
