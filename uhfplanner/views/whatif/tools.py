"""The tool that fails a device."""

import math

from uhfplanner.mine.damage import devices
from uhfplanner.mine.plan import Outage, Point
from uhfplanner.views.mine.plan_page import PlanPage
from uhfplanner.views.mine.tools import MapTool


class Fail(MapTool):
    def __init__(self, page: PlanPage) -> None:
        super().__init__(page, "Fail", "Click a radio, reflector, amplifier or head end that is dead.")

    def click(self, point: Point) -> None:
        """Of two devices in one place, a second click takes the other."""
        if not (layout := self.layout_or_refuse()):
            return
        plan = self.page.plan
        near = [each for each in devices(plan, layout) if self.near(each.at, point)]
        dead = [each.victim(near) for each in plan.active(Outage)]
        if not (alive := [each for each in near if each not in dead]):
            self.page.session.refused.emit("No working device is there. Click on one.")
            return
        outage = Outage.of(min(alive, key=lambda each: math.dist(each.at, point)))
        self.page.edit_plan(f"fail {outage.device}", plan.adding(outage))
        self.page.use("Select")
