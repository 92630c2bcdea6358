"""Signs that a row's author may not mean it to count."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence

from fdsl.formats.tables.cells import ERROR_VALUES, NO, TICKED, Cell, Line, Sheet
from fdsl.formats.tables.headers import folded

_REMARK = re.compile(r"[#＃]+\s+[^\d\s]|//")
_VOID = re.compile(
    r"(?:test|data|shot|run|试验|数据|已)?"
    r"(?:invalid|notvalid|void(?:ed)?|excluded?|discard(?:ed)?|deleted|cancell?ed|obsolete|superseded"
    r"|example|示例|donotuse|notest|无效|作废|剔除|删除|取消|不计入?)(?:test|shot|run|试验|重做)?"
)
_CLAUSES = re.compile(r"[,;:，；：(（]| - ")
_SAYS_IT_COUNTS = re.compile(
    r"(?:is|是否)?(?:valid|used?|included?|enabled|有效|采用|启用|计入)[?？]?"
)
_OF_FAILURES = re.compile("mode|effect|failurecause|模式|影响|[失故][效障]原因")
_PROSE = re.compile(r"[:：]\s|：|:$| .*\.$|。$|^以下空白$")
_HASH = ("#", "＃")


def is_remark(line: Line) -> bool:
    """`# …` alone in its row, or set off by a space. `#1` may be the number of a shot."""
    first, *others = filter(None, line.texts())
    if first in ERROR_VALUES:
        return False
    return bool(_REMARK.match(first)) or (not others and first.startswith((*_HASH, "```")))


def struck(sheet: Sheet, lines: Sequence[Line], columns: Collection[int]) -> Iterator[Cell]:
    for line in lines:
        looks = line.looks or {}
        found = [n for n in columns if n in looks and looks[n].struck]
        if found:
            yield sheet.cell(line, min(found))


def hidden(sheet: Sheet, lines: Sequence[Line], column: int) -> Iterator[Cell]:
    return (sheet.cell(line, column) for line in lines if line.hidden)


def commented(sheet: Sheet, lines: Sequence[Line]) -> Iterator[Cell]:
    """Rows that start with `#`, unless the whole column is written so."""
    column = min((line.first_column for line in lines), default=0)
    filled = [line for line in lines if line.text(column) not in ("", *ERROR_VALUES)]
    marked = [line for line in filled if line.text(column).startswith(_HASH)]
    if len(marked) < len(filled):
        yield from (sheet.cell(line, column) for line in marked)


def void(
    sheet: Sheet, head: Line, lines: Sequence[Line], columns: Collection[int]
) -> Iterator[Cell]:
    """Cells that say that their row does not count, in words or by answering their header."""
    for column in columns:
        word = folded(head.text(column))
        if _OF_FAILURES.search(word):  # A failure mode may be `invalid`, or its cause a `void`.
            continue
        is_void = _VOID.fullmatch(word.removeprefix("是否").rstrip("?"))
        answers = NO | {"×"} if _SAYS_IT_COUNTS.fullmatch(word) else TICKED if is_void else ()
        marks = {
            text
            for text in {line.text(column) for line in lines}
            if text.casefold() in answers
            or any(_VOID.fullmatch(folded(each)) for each in _CLAUSES.split(text))
        }
        yield from (sheet.cell(line, column) for line in lines if line.text(column) in marks)


def footnotes(lines: Sequence[Line], logic: Collection[int]) -> Sequence[Line]:
    """The notes and signatures below a table: from the first such sentence, if no data follow.

    A sentence in a column of `logic` may be a gate's next input, unless an empty row sets it off.
    """
    start = len(lines)
    for index in range(len(lines) - 1, 0, -1):
        line, above = lines[index], lines[index - 1]
        texts = [*filter(None, line.texts())]
        if line.row == above.row + 1 and _may_be_input(line, logic):
            break
        if all(_PROSE.search(text) and not text[0].isdecimal() for text in texts):
            start = index
        elif texts[1:] or not texts[0][0].isdecimal() or " " not in texts[0]:
            break
    return lines[start:]


def _may_be_input(line: Line, logic: Collection[int]) -> bool:
    return any(text and text[-1] not in ":：" for text in map(line.text, logic))
