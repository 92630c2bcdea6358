"""An equation as plain text, LaTeX or MathML. Another notation is one more function of a node."""

from __future__ import annotations

from collections.abc import Callable
from html import escape
from typing import assert_never

from fdsl.base import plain
from fdsl.base.equations import Atom, Bracketed, Equation, Fraction, Named, Node, Root, Row, Script

LONG_NAME = 32


def text(equation: Equation) -> str:
    return "".join(map(_text, equation.runs))


def text_lines(equation: Equation, width: int) -> list[str]:
    lines = _lines(equation, _text, width, lambda run: plain.width(_text(run)))
    return [line.strip() for line in lines]


def latex(equation: Equation, width: int) -> str:
    """A row of an `align*` environment, broken into lines of about `width` characters."""
    first, *rest = equation.runs
    parts, equals = [*first.parts], Atom("operator", "=")
    if equals in parts:
        parts[parts.index(equals)] = Atom("operator", " &= ")
    lines = typeset_lines(Equation((Row(tuple(parts)), *rest)), _latex, width)
    return " \\\\\n  &\\quad {}".join(lines)


def typeset_lines(equation: Equation, write: Callable[[Node], str], width: int) -> list[str]:
    """In the notation of `write`, in lines that take about `width` characters when typeset."""
    return _lines(equation, write, width, _typeset_width)


def mathml(equation: Equation) -> str:
    """Browsers do not break a `<math>`, so an equation that may break is several of them."""
    return "<wbr>".join(
        f"<math>{''.join(map(_in_page, run.parts))}</math>" for run in equation.runs
    )


def _lines(
    equation: Equation, write: Callable[[Node], str], width: int, size: Callable[[Node], int]
) -> list[str]:
    lines, used = [""], 0
    for run in equation.runs:
        taken = size(run)
        if used and used + taken > width:
            lines.append("")
            used = 0
        lines[-1] += write(run)
        used += taken
    return lines


_TEXT_SIGNS = {"∧": " and ", "∨": " or ", "¬": "not ", "⋅": "*", "⋯": "…", ",": ", "}
_SPACED = frozenset("=+−±≥≤")
_TEXT_SPACES = {"space": " ", "gap": ",  "}


def _text(node: Node) -> str:
    match node:
        case Atom("operator", sign):
            return _TEXT_SIGNS.get(sign, f" {sign} " if sign in _SPACED else sign)
        case Atom():
            return _TEXT_SPACES.get(node.kind, node.text)
        case Row((Atom("operator", "−" | "±" as sign), *rest)):
            return sign + "".join(map(_text, rest))
        case Row():
            return "".join(map(_text, node.parts))
        case Bracketed():
            return node.opening + _text(node.inner) + node.closing
        case Fraction():
            return f"{_grouped(node.above)}/{_grouped(node.below)}"
        case Script():
            return _text(node.base) + ("^" if node.raised else "_") + _grouped(node.script)
        case Root():
            return f"√{_grouped(node.inner)}"
        case Named():
            return node.written
    assert_never(node)


def _grouped(node: Node) -> str:
    return f"({_text(node)})" if isinstance(node, Row) and len(node.parts) > 1 else _text(node)


_LATEX_SIGNS = {
    "=": " = ",
    "+": " + ",
    "−": " - ",
    "±": r" \pm ",
    "≥": r" \ge ",
    "≤": r" \le ",
    ",": ", ",
    "∧": r" \land ",
    "∨": r" \lor ",
    "¬": r"\lnot ",
    "⋅": r" \cdot ",
    "·": r" \cdot ",
    "⋯": r"\dotsb",
    "∑": r"\sum",
    "⌈": r"\lceil ",
    "⌉": r"\rceil ",
}
_LATEX_LETTERS = {"μ": r"\mu ", "σ": r"\sigma ", "γ": r"\gamma ", "Φ": r"\Phi ", "ℓ": r"\ell "}
_LATEX_SPACES = {"space": r"\,", "gap": r",\quad "}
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


