"""Resolves numeric expressions to terms."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from fdsl import handbook
from fdsl.base.diagnostics import Span, nearest
from fdsl.base.units import HOURS, TIME, Unit, is_plural, unit_named
from fdsl.base.wording import say
from fdsl.compiler.symbol_table import EVENT_KINDS, GATE_KINDS, Symbols
from fdsl.compiler.written_units import has_unit
from fdsl.laws import LAWS
from fdsl.laws.functions import FUNCTIONS, WRITTEN_AS_OPERATORS
from fdsl.model import terms
from fdsl.model.figure_kinds import DEFAULT_FIGURE, FIGURES, STATISTICS, FigureKind, Parameter
from fdsl.model.terms import Constant, Term
from fdsl.model.types import Symbol
from fdsl.syntax import nodes
from fdsl.syntax.arguments import bare_word

UNKNOWN = Constant(math.nan)
"""Stands for an expression whose mistake has been reported."""

_LONG_NINES = re.compile(r"0?\.(9{12}[0-9]{4,300})")
_HAS_RESULTS = GATE_KINDS | EVENT_KINDS
_OTHER_SPELLINGS = {"log": ["ln", "log10"], "normal": ["gaussian"], "pow": ["^"]}


@dataclass(eq=False, repr=False)
class Numbers:
    """Resolves the numbers of one definition. Only `require`, `claim` and `show` use `results`.

    A case that is `overriding` an event may name it, for its value as written.
    """

    symbols: Symbols
    owner: str
    tree: str | None = None
    results: bool = False
    laws: int = 0
    overriding: str | None = None

    def term(self, node: nodes.Expression) -> Term:
        match node:
            case nodes.Number() if nines := _LONG_NINES.fullmatch(node.spelling):
                # A float would lose what such a number lacks of 1.
                whole = 10 ** len(nines[1])
                lacking = Constant((whole - int(nines[1])) / whole)
                return terms.Calculation((Constant(1.0), lacking), ("-",), node.span)
            case nodes.Number() | nodes.Boolean():
                return Constant(float(node.value)) if math.isfinite(node.value) else UNKNOWN
            case nodes.Brackets():
                return self.term(node.inner)
            case nodes.Name():
                return self._name(node)
            case nodes.Call():
                return self._call(node)
            case nodes.Unary(operator="+"):
                return self.term(node.operand)
            case nodes.Unary():
                function = "not" if node.operator == "not" else "neg"
                return terms.Apply(function, (self.term(node.operand),), node.span)
            case nodes.Connective():
                return terms.Apply(node.kind, self.each(node.operands), node.span)
            case nodes.Quantity(of_column=True) if has_unit(node.amount, self.symbols):
                return self.term(node.amount)
            case nodes.Quantity() if not self._divides_by_name(node):
                return _in_unit(self.term(node.amount), node.unit, node.span)
            case nodes.Quantity():
                return self._product(nodes.Arithmetic((node,), (), node.span))
            case nodes.Arithmetic(operators=("^",)):
                return self._power(node)
            case nodes.Arithmetic() if node.operators[0] in "*/":
                return self._product(node)
            case nodes.Arithmetic():
                return terms.Calculation(self.each(node.operands), node.operators, node.span)
        found = "string" if isinstance(node, nodes.Text) else "list"
        self.symbols.error(f"values.wrong-kind.{found}", node.span)
        return UNKNOWN

    def each(self, expressions: Sequence[nodes.Expression]) -> tuple[Term, ...]:
        return tuple([self.term(expression) for expression in expressions])

    def listed(self, node: nodes.Expression, name: str) -> tuple[Term, ...]:
        if isinstance(node, nodes.ListOf):
            return self.each(node.items)
        self.symbols.error("values.wrong-kind.not_list", node.span, name=name)
        return (UNKNOWN,)

    def choice(self, node: nodes.Expression, name: str, choices: Sequence[str]) -> str | None:
        word = bare_word(node)
        if word in choices:
            return word
        meant = nearest(word or "", choices)
        self.symbols.misspelt("values.unknown-answer", node, meant, name=name, choices=choices)
        return None

    def _divides_by_name(self, quantity: nodes.Quantity) -> bool:
        divisor = quantity.divisor
        return divisor is not None and self.symbols.find(divisor.dotted, self.tree) is not None

    def _product(self, run: nodes.Arithmetic) -> Term:
        steps: list[tuple[str, Term]] = []
        for operator, operand in zip(("*", *run.operators), run.operands, strict=True):
            if isinstance(operand, nodes.Quantity) and self._divides_by_name(operand):
                assert operand.divisor is not None
                steps += [(operator, self.term(operand.amount)), ("/", self.term(operand.divisor))]
            elif operator == "/" and (unit := self._unit_called(operand)):
                steps.append(("/", Constant(unit.in_hours(1.0), unit)))
            else:
                steps.append((operator, self.term(operand)))
        operators, operands = zip(*steps, strict=True)
        return terms.Calculation(operands, operators[1:], run.span)

    def _unit_called(self, node: nodes.Expression) -> Unit | None:
        """The `year` of `n / year`. In `n / years` or `n / d`, a `let` was more likely left out."""
        if not isinstance(node, nodes.Name) or self.symbols.find(node.dotted, self.tree):
            return None
        word = node.dotted
        is_letter = len(word) == 1 and word.isascii() and word != "h"
        unit = None if is_letter or is_plural(word) else unit_named(word)
        return unit if unit and unit.dimension == TIME else None

    def _power(self, run: nodes.Arithmetic) -> Term:
        """The unit of `10^6 h`, like the sign of `10^-3 %`, is that of the whole."""
        base, exponent = run.operands
        signed = exponent.operand if isinstance(exponent, nodes.Unary) else exponent
        match base, signed:
            case nodes.Number(10), nodes.Number(value, spelling) if spelling.endswith("%"):
                sign = -1 if isinstance(exponent, nodes.Unary) and exponent.operator == "-" else 1
                power = Constant(sign * round(value * 100, 9) - 2)
                return terms.Calculation((Constant(10.0), power), run.operators, run.span)
        if not isinstance(signed, nodes.Quantity) or not isinstance(base, nodes.Number):
            return terms.Calculation(self.each(run.operands), run.operators, run.span)
        bare = signed.amount
        bare = exponent._replace(operand=bare) if isinstance(exponent, nodes.Unary) else bare
        return self.term(signed._replace(amount=run._replace(operands=(base, bare)), span=run.span))

    def _name(self, name: nodes.Name) -> Term:
        symbols, dotted = self.symbols, name.dotted
        whole = symbols.find(dotted, self.tree)
        owner = symbols.find(_without_field(name).dotted, self.tree) if name.parts[1:] else None
        if self.results and not (owner or whole) and (sampled := _as_statistic(name)):
            return self._call(sampled)
        if owner and whole is None and owner.kind == "event_tree":
            symbols.unknown(name, self.tree, GATE_KINDS, "gate")
            return UNKNOWN
        if owner and whole is None:
            return self._field(owner, name)
        figure = FIGURES.get(name.parts[-1]) if self.results else None
        if owner and owner.kind in _HAS_RESULTS and figure and figure.hides_gate:
            symbols.warn("values.ambiguous-name", name.span, name=dotted, owner=owner.name)
            return self._field(owner, name)
        if whole is None:
            return Constant(math.pi) if dotted == "pi" else self._unknown(name)
        if whole.kind in (_HAS_RESULTS if self.results else GATE_KINDS):
            symbols.note_use(name, whole)
            return self._figure(whole, DEFAULT_FIGURE, nodes.Call(name, (), name.span))
        if whole.kind == "assess":
            symbols.note_use(name, whole)
            symbols.error("values.wrong-kind.assessment", name.span, name=dotted)
            return UNKNOWN
        kinds = {whole.kind if whole.name == self.overriding else "let"}
        symbol = symbols.use(name, self.tree, kinds, "number")
        return terms.Reference(symbol.name) if symbol else UNKNOWN

    def _unknown(self, name: nodes.Name) -> Term:
        if name.parts[1:]:
            name, kinds = _without_field(name), {"assess", *(_HAS_RESULTS if self.results else ())}
            wanted = "results" if self.results else "assessment"
        else:
            kinds = {"let", *(GATE_KINDS if self.results else ())}
            wanted = "quantity" if self.results else "number"
        self.symbols.unknown(name, self.tree, kinds, wanted)
        return UNKNOWN

    def _field(self, owner: Symbol, name: nodes.Name) -> Term:
        symbols, field, spans = self.symbols, name.parts[-1], name.part_spans[-1:]
        written = nodes.Name((field,), spans[0] if spans else name.span, spans)
        symbols.note_use(_without_field(name), owner)
        if isinstance(owner.statement, nodes.Broken):
            return UNKNOWN
        if owner.kind == "assess":
            return terms.AssessmentField(owner.name, field, written.span)
        if owner.kind not in _HAS_RESULTS:
            symbols.error("values.unknown-field.none", name.span, owner=owner.name, field=field)
        elif field in FIGURES:
            return self._figure(owner, FIGURES[field], nodes.Call(name, (), name.span))
        else:
            inside = [each.rpartition(".")[2] for each in symbols.contents.get(owner.name, ())]
            meant, key = nearest(field, [*FIGURES, *inside]), "values.unknown-field.tree"
            symbols.misspelt(key, written, meant, owner=owner.name, field=field, fields=[*FIGURES])
        return UNKNOWN

    def _figure(self, gate: Symbol | None, kind: FigureKind, call: nodes.Call) -> Term:
        names, span = [each.name for each in kind.parameters], call.function.span
        usage = f"{_without_field(call.function).dotted}.{kind.usage}"
        required = [each.name for each in kind.parameters if each.required]
        bound = self.symbols.bind(call, names, required=required, positional=names, usage=usage)
        if bound is None or gate is None:
            return UNKNOWN
        written = [each for each in kind.parameters if each.name in bound]
        given = [(p.name, self._argument(p, bound[p.name], usage)) for p in written]
        arguments = tuple((name, value) for name, value in given if value is not None)
        if len(arguments) < len(given):
            return UNKNOWN
        for name in (each.name for each in written if each.dimension == TIME):
            is_plain = isinstance(bound[name], nodes.Number)
            if is_plain and any(has_unit(each, self.symbols) for each in bound.values()):
                at, example = bound[name].span, HOURS.after("…")
                self.symbols.warn("units.assumed-hours", at, who=f"`{name}`", example=example)
        statistic = call.field.dotted if call.field else None
        if call.field and statistic not in STATISTICS:
            meant, key = nearest(call.field.dotted, STATISTICS), "values.unknown-field.statistic"
            self.symbols.misspelt(key, call.field, meant, field=statistic, fields=[*STATISTICS])
            return UNKNOWN
        if self.results:
            return terms.Figure(gate.name, kind.name, arguments, span, statistic)
        self.symbols.error("values.result-misplaced", span, gate=gate.name)
        return UNKNOWN

    def _argument(
        self, wanted: Parameter, node: nodes.Expression, usage: str
    ) -> str | float | None:
        if wanted.takes == "word":
            return self.choice(node, wanted.name, wanted.choices)
        if wanted.takes != "let" and isinstance(node, nodes.Number):
            return node.value
        if wanted.takes != "let" and isinstance(node, nodes.Quantity):
            match self.term(node):
                case Constant(value, Unit(dimension=wanted.dimension)):
                    return value
        if wanted.takes != "number" and isinstance(node, nodes.Name):
            symbol = self.symbols.use(node, None, {"let"}, "number")
            return symbol.name if symbol else None
        key = f"values.wrong-kind.takes_{wanted.takes}"
        self.symbols.error(key, node.span, name=wanted.name, usage=usage)
        return None

    def _call(self, call: nodes.Call) -> Term:
        name = call.function.dotted
        kind = FIGURES.get(call.function.parts[-1]) if call.function.parts[1:] else None
        if call.field and not (kind and kind.timed):
            self.symbols.refuse_field(call)
            return UNKNOWN
        if name in LAWS:
            return self._law(call)
        if name in FUNCTIONS and name not in WRITTEN_AS_OPERATORS:
            return self._function(call)
        if kind and kind.parameters:
            gate = self.symbols.use(_without_field(call.function), None, _HAS_RESULTS, "gate")
            return self._figure(gate, kind, call)
        self._unknown_function(call.function)
        return UNKNOWN

    def _unknown_function(self, written: nodes.Name) -> None:
        symbols, name = self.symbols, written.dotted
        if name in handbook.modes():
            symbols.error("handbook.misplaced", written.span)
            return
        if name == "sil":
            symbols.error("values.bad-argument.sil", written.span)
            return
        meant = hint = None
        if name in _OTHER_SPELLINGS:
            hint = say("values.advice.spelling", names=_OTHER_SPELLINGS[name])
        elif len(written.parts) > 1 and self.results:
            called = [each for each, kind in FIGURES.items() if kind.parameters]
            hint = say("values.advice.called_figures", names=called)
        else:
            known = [*LAWS, *(FUNCTIONS.keys() - WRITTEN_AS_OPERATORS), *handbook.modes()]
            meant = nearest(name, known)
        symbols.misspelt(
            "values.unknown-function", written, meant, hint=hint, name=name, laws=[*LAWS]
        )

    def _function(self, call: nodes.Call) -> Term:
        name = call.function.dotted
        fewest, most = FUNCTIONS[name].fewest, FUNCTIONS[name].most
        operands = self.each(self.symbols.unnamed(call))
        count = len(operands)
        if name == "if" and (count < 3 or count % 2 == 0):
            self.symbols.error("values.bad-argument.pairs", call.span, count=count)
        elif not fewest <= count <= most:
            key = "values.bad-argument.at_least" if most > fewest else "values.bad-argument.exactly"
            self.symbols.error(key, call.span, name=name, wanted=fewest, count=count)
        else:
            return terms.Apply(name, operands, call.span)
        return UNKNOWN

    def _law(self, call: nodes.Call) -> Term:
        bound = self.symbols.bind_signature(call, LAWS[call.function.dotted])
        if bound is None:
            return UNKNOWN
        self.laws += 1
        if "dormancy" in bound or call.function.dotted in ("erlang", "at_start"):
            self.symbols.has_lifetimes = True
        key = f"{self.owner}#{self.laws}"
        spans = tuple(value.span for value in bound.values())
        arguments = self.each(list(bound.values()))
        return terms.Law(call.function.dotted, tuple(bound), arguments, spans, key, call.span)


def _in_unit(amount: Term, unit: Unit, span: Span) -> Term:
    match amount:
        case Constant(value, None) if not math.isinf(unit.in_hours(value)):
            return Constant(unit.in_hours(value), unit)
    return terms.Calculation((amount, Constant(unit.in_hours(1.0), unit)), ("*",), span)


def _as_statistic(name: nodes.Name) -> nodes.Call | None:
    """`T.frequency.p95`, as if it had brackets."""
    kind = FIGURES.get(name.parts[-2]) if name.parts[2:] else None
    if kind is None or not kind.timed:
        return None
    last = name.part_spans[-1] if name.part_spans else name.span
    field = nodes.Name(name.parts[-1:], last, (last,))
    return nodes.Call(_without_field(name), (), name.span, field)


def _without_field(name: nodes.Name) -> nodes.Name:
    spans = name.part_spans[:-1]
    return nodes.Name(name.parts[:-1], spans[0].through(spans[-1]) if spans else name.span, spans)
