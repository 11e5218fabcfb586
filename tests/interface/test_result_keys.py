"""Records hold what their types say, also where numpy or a table of columns hides it from mypy."""

from collections.abc import Sequence
from types import UnionType
from typing import Any, Literal, get_args, get_origin, get_type_hints, is_typeddict

import pytest
from support import model

import optsel
from optsel.result import keys


def hold(value, kind, seen):
    """Assert that a value is of a type, and note the kinds of record that are met."""
    if is_typeddict(kind):
        seen.add(kind)
        hints = get_type_hints(kind)
        assert type(value) is dict
        assert kind.__required_keys__ <= value.keys()
        assert list(value) == [key for key in hints if key in value]
        for key, item in value.items():
            hold(item, hints[key], seen)
    elif get_origin(kind) is UnionType:
        if value is not None:
            hold(value, get_args(kind)[0], seen)
    elif get_origin(kind) in (dict, list, Sequence):
        assert isinstance(value, get_origin(kind))
        for item in value.values() if isinstance(value, dict) else value:
            hold(item, get_args(kind)[-1], seen)
    elif get_origin(kind) is Literal:
        assert value in get_args(kind)
    elif kind is not Any:
        assert isinstance(value, int | float if kind is float else kind)


def test_every_kind_of_record_is_as_typed():
    pump = model("trade_off", limits={"mass": 90})
    linked = model("trade_off", links=[{"same_bore": ["impeller_end", "coupling_end"]}])
    answers = [
        optsel.solve(pump),
        optsel.solve(model("bevel_drive")),
        optsel.solve(model("aluminium_gearbox")),
        optsel.solve(model("planetary_stage")),
        optsel.solve(model("six_bearing_gearbox", limits__power_loss=70)),
        optsel.solve(pump.with_values({"require.life": 1e12})),
        optsel.solve(
            pump.with_values({"positions.impeller_end.bearing": "SKF 6310"}), compare=True
        ),
        optsel.joint({"pump": pump}),
        optsel.why(linked, "impeller_end", "NU 209 ECP"),
        optsel.why(pump, "impeller_end", "6010"),
    ]
    seen = set()
    for answer in answers:
        for name, kind in type(answer).__annotations__.items():
            if keys.__name__ in repr(kind):
                hold(getattr(answer, name), kind, seen)
    assert seen == {kind for kind in vars(keys).values() if is_typeddict(kind)}


@pytest.mark.parametrize(
    "record", [{"from": "a"}, {"to": "b", "from": "a"}, {"from": 1, "to": "b"}]
)
def test_a_record_that_is_not_as_typed_is_noticed(record):
    with pytest.raises(AssertionError):
        hold(record, keys.Change, set())
