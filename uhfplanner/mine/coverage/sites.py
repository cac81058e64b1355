"""Where antennas stand."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from uhfplanner.arrays import Complexes, Floats, Ints
from uhfplanner.mine.passages.layout import Layout, as_complex

_RIB_SLACK = 0.05  # in widths: a drawn rib is this ragged


@dataclass(frozen=True, eq=False)
class Sites:
    """Antenna positions. Each has a *port* on every way that leads away from it.

    That is both ways of its passage, or every arm of its intersection. It sends along those ways, and
    hears what comes along their reverses. So it skips the corners of the intersection that it stands in.
    """

    place: Complexes  # (sites,)
    node: Ints  # (sites,): the intersection that it stands in, or -1
    site: Ints  # (ports,)
    way: Ints  # (ports,)
    ahead: Floats  # (ports,): from the antenna to the end of the way
    hidden: Floats  # (ports,): the way's near rib hides rays at less than this angle to it


def sites_at(layout: Layout, points: ArrayLike) -> Sites:
    passage, station = layout.locate_all(points)
    node = layout.cell_node[layout.cell_at(passage, station)]
    return _sites(layout, as_complex(points), passage, station, node)


def cell_sites(layout: Layout) -> tuple[Sites, Ints]:
    """The sites that the map is worked out at, and each cell's.

    An intersection's cells share its centre, unless that lies beside their passage, as it may in open ground.
    """
    cells, ways = np.arange(len(layout.cell_node)), 2 * layout.cell_passage
    centre = as_complex(layout.network.nodes)[layout.cell_node]
    shared = (layout.cell_node >= 0) & (_behind_rib(layout, ways, centre) == 0)
    keys = np.where(shared, len(cells) + layout.cell_node, cells)
    _, chosen, site = np.unique(keys, return_index=True, return_inverse=True)
    node = layout.cell_node[chosen]
    place = np.where(shared, centre, as_complex(layout.cell_centre))[chosen]
    return _sites(layout, place, layout.cell_passage[chosen], layout.cell_station[chosen], node), site


def _behind_rib(layout: Layout, ways: Ints, places: Complexes) -> Floats:
    """How far each place lies outside the lines of its way's ribs."""
    aside = np.imag((places - layout.origin[ways]) * np.conj(layout.heading[ways]))
    return np.maximum(np.abs(aside) - (0.5 + _RIB_SLACK) * layout.network.width[ways // 2], 0)


def _sites(layout: Layout, place: Complexes, passage: Ints, station: Floats, node: Ints) -> Sites:
    between, within = np.flatnonzero(node < 0), np.flatnonzero(node >= 0)
    owner, arm = layout.arms.of(node[within])
    out = np.real((place[within[owner]] - layout.origin[arm]) * np.conj(layout.heading[arm]))
    to_mouth = np.maximum(layout.mouth[arm] - out, layout.network.width[arm // 2] / 2)
    hidden = np.arctan2(_behind_rib(layout, arm, place[within[owner]]), to_mouth)
    widest = np.zeros(len(within))
    np.maximum.at(widest, owner, layout.mouth[arm])
    out = np.clip(out, -widest[owner], layout.mouth[arm])
    passage, station = passage[between], station[between]
    return Sites(
        place,
        node,
        site=np.r_[between, between, within[owner]],
        way=np.r_[2 * passage, 2 * passage + 1, arm],
        ahead=np.r_[layout.length[passage] - station, station, layout.length[arm // 2] - out],
        hidden=np.r_[np.zeros(2 * len(between)), hidden],
    )
