"""Words for a syntax error: what was found, what was wanted, and the likely cause."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import reduce

from fdsl.base.diagnostics import Diagnostic, change_to, did_you_mean, error, nearest
from fdsl.base.wording import say
from fdsl.syntax.builder import Word
from fdsl.syntax.habits import decimal_comma
from fdsl.syntax.spelling import CHINESE_OPERATORS, RESERVED
from fdsl.syntax.tokens import STATEMENT_KEYWORDS

_INFIX_ELSEWHERE = ("xor", "nand", "nor")
_WANTED_WORDS = ("NAME", "NUMBER", "COMPARISON", "STRING")
_WANTED_SIGNS = {"EQUAL": "=", "COMMA": ",", "RPAR": ")", "RSQB": "]", "RBRACE": "}", "LBRACE": "{"}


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
        return error("syntax.syntax.reserved", here.span, word=here.value)
    wanted, found = _wanted(accepted), _shown(here)
    hint = _likely_cause(words, at, accepted, keyword)
    return error("syntax.syntax.unexpected", here.span, wanted=wanted, found=found, hint=hint)


def unfinished(last: Word, accepted: Collection[str], keyword: str | None) -> Diagnostic:
    hint = say("syntax.hint.open_bracket") if {"RPAR", "RSQB"} & set(accepted) else _usage(keyword)
    wanted = _wanted(accepted)
    return error("syntax.syntax.unfinished", last.span, wanted=wanted, last=_shown(last), hint=hint)


def unknown_statement(first: Word, following: Word) -> tuple[Diagnostic, str | None]:
    """The message for a word that starts no statement, and the keyword that it may mean."""
    meant = None if following.type == "EQUAL" else nearest(first, STATEMENT_KEYWORDS)
    return error(
        "syntax.syntax.statement",
        first.span,
        found=_shown(first),
        keywords=sorted(STATEMENT_KEYWORDS),
        hint=did_you_mean(meant),
        fixes=[change_to(meant, first.span)] if meant else [],
    ), meant


def _shown(word: Word) -> str:
    if word.type in ("STRING", "$END"):
        return say("syntax.word.string" if word else "syntax.word.end")
    return f"`{word[:40].strip('`')}`"


def _wanted(accepted: Collection[str]) -> str:
    return reduce(lambda a, b: say("syntax.word.either", first=a, second=b), _choices(accepted))


def _choices(accepted: Collection[str]) -> list[str]:
    operator = [say("syntax.word.operator")]
    if "STRAY" in accepted:
        goes_on = operator if "PLUS" in accepted else ["`=`"] * ("EQUAL" in accepted)
        return [*goes_on, say("syntax.word.statement")]
    if "LPAR" in accepted and "NAME" in accepted:
        return [say("syntax.word.value")]
    if "FIGURES" in accepted:
        return ["`figures`"]
    closes = {"RPAR", "RSQB", "RBRACE"} & set(accepted)
    kinds = set(accepted) - ({"EQUAL", "COMPARISON"} if closes else set())
    signs = [f"`{sign}`" for kind, sign in _WANTED_SIGNS.items() if kind in kinds]
    words = [say(f"syntax.word.{kind.lower()}") for kind in _WANTED_WORDS if kind in kinds]
    return [*signs, *words] or operator


def _usage(keyword: str | None) -> str | None:
    return keyword and say("common.form", usage=say(f"syntax.form.{keyword}"))


def _likely_cause(
    words: Sequence[Word], at: int, accepted: Collection[str], keyword: str | None
) -> str | None:
    here, before = words[at], words[max(at - 1, 0)]
    touching = before.span.end == here.span.start
    in_logic = keyword in ("tree", "gate", "sequence")
    if here in ("and", "or") and words[at + 1] == "(" and "NAME" in accepted:
        return say("syntax.hint.infix", word=here.value)
    if here.lower() in _INFIX_ELSEWHERE and in_logic:
        return say("syntax.hint.call", gate=here.lower())
    if before.lower() == "not" != before:
        return say("syntax.hint.small_not")
    if here[:1] in CHINESE_OPERATORS and here[1:] and "OR" in accepted:
        return say("syntax.hint.spaces", text=f"{here[0]} {here[1:40]}")
    if before.type == "NUMBER" and here.type == "NAME" and not in_logic and "STRAY" in accepted:
        return say("syntax.hint.unit")
    odd_start = here.type == "NUMBER" and "NAME" in accepted
    odd_part = touching and before.type in ("NAME", "NUMBER") and here.type in ("MINUS", "NAME")
    if odd_start or odd_part:
        return say("syntax.hint.backticks")
    if here.type in ("NAME", "QUOTED_NAME") and "COMMA" in accepted:
        return say("syntax.hint.comma")
    if here.type in ("NAME", "QUOTED_NAME") and "OR" in accepted and in_logic:
        return say("syntax.hint.connective")
    return _usage(keyword)


def _stray(here: Word) -> Diagnostic:
    if here in '"“”„＂':
        return error("syntax.syntax.open_string", here.span)
    if here == "`":
        return error("syntax.syntax.open_backtick", here.span)
    shown = f"`{here}`" if here.isprintable() else say("syntax.word.character", code=ord(here))
    return error("syntax.syntax.stray", here.span, found=shown)
