"""Words for a syntax error: what was found, what was wanted, and the likely cause."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from fdsl.base.diagnostics import Diagnostic, Fix, nearest, old_error
from fdsl.syntax.builder import Word
from fdsl.syntax.habits import decimal_comma
from fdsl.syntax.spelling import RESERVED
from fdsl.syntax.tokens import STATEMENT_KEYWORDS

_FORMS = {
    "tree": 'tree NAME "label" = a or b { … }',
    "gate": 'gate NAME "label" = a or b',
    "normal": 'normal NAME "label"',
    "house": "house NAME = true",
    "common_cause": "common_cause NAME = beta_factor([a, b], beta = 0.1)",
    "let": "let NAME = 8760",
    "data": 'data NAME = csv("shots.csv")',
    "assess": "assess NAME = binomial(trials = 300, confidence = 0.9)",
    "import": 'import "other.fdsl"',
    "phase": "phase before_arming",
    "require": 'require "label" TREE.exact <= 1e-6',
    "claim": 'claim "source" TREE.first_term = 1.35e-2',
    "case": 'case NAME "label" { a = 1, b = true }',
    "note": 'note "title" = "text"',
}
_WANTED = {
    "NAME": "a name",
    "NUMBER": "a number",
    "EQUAL": "`=`",
    "COMPARISON": "a comparison",
    "STRING": "a string",
    "COMMA": "`,`",
    "RPAR": "`)`",
    "RSQB": "`]`",
    "RBRACE": "`}`",
    "LBRACE": "`{`",
}


def unexpected(
    words: Sequence[Word], at: int, accepted: Collection[str], keyword: str | None
) -> Diagnostic:
    """The message for a word that cannot stand here, in a statement begun by `keyword`."""
    here = words[at]
    if comma := decimal_comma(words, at):
        return comma
    if here.type == "STRAY":
        return _stray(here)
    if here in RESERVED and "NAME" in accepted and "LPAR" not in accepted:
        hint = f"choose another name, or put it in backticks: `` `{here}` ``"
        return old_error("syntax", f"`{here}` is a reserved word", here.span, hint)
    found = "the end" if here.type == "$END" else _shown(here)
    message = f"expected {_wanted(accepted)}, but found {found}"
    return old_error("syntax", message, here.span, _likely_cause(words, at, accepted, keyword))


def unfinished(last: Word, accepted: Collection[str], keyword: str | None) -> Diagnostic:
    message = f"expected {_wanted(accepted)} after {_shown(last)}"
    unclosed = {"RPAR", "RSQB"} & set(accepted)
    hint = "a bracket is still open" if unclosed else _usage(keyword)
    return old_error("syntax", message, last.span, hint)


def unknown_statement(first: Word, following: Word) -> tuple[Diagnostic, str | None]:
    """The message for a word that starts no statement, and the keyword that it may mean."""
    meant = None if following.type == "EQUAL" else nearest(first, STATEMENT_KEYWORDS)
    message = f"a statement cannot start with {_shown(first)}"
    if meant:
        fix = Fix(f"Change to {meant}", first.span, meant)
        return old_error(
            "syntax", message, first.span, f"did you mean `{meant}`?", fixes=[fix]
        ), meant
    hint = f"start it with one of: {', '.join(sorted(STATEMENT_KEYWORDS))}"
    return old_error("syntax", message, first.span, hint), None


def _shown(word: Word) -> str:
    if word.type == "STRING":
        return "a string"
    return f"`{word[:40].strip('`')}`"


def _wanted(accepted: Collection[str]) -> str:
    if "STRAY" in accepted:
        return "an operator or a new statement" if "PLUS" in accepted else "a new statement"
    if "LPAR" in accepted and "NAME" in accepted:
        return "a name or a value"
    closing = {"RPAR", "RSQB", "RBRACE"} & set(accepted)
    wanted = [
        text
        for kind, text in _WANTED.items()
        if kind in accepted and not (closing and kind in ("EQUAL", "COMPARISON"))
    ]
    return " or ".join(wanted) or "an operator"


def _usage(keyword: str | None) -> str | None:
    if keyword is None:
        return None
    form = _FORMS.get(keyword, f'{keyword} NAME "label" = 1e-3')
    return f"the form is: {form}"


def _likely_cause(
    words: Sequence[Word], at: int, accepted: Collection[str], keyword: str | None
) -> str | None:
    here, before = words[at], words[max(at - 1, 0)]
    touching = before.span[3:5] == here.span[1:3]
    in_logic = keyword in ("tree", "gate")
    if here in ("and", "or") and words[at + 1] == "(" and "NAME" in accepted:
        return f"`{here}` goes between its inputs: a {here} b"
    if here.lower() in ("xor", "nand", "nor") and in_logic:
        return f"write {here.lower()}(a, b)"
    if before.lower() == "not" != before:
        return "write `not`, in small letters"
    if before.type == "NUMBER" and here.type == "NAME" and not in_logic and "STRAY" in accepted:
        return "a number carries no unit; for a power of ten write 2e-3 or 2×10^-3"
    odd_start = here.type == "NUMBER" and "NAME" in accepted
    odd_part = touching and before.type in ("NAME", "NUMBER") and here.type in ("MINUS", "NAME")
    if odd_start or odd_part:
        return "a name that starts with a digit, or holds `-`, goes in backticks: `pump-1`"
    if here.type in ("NAME", "QUOTED_NAME") and "COMMA" in accepted:
        return "is a comma or an operator missing before it?"
    if here.type in ("NAME", "QUOTED_NAME") and "OR" in accepted and in_logic:
        return "is `and` or `or` missing before it?"
    return _usage(keyword)


def _stray(here: Word) -> Diagnostic:
    if here in '"“”„＂':
        hint = 'close it on this line, or use """…""" across lines; `\\"` does not close it'
        return old_error("syntax", "this string is never closed", here.span, hint)
    if here == "`":
        return old_error("syntax", "this backtick is never closed", here.span, "write `pump-1`")
    shown = f"`{here}`" if here.isprintable() else f"the character U+{ord(here):04X}"
    hint = "remove it; in a name, it needs backticks around the name"
    return old_error("syntax", f"{shown} cannot stand here", here.span, hint)
