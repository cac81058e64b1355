"""Whether a layout can do without any one of its repeaters."""

from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.demands import demands_of
from uhfplanner.mine.whatif import covered_without


def repeaters_of(coverage: Coverage) -> list[int]:
    """The radios that a layout must be able to do without, one at a time: all but the bases."""
    return [index for index, radio in enumerate(coverage.radios) if radio.role != "base"]


def survives(coverage: Coverage) -> bool:
    """Whether the goal is met, and stays met whichever one repeater fails."""
    demands = demands_of(coverage.layout, coverage.plan)
    covers = [coverage.covered, *(each for _, each in covered_without(coverage, repeaters_of(coverage)))]
    return all(demand.met(covered) for covered in covers for demand in demands)
