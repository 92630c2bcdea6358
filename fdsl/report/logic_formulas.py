"""Structure functions and first-term polynomials as equations, and the listing of them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from fdsl.analysis.boolean_expressions import Expression, Joined
from fdsl.analysis.structure_functions import TreeFormulas
from fdsl.base import plain
from fdsl.base.equations import Atom, Equation, Named, Node, Row, Script
from fdsl.base.numerals import significant
from fdsl.base.wording import Language, say_in
from fdsl.model.types import Model
from fdsl.report import equations
from fdsl.report.sections.gate_logic import operation_word
from fdsl.syntax.spelling import name_as_written

TEXT_WIDTH = 96
LATEX_WIDTH = 60

_EQUALS, _AND, _OR, _NOT, _PLUS, _TIMES, _COMMA, _OPEN, _CLOSE, _MORE = (
    Atom("operator", sign) for sign in "=∧∨¬+⋅,()⋯"
)
_ZERO, _ONE = Atom("number", "0"), Atom("number", "1")
_JOINTS = {"and": _AND, "or": _OR}
_INDEXED = re.compile(r"(.*\.)?([A-Za-z])([0-9]+)", re.DOTALL)

_Token = Atom | Named | str
"""A string is a full name in the model."""


class Printer:
    """One tree's formulas. Its own names lose the tree's prefix, as they do in its diagram.

    Text and LaTeX keep the keywords, as programs read them; a report `translates` them.
    """

    def __init__(
        self, model: Model, formulas: TreeFormulas, language: Language, translates: bool = False
    ) -> None:
        self.translates = translates
        self.model = model
        self.formulas = formulas
        self.language = language

    def text(self) -> str:
        lines = [f"# {line}" for line in self._heading()]
        for remark, stated in self.equations():
            lines += ["", f"# {remark}"]
            lines += ["\n    ".join(equations.text_lines(each, TEXT_WIDTH)) for each in stated]
        return "\n".join(lines) + "\n"

    def latex(self) -> str:
        """`align*` environments, which need the amsmath package."""
        lines = [f"% {line}" for line in self._heading()]
        for remark, stated in self.equations():
            rows = " \\\\\n".join(equations.latex(each, LATEX_WIDTH) for each in stated)
            lines += [f"% {remark}", r"{\allowdisplaybreaks\begin{align*}", rows, r"\end{align*}}"]
        return "\n".join(lines) + "\n"

    def equations(self) -> Iterator[tuple[str, list[Equation]]]:
        """The structure function and then the polynomial, each after a remark on it."""
        found = self.formulas
        remark = self._say("by_gate" if len(found.equations) + found.omitted > 1 else "whole")
        if found.omitted:
            remark += self._say("more_gates", shown=len(found.equations), count=found.omitted)
        logic = ([gate, _EQUALS, *_tokens(each, found.order)[1]] for gate, each in found.equations)
        yield remark, [*map(self._equation, logic)]
        if polynomial := found.polynomial:
            tokens: list[_Token] = [self._first_term(), _EQUALS]
            remark = self._say("polynomial")
            if polynomial.omitted == 0 or polynomial.products:
                tokens += _sum_of(polynomial.products, found.order)
            if polynomial.omitted != 0:
                tokens += [_PLUS, _MORE] if polynomial.products else [_MORE]
                key = "cut_off" if polynomial.omitted is None else "more_terms"
                count = significant(polynomial.omitted or 0)
                remark += self._say(key, shown=len(polynomial.products), count=count)
            yield remark, [self._equation(tokens)]

    def _heading(self) -> list[str]:
        label = self.model.gates[self.formulas.tree].label or ""
        lines = [f"{self.formulas.tree} {label}".strip()]
        if overrides := ", ".join(self.model.settings(self.language)):
            lines.append(self._say("overrides", settings=overrides))
        return [*map(plain.harmless, lines)]

    def _say(self, key: str, **values: object) -> str:
        return say_in(self.language, f"page.formula.{key}", **values)

    def _equation(self, tokens: Iterable[_Token]) -> Equation:
        return Equation(tuple(Row(tuple(map(self._node, run))) for run in _runs(tokens)))

    def _node(self, token: _Token) -> Node:
        if self.translates and isinstance(token, Atom) and token.kind == "function":
            return token._replace(text=operation_word(token.text, self.language))
        return self._named(token) if isinstance(token, str) else token

    def _named(self, full_name: str) -> Named:
        model, name = self.model, full_name.removeprefix(f"{self.formulas.tree}.")
        if any(name in names for names in (model.gates, model.events, model.members)):
            name = full_name
        event, written = model.events.get(full_name), name
        if not (event and event.kind == "common_cause"):
            written = ".".join(map(name_as_written, name.split(".")))
        name = plain.harmless(name)
        return Named(name, plain.harmless(written), _typeset(name))

    def _first_term(self) -> Named:
        name, written, typeset = self._named(self.formulas.tree)
        symbol = Script(Atom("identifier", "S"), _ONE)
        return Named(name, f"{written}.first_term", Row((symbol, _OPEN, typeset, _CLOSE)))


def _typeset(name: str) -> Node:
    """The number that follows a single letter is its subscript."""
    if not (found := _INDEXED.fullmatch(name)):
        return Atom("name", name)
    indexed = Script(Atom("identifier", found[2]), Row((Atom("number", found[3]),)))
    return Row((Atom("name", found[1]), indexed)) if found[1] else indexed


def _tokens(expression: Expression, order: dict[str, int]) -> tuple[list[int], list[_Token]]:
    """The ranks of the names in the expression, and its tokens with the operands in that order."""
    if isinstance(expression, str):
        return [order[expression]], [expression]
    if isinstance(expression, bool):
        word = "true" if expression else "false"
        return [], [Named(word, word, _ONE if expression else _ZERO)]
    enclosed = expression.sign in (*_JOINTS, "not")
    parts = []
    for operand in expression.operands:
        ranks, tokens = _tokens(operand, order)
        if enclosed and isinstance(operand, Joined) and operand.sign in _JOINTS:
            tokens = [_OPEN, *tokens, _CLOSE]
        parts.append((ranks, tokens))
    parts.sort(key=lambda part: (part[0], [*map(_tie_breaker, part[1])]))
    ranks = [rank for each, _ in parts for rank in each]
    listed = [tokens for _, tokens in parts]
    if expression.sign == "not":
        return ranks, [_NOT, *listed[0]]
    if expression.sign in _JOINTS:
        return ranks, _between(_JOINTS[expression.sign], listed)
    function, counts = _function(expression)
    leading: list[list[_Token]] = [[Atom("number", str(each))] for each in counts]
    arguments = _between(_COMMA, leading + listed)
    return ranks, [Atom("function", function), _OPEN, *arguments, _CLOSE]


def _tie_breaker(token: _Token) -> tuple[str, str]:
    """Operands that name the same events stand in the alphabetical order of their signs."""
    if isinstance(token, Atom) and token.kind != "number":
        return equations.text(Equation((Row((token,)),))).strip(), ""
    return ("name", token) if isinstance(token, str) else token[:2]


def _function(expression: Joined) -> tuple[str, tuple[int, ...]]:
    if expression.sign == "xor":
        return "xor", ()
    low, high = expression.counts
    return ("atleast", (low,)) if high == len(expression.operands) else ("cardinality", (low, high))


def _sum_of(products: Iterable[tuple[str, ...]], order: dict[str, int]) -> list[_Token]:
    ranked = sorted(sorted((order[name], name) for name in each) for each in products)
    terms = (_between(_TIMES, ([name] for _, name in each)) or [_ONE] for each in ranked)
    return _between(_PLUS, terms) or [_ZERO]


def _between(sign: Atom, operands: Iterable[list[_Token]]) -> list[_Token]:
    return [token for operand in operands for token in (sign, *operand)][1:]


def _runs(tokens: Iterable[_Token]) -> Iterator[list[_Token]]:
    """A line may break before an operator, after a comma, and within a long product."""
    run: list[_Token] = []
    for token in tokens:
        is_long = token is _TIMES and sum(map(_length, run)) > equations.LONG_NAME
        if run and (token in (_AND, _OR, _PLUS) or run[-1] is _COMMA or is_long):
            yield run
            run = []
        run.append(token)
    yield run


def _length(token: _Token) -> int:
    return len(token.name if isinstance(token, Named) else token if isinstance(token, str) else "")
