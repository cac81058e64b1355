"""What the corners of pillars diffract out of a source's own runs, as in the Corner view. Rays lack it."""

import numpy as np

from uhfplanner.mine.groups import Groups
from uhfplanner.mine.passages.layout import SHARPEST_BEND
from uhfplanner.mine.propagation.modes import Guides, Wave
from uhfplanner.mine.propagation.runs import Runs
from uhfplanner.mine.propagation.sections import Sections
from uhfplanner.physics.constants import POLARIZATIONS, from_db
from uhfplanner.physics.junction import diffraction


class Edges:
    """Every turn from one run into another at an intersection."""

    def __init__(self, runs: Runs) -> None:
        self._runs, layout = runs, runs.layout
        one, other = layout.meetings
        corner = (layout.arms.count[layout.node[one]] > 2) & (np.abs(layout.turn(one, other)) > SHARPEST_BEND)
        self._feed, self._served = np.r_[one[corner], other[corner]], np.r_[other[corner], one[corner]]
        self._by_wave = Groups(runs.directed(self._feed ^ 1), 2 * len(runs.length))

    def diffracted(self, sections: Sections, guides: Guides, wave: Wave, least: float) -> list[Wave]:
        """A wave into each side opening that gets more power than `least`."""
        runs, turns = self._runs, self._by_wave.of(np.array([2 * wave.run + (wave.sign > 0)]))[1]
        reached, states = guides.arriving(wave, runs.station(self._feed[turns]))
        strong = states.sum(axis=(1, 2, 3)) > least
        feed, served = self._feed[turns[reached[strong]]], self._served[turns[reached[strong]]]
        if not len(feed):
            return []
        before, after = sections.kind[feed // 2], sections.kind[served // 2]
        rock = np.asarray(sections.section.permittivity)
        corner = sections.arm(feed).across, sections.arm(served).across, np.sqrt(rock[before] * rock[after])
        angle = np.abs(runs.layout.turn(feed, served))
        matrices = np.stack([diffraction(*corner, each, angle) for each in POLARIZATIONS], axis=1)
        states = matrices.swapaxes(-1, -2) @ np.maximum(sections.mix(states[strong], before), 0)
        states *= from_db(sections.scenario.applied_corner_correction)
        kept = np.flatnonzero(states.sum(axis=(1, 2, 3)) > least)
        states, stations, ways = sections.mix(states, after), runs.station(served), runs.directed(served)
        return [
            Wave(int(ways[each] // 2), 1 if ways[each] % 2 else -1, stations[[each]], states[[each]])
            for each in kept
        ]
