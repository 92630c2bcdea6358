"""What a cell in the `type` column of a tree's table says: a kind of gate, of event, or else."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple
from unicodedata import normalize

from fdsl.base.diagnostics import Diagnostic, warning
from fdsl.formats.tables.cell_numbers import looks_like_date
from fdsl.formats.tables.cells import Cell
from fdsl.formats.tables.event_kinds import HOUSES, KINDS
from fdsl.formats.tables.headers import folded


class NodeType(NamedTuple):
    """`kind` is a key of `GATE_WORDS`, a keyword of the language, or a key of `_REMARKS`.

    A vote has `counts`, and states its number of `inputs`.
    """

    kind: str
    counts: tuple[int, ...] = ()
    inputs: int | None = None

    @property
    def is_gate(self) -> bool:
        return self.kind in GATE_WORDS or self.inputs is not None

    @property
    def is_remark(self) -> bool:
        return self.kind in _REMARKS


GATE_WORDS = {
    "and": "与",
    "or": "或",
    "not": "非",
    "xor": "异或",
    "inhibit": "禁",
    "nand": "与非",
    "nor": "或非",
    "iff": "同或",
    "imply": "蕴含",
}
"""Each kind of gate but the votes, with its Chinese name before 门."""

_REMARKS = {
    "top": ("topevent", "topgate", "tree", "顶事件"),
    "intermediate": ("intermediateevent", "gate", "中间事件", "结果事件", "门", "逻辑门"),
    "transfer": ("transferin", "转移", "转入", "转移符号"),
}
"""These say where a row stands, and leave its type to another cell or another row."""

_OTHERS = {
    "event": ("be",),
    "house": (*HOUSES, "开关"),
    "let": ("parameter", "参数"),
    "common_cause": ("commoncausegroup", "ccf", "共因组"),
    **_REMARKS,
}
_WORDS = {
    **KINDS,
    **{folded(word): kind for kind, words in _OTHERS.items() for word in (kind, *words)},
    **{
        word: kind
        for kind, chinese in GATE_WORDS.items()
        for word in (
            kind,
            f"{kind}gate",
            f"{kind}门",
            chinese,
            f"{chinese}门",
            f"{chinese}门{kind}",
        )
    },
    "禁止门": "inhibit",
}
_VOTE_WORD = r"(?:vot(?:e|ing)(?:gate)?|表决门?)"
_COUNT = r"([1-9][0-9]{0,5})"
_VOTE = re.compile(rf"{_VOTE_WORD}?{_COUNT}(?:/|oo|of|outof){_COUNT}{_VOTE_WORD}?")
_CHINESE_VOTE = re.compile(rf"{_VOTE_WORD}?{_COUNT}中?取{_COUNT}{_VOTE_WORD}?")
_RANGE = re.compile(rf"([0-9]{{1,6}})to([0-9]{{1,6}})of{_COUNT}")
_NO_COUNTS = re.compile(rf"{_VOTE_WORD}|atleast|[kmr](/|oo|of|outof)n{_VOTE_WORD}?")


@lru_cache(maxsize=1024)
def type_named(text: str) -> NodeType | None:
    if kind := _WORDS.get(folded(text)):
        return NodeType(kind)
    plain = _plain(text)
    if found := _VOTE.fullmatch(plain):
        return NodeType("atleast", (int(found[1]),), int(found[2]))
    if found := _CHINESE_VOTE.fullmatch(plain):
        return NodeType("atleast", (int(found[2]),), int(found[1]))
    if found := _RANGE.fullmatch(plain):
        return NodeType("cardinality", (int(found[1]), int(found[2])), int(found[3]))
    return None


def is_gate_word(text: str) -> bool:
    found = type_named(text)
    return found.is_gate if found else bool(_NO_COUNTS.fullmatch(_plain(text)))


def type_in(cell: Cell) -> NodeType:
    text = cell.sound_text()
    if cell.kind == "date" or looks_like_date(text):
        raise cell.mistake("tree_tables.bad-cell.date_vote", cell=cell.quoted)
    if found := type_named(text):
        return found
    variant = "no_counts" if is_gate_word(text) else "type"
    raise cell.mistake(f"tree_tables.bad-cell.{variant}", cell=cell.quoted)


def vote_doubt(cell: Cell) -> Diagnostic | None:
    """IEC 61508's `2oo2` counts channels that work. Read as failures, it gives too low a figure."""
    vote = type_named(cell.text) if "oo" in _plain(cell.text) else None
    if vote is None or vote.inputs is None:
        return None
    count, fewer = vote.counts[0], vote.inputs - vote.counts[0] + 1
    if not 0 < fewer < count:
        return None
    told = {"cell": cell.quoted, "count": count, "inputs": vote.inputs, "fewer": fewer}
    return warning("tree_tables.ambiguous-vote", cell.span, **told)


def _plain(text: str) -> str:
    return re.sub(r"[\s()]|-(?=[a-z])|(?<=[a-z])-", "", normalize("NFKC", text).casefold())
