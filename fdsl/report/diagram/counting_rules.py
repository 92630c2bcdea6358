"""A gate's truth rule as data, so that the page's script need know no kind of gate."""

from __future__ import annotations

import json
from collections.abc import Sequence

from fdsl.model.gate_kinds import GATES
from fdsl.model.types import Formula, Operation

Part = int | list[object]
"""An input's place, or `[first, last, step, parts]`: so many of the parts are true."""


def counting_rule(formula: Formula) -> str:
    """JSON. `parts` is left out where it is all the inputs."""
    if not isinstance(formula, Operation):
        return "[1,1,1]"
    inputs: list[Part] = [*range(len(formula.operands))]
    logic = _Counting(inputs)
    kind = GATES[formula.kind]
    # The page lights the paths of cut sets, which are known to come in an order that serves.
    rule = (
        logic.all_of(inputs[: kind.needs])
        if kind.dynamic
        else kind.rule(logic, formula.counts, inputs)
    )
    return json.dumps(
        logic.all_of([rule]) if isinstance(rule, int) else rule, separators=(",", ":")
    )


class _Counting:
    def __init__(self, inputs: list[Part]) -> None:
        self.inputs = inputs

    def between(self, low: int, high: int, parts: Sequence[Part], step: int = 1) -> Part:
        return [low, high, step] if [*parts] == self.inputs else [low, high, step, [*parts]]

    def all_of(self, parts: Sequence[Part]) -> Part:
        return self.between(len(parts), len(parts), parts)

    def any_of(self, parts: Sequence[Part]) -> Part:
        return self.between(1, len(parts), parts)

    def negate(self, part: Part) -> Part:
        return self.between(0, 0, [part])

    def parity(self, parts: Sequence[Part]) -> Part:
        return self.between(1, len(parts), parts, step=2)
