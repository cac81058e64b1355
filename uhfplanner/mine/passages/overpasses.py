"""Parts the passages where one roadway passes over another. Seen from above, they were traced as joined."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from uhfplanner.arrays import Bools
from uhfplanner.mine.geometry import Shapes
from uhfplanner.mine.passages.network import Network
from uhfplanner.mine.plan import Crossing

_HAIR = 0.05  # m
_MOST_TRIMMED = 0.9  # of a passage


def parted(network: Network, overpasses: Sequence[Crossing]) -> Network:
    """The lower roadway gets a node of its own, and its axes stop where they go out of sight."""
    if not overpasses:
        return network
    nodes, node, ends = list(network.nodes), network.ends.ravel().copy(), network.axes.reshape(-1, 2).copy()
    tips = shapely.STRtree(shapely.points(ends))
    for crossing in overpasses:
        outline = shapely.make_valid(shapely.Polygon(crossing.outline))
        width = 4 * outline.area / max(outline.length, _HAIR)
        close = tips.query(outline, "dwithin", width / 2)
        ways = np.flatnonzero(np.isin(node, node[close]))
        axes = shapely.linestrings(np.stack((ends[ways], ends[ways ^ 1]), axis=1))
        # Roadways that cross at a slant were traced as two forks, and the passage between is the upper's.
        shared = np.isin(ways ^ 1, ways) & (shapely.length(axes & outline) > shapely.length(axes) / 2)
        lower = _are_lower(axes, crossing, outline) & ~shared
        for way, axis in zip(ways[lower], axes[lower], strict=True):
            hidden = shapely.points(shapely.get_coordinates(axis & outline))
            gone = shapely.line_locate_point(axis, hidden, normalized=True).max(initial=0.0)
            ends[way] += min(gone, _MOST_TRIMMED) * (ends[way ^ 1] - ends[way])
        if lower.any():
            node[ways[lower]] = len(nodes)
            nodes.append(np.array(crossing.at))
    still = node[network.straight] == node[np.arange(len(node)) ^ 1]
    return replace(
        network,
        nodes=np.array(nodes),
        ends=node.reshape(-1, 2),
        axes=ends.reshape(-1, 2, 2),
        straight=np.where(still, network.straight, -1),
    )


def _are_lower(axes: Shapes, crossing: Crossing, outline: shapely.Polygon) -> Bools:
    """Whether each axis leaves the crossing under an upper rib, and not over a lower one."""
    inside, owner = shapely.get_coordinates(axes & outline, return_index=True)
    gone = shapely.line_locate_point(axes, outline.centroid)
    np.maximum.at(gone, owner, shapely.line_locate_point(axes[owner], shapely.points(inside)))
    leaving = shapely.line_interpolate_point(axes, gone)
    under, over = (
        shapely.distance(leaving, shapely.multilinestrings(shapely.linestrings(crossing.ribs(upper=upper))))
        for upper in (True, False)
    )
    return ~(over <= under) & ~np.isnan(under)
