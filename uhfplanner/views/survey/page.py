"""The Survey view: how wrong the model is beside a walk's readings, before and after a fit."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from uhfplanner.files.survey.writing import errors_csv
from uhfplanner.mine.plan import Plan
from uhfplanner.model import validity
from uhfplanner.model.scenario import Scenario
from uhfplanner.survey import walk, words
from uhfplanner.survey.fit import Fit, calibrate, uncalibrated
from uhfplanner.survey.readings import Survey
from uhfplanner.views import dialogs
from uhfplanner.views.charts.figure import Figure, Span
from uhfplanner.views.charts.levels import SCALES, SCALES_HELP
from uhfplanner.views.controls.panel import Panel
from uhfplanner.views.controls.widgets import Combo, button, tooltip
from uhfplanner.views.page import Options, Page
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session
from uhfplanner.views.survey.figures import errors_figure, paths_of, readings_figure
from uhfplanner.views.survey.findings import Findings
from uhfplanner.views.survey.sources import Sources

_Inputs = tuple[Scenario, Survey, Plan | None]

_INVITATION = (
    "Check the planner against your own mine: walk it with a radio, and note the signal.",
    "Aim for 40 readings or more. The planner then adjusts itself to them, and every view says how far "
    "to trust it.",
)
_DIFFERS = "This is not the fit that was applied. Apply it only if the tunnel and radios are set as surveyed."


class SurveyPage(Page):
    """It fits whenever the readings or the scenario change. Only Apply changes the project."""

    defaults = {"scale": "dbm", "walk": ""}
    unfolded = ("Tunnel", "Radios")
    folded = ("Fixed radio", "Handheld", "Corner and reflector", "Rock", "Polarisation change", "Advanced")

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self.fit: Fit | None = None  # the last one, which stays on show while the next is worked out
        self._asked: _Inputs | None = None
        self._problem = ""
        self._runner, self.sources = Runner(session, self), Sources(self, session)
        self._runner.cancelled.connect(lambda: self._take(None, "The fit was cancelled."))
        QShortcut(QKeySequence.StandardKey.Paste, self).activated.connect(self.sources.paste)

        self.walks = Combo({}).squeezed()
        self.walks.setAccessibleName("Walk")
        self.walks.setToolTip(tooltip("Which readings to plot. The fit is to all of them together."))
        self.walks.chosen.connect(self._choose_walk)
        self.tools.addWidget(self.walks, 2)
        self.add_choice("scale", SCALES, SCALES_HELP)
        self.tools.addStretch(1)
        self.again = button("Fit again", self._fit_again)
        self.remove = button("Remove the fit", self._remove, "Puts back the values from before the fit.")
        self.apply = button("Apply the fit", self._apply, "Every view then uses the fitted values.")
        self.apply.setFont(session.theme.font(bold=True))
        for each in (self.again, self.remove, self.apply):
            self.tools.addWidget(each)

        self._start, self._results = self.sources.start_panel(), QWidget()
        self.findings, plots, row = Findings(session.theme), QVBoxLayout(), QHBoxLayout(self._results)
        plots.addWidget(self.add_chart("readings and model", self._readings, pinnable=False), 5)
        plots.addWidget(self.add_chart("errors", self._errors, pinnable=False), 3)
        row.setContentsMargins(0, 0, 0, 0)
        row.addLayout(plots, 1)
        row.addWidget(self.findings)
        self.minor += [self.findings, self.charts[1]]
        self._blank = QWidget()
        for part in (self._start, self._results, self._blank):
            self.body.addWidget(part)
            part.hide()

    @property
    def busy(self) -> bool:
        return self._runner.busy or self.sources.busy

    def add_sections(self, panel: Panel) -> None:
        panel.add("Readings", self.sources.section)

    def unused(self, scenario: Scenario) -> set[str]:
        return super().unused(scenario) | {"corner_distance"}

    def present(self, *, whole: bool) -> None:
        super().present(whole=False)  # in large type there is room for one plot alone

    def open_file(self, path: Path) -> None:
        self.sources.open_file(path)

    def exports(self) -> dict[str, Callable[[], object]]:
        entries = super().exports() | {"Every reading and its error (CSV)…": self._export} if self.fit else {}
        return entries | {
            "Walk-test sheet (XLSX, CSV)…": self.sources.on_plan.save_sheet,
            "Blank survey sheet (CSV)…": self.sources.save_blank,
        }

    def draw(self) -> None:
        self._keep_fitting()
        self.sources.refresh()
        fit, scenario, system = self.fit, self.session.scenario, self.session.system
        showing = self._results if fit else self._blank if self._asked else self._start
        for part in (self._start, self._results, self._blank):
            part.setVisible(part is showing)
        for control in (self.walks, self.controls["scale"], self.apply):
            control.setVisible(fit is not None)
        self.again.setVisible(bool(self._problem))
        self.remove.setVisible(scenario.calibration is not None)
        cautions = validity.cautions(scenario)
        if fit:
            applied = fit.scenario == scenario
            self.apply.setText("Applied" if applied else "Apply the fit")
            self.apply.setEnabled(not applied and not self._runner.busy)
            differs = scenario.calibration and not applied and not self._runner.busy
            cautions = [_DIFFERS] * bool(differs) + words.cautions(fit) + cautions
            self.say(words.headline(fit), words.bias(fit), cautions)
            self.findings.show_fit(fit, system)
            self._list_walks(fit)
        elif self._problem:
            self.say("The readings have not been fitted.", self._problem, cautions)
        elif self._asked:
            self.say("Fitting the model to the readings…", "", cautions)
        else:
            self.say(*_INVITATION, [])

    def _inputs(self) -> _Inputs | None:
        project = self.session.project
        if project.survey is None:
            return None
        return uncalibrated(project.scenario), project.survey, project.plan if project.survey.x else None

    def _keep_fitting(self) -> None:
        if (inputs := self._inputs()) == self._asked:
            return
        self._asked, self._problem = inputs, ""
        if inputs is None or (self.fit and self.fit.survey.level is not inputs[1].level):
            self.fit = None
        if inputs is None:
            self._runner.stop()
            return
        self._runner.start(
            lambda progress: calibrate(*inputs, progress),
            self._take,
            lambda problem: self._take(None, problem),
            patient=self.session.holding,
        )

    def _take(self, fit: Fit | None, problem: str = "") -> None:
        self.fit, self._problem = fit, problem
        self.refresh()

    def _fit_again(self) -> None:
        self._asked = None
        self.refresh()

    def _apply(self) -> None:
        if (fit := self.fit) and self._asked:
            survey = fit.survey.walked_with(fit.start)
            self.fit, self._asked = replace(fit, survey=survey), (fit.start, survey, self._asked[2])
            self.session.edit("apply the fit", scenario=fit.scenario, survey=survey)
            self.session.told.emit("The fit is applied. Every view now uses it.")

    def _remove(self) -> None:
        self.session.edit("remove the fit", scenario=uncalibrated(self.session.scenario))

    def _export(self) -> None:
        if fit := self.fit:
            content = errors_csv(fit, self.session.system)
            dialogs.export(self, self.session, "survey errors", {".csv": "CSV table"}, lambda _: content)

    def _choose_walk(self, key: str) -> None:
        self.set_option("walk", key)
        for chart in self.charts:
            chart.fit()

    def _list_walks(self, fit: Fit) -> None:
        self.walks.offer({str(path): path.label(self.session.system) for path in paths_of(fit)})
        self.walks.show_choice(str(self._path(fit)))

    def _path(self, fit: Fit) -> walk.Path:
        paths = paths_of(fit)
        return next((path for path in paths if str(path) == self.options["walk"]), paths[0])

    def _readings(self, _: Scenario, span: Span | None) -> Figure:
        assert self.fit
        scale = str(self.options["scale"])
        return readings_figure(self.fit, self.session.system, self._path(self.fit), span, scale)

    def _errors(self, _: Scenario, span: Span | None) -> Figure:
        assert self.fit
        return errors_figure(self.fit, self.session.system, self._path(self.fit), span)
