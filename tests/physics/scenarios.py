"""Any scenario that the tunnel views accept, for property tests."""

from hypothesis import HealthCheck, reject, settings
from hypothesis import strategies as st

from uhfplanner.errors import InputError
from uhfplanner.model import presets
from uhfplanner.model.parameters import Choice, Number, Parameter
from uhfplanner.model.scenario import FARTHEST, PARAMETERS, POSITIONS, Scenario, room_for

seeded = settings(
    max_examples=40, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
distances = st.one_of(st.floats(0, 30), st.floats(0, 1000), st.floats(0, FARTHEST))


def _values(parameter: Parameter) -> st.SearchStrategy[object]:
    if isinstance(parameter, Choice):
        return st.sampled_from(list(parameter.options))
    if not isinstance(parameter, Number):
        return st.booleans()
    everyday = st.floats(*(parameter.slider or parameter.limits))
    ends = st.sampled_from([*map(float, parameter.limits), *([None] if parameter.blank else [])])
    return st.one_of(everyday, st.floats(*parameter.limits), ends)


@st.composite
def scenarios(draw: st.DrawFn, **fixed: object) -> Scenario:
    values = {name: draw(_values(each)) for name, each in PARAMETERS.items() if name not in POSITIONS}
    try:
        scenario = presets.scenario().changed(**values | fixed)
        scenario.require_guided()
    except InputError:  # below cut-off or 200 MHz, or all belt
        reject()
    for name in POSITIONS:
        low, high = room_for(scenario, name)
        share = draw(st.one_of(st.floats(0, 1), st.sampled_from([0.0, 0.5, 1.0])))
        scenario = scenario.changed(**{name: low + share * (high - low)})
    return scenario
