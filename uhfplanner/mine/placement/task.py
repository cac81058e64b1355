"""What every search is asked, and how what it finds is priced and put to the map."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from uhfplanner.arrays import Bools
from uhfplanner.errors import InputError
from uhfplanner.mine.coverage import Coverage, cover
from uhfplanner.mine.demands import demands_of, ends_of
from uhfplanner.mine.equipment.bill import bill
from uhfplanner.mine.passages.layout import layout_of
from uhfplanner.mine.placement.chains import is_met
from uhfplanner.mine.placement.cores import followed
from uhfplanner.mine.placement.needs import Needs
from uhfplanner.mine.placement.walks import Walks
from uhfplanner.mine.plan import Amplifier, Feeder, Plan, Radio, Reflector
from uhfplanner.model.scenario import Scenario
from uhfplanner.progress import Progress, stage

Device = Radio | Reflector | Feeder | Amplifier


@dataclass(frozen=True, eq=False)
class Tried:
    """Some devices, with the map that they give."""

    devices: tuple[Device, ...]
    coverage: Coverage
    cost: float
    shortfall: float  # the length that the goal still wants, with every device working

    @property
    def met(self) -> bool:
        return not self.shortfall and is_met(self.coverage, self.coverage.progress)


class Task:
    """`watch` is the `Progress` of whatever is being done for it."""

    def __init__(self, scenario: Scenario, plan: Plan, progress: Progress) -> None:
        self.scenario, self.plan, self.goal = scenario, plan, plan.goal
        self.watch = stage(progress, 0.0, "Working out what is installed")
        self.layout = layout_of(plan.workings, self.watch)
        self.demands = demands_of(self.layout, plan)
        for demand in self.demands:
            if demand.fault:
                raise InputError(f"{demand.name} cannot be planned for. {demand.fault}")
        self.ends = ends_of(self.demands)
        # Below 200 MHz there is no map until there is a feeder.
        self.start = cover(scenario, plan, self.watch) if scenario.guided or plan.active(Feeder) else None
        self.covered = self.start.covered if self.start else np.zeros(len(self.layout.cell_length), bool)
        self._by_cell = Needs((*self.demands, *self.ends), np.arange(len(self.covered)))
        self._installed = bill(scenario, plan, self.layout).total

    @cached_property
    def walks(self) -> Walks:
        return Walks(self.layout)

    def shortfall(self, covered: Bools) -> float:
        """The ends of routes count too."""
        return round(self._by_cell.shortfall(covered[self._by_cell.cell]), 9)

    def cost(self, devices: Iterable[Device]) -> float:
        """What they add to the plan's bill of materials."""
        return round(bill(self.scenario, self.plan.adding(*devices), self.layout).total - self._installed, 2)

    def named(self, devices: Iterable[Device]) -> tuple[Device, ...]:
        """Each with the first free number after its name."""
        plan = self.plan
        for device in devices:
            plan = plan.adding(replace(device, name=plan.free_name(device.name)))
        return tuple(each for each in plan.marks[len(self.plan.marks) :] if isinstance(each, Device))

    def tried(self, devices: tuple[Device, ...], *, draft: bool) -> Tried:
        self.watch(0.0, "")
        coverage = followed(Coverage(self.scenario, self.plan.adding(*devices), self.watch, draft=draft))
        return Tried(devices, coverage, self.cost(devices), self.shortfall(coverage.covered))
