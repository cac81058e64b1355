"""The bill of materials: what a plan's devices take, and what it all costs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from uhfplanner.mine.equipment.wiring import Outlet, Wiring, wire
from uhfplanner.mine.feeder import parts_of
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Goal, Mark, Plan, Radio, Reflector
from uhfplanner.mine.plan.products import Cable, Product
from uhfplanner.model.scenario import Scenario


@dataclass(frozen=True)
class Line:
    name: str
    quantity: float  # a count, or metres
    price: float  # of one, or of a metre
    by_length: bool = False
    assumed: bool = False  # its price

    @classmethod
    def of(cls, product: Product, quantity: float = 1) -> "Line":
        return cls(product.name, quantity, product.price, isinstance(product, Cable), product.price_assumed)

    @property
    def unpriced(self) -> bool:
        """As an imported antenna is, until someone types its price."""
        return self.assumed and not self.price

    @property
    def cost(self) -> float:
        return self.quantity * self.price


@dataclass(frozen=True)
class Bill:
    lines: tuple[Line, ...]

    @classmethod
    def of(cls, lines: Iterable[Line]) -> "Bill":
        """Like lines are added together."""
        quantities: dict[Line, float] = defaultdict(float)
        for line in lines:
            quantities[replace(line, quantity=0)] += line.quantity
        return cls(tuple(replace(line, quantity=quantity) for line, quantity in quantities.items()))

    @property
    def total(self) -> float:
        return sum(line.cost for line in self.lines)


def bill(scenario: Scenario, plan: Plan, layout: Layout, marks: Iterable[Mark] | None = None) -> Bill:
    """For what is switched on, among `marks` or else on the whole plan."""
    lines: list[Line] = []
    marks = [each for each in (plan.marks if marks is None else marks) if each.on]
    for mark in marks:
        if isinstance(mark, Radio):
            wiring = wire(mark, scenario, plan.equipment, layout)
            lines += radio_lines(wiring, plan)
            lines += (line for outlet in wiring.outlets for line in outlet_lines(outlet))
        elif isinstance(mark, Reflector):
            lines.append(reflector_line(mark, plan))
    lines += (Line.of(part.product, part.quantity) for part in parts_of(plan, layout, marks))
    return Bill.of(lines)


def radio_lines(wiring: Wiring, plan: Plan) -> Iterator[Line]:
    """A radio of no type costs what the goal says of a repeater. A base of no type is already there."""
    if wiring.kind:
        yield Line.of(wiring.kind)
    elif wiring.radio.role != "base":
        yield _untyped("Repeater", plan.goal.repeater_cost, Goal().repeater_cost)
    if wiring.splitter:
        yield Line.of(wiring.splitter)


def outlet_lines(outlet: Outlet) -> Iterator[Line]:
    """An antenna of no type comes with its radio."""
    if outlet.kind:
        yield Line.of(outlet.kind)
    if outlet.coax:
        yield Line.of(outlet.coax.kind, outlet.coax.length)


def reflector_line(reflector: Reflector, plan: Plan) -> Line:
    if reflector.model:
        return Line.of(plan.equipment.find("reflectors", reflector.model))
    return _untyped("Reflector", plan.goal.reflector_cost, Goal().reflector_cost)


def _untyped(name: str, price: float, assumed_price: float) -> Line:
    return Line(name, 1, price, assumed=price == assumed_price)
