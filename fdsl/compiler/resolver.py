"""From statements to a model whose names are resolved, and whose numbers are still to work out."""

from __future__ import annotations

from fdsl.base import monitor
from fdsl.base.diagnostics import Related, Span, has_errors, old_error, old_warning
from fdsl.base.sources import Sources
from fdsl.base.wording import say
from fdsl.compiler import statements
from fdsl.compiler.gate_formulas import Formulas
from fdsl.compiler.loading import Program
from fdsl.compiler.lower.common_cause import group_events, resolve_group
from fdsl.compiler.lower.copies import Copyable, copy_call, declare_copies, make_copy
from fdsl.compiler.numbers import UNKNOWN, Numbers
from fdsl.compiler.symbols import EVENT_KINDS, GATE_KINDS, LOGIC_KINDS, Symbols
from fdsl.model.ordering import circle_error, gate_order
from fdsl.model.terms import Calculation, Constant, Term
from fdsl.model.types import (
    Assessment,
    Data,
    Derivation,
    Event,
    Gate,
    Group,
    House,
    Let,
    Model,
    Symbol,
)
from fdsl.syntax import nodes

Heading = tuple[str, str | None, str | None, Span]


def resolve(name: str, program: Program, sources: Sources) -> Model:
    return _Resolver(program).model(name, sources)


