"""Structure functions and first-term polynomials as text, LaTeX and MathML."""

from __future__ import annotations

import html
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

import sympy

from fdsl.analysis.structure_functions import Expression, TreeFormulas, Vote
from fdsl.base import plain
from fdsl.base.numerals import settings
from fdsl.base.wording import Language, say_in
from fdsl.model.types import Model
from fdsl.report.sections.voice import Voice
from fdsl.syntax.spelling import name_as_written

TEXT_WIDTH = 96
LATEX_WIDTH = 60
_LONG_RUN = 32


class Token(NamedTuple):
    """`kind` is `name`, `number`, `first_term` (of the tree `text`), or a key of `_SIGNS`."""

    kind: str
    text: str = ""


class _Sign(NamedTuple):
    text: str
    latex: str
    mathml: str


def _infix(sign: str) -> str:
    return f'<mo form="infix">{sign}</mo>'


_SIGNS = {
    "=": _Sign(" = ", " &= ", _infix("=")),
    "and": _Sign(" and ", r" \land ", _infix("∧")),
    "or": _Sign(" or ", r" \lor ", _infix("∨")),
    "+": _Sign(" + ", " + ", _infix("+")),
    "*": _Sign("*", r" \cdot ", '<mo lspace="0.1em" rspace="0.1em">·</mo>'),
    "not": _Sign("not ", r"\lnot ", '<mo lspace="0" rspace="0">¬</mo>'),
    ",": _Sign(", ", ", ", '<mo form="infix">,</mo>'),
    "(": _Sign("(", "(", '<mo stretchy="false">(</mo>'),
    ")": _Sign(")", ")", '<mo stretchy="false">)</mo>'),
    "...": _Sign("…", r"\dotsb", "<mi>⋯</mi>"),
    "true": _Sign("true", "1", "<mn>1</mn>"),
    "false": _Sign("false", "0", "<mn>0</mn>"),
    **{
        word: _Sign(word, rf"\operatorname{{{word}}}", f"<mi>{word}</mi>")
        for word in ("xor", "atleast", "cardinality")
    },
}
_RUNS = {sympy.And: "and", sympy.Or: "or", sympy.Add: "+", sympy.Mul: "*"}
_LATEX_ESCAPES = {
    **{each: f"\\{each}" for each in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    "-": "{-}",
}
_INDEXED = re.compile(r"(.*\.)?([A-Za-z])([0-9]+)", re.DOTALL)


class Printer:
    """One tree's formulas. Its own names lose the tree's prefix, as they do in its diagram."""

    def __init__(self, model: Model, formulas: TreeFormulas, language: Language) -> None:
        self.model = model
        self.formulas = formulas
        self.language = language

    def text(self) -> str:
        lines = [f"# {line}" for line in self._heading()]
        for remark, equations in self._parts():
            lines += ["", f"# {remark}"]
            for tokens in equations:
                wrapped = _wrapped(tokens, self._as_text, TEXT_WIDTH)
                lines += "\n    ".join(line.strip() for line in wrapped).split("\n")
        return "\n".join(lines) + "\n"

    def latex(self) -> str:
        """`align*` environments, which need the amsmath package."""
        lines = [f"% {line}" for line in self._heading()]
        for remark, equations in self._parts():
            rows = [
                " \\\\\n  &\\quad {}".join(_wrapped(each, self._as_latex, LATEX_WIDTH, self._size))
                for each in equations
            ]
            lines += [f"% {remark}", r"{\allowdisplaybreaks\begin{align*}"]
            lines += [" \\\\\n".join(rows), r"\end{align*}}"]
        return "\n".join(lines) + "\n"

    def mathml(self) -> list[tuple[str, list[str]]]:
        """Each remark with its equations. Browsers do not break a `<math>`, so each is many."""
        return [
            (remark, ["<wbr>".join(map(self._as_math, _chunks(each))) for each in equations])
            for remark, equations in self._parts()
        ]

    def _heading(self) -> list[str]:
        label = self.model.gates[self.formulas.tree].label or ""
        lines = [f"{self.formulas.tree} {label}".strip()]
        if overrides := ", ".join(settings(self.model.overrides)):
            lines.append(self._say("overrides", settings=overrides))
        return [*map(plain.harmless, lines)]

    def _say(self, key: str, **values: object) -> str:
        return say_in(self.language, f"page.formula.{key}", **values)

    def _parts(self) -> Iterator[tuple[str, list[list[Token]]]]:
        found, order = self.formulas, self.formulas.order
        remark = self._say("whole")
        if len(found.equations) + found.omitted > 1:
            remark = self._say("by_gate")
        if found.omitted:
            remark += self._say("more_gates", shown=len(found.equations), count=found.omitted)
        yield (
            remark,
            [
                [Token("name", gate), Token("="), *_tokens(logic, order)[1]]
                for gate, logic in found.equations
            ],
        )
        if polynomial := found.polynomial:
            tokens = [Token("first_term", found.tree), Token("=")]
            remark = self._say("polynomial")
            if polynomial.omitted == 0 or polynomial.terms:
                tokens += _tokens(polynomial.expression, order)[1]
            if polynomial.omitted != 0:
                tokens += [Token("+"), Token("...")] if polynomial.terms else [Token("...")]
                key = "cut_off" if polynomial.omitted is None else "more_terms"
                count = Voice(self.language, 3).figure(polynomial.omitted or 0)
                remark += self._say(key, shown=polynomial.terms, count=count)
            yield remark, [tokens]

    def _short(self, name: str) -> str:
        short = name.removeprefix(f"{self.formulas.tree}.")
        taken = (self.model.gates, self.model.events, self.model.members)
        return name if any(short in names for names in taken) else short

    def _size(self, token: Token) -> int:
        if token.kind in _SIGNS:
            return len(token.kind) if token.kind in ("atleast", "cardinality") else 2
        return plain.width(self._short(token.text))

    def _as_text(self, token: Token) -> str:
        if token.kind in _SIGNS:
            return _SIGNS[token.kind].text
        if token.kind == "number":
            return token.text
        name = self._short(token.text)
        event = self.model.events.get(token.text)
        if not (event and event.kind == "common_cause"):
            name = ".".join(map(name_as_written, name.split(".")))
        return plain.harmless(name) + (".first_term" if token.kind == "first_term" else "")

    def _as_latex(self, token: Token) -> str:
        if token.kind in _SIGNS:
            return _SIGNS[token.kind].latex
        if token.kind == "number":
            return token.text
        name = plain.harmless(self._short(token.text))
        if found := _INDEXED.fullmatch(name):
            name = f"{_latex_text(found[1]) if found[1] else ''}{found[2]}_{{{found[3]}}}"
        else:
            name = name if re.fullmatch("[A-Za-z]", name) else _latex_text(name)
        return f"S_1({name})" if token.kind == "first_term" else name

    def _as_math(self, tokens: Iterable[Token]) -> str:
        return f"<math>{''.join(map(self._as_mathml, tokens))}</math>"

    def _as_mathml(self, token: Token) -> str:
        if token.kind in _SIGNS:
            return _SIGNS[token.kind].mathml
        if token.kind == "number":
            return f"<mn>{token.text}</mn>"
        short = plain.harmless(self._short(token.text))
        name = f"<mi>{html.escape(short)}</mi>"
        if plain.width(short) > _LONG_RUN:  # Ordinary text can break inside a word.
            name = f"</math><span>{html.escape(short)}</span><math>"
        elif found := _INDEXED.fullmatch(short):
            scope = f"<mi>{html.escape(found[1])}</mi>" if found[1] else ""
            name = f"{scope}<msub><mi>{found[2]}</mi><mn>{found[3]}</mn></msub>"
        if token.kind == "first_term":
            return (
                f"<msub><mi>S</mi><mn>1</mn></msub>{_SIGNS['('].mathml}{name}{_SIGNS[')'].mathml}"
            )
        return name


def _latex_text(text: str) -> str:
    return rf"\text{{{''.join(_LATEX_ESCAPES.get(each, each) for each in text)}}}"


def _tokens(expression: Expression, order: Mapping[str, int]) -> tuple[list[int], list[Token]]:
    """The ranks of the names in the expression, and its tokens with the operands in that order."""
    if expression.is_Symbol:
        return [order[expression.name]], [Token("name", expression.name)]
    if expression.is_Integer:
        return [], [Token("number", str(expression))]
    if not expression.args:
        return [], [Token("true" if expression else "false")]
    operands = expression.args[2:] if isinstance(expression, Vote) else expression.args
    enclosed = isinstance(expression, sympy.And | sympy.Or | sympy.Not)
    parts = []
    for operand in operands:
        ranks, tokens = _tokens(operand, order)
        if enclosed and isinstance(operand, sympy.And | sympy.Or):
            tokens = [Token("("), *tokens, Token(")")]
        parts.append((ranks, tokens))
    parts.sort()
    ranks = [rank for each, _ in parts for rank in each]
    listed = [tokens for _, tokens in parts]
    if isinstance(expression, sympy.Not):
        return ranks, [Token("not"), *listed[0]]
    if type(expression) in _RUNS:
        return ranks, _between(_RUNS[type(expression)], listed)
    function, counts = _function(expression)
    arguments = _between(",", [*([Token("number", str(each))] for each in counts), *listed])
    return ranks, [Token(function), Token("("), *arguments, Token(")")]


def _function(expression: Expression) -> tuple[str, tuple[int, ...]]:
    if not isinstance(expression, Vote):
        return "xor", ()
    low, high, *operands = expression.args
    return ("atleast", (low,)) if high == len(operands) else ("cardinality", (low, high))


def _between(sign: str, operands: Iterable[list[Token]]) -> list[Token]:
    return [token for operand in operands for token in (Token(sign), *operand)][1:]


def _chunks(tokens: Iterable[Token]) -> Iterator[list[Token]]:
    """Runs that a line may break between: before an operator, or after a comma."""
    chunk: list[Token] = []
    for token in tokens:
        long_product = token.kind == "*" and sum(len(each.text) for each in chunk) > _LONG_RUN
        if chunk and (token.kind in ("and", "or", "+") or chunk[-1].kind == "," or long_product):
            yield chunk
            chunk = []
        chunk.append(token)
    yield chunk


def _wrapped(
    tokens: Iterable[Token],
    spell: Callable[[Token], str],
    width: int,
    size: Callable[[Token], int] | None = None,
) -> list[str]:
    """Lines of about `width`, counted in characters unless each token has a `size`."""
    lines: list[list[str]] = [[]]
    used = 0
    for chunk in _chunks(tokens):
        words = "".join(map(spell, chunk))
        taken = sum(map(size, chunk)) if size else plain.width(words)
        if used and used + taken > width:
            lines.append([])
            used = 0
        lines[-1].append(words)
        used += taken
    return ["".join(line) for line in lines]
