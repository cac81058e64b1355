"""Other ways to lay out a whole mine. They know only the coverage model, and nothing of the search.

They choose on coarse maps, and count a layout only if the final map bears it out.
"""

import math
from itertools import combinations, product

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from uhfplanner.mine.coverage import cover
from uhfplanner.mine.passages.layout import layout_of
from uhfplanner.mine.plan import Radio, Reflector
from uhfplanner.mine.propagation import Propagation

_MOST_LINES = 40  # of a lattice, each way


def crossings(plan):
    layout = layout_of(plan.workings)
    return [tuple(each) for each in layout.network.nodes[layout.junctions].tolist()]


def repeater(point):
    return Radio(name="Repeater", points=(point,), role="repeater")


def meets(scenario, plan):
    return cover(scenario, plan).covered_fraction >= plan.goal.target - 1e-9


def reflector_sets(scenario, plan):
    """On a square grid: each crossing bare, or with any diagonal aim that joins two of its arms."""
    size = {
        name: getattr(scenario, f"reflector_{name}") for name in ("shape", "width", "height", "elevation")
    }
    aims = np.radians([45, 135] if scenario.reflector_shape == "plate" else [45, 135, 225, 315]).tolist()
    choices = []
    for point in crossings(plan):
        aimed = (Reflector(name="Reflector", points=(point,), azimuth=aim, **size) for aim in aims)
        useful = (each for each in aimed if Propagation(scenario, plan.adding(each)).hung[-1].turns)
        choices.append([None, *useful])
    return sorted((list(filter(None, each)) for each in product(*choices)), key=len)


def exhaustive(scenario, plan):
    """The least cost of any set of reflectors with any set of repeaters at the crossings."""
    best = math.inf
    for reflectors in reflector_sets(scenario, plan):
        if (cost := len(reflectors) * plan.goal.reflector_cost) < best:
            best = min(best, cost + Repeaters(scenario, plan.adding(*reflectors)).fewest(best - cost))
    return best


class Repeaters:
    """Linked repeaters alone, added at the crossings. Each method gives a cost, or infinity."""

    def __init__(self, scenario, plan):
        self.scenario, self.plan, self.points = scenario, plan, crossings(plan)
        every = cover(scenario, plan.adding(*map(repeater, self.points)), draft=True)
        self.lit, self.length = every.by_server.spare_db >= 0, every.layout.cell_length
        self.installed = list(range(len(every.radios) - len(self.points)))
        self.roots = [each for each in self.installed if every.radios[each].role != "repeater"]
        self.links = np.zeros((len(every.radios),) * 2, dtype=bool)
        for link in every.links:
            self.links[link.one, link.other] = self.links[link.other, link.one] = link.margin_db >= 0

    def fewest(self, below):
        """Tries every set that costs less than `below`."""
        sites = range(len(self.installed), len(self.lit))
        for count in range(len(sites) + 1):
            if count * self.plan.goal.repeater_cost >= below:
                break
            for chosen in combinations(sites, count):
                losses = [None, *chosen] if self.plan.goal.survive_one else [None]
                left = ([each for each in (*self.installed, *chosen) if each != lost] for lost in losses)
                enough = all(self._enough(self._serving(each)) for each in left)
                if enough and (cost := self._confirmed(chosen)) < math.inf:
                    return cost
        return math.inf

    def greedy(self):
        """Again and again, the linked repeater that adds most."""
        chosen = list(self.installed)
        while not self._enough(serving := self._serving(chosen)):
            adds = self.lit @ (self.length * ~self.lit[serving].any(axis=0)) * self.links[serving].any(axis=0)
            if not adds.any():
                return math.inf
            chosen.append(int(adds.argmax()))
        return self._confirmed(chosen)

    def even(self):
        """The cheapest lattice of any columns, rows and half-step shifts, snapped to the crossings."""
        points, best = np.array(self.points), range(len(self.lit) + 1)
        low, span, tree = points.min(axis=0), np.ptp(points, axis=0), KDTree(points)
        lines = range(1, min(len(points), _MOST_LINES) + 1)
        for columns, rows, *shift in product(lines, lines, (0, 0.5), (0, 0.5)):
            if columns * rows < 2 * len(best):
                lattice = low + span * (np.indices((columns, rows)).reshape(2, -1).T + shift) / (
                    columns,
                    rows,
                )
                sites = np.unique(tree.query(lattice)[1]) + len(self.installed)
                serving = self._serving([*self.installed, *sites])
                if len(serving) < len(best) and self._enough(serving):
                    best = serving
        return self._confirmed(best) if len(best) <= len(self.lit) else math.inf

    def _serving(self, chosen):
        group = connected_components(self.links[np.ix_(chosen, chosen)], directed=False)[1]
        return np.array(chosen)[np.isin(group, group[self.roots])]

    def _enough(self, serving):
        return np.average(self.lit[serving].any(axis=0), weights=self.length) >= self.plan.goal.target - 1e-9

    def _confirmed(self, chosen):
        added = [
            repeater(self.points[each - len(self.installed)]) for each in chosen if each not in self.installed
        ]
        met = meets(self.scenario, self.plan.adding(*added))
        return len(added) * self.plan.goal.repeater_cost if met else math.inf
