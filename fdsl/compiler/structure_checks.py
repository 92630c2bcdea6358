"""Checks of a lowered model that need none of its numbers: its gates, copies and unused names."""

from __future__ import annotations

from collections.abc import Iterator

from fdsl.base.diagnostics import Diagnostic, Related, Span, has_errors, warning
from fdsl.base.wording import say
from fdsl.compiler.copy_warnings import groups_left_behind, rows_shared
from fdsl.compiler.model_loader import Program
from fdsl.compiler.symbol_table import LOGIC_KINDS
from fdsl.model.dependency_order import circle_error, gate_order
from fdsl.model.gate_kinds import GATES
from fdsl.model.types import Formula, Model, Operation, inputs, operations


def check_structure(model: Model, program: Program) -> Iterator[Diagnostic]:
    table = model.definitions
    _, circles = gate_order(model.gates, model.gates)
    yield from (circle_error(circle, table) for circle in circles)
    if circles or has_errors(model.diagnostics):
        return  # The use of a name may be in the very part that could not be read.
    if not program.statements:
        # A file that was saved empty by accident must not pass for a model that passes.
        yield warning("model.empty-model", Span(program.own_files[0]))
    yield from groups_left_behind(model)
    yield from rows_shared(model)
    yield from _failures_as_conditions(model)
    yield from _shared_orders(model)
    # To name something in an `accept` is not to use it.
    accepting = [each.on_span for each in model.acceptances if each.on_span]
    used = {
        table[name].origin or name
        for span, name in model.references
        if not any(each.holds(span) for each in accepting)
    }
    # A table of events may be a library, but where rows name their parents, each is meant to count.
    nested = (r for r in model.sources.receipts if any(c.meaning == "parent" for c in r.columns))
    complete = {*program.own_files, *(receipt.file for receipt in nested)}
    for name, symbol in table.items():
        candidate = symbol.kind in LOGIC_KINDS - {"tree", "sequence"} and not symbol.origin
        candidate &= not symbol.stated_by
        if candidate and name not in used and symbol.span.file in complete:
            yield warning("model.unused", symbol.span, subject=name, name=name)


def _failures_as_conditions(model: Model) -> Iterator[Diagnostic]:
    """A circumstance that is declared as an event adds to each order, and hides single points."""
    inhibits = [
        part
        for gate in model.gates.values()
        for part in operations(gate.formula)
        if GATES[part.kind].has_condition
        and not GATES[part.kind].stated
        and not (gate.copy_of or model.definitions[gate.name].origin)
    ]
    if not inhibits:
        return
    events = {**model.events, **model.members}
    failures = {name: name for name, event in events.items() if event.is_failure}

    def failure_under(formula: Formula) -> str | None:
        return next((failures[name] for name in inputs(formula) if name in failures), None)

    for gate in gate_order(model.gates, model.gates)[0]:
        if found := failure_under(model.gates[gate].formula):
            failures[gate] = found
    for inhibit in inhibits:
        cause, name = map(failure_under, inhibit.operands)
        if cause and name:
            yield warning("model.not-a-condition", inhibit.span, subject=name, name=name)


def _shared_orders(model: Model) -> Iterator[Diagnostic]:
    """Order factors are taken as independent, which two orders of the same events are not."""
    if not any(symbol.stated_by for symbol in model.definitions.values()):
        return
    gates = model.gates

    def events_under(formula: Formula) -> set[str]:
        named = set(inputs(formula))
        below = (inputs(gates[each].formula) for each in gate_order(gates, named & gates.keys())[0])
        return named.union(*below) - gates.keys() - model.houses.keys()

    for tree in model.trees:
        earlier: list[tuple[Operation, list[set[str]]]] = []
        for name in gate_order(gates, [tree])[0]:
            for part in (p for p in operations(gates[name].formula) if GATES[p.kind].stated):
                sides = [events_under(each) for each in part.operands[:-1]]
                for other, its_sides in earlier:
                    if _meets_twice(sides, its_sides) and _meets_twice(its_sides, sides):
                        related = [Related(other.span, say("dynamic.other_gate"))]
                        yield warning(
                            "dynamic.shared-order", part.span, subject=name, related=related
                        )
                        break
                earlier.append((part, sides))


def _meets_twice(sides: list[set[str]], others: list[set[str]]) -> bool:
    return sum(any(side & other for other in others) for side in sides) > 1
