"""A Document as plain text. This path is timed, so it imports no library."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from fdsl.base import plain
from fdsl.report.document import (
    Block,
    Document,
    Entry,
    Equations,
    Facts,
    Line,
    Paragraph,
    Piece,
    Prose,
    Section,
    Table,
    without_pictures,
)

# Columns of any length go to the right of the figures, so that those stay on the screen.
_LONG_COLUMNS = ("events", "shared", "inputs", "written", "label", "because")


def as_text(document: Document) -> str:
    """The sections of a whole report are underlined twice, and all others once."""
    title = [Paragraph(document.title)] if document.title else []
    chunks = _chunks([*title, *without_pictures(document.blocks)], 2 if document.excerpt else 1)
    return "\n".join("\n".join(lines) + "\n" for lines in chunks)


def _chunks(blocks: Iterable[Block], level: int) -> Iterator[list[str]]:
    for block in blocks:
        if isinstance(block, Section):
            title = plain.harmless("  ".join(filter(None, (block.subject, block.title))))
            rule = ("=" if level == 1 else "-") * plain.width(title)
            inner = _chunks(block.blocks, level + 1)
            yield [title, rule] if level == 1 else [title, rule, *next(inner, [])]
            yield from inner
        elif isinstance(block, Entry):
            indent = "  " if block.indented else ""
            under = [indent + line for lines in _chunks(block.blocks, level) for line in lines]
            yield [plain.harmless(block.head), *under] if block.head else under
        elif isinstance(block, Table):
            yield _table(block)
        elif isinstance(block, Facts):
            yield plain.table((title, _words(value)) for title, value in block.pairs)
        elif isinstance(block, Paragraph):
            yield [plain.harmless(_words(block.text))]
        elif isinstance(block, Equations):
            from fdsl.report import equations

            yield from ([equations.text(line)] for line in block.lines)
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
    heads = [table.columns[index].title for index in order]
    rows = [heads] if any(heads) else []
    rows += [[_words(row[index]) for index in order] for row in table.rows]
    for title, figure in table.totals:
        cells = {"probability": _words(figure), "events": title}
        rows.append([cells.get(table.columns[index].key, "") for index in order])
    right = {place for place, index in enumerate(order) if table.columns[index].numeric}
    return plain.table(rows, right)
