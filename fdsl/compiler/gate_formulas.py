"""Resolves the formula of a gate."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import partial

from fdsl.base.diagnostics import nearest
from fdsl.base.wording import say
from fdsl.compiler.like_units import is_several_copies
from fdsl.compiler.number_expressions import Numbers
from fdsl.compiler.symbol_table import LOGIC_KINDS, Symbols
from fdsl.model.gate_kinds import CALLED_GATES, DEPENDENCIES, GATES, usage
from fdsl.model.types import Formula, Operation
from fdsl.syntax import nodes

_WITH_A_STATED_CHANCE = {kind.written_as: name for name, kind in GATES.items() if kind.stated}


class Formulas:
    """A part with a mistake resolves to False; the model is not analysed then."""

    def __init__(self, symbols: Symbols, gate: str, tree: str | None) -> None:
        self.symbols = symbols
        self.gate = gate
        self.tree = tree

    def formula(self, node: nodes.Expression) -> Formula:
        match node:
            case nodes.Name():
                symbol = self.symbols.use(node, self.tree, LOGIC_KINDS, "input")
                return symbol.name if symbol else False
            case nodes.Boolean():
                return node.value
            case nodes.Brackets():
                return self.formula(node.inner)
            case nodes.Unary(operator="not"):
                return Operation("not", (self.formula(node.operand),), node.span)
            case nodes.Connective():
                return Operation(node.kind, self._operands(node.operands), node.span)
            case nodes.Call():
                return self._call(node)
        self.symbols.error("model.wrong-kind.formula", node.span)
        return False

    def _operands(self, written: Sequence[nodes.Expression]) -> tuple[Formula, ...]:
        operands = tuple([self.formula(each) for each in written])
        seen: Counter[str] = Counter()
        for name, node in zip(operands, written, strict=True):
            if isinstance(name, str):
                seen[name] += 1
                if seen[name] == 2:
                    key, gate = "model.repeated-input", self.gate
                    self.symbols.warn(key, node.span, subject=gate, gate=gate, name=name)
        return operands

    def _call(self, call: nodes.Call) -> Formula:
        kind = call.function.dotted
        if kind not in CALLED_GATES:
            self._unknown_gate(call)
            return False
        counted, fewest, most = len(GATES[kind].counts), GATES[kind].fewest, GATES[kind].most
        stated = [each for each in call.arguments if id(each.value) in self.symbols.stated]
        call = call._replace(arguments=tuple(a for a in call.arguments if a not in stated))
        arguments = self._arguments(call, kind)
        if arguments is None:
            return False
        counts, written = arguments[:counted], arguments[counted:]
        complain = partial(self.symbols.error, gate=kind, usage=usage(kind))
        units = [self.symbols.units.get(x) if isinstance(x, nodes.Call) else None for x in written]
        if [] in units:
            return False
        size = sum(len(each) if each else 1 for each in units)
        if not fewest <= size <= most:
            complain("model.bad-argument.inputs", call.span, count=size)
            return False
        if wrong := next((each for each in counts if not self._is_count(each)), None):
            complain("model.bad-argument.count", wrong.span)
            return False
        count_terms = Numbers(self.symbols, self.gate, self.tree).each(counts)
        single = iter(
            self._operands([x for x, made in zip(written, units, strict=True) if not made])
        )
        operands: list[Formula] = []
        for made in units:
            operands.extend(made if made else [next(single)])
        if stated:
            kind = _WITH_A_STATED_CHANCE[kind]
            operands.append(self.symbols.stated[id(stated[0].value)])
        self.symbols.has_lifetimes |= GATES[kind].dynamic
        return Operation(kind, tuple(operands), call.span, (), count_terms)

    def _arguments(self, call: nodes.Call, kind: str) -> list[nodes.Expression] | None:
        names = GATES[kind].parameters
        if not names:
            return self.symbols.unnamed(call)
        bound = self.symbols.bind(call, names, required=names, positional=names, usage=usage(kind))
        return None if bound is None else [bound[name] for name in names]

    def _is_count(self, node: nodes.Expression) -> bool:
        if isinstance(node, nodes.Name):
            symbol = self.symbols.find(node.dotted, self.tree)
            return symbol is None or symbol.kind == "let"
        return isinstance(node, nodes.Number)

    def _unknown_gate(self, call: nodes.Call) -> None:
        name = call.function.dotted
        if name == "copy":
            key = "model.misplaced.units" if is_several_copies(call) else "model.misplaced.copy"
            self.symbols.error(key, call.span)
            return
        folded, meant, hint = name.lower(), None, None
        if folded in GATES and GATES[folded].notation != "call":
            hint = say(f"model.advice.{GATES[folded].notation}", gate=folded)
        elif folded in ("koon", "kofn", "moon"):
            hint = say("model.advice.k_out_of_n")
        elif usages := [d.usage for n, d in DEPENDENCIES.items() if folded in (n, *d.mistaken_as)]:
            hint = say("dynamic.advice.dependency", usage=usages[0])
        else:
            named = (each for each, kind in GATES.items() if folded in kind.mistaken_as)
            meant = next(named, None) or nearest(name, [*CALLED_GATES, "copy"])
        gates = [*(each for each, kind in GATES.items() if not kind.stated), "copy"]
        self.symbols.misspelt(
            "model.unknown-function.gate", call.function, meant, hint=hint, name=name, gates=gates
        )
