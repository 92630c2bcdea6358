"""The outcome of one shot, in the words and signs that people write for it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from unicodedata import normalize

from fdsl.base.diagnostics import ModelError
from fdsl.base.wording import say
from fdsl.formats.tables.cells import Cell, quoted
from fdsl.formats.tables.headers import folded

_CROSSES = ("x", "×")
_GO = "1 yes y true go fire fired response 是 发火 响应 爆 爆炸"
_NO_GO = (
    "0 no n false nogo nofire notfired misfire noresponse nonresponse o ○ 〇 "
    "否 不发火 未发火 瞎火 不响应 未响应 无响应 不爆 未爆 不爆炸 未爆炸"
)
_OUTCOMES = dict.fromkeys([*_GO.split(), *_CROSSES], 1) | dict.fromkeys(_NO_GO.split(), 0)
_NO_RESULT = frozenset(map(folded, ("N/A", "invalid", "void", "?", "无效", "作废", "未测"))) - {""}
_LEGEND = re.compile(r"(\w+?)\s*(?:[=＝:：为]|表示)\s*((?:no[- ])?[^\s,;/，；、]+)", re.IGNORECASE)
# `0 - fire` or `“○”表示发火`, as a phrase of its own: `Table 1: no-fire test` is none.
_SIGN = r"(?<![0-9a-z.])([01xo×○〇])"
_SIGN_EXPLAINED = re.compile(
    rf"""{_SIGN}["'”’]?\s*(?:[-=:–—]{{1,2}}|为|表示|代表|means)\s*"""
    rf"((?:no[nt]?[- ])?[a-z]+|[\u4e00-\u9fff]+)(?=\s*(?:$|[^\w\s-]|{_SIGN}))"
)
_WHOLE = re.compile(r"([0-9]+)[.,]0*(?:[eE][-+]?0+)?")


def outcome_word(text: str) -> str:
    """One spelling for each outcome: `No-Go` is `nogo`, and `1.0` is `1`."""
    if whole := _WHOLE.fullmatch(text):
        return whole[1]
    # Signs and points matter in `-1`, `0.1` and a bare `-`.
    has_letters = any(map(str.isalpha, text)) and not any(map(str.isdigit, text))
    return folded(text).rstrip("。") if has_letters or text.isdigit() else text


def known_outcome(text: str) -> int | None:
    return _OUTCOMES.get(outcome_word(text))


class OutcomeReader:
    """Reads one column. With `go`, that word is a response and one other word is none."""

    def __init__(self, texts: Sequence[str], go: str | None) -> None:
        self._go = None if go is None else outcome_word(go)
        words = Counter(outcome_word(text) for text in texts if text)
        self._no_go = next((word for word, _ in words.most_common() if word != self._go), None)
        self.has_go = self._go in words
        # A cross is the response beside O, but often the failure beside a tick or a 1.
        others = {word: _OUTCOMES.get(word) for word in words if word not in _CROSSES}
        rival = None if 0 in others.values() else next(iter(others), None)
        self._beside_cross = next((word for word in others if others[word] == 1), rival)

    def outcome(self, cell: Cell) -> int:
        word = outcome_word(cell.sound_text())
        if not word:
            raise cell.mistake("tables.bad-cell.missing", what=say("tables.what.response"))
        if self._go is not None:
            if word not in (self._go, self._no_go):
                go, other = quoted(self._go), quoted(self._no_go or "")
                raise cell.mistake("tables.bad-cell.neither", cell=cell.quoted, go=go, other=other)
            if word != self._go and self._is_no_opposite(word):
                go = quoted(self._go)
                raise cell.mistake("tables.ambiguous-table.opposite", cell=cell.quoted, go=go)
            return int(word == self._go)
        if word in _CROSSES and self._beside_cross:
            go = self._beside_cross
            raise cell.mistake(
                "tables.ambiguous-table.cross", cell=cell.quoted, other=quoted(go), go=go
            )
        if word not in _OUTCOMES:
            raise cell.mistake("tables.bad-cell.outcome", cell=cell.quoted)
        return _OUTCOMES[word]

    def _is_no_opposite(self, word: str) -> bool:
        """`N/A` is no outcome, and `Y` beside `yes` is the same one. A cross may mean either."""
        meanings = {
            None if each in _CROSSES else _OUTCOMES.get(each or "") for each in (word, self._go)
        }
        return word in _NO_RESULT or meanings in ({0}, {1})


def check_legend(heading: Cell, legend: str) -> None:
    """Refuse a header such as `Result (0 = fire)`, which gives the signs another meaning."""
    for sign, meaning in _LEGEND.findall(legend):
        if known_outcome(sign) != known_outcome(meaning):
            raise _own_meaning(heading, sign, meaning)
    check_note(heading, legend)


def check_note(cell: Cell, text: str) -> None:
    """Refuse a title or a note that turns the usual signs round, as in `○ = fire`."""
    for sign, meaning, _ in _SIGN_EXPLAINED.findall(normalize("NFKC", text).lower()):
        if known_outcome(meaning) == 1 - _OUTCOMES[sign]:
            raise _own_meaning(cell, sign, meaning)


def _own_meaning(cell: Cell, sign: str, meaning: str) -> ModelError:
    go = sign if known_outcome(meaning) == 1 and len(sign) == 1 else "…"
    return cell.mistake("tables.ambiguous-table.legend", cell=cell.quoted, go=go)
