"""Reads a model's files, following imports, into one run of statements."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from fdsl.base import limits
from fdsl.base.diagnostics import Diagnostic, ModelError, Span, error, has_errors, mistake
from fdsl.base.sources import Sources
from fdsl.formats.other_tools import unread_format
from fdsl.formats.registry import Format, format_of, models_among, read_event_table
from fdsl.formats.top_gates import with_tops
from fdsl.syntax import nodes


class Program(NamedTuple):
    """`whole` is False when some file could not be read, so that names may be missing."""

    statements: list[nodes.Statement]
    diagnostics: list[Diagnostic]
    own_files: Sequence[str]
    whole: bool


def load_program(files: Sequence[str], sources: Sources) -> Program:
    recognise = partial(_format_of, sources)
    if (foreign := recognise(files[0])) and len(models_among(files, recognise)) == 1:
        statements, diagnostics = foreign.read(files, sources)
        defined_in = {statement.span.file for statement in statements}
        lost = any(each.span is None or each.span.file not in defined_in for each in diagnostics)
        return Program(statements, diagnostics, files, not lost)
    if len(files) > 1:
        return Program([], [error("model.usage")], files, False)
    loader = _Loader(sources)
    loader.load(files[0])
    return Program(with_tops(loader.statements), loader.diagnostics, files, loader.whole)


def _format_of(sources: Sources, file: str) -> Format | None:
    try:
        return format_of(file, sources.read(file))
    except ModelError:  # Its reader will say why.
        return format_of(file)


class _Loader:
    def __init__(self, sources: Sources) -> None:
        self.sources = sources
        self.statements: list[nodes.Statement] = []
        self.diagnostics: list[Diagnostic] = []
        self.whole = True
        self.seen: set[object] = set()
        self.open_files: list[tuple[str, Iterator[nodes.Statement]]] = []

    def load(self, file: str) -> None:
        with self.noting_faults():
            self.open(file, None)
        while self.open_files:
            statement = next(self.open_files[-1][1], None)
            if statement is None:
                self.open_files.pop()
            elif isinstance(statement, nodes.Import) and isinstance(statement.source, nodes.Text):
                with self.noting_faults():
                    self.follow(statement.source)
            else:
                self.statements.append(statement)
                if isinstance(statement, nodes.Broken) and statement.kind == "import":
                    self.whole = False
        # Tables come last, because what is read of a workbook depends on what the text defines.
        written, self.statements = self.statements, []
        for each in written:
            if isinstance(each, nodes.Import) and isinstance(each.source, nodes.Call):
                with self.noting_faults():
                    self.read_table(each.source, written)
            else:
                self.statements.append(each)

    @contextmanager
    def noting_faults(self) -> Iterator[None]:
        try:
            yield
        except ModelError as fault:
            self.diagnostics += fault.diagnostics
            self.whole = False

    def open(self, file: str, wanted_at: Span | None) -> None:
        from fdsl.syntax.parser import parse

        self.seen.add(file)
        content = self.sources.read(file, wanted_at)
        try:
            parsed = parse(self.sources.text(file), file)
        except ModelError as fault:
            raise unread_format(file, content) or fault from None
        has_ours = any(not isinstance(each, nodes.Broken) for each in parsed.statements)
        if parsed.diagnostics and not has_ours and (refusal := unread_format(file, content)):
            raise refusal
        self.diagnostics += parsed.diagnostics
        self.open_files.append((file, iter(parsed.statements)))

    def follow(self, source: nodes.Text) -> None:
        file = self.sources.locate(source.value, beside=source.span.file)
        path = [name for name, _ in self.open_files]
        if file in path:
            circle = " → ".join([*path[path.index(file) :], file])
            self.diagnostics.append(error("model.import-cycle", source.span, circle=circle))
        elif file not in self.seen:
            self.check_importable(file, source)
            self.open(file, source.span)

    def check_importable(self, file: str, source: nodes.Text) -> None:
        if len(self.seen) > limits.IMPORTED_FILES:
            raise mistake("model.limit.imports", source.span, most=limits.IMPORTED_FILES)
        foreign = _format_of(self.sources, file)
        if foreign and foreign.is_table:
            reader = foreign.suffixes[0][1:]
            raise mistake("model.bad-import.table", source.span, reader=reader, path=source.value)
        if foreign:
            raise mistake("model.bad-import.foreign", source.span, format=foreign.name)

    def read_table(self, call: nodes.Call, written: Sequence[nodes.Statement]) -> None:
        rows, diagnostics = read_event_table(call, self.sources, written)
        self.diagnostics += diagnostics
        self.whole = self.whole and bool(rows or not has_errors(diagnostics))
        # A table imported by two paths gives the same cells twice.
        self.statements += [row for row in rows if row.span not in self.seen]
        self.seen.update(row.span for row in rows)
