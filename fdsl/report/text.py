"""Results as plain text. This path is timed, so it imports no library."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from fdsl.analysis.results import Results
from fdsl.base import plain
from fdsl.base.wording import Language
from fdsl.report.document import (
    Block,
    Facts,
    Line,
    Paragraph,
    Piece,
    Prose,
    Section,
    Table,
    without_exhibits,
)
from fdsl.report.sections import outline
from fdsl.report.sections.voice import Voice

# Columns of any length go to the right of the figures, so that those stay on the screen.
_LONG_COLUMNS = ("events", "shared", "inputs", "written", "label", "because")


def summary(results: Results, *, language: Language = "en", digits: int = 3) -> str:
    """The top events, their single-point failures, and the verdict."""
    return as_text(outline.summary(results, Voice(language, digits)), level=2)


def verdict(results: Results, *, language: Language = "en", digits: int = 3) -> str:
    """The claims, and the requirements in every case. With neither, it is empty."""
    return as_text(outline.checked(results, Voice(language, digits)), level=2)


def full_report(results: Results, *, language: Language = "en", digits: int = 3) -> str:
    voice = Voice(language, digits)
    title = Paragraph(voice.say("heading", name=results.model.name))
    return as_text([title, *outline.whole_report(results, voice)])


def as_text(blocks: Iterable[Block], level: int = 1) -> str:
    """Titles of `level` 1 are underlined twice, and deeper ones once."""
    chunks = _chunks(without_exhibits(blocks), level)
    return "\n".join("\n".join(lines) + "\n" for lines in chunks)


def _chunks(blocks: Iterable[Block], level: int) -> Iterator[list[str]]:
    for block in blocks:
        if isinstance(block, Section):
            title = plain.harmless("  ".join(filter(None, (block.subject, block.title))))
            rule = ("=" if level == 1 else "-") * plain.width(title)
            inner = _chunks(block.blocks, level + 1)
            yield [title, rule] if level == 1 else [title, rule, *next(inner, [])]
            yield from inner
        elif isinstance(block, Table):
            yield _table(block)
        elif isinstance(block, Facts):
            yield plain.table((title, _words(value)) for title, value in block.pairs)
        elif isinstance(block, Paragraph):
            yield [plain.harmless(_words(block.text))]
        elif isinstance(block, Prose):
            yield [
                f"  {line}".rstrip() for line in plain.visible(block.markdown).strip().split("\n")
            ]


def _words(line: Line) -> str:
    if isinstance(line, Piece):
        return f"`{line.text}`" if line.style == "quoted" else line.text
    return line if isinstance(line, str) else "".join(map(_words, line))


def _table(table: Table) -> list[str]:
    def lateness(index: int) -> int:
        key = table.columns[index].key
        return _LONG_COLUMNS.index(key) if key in _LONG_COLUMNS else -1

    order = sorted(range(len(table.columns)), key=lateness)
    rows = [[table.columns[index].title for index in order]]
    rows += [[_words(row[index]) for index in order] for row in table.rows]
    for title, figure in table.totals:
        cells = {"probability": _words(figure), "events": title}
        rows.append([cells.get(table.columns[index].key, "") for index in order])
    right = {place for place, index in enumerate(order) if table.columns[index].numeric}
    return plain.table(rows, right)
