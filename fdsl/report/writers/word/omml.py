"""An equation in Office Math Markup, which Word's equation editor opens."""

from __future__ import annotations

from typing import assert_never

from fdsl.base import plain
from fdsl.base.equations import Atom, Bracketed, Equation, Fraction, Named, Node, Root, Row, Script
from fdsl.report import equations
from fdsl.report.drawing.markup import escaped
from fdsl.report.writers.word.word_xml import run

_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
_SPACES = {"space": "\u2009", "gap": ",\u2003"}
_NOTHING = "\u200b"


def displayed(equation: Equation) -> str:
    return f"<m:oMathPara><m:oMath>{''.join(map(_omml, equation.runs))}</m:oMath></m:oMathPara>"


def running(equation: Equation, width: int) -> str:
    """In lines of about `width` characters, as LibreOffice does not break an equation."""
    lines = equations.typeset_lines(equation, _breakable, width)
    # A sign with nothing before it would be spaced wrongly, or taken for a mistake.
    leads = ["", *[_text(_NOTHING)] * (len(lines) - 1)]
    parts = (f"<m:oMath>{lead}{line}</m:oMath>" for lead, line in zip(leads, lines, strict=True))
    return "<w:r><w:br/></w:r>".join(parts)


def _breakable(node: Node) -> str:
    """A long name is set as ordinary text, between two equations, so that it can break."""
    match node:
        case Row():
            return "".join(map(_breakable, node.parts))
        case Named():
            return _breakable(node.typeset)
        case Atom("name", name) if plain.width(name) > equations.LONG_NAME:
            return (
                f"{_text(_NOTHING)}</m:oMath>{run(plain.for_xml(name))}<m:oMath>{_text(_NOTHING)}"
            )
    return _omml(node)


def _omml(node: Node) -> str:
    match node:
        case Atom("space" | "gap"):
            return _text(_SPACES[node.kind])
        case Atom("operator", "∑" | "(" | ")" | "[" | "]" | "|" | "%" | "⋯" as sign):
            return _text(sign)
        case Atom("operator" | "number", sign):
            return _run(sign)
        case Atom():
            is_letter = len(node.text) == 1 and node.text.isalpha() and plain.width(node.text) == 1
            return _run(node.text) if is_letter else _text(node.text)
        case Row():
            return "".join(map(_omml, node.parts))
        case Bracketed(opening, inner, closing):
            ends = f'<m:dPr><m:begChr m:val="{opening}"/><m:endChr m:val="{closing}"/></m:dPr>'
            return f"<m:d>{ends}{_part('e', inner)}</m:d>"
        case Fraction():
            return f"<m:f>{_part('num', node.above)}{_part('den', node.below)}</m:f>"
        case Script(base, script, True):
            return f"<m:sSup>{_part('e', base)}{_part('sup', script)}</m:sSup>"
        case Script():
            return f"<m:sSub>{_part('e', node.base)}{_part('sub', node.script)}</m:sSub>"
        case Root():
            square = '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>'
            return f"<m:rad>{square}{_part('e', node.inner)}</m:rad>"
        case Named():
            return _omml(node.typeset)
    assert_never(node)


def _part(tag: str, node: Node) -> str:
    return f"<m:{tag}>{_omml(node)}</m:{tag}>"


def _run(text: str, properties: str = "") -> str:
    words = f'<m:t xml:space="preserve">{escaped(plain.for_xml(text))}</m:t>'
    return f"<m:r>{properties}{_FONT}{words}</m:r>"


def _text(text: str) -> str:
    """Upright, and never read as a keyword or a sign."""
    return _run(text, "<m:rPr><m:nor/></m:rPr>")
