"""A view that is a live map: its coverage follows the project, and its tools edit the plan."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from uhfplanner import origins
from uhfplanner.errors import InputError
from uhfplanner.mine import shading
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.plan import Plan
from uhfplanner.model import validity
from uhfplanner.model.scenario import FROM_THE_PLAN, Scenario
from uhfplanner.model.units import read_coordinates
from uhfplanner.views import dialogs
from uhfplanner.views.controls.panel import Panel
from uhfplanner.views.controls.widgets import button
from uhfplanner.views.mine import layers
from uhfplanner.views.mine.camera import Camera
from uhfplanner.views.mine.canvas import Tool
from uhfplanner.views.mine.commands import Commands
from uhfplanner.views.mine.drafting import Measure
from uhfplanner.views.mine.exports import file_name, map_exports
from uhfplanner.views.mine.live import LiveCoverage
from uhfplanner.views.mine.marks import TITLE, MarkList
from uhfplanner.views.mine.notes import Notes
from uhfplanner.views.mine.picture import MapPicture, Overlay
from uhfplanner.views.mine.plan_page import PlanPage
from uhfplanner.views.mine.selecting import BoxSelect
from uhfplanner.views.mine.sources import Sources
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.mine.terrain import Terrain, terrain_of
from uhfplanner.views.mine.underlay.backdrop import LiveBackdrop
from uhfplanner.views.page import Options
from uhfplanner.views.session import Session

_BLANK = (
    "Draw the mine's roadways.",
    "In the Drawing step, choose Roadway, give its width, and click along it.",
)
_NO_PLAN = "Bring in a mine plan to see where the crew can talk."
_NO_PLAN_DETAIL = (
    "Import the survey office's DXF drawing, PDF or scan, or drop it on this window. "
    "Or start from one of ours."
)


class MapPage(PlanPage):
    """A subclass calls `add_tools`, and supplies `tell`. It may also supply `shown_plan` and `overlays`."""

    proviso = validity.SPOTTY
    invitation = "Drag a radio or a reflector."

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self.sources = Sources(self)
        self.notes = Notes(session.theme, self.canvas, lambda plan: self.edit_plan("check a doubt", plan))
        self.lead_with(self.notes)
        self.canvas.describe = lambda at: (
            shading.readout(self.coverage, at, session.system) if self.coverage else ""
        )
        self.marks: MarkList | None = None
        self.commands = Commands(self)
        self.live = LiveCoverage(session, self)
        self.live.changed.connect(self.refresh)
        self._backdrop = LiveBackdrop(session, self)
        self._backdrop.arrived.connect(self.refresh)
        self.special: shading.Shading | None = None  # which `tell` may put in place of the usual one
        self._shaded: tuple[object, shading.Shading] | None = None
        self._again = button("Work it out", self.live.retry)
        self._start = self.sources.start_panel()
        for widget, stretch in ((self.toolbox, 0), (self.canvas, 3), (self._start, 3)):
            self.body.addWidget(widget, stretch)
            widget.hide()
        self._look = str((options or {}).get("look", ""))  # the part of the map that a briefing step shows

    # What a view supplies

    def tell(self, coverage: Coverage) -> None:
        """Says the answer, with `say` and `map_cautions`, and fills in whatever else the view shows."""
        raise NotImplementedError

    def shown_plan(self) -> Plan:
        """The plan to work out and to draw, which need not be the project's."""
        return self.plan

    def shown_scenario(self) -> Scenario:
        return self.session.scenario

    def overlays(self, coverage: Coverage) -> Sequence[Overlay]:
        return ()

    # What a view builds with

    @property
    def coverage(self) -> Coverage | None:
        return self.live.coverage

    @property
    def busy(self) -> bool:
        return self.live.runner.busy or self._backdrop.runner.busy or super().busy

    def add_tools(self, *tools: Tool, caption: str = "") -> None:
        if not self.toolbox.tools:  # every map has these, after its own Select
            super().add_tools(tools[0], BoxSelect(self), Measure(self))
            tools = tools[1:]
        super().add_tools(*tools, caption=caption)
        self.tools.addWidget(self._again)

    def map_cautions(self, coverage: Coverage) -> list[str]:
        return [
            *validity.doubts(coverage.scenario),
            *coverage.cautions,
            *validity.cautions(coverage.scenario, on_plan=True),
            *origins.cautions(self.session.project, self.session.system),
        ]

    def export_table(self, name: str, content: bytes) -> None:
        dialogs.export(
            self, self.session, file_name(self.plan, name), {".csv": "CSV table"}, lambda _: content
        )

    # The page

    def add_sections(self, panel: Panel) -> None:
        marks = self.marks = MarkList(self, self.commands)
        panel.add(TITLE, lambda: marks)

    def unused(self, scenario: Scenario) -> set[str]:
        return {*FROM_THE_PLAN, "corner_distance", "reflector_yaw", "reflector_shift"}

    def antennas_held(self) -> str:
        return shading.antennas_held(self.coverage) if self.coverage else super().antennas_held()

    def exports(self) -> dict[str, Callable[[], object]]:
        if not (coverage := self.coverage) or coverage.draft or self.busy:
            return {}
        return map_exports(self, self.canvas, coverage, self._measure) | super().exports()

    def captured(self) -> Options:
        if not (self.canvas.picture and self.canvas.moved):
            return self.options
        return self.options | {"look": ",".join(f"{each:.1f}" for each in self.canvas.camera.bounds)}

    def present(self, *, whole: bool) -> None:
        super().present(whole=whole)
        self.notes.present()

    def draw(self) -> None:
        plan = self.session.project.plan
        self._start.hide()  # first, or the window would widen to hold both
        for widget in (self.canvas, self.hint, *self.controls.values()):
            widget.setVisible(plan is not None)
        self.toolbox.setVisible(plan is not None and not self.presenting)
        self._start.setVisible(plan is None and not self.presenting)
        if self.marks:
            self.marks.refresh()
        self.notes.show_plan(plan)
        self.toolbox.finder.offer(plan)
        if plan is None:
            self.live.clear()
            self.canvas.show_picture(None)
            self._again.hide()
            self.say(_NO_PLAN, _NO_PLAN_DETAIL, [])
            return
        shown = self.shown_plan()
        if shown.workings.openings.is_empty:
            self.live.clear()
        else:
            self.live.ask(self.shown_scenario(), shown)
        self._show(shown)

    @property
    def _measure(self) -> str:
        return str(self.options.get("colour", "talk"))

    def _terrain(self, plan: Plan) -> Terrain | None:
        """Ground that has no passages, or whose passages could not be traced, is shown all the same."""
        traced, workings, rock = self.live.terrain, plan.workings, self.session.theme.rock
        if workings.openings.is_empty or (self.live.trouble and not (traced and traced.workings is workings)):
            return terrain_of(workings, None, rock)
        if traced and traced.rock_colour != rock:  # the theme has changed
            traced = terrain_of(traced.workings, traced.layout, rock)
        shown = self.canvas.picture
        return traced or (shown.terrain if shown and shown.terrain.workings.frame is workings.frame else None)

    def _show(self, plan: Plan) -> None:
        coverage, session, picture = self.coverage, self.session, None
        self._again.setVisible(bool(self.live.trouble))
        own = (self.notes.paint, self.toolbox.finder.paint)
        if terrain := self._terrain(plan):
            picture = MapPicture(
                terrain,
                session.theme,
                session.system,
                plan.marks,
                equipment=plan.equipment,
                overlays=own,
                doubts=self.notes.doubts,
                hidden=self.hidden,
                backdrop=None if layers.PICTURE in self.hidden else self._backdrop.under(plan.underlay),
            )
        if picture and coverage:
            if not self._shaded or self._shaded[0] != (coverage, self._measure):
                self._shaded = (coverage, self._measure), shading.shade(coverage, self._measure)
            shaded = self._shaded[1] if coverage.servers else None
            self.tell(coverage)
            picture = replace(
                picture,
                shading=None if layers.COVERAGE in self.hidden else self.special or shaded,
                coverage=coverage,
                overlays=(*[_paint_draft] * coverage.draft, *self.overlays(coverage), *own),
            )
        elif plan.workings.openings.is_empty:
            self.say(*_BLANK, [])
        elif self.live.trouble:
            self.say("There is no coverage to show.", "", [self.live.trouble])
        else:
            self.say("Working out the coverage…", "", [])
        retraced = picture is not None and picture.terrain.layout is not self.passages
        self.canvas.show_picture(picture)
        if retraced and self.marks:
            self.marks.refresh()  # which names places by the passages
        if picture and self._look:
            with suppress(InputError):
                west, south, east, north = read_coordinates(self._look, "W,S,E,N")
                self.canvas.look(Camera.fitting(self.canvas.camera.area, (west, south, east, north)))
            self._look = ""


def _paint_draft(pen: Pen) -> None:
    pen.banner("Coarse picture. The final map follows.")
