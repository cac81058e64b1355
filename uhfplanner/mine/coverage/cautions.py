"""What is amiss with the things on a plan."""

from collections.abc import Iterator, Sequence

from uhfplanner.arrays import Bools
from uhfplanner.mine.coverage.servers import Node
from uhfplanner.mine.equipment.patterns import antenna_cautions
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Plan, Stopping, Vehicle


def unlinked(nodes: Sequence[Node], serving: Bools) -> Iterator[str]:
    for node, serves in zip(nodes, serving, strict=True):
        if not serves:
            yield f"{node.name} serves nobody: no chain of links joins it to a base. Move or cable it."


def buried(nodes: Sequence[Node], plan: Plan, layout: Layout) -> Iterator[str]:
    outlets = [outlet for node in nodes for outlet in node.wiring.outlets]
    things = [
        (each.name, each.at)
        for group in (outlets, plan.active(Stopping), plan.active(Vehicle))
        for each in group
    ]
    for (name, _), inside in zip(things, layout.inside([at for _, at in things]), strict=True):
        if not inside:
            yield f"{name} is in rock, and is taken to be in the nearest passage. Move it into one."


def unsuited(nodes: Sequence[Node], frequency: float) -> Iterator[str]:
    kinds = {outlet.kind.name: outlet.kind for node in nodes for outlet in node.wiring.outlets if outlet.kind}
    for kind in kinds.values():
        yield from antenna_cautions(kind, frequency)
