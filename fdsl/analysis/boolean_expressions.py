"""Logic as it is printed: constants folded in, and runs of one connective made flat."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

Sign = Literal["and", "or", "not", "xor", "vote"]


class Joined(NamedTuple):
    """A vote holds when from `counts[0]` to `counts[1]` of its operands do.

    It stays a vote: written out in ANDs and ORs, 10 of 20 would take 184,756 terms.
    """

    sign: Sign
    operands: Collection[Expression]
    counts: tuple[int, ...] = ()


Expression = bool | str | Joined
"""A string is a full name in the model."""


class Folding:
    """The algebra of truth rules, on expressions."""

    def all_of(self, parts: Sequence[Expression]) -> Expression:
        flat = set(_flat("and", parts))
        return False if False in flat else _joined("and", flat - {True}, empty=True)

    def any_of(self, parts: Sequence[Expression]) -> Expression:
        flat = set(_flat("or", parts))
        return True if True in flat else _joined("or", flat - {False}, empty=False)

    def negate(self, part: Expression) -> Expression:
        if isinstance(part, bool):
            return not part
        if isinstance(part, Joined) and part.sign == "not":
            return next(iter(part.operands))
        return Joined("not", (part,))

    def parity(self, parts: Sequence[Expression]) -> Expression:
        odd = {part for part, count in Counter(_flat("xor", parts)).items() if count % 2}
        rest = _joined("xor", odd - {True, False}, empty=False)
        return self.negate(rest) if True in odd else rest

    def between(self, low: int, high: int, parts: Sequence[Expression]) -> Expression:
        undecided = tuple(each for each in parts if not isinstance(each, bool))
        certain = parts.count(True)
        low, high = max(low - certain, 0), min(high - certain, len(undecided))
        if low > high:
            return False
        if high == len(undecided) and low in (0, 1, high):
            return low == 0 or (self.any_of if low == 1 else self.all_of)(undecided)
        if high == 0:
            return self.negate(self.any_of(undecided))
        return Joined("vote", undecided, (low, high))


def names_in(expression: Expression) -> set[str]:
    if isinstance(expression, Joined):
        return {name for each in expression.operands for name in names_in(each)}
    return {expression} if isinstance(expression, str) else set()


def _flat(sign: Sign, parts: Iterable[Expression]) -> Iterator[Expression]:
    for part in parts:
        yield from part.operands if isinstance(part, Joined) and part.sign == sign else [part]


def _joined(sign: Sign, parts: set[Expression], empty: bool) -> Expression:
    return Joined(sign, frozenset(parts)) if len(parts) > 1 else next(iter(parts), empty)
