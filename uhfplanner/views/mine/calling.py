"""The tool that asks who can hear one handheld."""

from uhfplanner.mine.plan import Point
from uhfplanner.views.mine.plan_page import PlanPage
from uhfplanner.views.mine.tools import MapTool


class Calling(MapTool):
    """It changes nothing in the project. Its spot lasts for as long as it is the tool in hand."""

    def __init__(self, page: PlanPage) -> None:
        hint = "Click where someone stands, to see who can hear them with nothing installed. Esc ends this."
        super().__init__(page, "Handheld", hint)
        self.spot: Point | None = None

    def grab(self, point: Point) -> bool:
        return self.spot is not None and self.near(point, self.spot)

    def drag(self, point: Point) -> None:
        self.page.session.hold(True)
        self.click(point)

    def drop(self) -> None:
        self.page.session.hold(False)

    def click(self, point: Point) -> None:
        if layout := self.layout_or_refuse():
            self.spot = layout.snap_to_passage(point)
            self.page.refresh()
