"""Reads a model's files, following imports, into one run of statements."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fdsl.base import limits
from fdsl.base.diagnostics import Diagnostic, ModelError, old_error
from fdsl.base.sources import Sources
from fdsl.formats.registry import format_of, models_among
from fdsl.syntax import nodes


class Program(NamedTuple):
    """`whole` is False when some file could not be read, so that names may be missing."""

    statements: list[nodes.Statement]
    diagnostics: list[Diagnostic]
    own_files: Sequence[str]
    whole: bool


def load_program(files: Sequence[str], sources: Sources) -> Program:
    if (foreign := format_of(files[0])) and len(models_among(files)) == 1:
        statements, diagnostics = foreign.read(files, sources)
        defined_in = {statement.span.file for statement in statements}
        lost = any(each.span is None or each.span.file not in defined_in for each in diagnostics)
        return Program(statements, diagnostics, files, not lost)
    if len(files) > 1:
        message = "a model is one .fdsl file, or one or more Open-PSA .xml files"
        fault = old_error("usage", message, hint="give one file, and `import` the others in it")
        return Program([], [fault], files, False)
    loader = _Loader(sources)
    loader.load(files[0])
    return Program(loader.statements, loader.diagnostics, files, loader.whole)


class _Loader:
    def __init__(self, sources: Sources) -> None:
        self.sources = sources
        self.statements: list[nodes.Statement] = []
        self.diagnostics: list[Diagnostic] = []
        self.whole = True
        self.seen: set[object] = set()
        self.open_files: list[tuple[str, Iterator[nodes.Statement]]] = []

    def load(self, file: str) -> None:
        try:
            self.open(file, None)
        except ModelError as fault:
            self.fail(fault)
        while self.open_files:
            statement = next(self.open_files[-1][1], None)
            if statement is None:
                self.open_files.pop()
            elif isinstance(statement, nodes.Import):
                try:
                    self.follow(statement.source)
                except ModelError as fault:
                    self.fail(fault)
            else:
                self.statements.append(statement)
                if isinstance(statement, nodes.Broken) and statement.kind == "import":
                    self.whole = False

    def fail(self, fault: ModelError) -> None:
        self.diagnostics += fault.diagnostics
        self.whole = False

    def open(self, file: str, wanted_by: nodes.Text | None) -> None:
        from fdsl.syntax.parser import parse

        self.seen.add(file)
        parsed = parse(self.sources.text(file, wanted_by.span if wanted_by else None), file)
        self.diagnostics += parsed.diagnostics
        self.open_files.append((file, iter(parsed.statements)))

    def follow(self, source: nodes.Text | nodes.Call) -> None:
        if isinstance(source, nodes.Call):
            self.read_table(source)
            return
        file = self.sources.locate(source.value, beside=source.span.file)
        path = [name for name, _ in self.open_files]
        if file in path:
            circle = " → ".join([*path[path.index(file) :], file])
            hint = "move what both files need into a third one"
            message = f"these files import each other in a circle: {circle}"
            self.diagnostics.append(old_error("import-cycle", message, source.span, hint))
        elif file not in self.seen:
            self.check_importable(file, source)
            self.open(file, source)

    def check_importable(self, file: str, source: nodes.Text) -> None:
        suffix = file.lower().rpartition(".")[2]
        if len(self.seen) > limits.IMPORTED_FILES:
            message = f"a model may import at most {limits.IMPORTED_FILES} files"
            raise ModelError(old_error("limit", message, source.span, "join some of them"))
        if suffix in ("csv", "xlsx"):
            hint = f'write import {suffix}("{source.value}")'
            raise ModelError(
                old_error("bad-import", "this is a table, not a model", source.span, hint)
            )
        if format_of(file):
            hint = "turn it into a .fdsl file first, with `fdsl convert`"
            message = "an Open-PSA file cannot be imported"
            raise ModelError(old_error("bad-import", message, source.span, hint))

    def read_table(self, call: nodes.Call) -> None:
        from fdsl.formats.tables.event_tables import read_event_table

        rows, diagnostics = read_event_table(call, self.sources)
        self.diagnostics += diagnostics
        self.whole = self.whole and bool(rows or not diagnostics)
        # A table imported by two paths gives the same cells twice.
        self.statements += [row for row in rows if row.span not in self.seen]
        self.seen.update(row.span for row in rows)
