"""Formulas in the part of MEF that SCRAM accepts.

It has no `iff`, `imply` or `cardinality`, an `xor` of two only, no vote of one or of all, no
connective of one input, and no input listed twice.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from fdsl.base.monitor import checkpoint
from fdsl.formats.openpsa.write.xml_building import element, make_shallow
from fdsl.model.gate_kinds import GATES
from fdsl.model.types import Formula, Model, Operation


@dataclass
class Logic:
    """The algebra of truth rules, on elements. `named` makes a gate of its own for a part."""

    model: Model
    names: Mapping[str, str]
    named: Callable[[Element], Element]

    def formula(self, formula: Formula) -> Element:
        converted = self._convert(formula)
        make_shallow(converted, self.named)
        return converted

    def _convert(self, part: Formula) -> Element:
        if isinstance(part, bool):
            return truth(part)
        if isinstance(part, Operation):
            return self._operation(part, [self._convert(each) for each in part.operands])
        if part in self.model.gates:
            return element("gate", name=self.names[part])
        tag = "house-event" if part in self.model.houses else "basic-event"
        return element(tag, name=self.names[part])

    def _operation(self, operation: Operation, operands: list[Element]) -> Element:
        kind = GATES[operation.kind]
        converted = kind.rule(self, operation.counts, operands)
        # MEF has a word of its own for some negated connectives.
        if kind.open_psa_inputs == math.inf and not kind.counts and converted.tag == "not":
            distinct = _distinct(operands)
            return element(operation.kind, distinct) if len(distinct) > 1 else converted
        return converted

    def all_of(self, parts: Sequence[Element]) -> Element:
        return _connective("and", parts)

    def any_of(self, parts: Sequence[Element]) -> Element:
        return _connective("or", parts)

    def negate(self, part: Element) -> Element:
        return element("not", [part])

    def parity(self, parts: Sequence[Element]) -> Element:
        if len(parts) == 1:
            return parts[0]
        half = len(parts) // 2
        first, second = self.parity(parts[:half]), self.parity(parts[half:])
        same = _identity(first) == _identity(second)
        return truth(False) if same else element("xor", [first, second])

    def between(self, low: int, high: int, parts: Sequence[Element]) -> Element:
        is_capped = high < len(parts)
        operands = [*(map(self._reusable, parts) if is_capped else parts)]
        conditions = [self._vote(low, operands)] if low > 0 else []
        if is_capped:
            conditions.append(self.negate(self._vote(high + 1, [copy(each) for each in operands])))
        return self.all_of(conditions) if conditions else truth(True)

    def _reusable(self, part: Element) -> Element:
        """A part that is used twice must not be written twice, or nesting would double the file."""
        if not len(part):
            return part
        make_shallow(part, self.named)
        return self.named(part)

    def _vote(self, needed: int, operands: list[Element]) -> Element:
        """An input listed twice counts twice. SCRAM gets that wrong even when it is disguised."""
        weights = Counter(map(_identity, operands))
        if len(weights) == len(operands) or needed in (1, len(operands)):
            return _plain_vote(needed, operands)
        singles = [self._reusable(each) for each in operands if weights[_identity(each)] == 1]
        distinct = {_identity(each): each for each in operands}
        repeated = [(distinct[key], weight) for key, weight in weights.items() if weight > 1]
        return self._weighted_vote(needed, singles, repeated)

    def _weighted_vote(
        self, needed: int, singles: list[Element], repeated: list[tuple[Element, int]]
    ) -> Element:
        """Takes in one repeated input at a time: it occurs and fewer are needed, or it does not."""
        wanted = [{needed}]
        for _, weight in reversed(repeated):
            wanted.append(wanted[-1] | {count - weight for count in wanted[-1] if count > weight})
        votes = {n: _plain_vote(n, [copy(each) for each in singles]) for n in sorted(wanted.pop())}
        for operand, weight in repeated:
            checkpoint()
            before = {count: self._reusable(vote) for count, vote in votes.items()}
            votes = {}
            for count in sorted(wanted.pop()):
                rest = [copy(before[count - weight])] if count > weight else []
                with_it = _connective("and", [copy(operand), *rest])
                votes[count] = _connective("or", [with_it, copy(before[count])])
        return votes[needed]


def gates_used(formula: Element) -> list[str]:
    return [each.attrib["name"] for each in formula.iter("gate")]


def truth(value: bool) -> Element:
    return element("constant", value="true" if value else "false")


def _identity(operand: Element) -> object:
    return id(operand) if len(operand) else (operand.tag, *operand.attrib.values())


def _distinct(operands: Sequence[Element]) -> list[Element]:
    return list({_identity(operand): operand for operand in operands}.values())


def _connective(tag: str, operands: Sequence[Element]) -> Element:
    distinct = _distinct(operands)
    return element(tag, distinct) if len(distinct) > 1 else distinct[0]


def _plain_vote(needed: int, operands: list[Element]) -> Element:
    if needed > len(operands):
        return truth(False)
    if needed in (1, len(operands)):
        return _connective("or" if needed == 1 else "and", operands)
    return element("atleast", operands, min=str(needed))
