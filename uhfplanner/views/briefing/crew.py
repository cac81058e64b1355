"""The steps about this mine: its map, its escapeways, and what a failure does."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from uhfplanner.findings import Findings, crew, summary
from uhfplanner.findings.escapeways import walks
from uhfplanner.mine import doubts, shading
from uhfplanner.mine.coverage import Coverage, cover
from uhfplanner.mine.whatif import words as failure_words
from uhfplanner.progress import Progress
from uhfplanner.text import shortened
from uhfplanner.views.controls.widgets import Text, button
from uhfplanner.views.mine.canvas import MapCanvas
from uhfplanner.views.mine.picture import MapPicture
from uhfplanner.views.page import Options, Page
from uhfplanner.views.pictures import Paint
from uhfplanner.views.report import maps, strip
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session

Show = Callable[[], object]
_ROUTES_SHOWN = 2
_LONGEST = 200  # characters of a sentence, so that a long name cannot push the rest off the screen


class CrewPage(Page):
    """It shows nothing until the final map is made: a crew should never see a draft."""

    proviso = crew.PREDICTION

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self._runner, self.turn = Runner(session, self), 0
        self.findings: Findings | None = None
        self.next: QPushButton | None = None  # for the briefing's bar
        self._asked: object = None
        self.content = QWidget()
        self.body.addWidget(self.content)
        self.body.addStretch()
        self.body.setStretch(0, 1)

    def work(self, findings: Findings, coverage: Coverage, turn: int) -> Show:
        """Off the GUI thread. What it gives is then called on that thread."""
        raise NotImplementedError

    @property
    def busy(self) -> bool:
        return self._runner.busy

    def antennas_held(self) -> str:
        coverage = self.findings and self.findings.coverage
        return shading.antennas_held(coverage) if coverage else super().antennas_held()

    def add_next(self, text: str) -> QPushButton:
        def turn() -> None:
            self.turn += 1
            self.refresh()

        self.next = button(text, turn)
        return self.next

    def draw(self) -> None:
        project, system, turn = self.session.project, self.session.system, self.turn
        if (project, turn) == self._asked:
            return
        known = self.findings if self.findings and self.findings.project is project else None
        self._asked = project, turn
        if not known:
            self._nothing("Working out the map…")

        def work(progress: Progress) -> tuple[Findings, Show | None]:
            findings = known.watched(progress) if known else Findings(project, "", system, progress)
            coverage = findings.coverage
            return findings, self.work(findings, coverage, turn) if coverage and coverage.servers else None

        self._runner.start(work, self._take, self._nothing)

    def fitted(self, sentence: str) -> str:
        assert self.findings
        return shortened(self.findings.brief(sentence), _LONGEST)

    def tell(self, headline: str) -> None:
        found = self.findings
        assert found
        first = (
            doubts.sentence(found.doubts) if found.doubts else "",
            crew.damage_warning(found.damage),
            crew.unknown([each.name for each in found.verdicts if each.fault]),
        )
        warning = " ".join(self.fitted(each) for each in first if each)
        self.say(self.fitted(headline), "", [warning] * bool(warning))
        self.cautions.setText(f"{self.cautions.text()} {crew.caution_count(len(found.cautions()))}")

    def _take(self, result: tuple[Findings, Show | None]) -> None:
        self.findings, show = result
        if show:
            show()
            self.content.show()
        else:
            self._nothing("This project has no plan with a working radio, so there is no map to show.")

    def _nothing(self, reason: str) -> None:
        self.content.hide()
        self.say(reason, "", [])


class _MapPage(CrewPage):
    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self.canvas, self.words = MapCanvas(), Text(session.theme)
        self.map_theme = replace(session.theme, scale=0.8 * session.theme.scale)
        self.words.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.words.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        row = QHBoxLayout(self.content)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(14)
        row.addWidget(self.canvas, 3)
        row.addWidget(self.words, 1)

    def showing(self, picture: MapPicture, headline: str, sentences: Sequence[str]) -> Show:
        def show() -> None:
            coverage = picture.coverage
            assert coverage
            self.canvas.describe = lambda at: crew.readout(coverage, at)
            self.canvas.show_picture(picture)
            self.words.setText("\n\n".join(self.fitted(each) for each in sentences if each))
            self.tell(headline)

        return show


class CrewMapPage(_MapPage):
    def work(self, findings: Findings, coverage: Coverage, turn: int) -> Show:
        picture = maps.crew_map(coverage, findings.walks, self.map_theme, findings.system)
        said = (*crew.places(coverage), maps.route_key(findings.walks), crew.IF_UNHEARD)
        return self.showing(picture, f"The radio should work in {crew.reach(coverage)}.", said)


class FailurePage(_MapPage):
    """The gravest comes first, and a base or head end after all else that loses anything."""

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self.add_next("Next failure (Enter)")

    def work(self, findings: Findings, coverage: Coverage, turn: int) -> Show:
        first, system = summary.gravest(findings), findings.system
        assert first
        rest = (each for each in findings.failures if each is not first and each.loss.length)
        shown = [first, *sorted(rest, key=lambda each: each.kind in summary.SOURCES)]
        failure = shown[turn % len(shown)]
        damaged = cover(coverage.scenario, coverage.plan.adding(failure.damage), findings.watch(1.0))
        routes = walks(damaged)
        picture = maps.crew_map(damaged, routes, self.map_theme, system, lost=failure.loss.cells)
        touched = [each for each in routes if any(each.route == part.mark for part in failure.loss.parts)]
        said = [f"{each.route.name}: {' '.join(crew.along(each, system, 1))}" for each in touched[:2]]
        headline = failure_words.failure_sentence(failure, system)
        return self.showing(picture, headline, [*said, crew.IF_UNHEARD])


class _Painted(QWidget):
    def __init__(self, height: float) -> None:
        super().__init__()
        self._paint: Paint = lambda painter, area: None
        self.setFixedHeight(round(height))

    def show_painting(self, paint: Paint) -> None:
        self._paint = paint
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._paint(painter, QRectF(self.rect()))


class EscapewaysPage(CrewPage):
    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self._more, theme = self.add_next("More routes (Enter)"), session.theme
        self._large = replace(theme, scale=1.1 * theme.scale)
        height = strip.strip_height(self._large)
        self.rows = [
            (Text(theme, size=1.25), _Painted(height), Text(theme, size=1.15)) for _ in range(_ROUTES_SHOWN)
        ]
        column = QVBoxLayout(self.content)
        column.setContentsMargins(0, 0, 8, 0)
        column.setSpacing(0)
        for row in self.rows:
            column.addStretch(1)
            for widget in row:
                column.addWidget(widget)
        column.addStretch(1)
        self._keys = _Painted(height / 3)
        column.addWidget(self._keys)

    def work(self, findings: Findings, coverage: Coverage, turn: int) -> Show:
        routes, shaded = findings.walks, shading.shade(coverage)
        screens = [routes[first : first + _ROUTES_SHOWN] for first in range(0, len(routes), _ROUTES_SHOWN)]
        shown = screens[turn % len(screens)] if screens else ()
        headline = crew.routes(routes)

        def show() -> None:
            self._more.setVisible(len(screens) > 1)
            keys = [(label, colour) for label, (_, colour) in zip(crew.STATES, shaded.keys, strict=True)]
            self._keys.show_painting(partial(strip.paint_keys, theme=self._large, keys=keys))
            for place, (name, bar, words) in enumerate(self.rows):
                for widget in (name, bar, words):
                    widget.setVisible(place < len(shown))
                for walk in shown[place : place + 1]:
                    name.setText(self.fitted(walk.route.name))
                    bar.show_painting(
                        partial(
                            strip.paint_strip,
                            theme=self._large,
                            system=findings.system,
                            walk=walk,
                            shaded=shaded,
                        )
                    )
                    said = crew.along(walk, findings.system, 6 // len(shown) - 1)
                    words.setText("\n".join(map(self.fitted, said)))
            self.tell(headline)

        return show
