"""A mine as straight passages that meet at nodes."""

from dataclasses import dataclass

from uhfplanner.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Network:
    """Passages and nodes, in local metres.

    A node is an intersection, a bend, a change of width, a dead end or a break in a long passage.
    A passage runs from node centre to node centre along its own axis, which may miss the centre
    sideways, as at a staggered intersection.

    A *way* is a passage with a direction: way `2p` runs from the start of passage `p` to its end,
    and way `2p + 1` runs back.
    """

    nodes: Floats  # (nodes, 2)
    ends: Ints  # (passages, 2): the node at the start and at the end
    axes: Floats  # (passages, 2, 2): the start point and the end point
    width: Floats  # (passages,): rib to rib
    standing: Floats  # (passages,): geometric mean of the two ribs' shares that are rock, not opening
    straight: Ints  # (ways,): the way that carries on in plain sight at the same width, or -1
