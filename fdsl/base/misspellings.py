"""Whether one name is a slip of the hand for another, and not another name that looks like it.

`median` is near `mean`, `nor` near `or`, and `pump_a` near `pump_b`, but to follow such a hint
gives a wrong number. So only what a typist does by accident counts.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import takewhile

_WORD = r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\W\d_A-Za-z]+|[^\w\s-]"
_KEY_ROWS = "qwertyuiop asdfghjkl zxcvbnm"
_VOWELS = set("aeiouy")
_SHORTEST, _LONG = 4, 7
_SAME_SOUND = 8


def misspelt_as(word: str, choices: Iterable[str]) -> list[str]:
    """The choices that someone who typed `word` may have meant."""
    typed = _words(word)
    known = {each: _words(each) for each in choices if abs(len(each) - len(word)) <= _SHORTEST}
    same = [each for each, words in known.items() if _joined(words) == _joined(typed)]
    return same or [each for each, words in known.items() if _has_one_slip(typed, words)]


def _words(name: str) -> list[str]:
    return [each.casefold() for each in re.findall(_WORD, name)]


def _joined(words: list[str]) -> str:
    """Capitals, `_` and `-` make no difference, except that `x1_2` is not `x12`."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(words))


def _has_one_slip(typed: list[str], meant: list[str]) -> bool:
    if len(typed) != len(meant):
        return False
    differing = [pair for pair in zip(typed, meant, strict=True) if pair[0] != pair[1]]
    return len(differing) == 1 and _is_slip(*differing[0])


def _is_slip(typed: str, meant: str) -> bool:
    """A number, an abbreviation or a short word has no slips: each letter of it tells."""
    start = _shared(typed, meant)
    end = _shared(typed[start:][::-1], meant[start:][::-1])
    wrong, right = typed[start : len(typed) - end], meant[start : len(meant) - end]
    if not (typed + meant).isalpha():
        return False
    if not (wrong + right).isascii() and max(wrong + right) >= "\u4e00":
        return len(meant) > 1 and len(wrong) == len(right) == 1 and _sound_alike(wrong, right)
    length = max(len(typed), len(meant))
    if len(wrong) == 2 and wrong == right[::-1]:
        return length >= 3 and bool(_VOWELS & set(meant))
    if length < _SHORTEST or not _VOWELS & set(meant) or max(len(wrong), len(right)) > 1:
        return False
    if not start:  # As in `eta` and `beta`, or `symmetric` and `asymmetric`.
        return False
    if not (wrong and right) and end and length == _SHORTEST:  # `xnor` is not `xor`.
        return wrong + right in _VOWELS or typed[start - 1] == wrong + right
    if not (wrong and right):  # A last letter may tell two trains apart: `pump` and `pumpb`.
        return bool(end) or wrong + right not in "abcd" or length > _LONG
    are_neighbours = wrong + right in _KEY_ROWS or right + wrong in _KEY_ROWS
    sound_alike = any({wrong, right} <= each for each in (_VOWELS, {"c", "k"}, {"s", "z"}))
    return are_neighbours or sound_alike or (length >= _LONG and bool(end))


def _shared(one: str, other: str) -> int:
    return len(list(takewhile(lambda pair: pair[0] == pair[1], zip(one, other, strict=False))))


def _sound_alike(one: str, other: str) -> bool:
    """Chinese is typed by sound, and GB 2312 lists its everyday characters by sound."""
    codes = [each.encode("gb2312", "ignore") for each in (one, other)]
    if not all(b"\xb0" < code < b"\xd8" for code in codes):
        return False
    first, second = (94 * code[0] + code[1] for code in codes)
    return abs(first - second) <= _SAME_SOUND
