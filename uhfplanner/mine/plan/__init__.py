"""What is there: the ground, and what stands on it. Data only."""

from uhfplanner.mine.plan.alternative import Alternative, Installed
from uhfplanner.mine.plan.damage import Cut, Damage, Fall, Outage
from uhfplanner.mine.plan.equipment import Equipment
from uhfplanner.mine.plan.feeder import Amplifier, Feeder
from uhfplanner.mine.plan.goal import Goal
from uhfplanner.mine.plan.marks import (
    Area,
    Barred,
    Belt,
    Mark,
    Mounting,
    Place,
    Radio,
    Reflector,
    Region,
    Route,
    Stopping,
    Vehicle,
)
from uhfplanner.mine.plan.notes import Note
from uhfplanner.mine.plan.plan import AnyMark, Plan
from uhfplanner.mine.plan.underlay import Underlay
from uhfplanner.mine.plan.workings import Crossing, Frame, Label, Mend, Point, Workings

__all__ = [
    "Alternative",
    "Amplifier",
    "AnyMark",
    "Area",
    "Barred",
    "Belt",
    "Crossing",
    "Cut",
    "Damage",
    "Equipment",
    "Fall",
    "Feeder",
    "Frame",
    "Goal",
    "Installed",
    "Label",
    "Mark",
    "Mend",
    "Mounting",
    "Note",
    "Outage",
    "Place",
    "Plan",
    "Point",
    "Radio",
    "Reflector",
    "Region",
    "Route",
    "Stopping",
    "Underlay",
    "Vehicle",
    "Workings",
]
