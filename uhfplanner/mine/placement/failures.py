"""What if one device fails?"""

from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Ints
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.demands import demanded_length, demands_of
from uhfplanner.mine.placement.chains import covered_without, repeaters_of
from uhfplanner.mine.plan import Radio, Reflector
from uhfplanner.progress import Progress, stage, unwatched


@dataclass(frozen=True, eq=False)
class Failure:
    device: Radio | Reflector
    lost_cells: Ints  # anywhere in the mine
    lost_length: float  # of what must be covered
    lost_share: float  # the same, as a share
    cut_off: tuple[Radio, ...]  # the repeaters that lose their link with it
    goal_met: bool  # without it


def failures(coverage: Coverage, progress: Progress = unwatched) -> tuple[Failure, ...]:
    """What is lost without each radio and each reflector, worst first."""
    plan, layout = coverage.plan, coverage.layout
    demands = demands_of(layout, plan)
    length, before = demanded_length(layout, demands), coverage.covered
    devices: tuple[Radio | Reflector, ...] = (*coverage.radios, *plan.active(Reflector))
    found, radio_losses = [], covered_without(coverage, range(len(coverage.radios)))
    for index, device in enumerate(devices):
        watch = stage(progress, index / len(devices), f"Trying it without {device.name}")
        if isinstance(device, Radio):
            serving, covered = next(radio_losses)
        else:
            without = Coverage(coverage.scenario, plan.without(device), watch, draft=coverage.draft)
            serving, covered = without.serving, without.covered
        lost = np.flatnonzero(before & ~covered)
        cut_off = (coverage.radios[each] for each in np.flatnonzero(coverage.serving & ~serving))
        found.append(
            Failure(
                device=device,
                lost_cells=lost,
                lost_length=float(length[lost].sum()),
                lost_share=float(length[lost].sum() / length.sum()) if length.any() else 0.0,
                cut_off=tuple(radio for radio in cut_off if radio is not device),
                goal_met=all(demand.met(covered) for demand in demands),
            )
        )
    return tuple(
        sorted(found, key=lambda each: (-each.lost_length, -layout.cell_length[each.lost_cells].sum()))
    )


def survives(coverage: Coverage) -> bool:
    """Whether the goal is met, and stays met whichever one repeater fails."""
    demands = demands_of(coverage.layout, coverage.plan)
    covers = [
        coverage.covered,
        *(each for _, each in covered_without(coverage, repeaters_of(coverage))),
    ]
    return all(demand.met(covered) for covered in covers for demand in demands)
