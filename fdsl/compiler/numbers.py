"""Resolves numeric expressions to terms."""

from __future__ import annotations

import math
from collections.abc import Sequence

from fdsl import handbook
from fdsl.base.diagnostics import nearest
from fdsl.base.wording import say
from fdsl.compiler.symbols import EVENT_KINDS, GATE_KINDS, Symbols
from fdsl.laws import LAWS
from fdsl.laws.functions import FUNCTIONS, WRITTEN_AS_OPERATORS
from fdsl.model import terms
from fdsl.model.terms import Constant, Term
from fdsl.model.types import Symbol
from fdsl.syntax import nodes

UNKNOWN = Constant(math.nan)
"""Stands for an expression whose mistake has been reported."""

CURVE_FIELDS = ("average", "peak")
SAMPLED_FIELDS = ("mean", "p05", "p50", "p95")
STRUCTURAL_FIELDS = ("cut_set_count", "min_order")
CUT_SET_FIELDS = ("first_term", "mcub", *STRUCTURAL_FIELDS)
TREE_FIELDS = ("exact", *CUT_SET_FIELDS, "low", "high", *SAMPLED_FIELDS, *CURVE_FIELDS)
_HAS_RESULTS = GATE_KINDS | EVENT_KINDS
_OTHER_SPELLINGS = {"log": ["ln", "log10"], "normal": ["gaussian"], "pow": ["^"]}


class Numbers:
    """Resolves the numbers of one definition. Only a requirement or a claim may use `results`."""

    def __init__(
        self, symbols: Symbols, owner: str, tree: str | None = None, results: bool = False
    ) -> None:
        self.symbols = symbols
        self.owner = owner
        self.tree = tree
        self.results = results
        self.laws = 0

    def term(self, node: nodes.Expression) -> Term:
        match node:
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

    def _name(self, name: nodes.Name) -> Term:
        whole = self.symbols.find(name.dotted, self.tree)
        owner_name = _without_field(name)
        owner = self.symbols.find(owner_name.dotted, self.tree) if len(name.parts) > 1 else None
        is_field = owner and owner.kind in _HAS_RESULTS and name.parts[-1] in TREE_FIELDS
        if owner and (whole is None or (is_field and self.results)):
            if whole:
                self.symbols.warn(
                    "values.ambiguous-name", name.span, name=name.dotted, owner=owner.name
                )
            return self._field(owner, name)
        if whole is None and name.dotted == "pi":
            return Constant(math.pi)
        if whole and whole.kind in (_HAS_RESULTS if self.results else GATE_KINDS):
            self.symbols.note_use(name, whole)
            return self._figure(whole, "exact", None, name)
        if whole and whole.kind == "assess":
            self.symbols.note_use(name, whole)
            self.symbols.error("values.wrong-kind.assessment", name.span, name=name.dotted)
            return UNKNOWN
        if whole is None and len(name.parts) > 1:
            return self._unknown_owner(name)
        if whole is None and self.results:
            self.symbols.unknown(name, self.tree, {"let", *GATE_KINDS}, "quantity")
            return UNKNOWN
        symbol = self.symbols.use(name, self.tree, {"let"}, "number")
        return terms.Reference(symbol.name) if symbol else UNKNOWN

    def _unknown_owner(self, name: nodes.Name) -> Term:
        kinds = {"assess", *(_HAS_RESULTS if self.results else ())}
        wanted = "results" if self.results else "assessment"
        self.symbols.unknown(_without_field(name), self.tree, kinds, wanted)
        return UNKNOWN

    def _field(self, owner: Symbol, name: nodes.Name) -> Term:
        self.symbols.note_use(_without_field(name), owner)
        field = name.parts[-1]
        if isinstance(owner.statement, nodes.Broken):
            return UNKNOWN
        if owner.kind == "assess":
            return terms.AssessmentField(owner.name, field, _last_part(name).span)
        if owner.kind not in _HAS_RESULTS:
            self.symbols.error(
                "values.unknown-field.none", name.span, owner=owner.name, field=field
            )
        elif field in CURVE_FIELDS:
            self.symbols.error("values.missing-argument", name.span, field=field, name=name.dotted)
        elif field in TREE_FIELDS:
            return self._figure(owner, field, None, name)
        else:
            self._unknown_field(owner, name)
        return UNKNOWN

    def _unknown_field(self, owner: Symbol, name: nodes.Name) -> None:
        written, field = _last_part(name), name.parts[-1]
        inside = [each.rpartition(".")[2] for each in self.symbols.contents.get(owner.name, ())]
        meant, fields = nearest(field, [*TREE_FIELDS, *inside]), list(TREE_FIELDS)
        self.symbols.misspelt(
            "values.unknown-field.tree",
            written,
            meant,
            owner=owner.name,
            field=field,
            fields=fields,
        )

    def _figure(self, gate: Symbol, field: str, over: str | None, name: nodes.Name) -> Term:
        if self.results:
            return terms.Figure(gate.name, field, over, name.span)
        self.symbols.error("values.result-misplaced", name.span, gate=gate.name)
        return UNKNOWN

    def _call(self, call: nodes.Call) -> Term:
        name = call.function.dotted
        if name in LAWS:
            return self._law(call)
        if name in FUNCTIONS and name not in WRITTEN_AS_OPERATORS:
            return self._function(call)
        if len(call.function.parts) > 1 and call.function.parts[-1] in CURVE_FIELDS:
            return self._curve(call)
        self._unknown_function(call.function)
        return UNKNOWN

    def _unknown_function(self, name: nodes.Name) -> None:
        if name.dotted in handbook.modes():
            self.symbols.error("handbook.misplaced", name.span)
            return
        meant = hint = None
        if name.dotted in _OTHER_SPELLINGS:
            hint = say("values.advice.spelling", names=_OTHER_SPELLINGS[name.dotted])
        elif len(name.parts) > 1 and self.results:
            hint = say("values.advice.curves", names=CURVE_FIELDS)
        else:
            known = [*LAWS, *(FUNCTIONS.keys() - WRITTEN_AS_OPERATORS), *handbook.modes()]
            meant = nearest(name.dotted, known)
        self.symbols.misspelt(
            "values.unknown-function", name, meant, hint=hint, name=name.dotted, laws=list(LAWS)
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
        key = f"{self.owner}#{self.laws}"
        spans = tuple(value.span for value in bound.values())
        arguments = self.each(list(bound.values()))
        return terms.Law(call.function.dotted, tuple(bound), arguments, spans, key, call.span)

    def _curve(self, call: nodes.Call) -> Term:
        field = call.function.parts[-1]
        gate = self.symbols.use(_without_field(call.function), None, _HAS_RESULTS, "gate")
        usage = f"{call.function.dotted}(over = mission)"
        over = ["over"]
        bound = self.symbols.bind(call, over, required=over, positional=over, usage=usage)
        if bound is None or gate is None:
            return UNKNOWN
        if not isinstance(bound["over"], nodes.Name):
            self.symbols.error("values.wrong-kind.over", bound["over"].span, usage=usage)
            return UNKNOWN
        time = self.symbols.use(bound["over"], None, {"let"}, "number")
        return self._figure(gate, field, time.name, call.function) if time else UNKNOWN


def _without_field(name: nodes.Name) -> nodes.Name:
    spans = name.part_spans[:-1]
    return nodes.Name(name.parts[:-1], spans[0].through(spans[-1]) if spans else name.span, spans)


def _last_part(name: nodes.Name) -> nodes.Name:
    spans = name.part_spans[-1:]
    return nodes.Name(name.parts[-1:], spans[0] if spans else name.span, spans)
