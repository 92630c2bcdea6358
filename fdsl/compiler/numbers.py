"""Resolves numeric expressions to terms."""

from __future__ import annotations

import math
from collections.abc import Sequence

from fdsl.base.diagnostics import nearest, old_warning
from fdsl.base.wording import say
from fdsl.compiler.calls import bind, bind_signature, unnamed_arguments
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
_OTHER_SPELLINGS = {"log": "`ln` or `log10`", "normal": "`gaussian`", "pow": "`^`"}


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
        found = "a string" if isinstance(node, nodes.Text) else "a list"
        hint = "write one number, without quotes or square brackets"
        self.symbols.error("wrong-kind", f"a number is needed here, not {found}", node.span, hint)
        return UNKNOWN

    def each(self, expressions: Sequence[nodes.Expression]) -> tuple[Term, ...]:
        return tuple([self.term(expression) for expression in expressions])

    def listed(self, node: nodes.Expression, name: str) -> tuple[Term, ...]:
        if isinstance(node, nodes.ListOf):
            return self.each(node.items)
        message = f"`{name}` takes a list of numbers"
        self.symbols.error("wrong-kind", message, node.span, f"write {name} = [1, 2, 3]")
        return (UNKNOWN,)

    def _name(self, name: nodes.Name) -> Term:
        whole = self.symbols.find(name.dotted, self.tree)
        owner_name = _without_field(name)
        owner = self.symbols.find(owner_name.dotted, self.tree) if len(name.parts) > 1 else None
        is_field = owner and owner.kind in _HAS_RESULTS and name.parts[-1] in TREE_FIELDS
        if owner and (whole is None or (is_field and self.results)):
            if whole:
                hint = say("model.ambiguous.field_hint", name=name.dotted)
                message = say("model.ambiguous.field", name=name.dotted, owner=owner.name)
                self.symbols.diagnostics.append(
                    old_warning("ambiguous-name", message, name.span, hint)
                )
            return self._field(owner, name)
        if whole is None and name.dotted == "pi":
            return Constant(math.pi)
        if whole and whole.kind in (_HAS_RESULTS if self.results else GATE_KINDS):
            self.symbols.note_use(name, whole)
            return self._figure(whole, "exact", None, name)
        if whole and whole.kind == "assess":
            self.symbols.note_use(name, whole)
            message = f"`{name.dotted}` is an assessment, which has several results"
            hint = f"name one of them, as in `{name.dotted}.reliability` or `{name.dotted}.mu`"
            self.symbols.error("wrong-kind", message, name.span, hint)
            return UNKNOWN
        if whole is None and len(name.parts) > 1:
            return self._unknown_owner(name)
        if whole is None and self.results:
            self.symbols.unknown(name, self.tree, {"let", *GATE_KINDS}, "tree or number")
            return UNKNOWN
        symbol = self.symbols.use(name, self.tree, {"let"}, "number")
        return terms.Reference(symbol.name) if symbol else UNKNOWN

    def _unknown_owner(self, name: nodes.Name) -> Term:
        kinds = {"assess", *(_HAS_RESULTS if self.results else ())}
        wanted = "tree, gate or assessment" if self.results else "assessment"
        self.symbols.unknown(_without_field(name), self.tree, kinds, wanted)
        return UNKNOWN

    def _field(self, owner: Symbol, name: nodes.Name) -> Term:
        self.symbols.note_use(_without_field(name), owner)
        field = name.parts[-1]
        if isinstance(owner.statement, nodes.Broken):
            return UNKNOWN
        if owner.kind == "assess":
            span = name.part_spans[-1] if name.part_spans else name.span
            return terms.AssessmentField(owner.name, field, span)
        if owner.kind not in _HAS_RESULTS:
            message = f"`{owner.name}` has no fields"
            self.symbols.error("unknown-field", message, name.span, f"remove `.{field}`")
        elif field in CURVE_FIELDS:
            hint = f"write {name.dotted}(over = mission), naming the `let` that holds the time"
            self.symbols.error("missing-argument", f"`{field}` needs `over`", name.span, hint)
        elif field in TREE_FIELDS:
            return self._figure(owner, field, None, name)
        else:
            self._unknown_field(owner, name)
        return UNKNOWN

    def _unknown_field(self, owner: Symbol, name: nodes.Name) -> None:
        field = nodes.Name(name.parts[-1:], (*name.part_spans, name.span)[len(name.parts) - 1])
        inside = [each.rpartition(".")[2] for each in self.symbols.contents.get(owner.name, ())]
        self.symbols.misspelt(
            "unknown-field",
            f"`{owner.name}` has no result or gate called `{field.dotted}`",
            field._replace(part_spans=name.part_spans[-1:]),
            nearest(field.dotted, [*TREE_FIELDS, *inside]),
            f"the results are {', '.join(TREE_FIELDS)}",
        )

    def _figure(self, gate: Symbol, field: str, over: str | None, name: nodes.Name) -> Term:
        if self.results:
            return terms.Figure(gate.name, field, (("over", over),) if over else (), name.span)
        message = "only `require` and `claim` may use the results of a tree or gate"
        hint = f"to make `{gate.name}` part of another tree, name it in a gate's formula"
        self.symbols.error("result-misplaced", message, name.span, hint)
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
        from fdsl import handbook

        if name.dotted in handbook.modes():
            message = "a handbook mode must be the whole value of an event"
            hint = "put the arithmetic in `P1`, or join events with a gate"
            self.symbols.error("misplaced", message, name.span, hint)
            return
        if name.dotted in _OTHER_SPELLINGS:
            meant, hint = None, f"write {_OTHER_SPELLINGS[name.dotted]}"
        elif len(name.parts) > 1 and self.results:
            meant, hint = None, "of a tree's results, only `average` and `peak` take an argument"
        else:
            known = [*LAWS, *(FUNCTIONS.keys() - WRITTEN_AS_OPERATORS), *handbook.modes()]
            meant = nearest(name.dotted, known)
            hint = f"the laws are {', '.join(LAWS)}; a method goes after `assess NAME =`"
        message = f"no function or law is called `{name.dotted}`"
        self.symbols.misspelt("unknown-function", message, name, meant, hint)

    def _function(self, call: nodes.Call) -> Term:
        name = call.function.dotted
        function = FUNCTIONS[name]
        operands = self.each(unnamed_arguments(call, self.symbols))
        if name == "if" and (len(operands) < 3 or len(operands) % 2 == 0):
            wanted = "pairs of a test and a value, then the value otherwise"
        elif not function.fewest <= len(operands) <= function.most:
            more = " or more" if function.most > function.fewest else ""
            wanted = f"{function.fewest}{more} argument{'s' if more or function.most > 1 else ''}"
        else:
            return terms.Apply(name, operands, call.span)
        message = f"`{name}` takes {wanted}, and has {len(operands)}"
        self.symbols.error("bad-argument", message, call.span, "a decimal is written with a point")
        return UNKNOWN

    def _law(self, call: nodes.Call) -> Term:
        bound = bind_signature(call, self.symbols, LAWS[call.function.dotted])
        if bound is None:
            return UNKNOWN
        self.laws += 1
        key = f"{self.owner}#{self.laws}"
        spans = tuple(value.span for value in bound.values())
        arguments = self.each(list(bound.values()))
        return terms.Law(call.function.dotted, tuple(bound), arguments, spans, key, call.span)

    def _curve(self, call: nodes.Call) -> Term:
        field = call.function.parts[-1]
        gate = self.symbols.use(_without_field(call.function), None, _HAS_RESULTS, "tree or gate")
        usage = f"{call.function.dotted}(over = mission)"
        over = ["over"]
        bound = bind(call, self.symbols, over, required=over, positional=over, usage=usage)
        if bound is None or gate is None:
            return UNKNOWN
        if not isinstance(bound["over"], nodes.Name):
            message = "`over` takes the name of the `let` that holds the time"
            self.symbols.error("wrong-kind", message, bound["over"].span, f"write {usage}")
            return UNKNOWN
        time = self.symbols.use(bound["over"], None, {"let"}, "number")
        return self._figure(gate, field, time.name, call.function) if time else UNKNOWN


def _without_field(name: nodes.Name) -> nodes.Name:
    spans = name.part_spans[:-1]
    return nodes.Name(name.parts[:-1], spans[0].through(spans[-1]) if spans else name.span, spans)
