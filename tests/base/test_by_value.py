from dataclasses import dataclass

from fdsl.base.by_value import ByValue


@dataclass(frozen=True, eq=False)
class Pair(ByValue):
    low: int
    high: int


class Other(Pair):
    pass


def test_equal_fields_of_one_class_are_equal():
    assert Pair(1, 2) == Pair(1, 2)
    assert Pair(1, 2) not in (Pair(1, 3), Other(1, 2), (1, 2))
    assert len({Pair(1, 2), Pair(1, 2), Pair(2, 1)}) == 2
