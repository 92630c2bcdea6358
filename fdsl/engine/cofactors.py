"""Which way a formula depends on a variable, and where that variable turns it."""

from __future__ import annotations

from fdsl.engine.boolean_logic import PARITY, VARIABLE, Logic


def polarities(logic: Logic, root: int) -> tuple[set[int], set[int]]:
    """The variables that are reached plain, and those reached negated. A parity does both."""
    found: tuple[set[int], set[int]] = set(), set()
    seen, waiting = {root}, [root]
    while waiting:
        node = waiting.pop()
        kind, number, operands = logic.gates[node >> 1]
        if kind == VARIABLE:
            found[node & 1].add(number)
        signs = (0, 1) if kind == PARITY else (node & 1,)
        fresh = {operand ^ sign for operand in operands for sign in signs} - seen
        seen |= fresh
        waiting += fresh
    return found


def turning(logic: Logic, root: int, variable: int, state: bool) -> int:
    """True where `root` is true with the variable in that state, and false in the other."""
    after, before = (logic.given([root], {variable: each})[0] for each in (state, not state))
    return logic.all_of([after, logic.negate(before)])