class _Resolver:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.symbols = Symbols(program.statements, program.whole)
        self.defined: dict[str, Copyable] = {}
        self.lets: dict[str, Let] = {}
        self.data: dict[str, Data] = {}
        self.assessments: dict[str, Assessment] = {}

    def model(self, name: str, sources: Sources) -> Model:
        symbols = self.symbols
        copies = declare_copies(symbols)
        self.check_phases()
        for symbol in symbols.table.values():
            if isinstance(symbol.statement, nodes.Definition) and symbol.origin is None:
                monitor.checkpoint()
                self.define(symbol, symbol.statement)
        for copy in copies:
            make_copy(copy, self.defined)
        gates = {n: each for n, each in self.defined.items() if isinstance(each, Gate)}
        events = {n: each for n, each in self.defined.items() if isinstance(each, Event)}
        groups, members, causes = self.apply_groups(events)
        others = statements.resolve_others(symbols, sources)
        self.check_cycles(gates)
        self.check_unused()
        diagnostics = (*self.program.diagnostics, *symbols.diagnostics)
        return Model(
            name,
            sources,
            trees={n: gate for n, gate in gates.items() if symbols.table[n].kind == "tree"},
            gates=gates,
            events=events,
            members=members,
            causes=causes,
            houses={n: each for n, each in self.defined.items() if isinstance(each, House)},
            groups=groups,
            lets=self.lets,
            data=self.data,
            assessments=self.assessments,
            requirements=tuple(others.requirements),
            claims=tuple(others.claims),
            cases=others.cases,
            notes=tuple(others.notes),
            diagnostics=diagnostics,
            text_diagnostics=diagnostics,
            definitions=symbols.table,
            references=tuple(symbols.references),
        )

    def define(self, symbol: Symbol, definition: nodes.Definition) -> None:
        name, scope, value = symbol.name, symbol.scope, definition.value
        label, because = (
            statements.text_of(definition.label),
            statements.text_of(definition.because),
        )
        heading: Heading = (name, label, because, definition.name.span)
        numbers = Numbers(self.symbols, name, scope)
        if value is None:
            self.defined[name] = Event(*heading, scope, "normal", Constant(1.0))
        elif symbol.kind in GATE_KINDS:
            formulas = Formulas(self.symbols, name, name if symbol.kind == "tree" else scope)
            formula = False if copy_call(symbol) else formulas.formula(value)
            self.defined[name] = Gate(*heading, scope, formula)
        elif symbol.kind in EVENT_KINDS:
            term, derivation = self.event_value(definition, value, numbers)
            self.defined[name] = Event(*heading, scope, symbol.kind, term, value, derivation)  # type: ignore[arg-type]
        elif symbol.kind == "house":
            self.defined[name] = House(*heading, scope, statements.state(value, self.symbols))
        elif symbol.kind == "let":
            self.lets[name] = Let(*heading, numbers.term(value), value)
        elif symbol.kind == "common_cause":
            if group := resolve_group(value, numbers):
                self.defined[name] = Group(*heading, scope, *group, {})
        else:
            self.define_statistics(symbol.kind, heading, value, numbers)

    def define_statistics(
        self, kind: str, heading: Heading, value: nodes.Expression, numbers: Numbers
    ) -> None:
        from fdsl.compiler.assessments import resolve_assessment, resolve_data

        if not isinstance(value, nodes.Call):
            example = 'csv("shots.csv")' if kind == "data" else "binomial(trials = 300, …)"
            message = f"`{kind}` takes a call, such as {example}"
            self.symbols.error("wrong-kind", message, value.span, "a plain number goes in a `let`")
        elif kind == "data":
            self.data[heading[0]] = Data(*heading, value, resolve_data(value, numbers))
        elif arguments := resolve_assessment(value, numbers):
            self.assessments[heading[0]] = Assessment(*heading, value.function.dotted, *arguments)

    def event_value(
        self, definition: nodes.Definition, value: nodes.Expression, numbers: Numbers
    ) -> tuple[Term, Derivation | None]:
        if isinstance(value, nodes.Boolean):
            hint = "use `house` for a switch, or write 1 or 0"
            self.symbols.error("wrong-kind", "an event takes a probability", value.span, hint)
        if isinstance(value, nodes.Call | nodes.Name):
            from fdsl.compiler.handbook_events import derive, is_mode

            if is_mode(value, numbers):
                phase = definition.phase or self.symbols.phases.get(numbers.tree or "")
                derivation = derive(value, phase, numbers)
                if derivation is None:
                    return UNKNOWN, None
                factors = tuple(factor.term for factor in derivation.factors)
                product = (derivation.p1_term, *factors)
                return Calculation(product, ("*",) * len(factors), value.span), derivation
        return numbers.term(value), None

    def check_phases(self) -> None:
        for tree, phase in self.symbols.phases.items():
            from fdsl.compiler.handbook_events import known_phase

            known_phase(phase, Numbers(self.symbols, tree))

    def apply_groups(
        self, events: dict[str, Event]
    ) -> tuple[dict[str, Group], dict[str, Event], dict[str, tuple[str, ...]]]:
        """Put each group's events in place of its members in `events`."""
        groups: dict[str, Group] = {}
        members: dict[str, Event] = {}
        causes: dict[str, list[str]] = {}
        for group in self.defined.values():
            if not isinstance(group, Group):
                continue
            if taken := next((members[name] for name in group.members if name in members), None):
                other = groups[taken.group or ""]
                message = f"`{taken.name}` is in two groups, `{other.name}` and `{group.name}`"
                hint = "an event can be in one group; model a second cause as an event of its own"
                related = [Related(other.span, "the first group is here")]
                fault = old_error("bad-common-cause", message, group.span, hint, related=related)
                self.symbols.diagnostics.append(fault)
                continue
            members |= {name: events.pop(name)._replace(group=group.name) for name in group.members}
            made: dict[str, tuple[str, ...]] = {}
            for event, failed in group_events(group):
                if event.name in self.symbols.table or event.name in made:
                    message = f"`{event.name}` is also an event that `{group.name}` makes"
                    self.symbols.error("duplicate-name", message, group.span, "rename one of them")
                events[event.name], made[event.name] = event, failed
                for member in failed:
                    causes.setdefault(member, []).append(event.name)
            groups[group.name] = group._replace(events=made)
        return groups, members, {member: tuple(names) for member, names in causes.items()}

    def check_cycles(self, gates: dict[str, Gate]) -> None:
        _, circles = gate_order(gates, gates)
        self.symbols.diagnostics += [circle_error(each, self.symbols.place) for each in circles]

    def check_unused(self) -> None:
        # After a mistake, the use may be in the very part that could not be read.
        if has_errors((*self.program.diagnostics, *self.symbols.diagnostics)):
            return
        if not self.program.statements:
            # A file that was saved empty by accident must not pass for a model that passes.
            span = Span(self.program.own_files[0])
            self.symbols.diagnostics.append(old_warning("empty-model", say("model.empty"), span))
        table = self.symbols.table
        used = {table[name].origin or name for _, name in self.symbols.references}
        for name, symbol in table.items():
            candidate = symbol.kind in LOGIC_KINDS and symbol.kind != "tree" and not symbol.origin
            if candidate and name not in used:
                span = self.symbols.place(name)
                if span.file in self.program.own_files:
                    message, hint = say("model.unused.message", name=name), say("model.unused.hint")
                    found = old_warning("unused", message, span, hint, subject=name)
                    self.symbols.diagnostics.append(found)
