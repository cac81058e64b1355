"""Where antennas stand."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from uhfplanner.arrays import Complexes, Floats, Ints
from uhfplanner.mine.layout import Layout, as_complex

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
    """The sites that the map is worked out at, and each cell's. An intersection's cells share its centre."""
    cells = np.arange(len(layout.cell_node))
    keys = np.where(layout.cell_node < 0, cells, len(cells) + layout.cell_node)
    _, chosen, site = np.unique(keys, return_index=True, return_inverse=True)
    node = layout.cell_node[chosen]
    place = as_complex(np.where(node[:, None] < 0, layout.cell_centre[chosen], layout.network.nodes[node]))
    return _sites(layout, place, layout.cell_passage[chosen], layout.cell_station[chosen], node), site


def _sites(layout: Layout, place: Complexes, passage: Ints, station: Floats, node: Ints) -> Sites:
    between, within = np.flatnonzero(node < 0), np.flatnonzero(node >= 0)
    owner, arm = layout.arms.of(node[within])
    own = (place[within[owner]] - layout.origin[arm]) * np.conj(layout.heading[arm])
    width = layout.network.width[arm // 2]
    behind_rib = np.maximum(np.abs(own.imag) - (0.5 + _RIB_SLACK) * width, 0)
    hidden = np.arctan2(behind_rib, np.maximum(layout.mouth[arm] - own.real, width / 2))
    widest = np.zeros(len(within))
    np.maximum.at(widest, owner, layout.mouth[arm])
    out = np.clip(own.real, -widest[owner], layout.mouth[arm])
    passage, station = passage[between], station[between]
    return Sites(
        place,
        node,
        site=np.r_[between, between, within[owner]],
        way=np.r_[2 * passage, 2 * passage + 1, arm],
        ahead=np.r_[layout.length[passage] - station, station, layout.length[arm // 2] - out],
        hidden=np.r_[np.zeros(2 * len(between)), hidden],
    )
