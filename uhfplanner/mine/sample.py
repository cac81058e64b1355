"""A made-up mine with a scenario's own sizes, for when there is no plan."""

from uhfplanner.mine.coverage import aim
from uhfplanner.mine.plan import Plan, Radio
from uhfplanner.mine.plan.generate import Grid, generate
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.units import System


def grid_like(scenario: Scenario) -> Grid:
    width, crosscut = (max(each, 1.0) for each in (scenario.width, scenario.crosscut_width or scenario.width))
    return Grid(13, 33, width, crosscut, scenario.pillar_length, max(scenario.pillar_width, 1.0))


def generated_plan(grid: Grid, system: System) -> Plan:
    return Plan(title="Generated plan", workings=generate(grid, system), synthetic=True)


def sample_plan(scenario: Scenario, system: System) -> Plan:
    """With a radio at the west end of the middle entry, and two reflectors along it."""
    grid = grid_like(scenario)
    north, pitch = (
        grid.entries // 2 * (grid.entry_width + grid.pillar_width),
        grid.crosscut_width + grid.pillar_length,
    )
    plan = generated_plan(grid, system).adding(Radio(name="Base", points=((pitch, north),)))
    for share in (0.5, 0.8):
        plan = plan.adding(aim(scenario, plan, (share * grid.crosscuts * pitch, north)))
    return plan
