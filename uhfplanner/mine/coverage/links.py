"""Which fixed radios hear each other, each with its own antennas, power and cable."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from uhfplanner.mine.coverage.servers import Node, summed
from uhfplanner.mine.equipment.wiring import least_link_db
from uhfplanner.mine.propagation import Antenna, Levels, Propagation
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.uncertainty import uncertainty_db


@dataclass(frozen=True)
class Link:
    """Two fixed radios that hear something of each other, by their places in `Coverage.radios`."""

    one: int
    other: int
    gain_db: float  # with the shapes of their patterns, but not their gains
    margin_db: float  # the link holds, both ways, if this is not negative


def links_among(nodes: Sequence[Node], scenario: Scenario, waves: Propagation) -> tuple[Link, ...]:
    """A path is followed from both ends. The two differ only by chance, and the weaker is taken."""
    gain, turned, scatterings = _paths(nodes, waves)
    least = least_link_db([each.wiring for each in nodes], scenario)
    margin = gain - least - nodes[0].budget.margin_for(uncertainty_db(scenario, turned, scatterings))
    gain, margin = np.minimum(gain, gain.T), np.minimum(margin, margin.T)
    floor = np.array([each.detail.floor_db for each in nodes])
    pairs = np.argwhere(np.triu(gain > np.maximum.outer(floor, floor), 1)).tolist()
    return tuple(Link(a, b, float(gain[a, b]), float(margin[a, b])) for a, b in pairs)


def _paths(nodes: Sequence[Node], waves: Propagation) -> Levels:
    """(hearer, sender)"""
    sources = [source for node in nodes for source in node.sources]
    alike: dict[Antenna, list[int]] = defaultdict(list)
    for index, source in enumerate(sources):
        alike[source.antenna].append(index)
    heard = np.empty((len(sources), len(Levels._fields), len(nodes)))
    for antenna, some in alike.items():
        ends = waves.receivers([sources[each].points[0] for each in some], antenna)
        heard[some] = np.transpose([node.to(ends) for node in nodes])
    by_node = np.split(heard, np.cumsum([len(node.sources) for node in nodes])[:-1])
    together = (
        summed([Levels(*each) for each in own], node.weights_db)
        for node, own in zip(nodes, by_node, strict=True)
    )
    return Levels(*np.array(list(together)).swapaxes(0, 1))
