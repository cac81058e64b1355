"""The list of views. Each is imported when it is first opened, so that the window starts quickly."""

from dataclasses import dataclass
from importlib import import_module

from uhfplanner.project import DRAWING_SUFFIXES, PICTURE_SUFFIXES
from uhfplanner.views.page import Options, Page
from uhfplanner.views.session import Session


@dataclass(frozen=True)
class Listing:
    """A view whose class is named for its title, as `WhatIfPage` is."""

    title: str
    module: str
    suffixes: tuple[str, ...] = ()  # of the files that its `open_file` takes

    def kind(self) -> type[Page]:
        return getattr(
            import_module(f"uhfplanner.views.{self.module}"), f"{self.title.title().replace(' ', '')}Page"
        )

    def make(self, session: Session, options: Options | None = None) -> Page:
        return self.kind()(session, options)


PAGES = {
    each.title: each
    for each in (
        Listing("Distance", "tunnel.distance"),
        Listing("Corner", "tunnel.corner"),
        Listing("Frequency", "tunnel.frequency"),
        Listing("Modes", "tunnel.modes"),
        Listing("Pillar", "tunnel.pillar"),
        Listing("Mine", "mine.page", DRAWING_SUFFIXES + PICTURE_SUFFIXES),
        Listing("Survey", "survey.page", (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")),
        Listing("Layout", "placement.page"),
        Listing("Feeder", "feeder.page"),
        Listing("What if", "whatif.page"),
        Listing("Alternatives", "alternatives.page"),
    )
}
QUESTION_PAGES = {
    each.title: each
    for each in (
        Listing("Mine and radios", "start.questions"),
        Listing("What must be covered", "start.needs"),
    )
}
BRIEFING_PAGES = PAGES | {
    each.title: each
    for each in (
        Listing("Wave", "briefing.wave"),
        Listing("Crew map", "briefing.crew"),
        Listing("Escapeways", "briefing.crew"),
        Listing("Failure", "briefing.crew"),
        Listing("Holding", "briefing.advice"),
        Listing("Remember", "briefing.advice"),
    )
}
