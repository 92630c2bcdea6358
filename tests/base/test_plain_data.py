"""Each behaves as its counterpart in the standard library does."""

from __future__ import annotations

import dataclasses
import inspect
import pickle
import typing

import pytest

from fdsl.base.plain_data import NamedTuple, frozen


class Pump(NamedTuple):
    """A pump."""

    name: str
    rate: float = 0.5

    @property
    def life(self):
        return 1 / self.rate


def test_a_named_tuple_has_its_defaults_methods_and_types():
    pump = Pump("p1")
    assert (pump, pump.life, pump._replace(rate=0.25).life) == (("p1", 0.5), 2, 4)
    assert (repr(pump), Pump.__doc__) == ("Pump(name='p1', rate=0.5)", "A pump.")
    assert typing.get_type_hints(Pump) == {"name": str, "rate": float}
    assert type(pickle.loads(pickle.dumps(pump))) is Pump


def valve_class(decorate):
    @decorate
    class Valve:
        name: str
        hidden: int = dataclasses.field(default=0, repr=False, compare=False)

    return Valve


def test_a_frozen_class_is_a_frozen_dataclass():
    ours, standard = valve_class(frozen), valve_class(dataclasses.dataclass(frozen=True))
    assert inspect.signature(ours) == inspect.signature(standard)
    assert repr(ours("v", 1)) == repr(standard("v", 1))
    assert len({ours("v", 1), ours("v", 2), ours("w"), standard("v")}) == 3
    with pytest.raises(dataclasses.FrozenInstanceError):
        ours("v").name = "w"
