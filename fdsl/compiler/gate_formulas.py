"""Resolves the formula of a gate."""

from __future__ import annotations

from collections import Counter

from fdsl.base.diagnostics import nearest, old_warning
from fdsl.base.wording import say
from fdsl.compiler.calls import bind, unnamed_arguments
from fdsl.compiler.numbers import Numbers
from fdsl.compiler.symbols import LOGIC_KINDS, Symbols
from fdsl.model.gate_kinds import CALLED_GATES, GATES, usage
from fdsl.model.types import Formula, Operation
from fdsl.syntax import nodes

_DYNAMIC_GATES = ("pand", "por", "seq", "spare", "fdep")


class Formulas:
    """A part with a mistake resolves to False; the model is not analysed then."""

    def __init__(self, symbols: Symbols, gate: str, tree: str | None) -> None:
        self.symbols = symbols
        self.gate = gate
        self.tree = tree

    def formula(self, node: nodes.Expression) -> Formula:
        match node:
            case nodes.Name():
                symbol = self.symbols.use(node, self.tree, LOGIC_KINDS, "event or gate")
                return symbol.name if symbol else False
            case nodes.Boolean():
                return node.value
            case nodes.Brackets():
                return self.formula(node.inner)
            case nodes.Unary(operator="not"):
                return Operation("not", (self.formula(node.operand),), node.span)
            case nodes.Connective():
                return Operation(node.kind, self._operands(list(node.operands)), node.span)
            case nodes.Call():
                return self._call(node)
        message = "a formula joins events and gates, and cannot hold a number"
        hint = "make an event of it: event NAME = 1e-3"
        self.symbols.error("wrong-kind", message, node.span, hint)
        return False

    def _operands(self, written: list[nodes.Expression]) -> tuple[Formula, ...]:
        operands = tuple([self.formula(each) for each in written])
        seen: Counter[str] = Counter()
        for operand, node in zip(operands, written, strict=True):
            if isinstance(operand, str):
                seen[operand] += 1
                if seen[operand] == 2:
                    message = say("model.repeated_input.message", gate=self.gate, name=operand)
                    hint = say("model.repeated_input.hint")
                    found = old_warning(
                        "repeated-input", message, node.span, hint, subject=self.gate
                    )
                    self.symbols.diagnostics.append(found)
        return operands

    def _call(self, call: nodes.Call) -> Formula:
        kind = call.function.dotted
        if kind not in CALLED_GATES:
            self._unknown_gate(call)
            return False
        counted, fewest, most = len(GATES[kind].counts), GATES[kind].fewest, GATES[kind].most
        arguments = self._arguments(call, kind)
        if arguments is None:
            return False
        counts, written = arguments[:counted], arguments[counted:]
        if not fewest <= len(written) <= most:
            message = f"`{kind}` cannot have {len(written)} input{'s' * (len(written) != 1)}"
            self.symbols.error("bad-argument", message, call.span, f"the form is: {usage(kind)}")
            return False
        for count in counts:
            if not self._is_count(count):
                message = f"`{kind}` starts with how many of its inputs must occur"
                hint = f"the form is: {usage(kind)}"
                self.symbols.error("bad-argument", message, count.span, hint)
                return False
        count_terms = Numbers(self.symbols, self.gate, self.tree).each(counts)
        return Operation(kind, self._operands(written), call.span, (), count_terms)

    def _arguments(self, call: nodes.Call, kind: str) -> list[nodes.Expression] | None:
        names = GATES[kind].parameters
        if not names:
            return unnamed_arguments(call, self.symbols)
        bound = bind(call, self.symbols, names, required=names, positional=names, usage=usage(kind))
        return None if bound is None else [bound[name] for name in names]

    def _is_count(self, node: nodes.Expression) -> bool:
        if isinstance(node, nodes.Name):
            symbol = self.symbols.find(node.dotted, self.tree)
            return symbol is None or symbol.kind == "let"
        return isinstance(node, nodes.Number)

    def _unknown_gate(self, call: nodes.Call) -> None:
        name = call.function
        folded = name.dotted.lower()
        meant, hint = None, f"the gates are and, or, not, {', '.join(CALLED_GATES)} and copy"
        if name.dotted == "copy":
            message = "a copy needs a name, so it must be the whole formula of a gate"
            self.symbols.error("misplaced", message, call.span, "write gate A = copy(TREE)")
            return
        if folded in GATES and folded not in CALLED_GATES:
            hint = (
                f"write `{folded} a`"
                if GATES[folded].notation == "prefix"
                else f"write `a {folded} b`"
            )
        elif folded in _DYNAMIC_GATES:
            hint = "gates that depend on the order of failures are not supported"
        else:
            named = (each for each, kind in GATES.items() if folded in kind.mistaken_as)
            meant = next(named, None) or nearest(name.dotted, [*CALLED_GATES, "copy"])
        message = f"no kind of gate is called `{name.dotted}`"
        self.symbols.misspelt("unknown-function", message, name, meant, hint)
