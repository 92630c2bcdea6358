"""From statements to a model whose names are resolved. Nothing is rewritten or worked out here."""

from __future__ import annotations

from typing import TypeVar

from fdsl.base import monitor
from fdsl.base.sources import Sources
from fdsl.compiler.accept_statements import resolve_acceptances
from fdsl.compiler.assess_statements import resolve_assessment, resolve_data
from fdsl.compiler.common_cause_groups import resolve_group
from fdsl.compiler.copied_names import copy_call, declare_copies
from fdsl.compiler.event_tree_statements import resolve_event_trees
from fdsl.compiler.gate_formulas import Formulas
from fdsl.compiler.handbook_events import derive, is_mode, known_phase
from fdsl.compiler.model_loader import Program
from fdsl.compiler.number_expressions import UNKNOWN, Numbers
from fdsl.compiler.order_statements import declare_stated_chances, resolve_dependency
from fdsl.compiler.requirements_and_cases import (
    resolve_cases,
    resolve_claim,
    resolve_requirement,
    resolve_show,
    state,
    text_of,
)
from fdsl.compiler.symbol_table import EVENT_KINDS, GATE_KINDS, Symbols
from fdsl.model import types
from fdsl.model.terms import Calculation, Constant, Term
from fdsl.syntax import nodes

Kind = TypeVar("Kind")


def resolve(name: str, program: Program, sources: Sources) -> types.Model:
    symbols = Symbols(program.statements, program.whole)
    declare_stated_chances(symbols)
    copies = declare_copies(symbols)
    for phase in symbols.phases.values():
        known_phase(phase, symbols)
    defined = {
        full: _definition(symbol, symbol.statement, symbols)
        for full, symbol in symbols.table.items()
        if isinstance(symbol.statement, nodes.Definition) and symbol.origin is None
    }

    def every(kind: type[Kind]) -> dict[str, Kind]:
        return {full: each for full, each in defined.items() if isinstance(each, kind)}

    def stated(kind: type[Kind]) -> list[Kind]:
        return [each for each in symbols.others if isinstance(each, kind)]

    gates, event_trees = every(types.Gate), resolve_event_trees(symbols)
    return types.Model(
        name,
        sources,
        trees={full: gate for full, gate in gates.items() if symbols.table[full].kind == "tree"},
        gates=gates,
        event_trees=event_trees,
        events=every(types.Event),
        houses=every(types.House),
        groups=every(types.Group),
        dependencies=every(types.Dependency),
        has_lifetimes=symbols.has_lifetimes,
        copies=tuple(copies),
        lets=every(types.Let),
        data=every(types.Data),
        assessments=every(types.Assessment),
        requirements=tuple(resolve_requirement(r, symbols) for r in stated(nodes.Requirement)),
        claims=tuple(resolve_claim(each, symbols) for each in stated(nodes.Claim)),
        shown=tuple(resolve_show(each, symbols) for each in stated(nodes.Show)),
        cases=resolve_cases(stated(nodes.Case), symbols),
        notes=_notes(stated(nodes.Note), symbols, sources),
        acceptances=resolve_acceptances(symbols),
        diagnostics=(*program.diagnostics, *symbols.diagnostics),
        definitions=symbols.table,
        references=tuple(symbols.references),
    )


def _notes(stated: list[nodes.Note], symbols: Symbols, sources: Sources) -> tuple[types.Note, ...]:
    if not stated:
        return ()
    from fdsl.compiler.note_statements import resolve_notes

    return tuple(resolve_notes(stated, symbols, sources))


def _definition(symbol: types.Symbol, written: nodes.Definition, symbols: Symbols) -> object:
    """What the statement defines, or None where a mistake leaves nothing of it."""
    monitor.checkpoint()
    name, kind, scope, value = symbol.name, symbol.kind, symbol.scope, written.value
    heading = (name, text_of(written.label), text_of(written.because), written.name.span)
    numbers = Numbers(symbols, name, symbol.holder)
    if kind == "event_tree":
        return None
    if value is None:
        event = types.Event(*heading, scope, kind, Constant(1.0))  # type: ignore[arg-type]
        return event if kind == "normal" else event.without_number()
    if isinstance(value, nodes.Call) and value.field:
        symbols.refuse_field(value)
        value = value._replace(field=None)
    if kind in GATE_KINDS:
        formulas = Formulas(symbols, name, name if kind == "tree" else symbol.holder)
        return types.Gate(*heading, scope, False if copy_call(symbol) else formulas.formula(value))
    if kind in EVENT_KINDS:
        term, derivation = _event_value(value, written.phase, numbers)
        return types.Event(*heading, scope, kind, term, value, derivation)  # type: ignore[arg-type]
    if kind == "house":
        return types.House(*heading, scope, state(value, symbols))
    if kind == "let":
        return types.Let(*heading, numbers.term(value), value)
    if kind == "dependency":
        dependency = resolve_dependency(value, scope, symbols)
        return dependency and types.Dependency(*heading, scope, *dependency)
    if kind == "common_cause":
        group = resolve_group(value, numbers)
        return group and types.Group(*heading, scope, *group[:3], {}, by_rate=group[3])
    if not isinstance(value, nodes.Call):
        symbols.error(f"values.wrong-kind.{kind}", value.span)
        return None
    if kind == "data":
        return types.Data(*heading, value, resolve_data(value, numbers))
    arguments = resolve_assessment(value, numbers)
    return arguments and types.Assessment(*heading, value.function.dotted, *arguments)


def _event_value(
    value: nodes.Expression, phase: nodes.Name | None, numbers: Numbers
) -> tuple[Term, types.Derivation | None]:
    if isinstance(value, nodes.Boolean):
        numbers.symbols.error("model.wrong-kind.event", value.span)
    if not is_mode(value, numbers):
        return numbers.term(value), None
    derivation = derive(value, phase or numbers.symbols.phases.get(numbers.tree or ""), numbers)
    if derivation is None:
        return UNKNOWN, None
    factors = [factor.term for factor in derivation.factors]
    product = Calculation((derivation.p1_term, *factors), ("*",) * len(factors), value.span)
    return product, derivation
