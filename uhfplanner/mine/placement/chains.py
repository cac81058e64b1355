"""What a layout has to spare: any one of its repeaters, amplifiers or lengths of cable, and decibels."""

from collections.abc import Iterator

import numpy as np

from uhfplanner.arrays import Bools
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.demands import demands_of, ends_of
from uhfplanner.mine.placement.verdicts import goal_met
from uhfplanner.mine.whatif import covered_without, feeder_faults
from uhfplanner.progress import Progress, unwatched

_MOST_SPARE_DB, _SPARE_STEP_DB = 200.0, 0.1


def repeaters_of(coverage: Coverage) -> list[int]:
    """The radios that a layout must be able to do without, one at a time: all but the bases."""
    return [index for index, radio in enumerate(coverage.radios) if radio.role != "base"]


def after_each_failure(coverage: Coverage, progress: Progress = unwatched) -> Iterator[Bools]:
    """The cells that stay covered. Bases, head ends and reflectors are taken to stand."""
    yield from (covered for _, covered in covered_without(coverage, repeaters_of(coverage)))
    yield from (each.covered for each in feeder_faults(coverage, progress) if each.kind != "head end")


def survives(coverage: Coverage, progress: Progress = unwatched) -> bool:
    """Whether the goal is met, and stays met if any one repeater or amplifier fails, or the cable is cut."""
    demands = demands_of(coverage.layout, coverage.plan)
    after = after_each_failure(coverage, progress)
    return goal_met(coverage) and all(demand.met(covered) for covered in after for demand in demands)


def vital_sources(coverage: Coverage, progress: Progress = unwatched) -> list[str]:
    """The names of the bases and head ends that the goal cannot do without."""
    demands = demands_of(coverage.layout, coverage.plan)
    bases = [index for index, radio in enumerate(coverage.radios) if radio.role == "base"]
    left = zip(bases, covered_without(coverage, bases), strict=True)
    after = [(coverage.radios[base].name, covered) for base, (_, covered) in left]
    after += [(e.name, e.covered) for e in feeder_faults(coverage, progress) if e.kind == "head end"]
    return [name for name, covered in after if not all(demand.met(covered) for demand in demands)]


def is_met(coverage: Coverage, progress: Progress = unwatched) -> bool:
    """The plan's whole goal."""
    return survives(coverage, progress) if coverage.plan.goal.survive_one else goal_met(coverage)


def spare_db(coverage: Coverage) -> float | None:
    """How much weaker every signal could be, links too, with the target still met and the routes' ends.

    That is beyond what is held back for fading and uncertainty. It is None if the target is not met.
    """
    demands = demands_of(coverage.layout, coverage.plan)
    demands += tuple(each for each in ends_of(demands) if each.met(coverage.covered))
    alive = np.ones(len(coverage.radios), bool)

    def holds(weaker_db: float) -> bool:
        working = coverage.working(coverage.serving_among(alive, weaker_db))
        covered = np.logical_or.reduce(coverage.by_server.spare_db[working] >= weaker_db)
        return all(each.met(covered) for each in demands)

    low, high = 0, round(_MOST_SPARE_DB / _SPARE_STEP_DB)
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if holds(middle * _SPARE_STEP_DB) else (low, middle - 1)
    return round(low * _SPARE_STEP_DB, 1) if holds(0.0) else None
