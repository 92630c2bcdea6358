"""Results as Markdown, to paste into a review."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from fdsl.analysis.results import Results
from fdsl.base.wording import Language
from fdsl.report import markup
from fdsl.report.document import (
    Block,
    Facts,
    Line,
    Paragraph,
    Prose,
    Section,
    Table,
    without_exhibits,
)
from fdsl.report.sections import outline
from fdsl.report.sections.voice import Voice


def markdown_report(results: Results, *, language: Language = "en", digits: int = 3) -> str:
    voice = Voice(language, digits)
    title = voice.say("heading", name=results.model.name)
    return as_markdown([Section("report", title, outline.whole_report(results, voice))])


def as_markdown(blocks: Iterable[Block], level: int = 1) -> str:
    chunks = _chunks(without_exhibits(blocks), level)
    return "\n\n".join("\n".join(lines) for lines in chunks if lines) + "\n"


def _chunks(blocks: Iterable[Block], level: int) -> Iterator[list[str]]:
    for block in blocks:
        if isinstance(block, Section):
            subject = markup.code(block.subject) if block.subject else ""
            yield [" ".join(filter(None, ("#" * level, subject, markup.escape(block.title))))]
            yield from _chunks(block.blocks, level + 1)
        elif isinstance(block, Table):
            yield _table(block)
        elif isinstance(block, Facts):
            yield [f"- {markup.escape(title)}: {_words(value)}" for title, value in block.pairs]
        elif isinstance(block, Paragraph):
            yield [_paragraph(block)]
        elif isinstance(block, Prose):
            from fdsl.report.notes import note_markdown

            yield note_markdown(block.markdown, level - 1)


def _paragraph(paragraph: Paragraph) -> str:
    words = _words(paragraph.text).strip()
    if paragraph.tone == "caution":
        return f"> {words}"
    return f"**{words}**" if paragraph.tone else words


def _words(line: Line) -> str:
    if isinstance(line, list):
        return "".join(map(_words, line))
    if isinstance(line, str):
        return markup.escape(line)
    if line.style in ("name", "code", "quoted"):
        label = f" {markup.escape(line.label)}" if line.label else ""
        return markup.code(line.text) + label
    if line.style in ("fail", "caution"):
        return f"**{markup.escape(line.text)}**"
    return markup.escape(line.text)


def _table(table: Table) -> list[str]:
    rows = [[_words(cell) for cell in row] for row in table.rows]
    for title, figure in table.totals:
        cells = {"events": f"*{markup.escape(title)}*", "probability": _words(figure)}
        rows.append([cells.get(column.key, "") for column in table.columns])
    right = {index for index, column in enumerate(table.columns) if column.numeric}
    return markup.table([markup.escape(column.title) for column in table.columns], rows, right)
