"""A Document as Markdown, to paste into a review."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from fdsl.report import equations
from fdsl.report.document import (
    Block,
    Document,
    Entry,
    Equations,
    Facts,
    Line,
    Paragraph,
    Prose,
    Section,
    Table,
    without_pictures,
)
from fdsl.report.writers import markdown_escapes as escapes


def as_markdown(document: Document) -> str:
    blocks = without_pictures(document.blocks)
    if document.title:
        blocks = [Section("document", document.title, blocks)]
    chunks = _chunks(blocks, 2 if document.excerpt else 1)
    return "\n\n".join("\n".join(lines) for lines in chunks if lines) + "\n"


def _chunks(blocks: Iterable[Block], level: int) -> Iterator[list[str]]:
    for block in blocks:
        if isinstance(block, Section):
            subject = escapes.code(block.subject) if block.subject else ""
            yield [" ".join(filter(None, ("#" * level, subject, escapes.escape(block.title))))]
            yield from _chunks(block.blocks, level + 1)
        elif isinstance(block, Entry):
            yield [f"**{escapes.escape(block.head)}**"] if block.head else []
            yield from _chunks(block.blocks, level)
        elif isinstance(block, Table):
            yield _table(block)
        elif isinstance(block, Facts):
            yield [f"- {escapes.escape(title)}: {_words(value)}" for title, value in block.pairs]
        elif isinstance(block, Paragraph):
            yield [_paragraph(block)]
        elif isinstance(block, Equations):
            yield from ([escapes.code(equations.text(line))] for line in block.lines)
        elif isinstance(block, Prose):
            from fdsl.report.writers.notes import note_markdown

            yield note_markdown(block.markdown, level - 1, block.images)


def _paragraph(paragraph: Paragraph) -> str:
    words = _words(paragraph.text).strip()
    if paragraph.tone == "caution":
        return f"> {words}"
    return f"**{words}**" if paragraph.tone else words


def _words(line: Line) -> str:
    if isinstance(line, list):
        return "".join(map(_words, line))
    if isinstance(line, str):
        return escapes.escape(line)
    if line.style in ("name", "code", "quoted"):
        label = f" {escapes.escape(line.label)}" if line.label else ""
        return escapes.code(line.text) + label
    if line.style in ("fail", "caution"):
        return f"**{escapes.escape(line.text)}**"
    return escapes.escape(line.text)


def _table(table: Table) -> list[str]:
    rows = [[_words(cell) for cell in row] for row in table.rows]
    for title, figure in table.totals:
        cells = {"events": f"*{escapes.escape(title)}*", "probability": _words(figure)}
        rows.append([cells.get(column.key, "") for column in table.columns])
    right = {index for index, column in enumerate(table.columns) if column.numeric}
    return escapes.table([escapes.escape(column.title) for column in table.columns], rows, right)
