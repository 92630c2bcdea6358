"""Resolves notes: their text, their place in the report, and the figures that they quote."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import cached_property
from inspect import cleandoc

from fdsl.base.diagnostics import ModelError, Span, mistake
from fdsl.base.sources import Sources
from fdsl.compiler.number_expressions import Numbers
from fdsl.compiler.symbol_table import Symbols
from fdsl.model.types import Note, Quotation, Shown
from fdsl.syntax import nodes
from fdsl.syntax.parser import parse_embedded

# The first choice passes over what a backslash escapes. Chinese keyboards type the wide braces.
_QUOTATION = re.compile(r"\\.|[{｛]{2}(?:((?:(?![{｛]{2}).)*?)[}｝]{2}|(?P<open>))")


class _Written:
    """A note's `markdown`, and its `raw` text as that stands in its file, from `start` on."""

    def __init__(self, content: nodes.Text | nodes.Call, sources: Sources) -> None:
        self._sources, self._is_inline = sources, isinstance(content, nodes.Text)
        match content:
            case nodes.Text():
                self.start, self.markdown = content.span, cleandoc(content.value)
            case nodes.Call(nodes.Name(("file",)), (nodes.Argument(None, nodes.Text() as path),)):
                self.start = Span(sources.locate(path.value, path.span.file))
                self.markdown = sources.text(self.start.file, path.span).strip("\n")
            case _:
                raise mistake("model.bad-argument.note", content.span)

    @cached_property
    def raw(self) -> str:
        text, span = self._sources.text(self.start.file), self.start
        if not self._is_inline:
            return text
        lines = text.split("\n")[span.line - 1 : span.end_line]
        lines[-1] = lines[-1][: span.end_column - 1]
        return "\n".join(lines)[span.column - 1 :]

    @cached_property
    def _line_starts(self) -> list[int]:
        return [1 - self.start.column, *(each.end() for each in re.finditer("\n", self.raw))]

    def span(self, start: int, end: int) -> Span:
        """Of a stretch of `raw` within one line."""
        index = bisect_right(self._line_starts, start) - 1
        line, column = self.start.line + index, start - self._line_starts[index] + 1
        return Span(self.start.file, line, column, line, column + end - start)

    def place_of(self, words: str) -> Span:
        found = re.search(rf"(?<=[(<\s]){re.escape(words)}", self.raw) if words else None
        return self.span(*found.span()) if found and "\n" not in words else self.start


def resolve_notes(stated: Iterable[nodes.Note], symbols: Symbols, sources: Sources) -> list[Note]:
    notes, pictures = [], None
    for each in stated:
        note = Note(each.title.value, "", each.span, _tree_of(each, symbols), each.is_last)
        try:
            written = _Written(each.content, sources)
        except ModelError as fault:
            symbols.diagnostics += fault.diagnostics
            notes.append(note)
            continue
        if each.has_figures:
            note = note._replace(quotations=tuple(_quotations(written, symbols)))
        if "![" in written.markdown:
            from fdsl.compiler.note_pictures import Pictures

            pictures = pictures or Pictures(sources, symbols.diagnostics)
            note = note._replace(pictures=pictures.of(written.markdown, written.place_of))
        notes.append(note._replace(markdown=written.markdown))
    return notes


def _tree_of(note: nodes.Note, symbols: Symbols) -> str | None:
    """An event tree may have the name of its initiating event."""
    if note.tree is None:
        return None
    if (name := note.tree.dotted) in symbols.event_trees:
        symbols.note_use(note.tree, symbols.table[name])
        return name
    tree = symbols.use(note.tree, None, {"tree"}, "tree")
    return tree.name if tree else None


def _quotations(written: _Written, symbols: Symbols) -> Iterator[Quotation]:
    """Indents and escaped quotation marks apart, both texts have the same braces in turn."""
    in_file, in_markdown = (
        (each for each in _QUOTATION.finditer(text) if each[0][0] != "\\")
        for text in (written.raw, written.markdown)
    )
    for typed, found in zip(in_file, in_markdown, strict=True):
        span = written.span(*typed.span())
        if not (text := (typed[1] or "").strip()):
            symbols.error(
                "notes.syntax.empty" if typed["open"] is None else "notes.syntax.open", span
            )
            continue
        try:
            expression = parse_embedded(typed[1], written.span(*typed.span(1)))
        except ModelError as fault:
            symbols.diagnostics += fault.diagnostics
        else:
            term = Numbers(symbols, "", results=True).term(expression)
            yield Quotation(Shown(None, None, span, text, term), *found.span())
