"""The parts of two long texts in which they differ, short enough for the cells of a table."""

from __future__ import annotations

import re
from difflib import SequenceMatcher
from itertools import takewhile
from operator import eq

from fdsl.base import plain

_WHOLE = 60
_LONGEST = 240
_CONTEXT = 3
_MOST_MATCHED = 2000
# Chinese has no spaces, so each character is a word.
_WORD = re.compile(r"\s*(?:[\u3000-\u9fff\uff00-\uffef]|[^\s\u3000-\u9fff\uff00-\uffef]+)")


def clipped(text: str) -> str:
    return plain.clipped(text, _LONGEST)


def excerpts(old: str, new: str) -> tuple[str, str]:
    if max(len(old), len(new)) <= _WHOLE:
        return old, new
    before, after = (_WORD.findall(" ".join(text.split())) for text in (old, new))
    start = max(sum(takewhile(bool, map(eq, before, after))) - _CONTEXT, 0)
    window = slice(start, start + _MOST_MATCHED)
    matcher = SequenceMatcher(None, before[window], after[window], autojunk=False)
    hunks = [(each[0], each[-1]) for each in matcher.get_grouped_opcodes(_CONTEXT)]
    return (
        _stretches(before, [(start + first[1], start + last[2]) for first, last in hunks]),
        _stretches(after, [(start + first[3], start + last[4]) for first, last in hunks]),
    )


def _stretches(words: list[str], kept: list[tuple[int, int]]) -> str:
    kept = kept or [(0, len(words))]
    parts = ["".join(words[start:end]).strip() for start, end in kept]
    parts = [""] * (kept[0][0] > 0) + parts + [""] * (kept[-1][1] < len(words))
    return clipped(" … ".join(parts).strip())
