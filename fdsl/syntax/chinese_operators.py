"""与, 或 and 非. They are names wherever a name could stand, and operators elsewhere."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from fdsl.syntax.builder import Word
from fdsl.syntax.spelling import CHINESE_OPERATORS
from fdsl.syntax.tokens import NAME_TYPES, SOFT_KEYWORDS

_OPERAND_STARTS = NAME_TYPES | {"NUMBER", "TRUE", "FALSE", "NOT", "LPAR", "LSQB"}
_WITHOUT_EQUALS = frozenset({"NORMAL", "PHASE", "IMPORT", "REQUIRE", "CLAIM"})


def type_here(words: Sequence[Word], at: int, accepted: Collection[str]) -> str:
    """The type of one of the three words, where the parser wants one of `accepted`."""
    operator = CHINESE_OPERATORS[words[at]].upper()
    is_operator = _negates(words, at) if operator == "NOT" else "NAME" not in accepted
    return operator if is_operator and operator in accepted else "NAME"


def _negates(words: Sequence[Word], at: int) -> bool:
    """In a run of 与 and 或, names and operators take turns: compare `非 与 b` and `非 与 或 b`."""
    end = at + 1
    while words[end] in ("与", "或"):
        end += 1
    operand_follows = words[end].type in _OPERAND_STARTS and not _is_keyword(words, end)
    return operand_follows == bool((end - at) % 2)


def _is_keyword(words: Sequence[Word], at: int) -> bool:
    """Whether a statement or a reason can start here."""
    first, second, *rest = (each.type for each in words[at : at + 4])
    if first not in SOFT_KEYWORDS:
        return False
    if first in ("BECAUSE", "NOTE", "ACCEPT", "SHOW"):
        return second == "STRING"
    if first in _WITHOUT_EQUALS:
        return second in _OPERAND_STARTS or second in ("STRING", "MINUS", "PLUS")
    opening = "LBRACE" if first == "CASE" else "EQUAL"
    return second in NAME_TYPES and (rest[0] == opening or rest == ["STRING", opening])