def _latex(node: Node) -> str:
    match node:
        case Atom("operator", sign):
            return _LATEX_SIGNS.get(sign, sign)
        case Atom("function", word):
            return rf"\operatorname{{{word}}}"
        case Atom("identifier", letter) if letter in _LATEX_LETTERS:
            return _LATEX_LETTERS[letter]
        case Atom("identifier" | "name", name) if len(name) > 1 or not name.encode().isalpha():
            return rf"\text{{{''.join(_LATEX_ESCAPES.get(each, each) for each in name)}}}"
        case Atom():
            return _LATEX_SPACES.get(node.kind, node.text)
        case Row():
            return "".join(map(_latex, node.parts))
        case Bracketed():
            opening, closing = (_LATEX_SIGNS.get(x, x) for x in (node.opening, node.closing))
            return opening + _latex(node.inner) + closing
        case Fraction():
            return rf"\frac{{{_latex(node.above)}}}{{{_latex(node.below)}}}"
        case Script(base, Atom("number", digit), False) if len(digit) == 1:
            return f"{_latex(base)}_{digit}"
        case Script():
            return f"{_latex(node.base)}{'^' if node.raised else '_'}{{{_latex(node.script)}}}"
        case Root():
            return rf"\sqrt{{{_latex(node.inner)}}}"
        case Named():
            return _latex(node.typeset)
    assert_never(node)


def _typeset_width(node: Node) -> int:
    """A rough count of characters. A sign counts for two, with the space about it."""
    match node:
        case Row():
            return sum(map(_typeset_width, node.parts))
        case Named():
            return plain.width(node.name)
        case Atom("operator") | Atom("function", "xor"):
            return 2
    return plain.width(_text(node))


# Without a font for mathematics, a stretched bracket is drawn badly.
_OPERATOR_STYLES = {
    **dict.fromkeys("()[]⌈⌉", ' stretchy="false"'),
    **dict.fromkeys("=∧∨+,", ' form="infix"'),
    "⋅": ' lspace="0.1em" rspace="0.1em"',
    "¬": ' lspace="0" rspace="0"',
}
_MATHML_SPACES = {
    "space": '<mspace width="0.2em"></mspace>',
    "gap": '<mo>,</mo><mspace width="1.2em"></mspace>',
}


def _in_page(node: Node) -> str:
    """A long name is set as ordinary text, which can break inside a word."""
    if isinstance(node, Named) and plain.width(node.name) > LONG_NAME:
        name = Atom("name", node.name)
        span = f"</math><span>{escape(node.name)}</span><math>"
        parts = node.typeset.parts if isinstance(node.typeset, Row) else (node.typeset,)
        return "".join(span if each == name else _mathml(each) for each in parts)
    return _mathml(node)


def _mathml(node: Node) -> str:
    match node:
        case Atom("operator", sign):
            return f"<mo{_OPERATOR_STYLES.get(sign, '')}>{escape(sign)}</mo>"
        case Atom("number", digits):
            return f"<mn>{digits}</mn>"
        case Atom():
            return _MATHML_SPACES.get(node.kind) or f"<mi>{escape(node.text)}</mi>"
        case Row((only,)):
            return _mathml(only)
        case Row():
            return _element("mrow", *node.parts)
        case Bracketed(opening, inner, closing):
            return _element("mrow", Atom("operator", opening), inner, Atom("operator", closing))
        case Fraction():
            return _element("mfrac", *node)
        case Script():
            return _element("msup" if node.raised else "msub", node.base, node.script)
        case Root():
            return _element("msqrt", *node)
        case Named():
            return _mathml(node.typeset)
    assert_never(node)


def _element(tag: str, *children: Node) -> str:
    return f"<{tag}>{''.join(map(_mathml, children))}</{tag}>"
