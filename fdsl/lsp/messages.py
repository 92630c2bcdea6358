"""The compiler's messages and their fixes, as an editor shows them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from lsprotocol import types as lsp

from fdsl.base.diagnostics import Diagnostic, ModelError, Span
from fdsl.base.wording import Language, translate
from fdsl.lsp.accepting import accepting
from fdsl.lsp.documents import Document, Files, identity
from fdsl.lsp.navigation import location, named_files, path_named
from fdsl.lsp.project import file_name, path_of, root_of
from fdsl.model import Model

_MOST_MESSAGES = 1000
_SEVERITIES = {"error": lsp.DiagnosticSeverity.Error, "warning": lsp.DiagnosticSeverity.Warning}


class Anchor(NamedTuple):
    document: Document
    span: Span


class Messages:
    """Places one model's diagnostics. A table's go on the string that names the table."""

    def __init__(self, model: Model, files: Files, language: Language) -> None:
        self.model, self.files, self.language = model, files, language

    def placed(self, diagnostics: Iterable[Diagnostic]) -> Iterator[tuple[Path, lsp.Diagnostic]]:
        errors_first = sorted(diagnostics, key=lambda each: each.severity != "error")
        for diagnostic in errors_first[:_MOST_MESSAGES]:
            anchor = self._anchor(diagnostic)
            yield anchor.document.path, self._converted(diagnostic, anchor)

    def fixes(
        self, document: Document, asked: lsp.Range, diagnostics: Iterable[Diagnostic]
    ) -> Iterator[lsp.CodeAction]:
        file = file_name(self.model, document.path)
        start, end = document.place(asked.start), document.place(asked.end)
        for diagnostic in filter(lambda each: each.span, diagnostics):
            anchor = self._anchor(diagnostic)
            span = anchor.span
            if anchor.document.path == document.path and start <= span.end and span.start <= end:
                fixes = [each for each in diagnostic.fixes if each.span.file == file]
                for fix in (*fixes, *accepting(self.model, diagnostic, document)):
                    yield lsp.CodeAction(
                        title=translate(fix.title, self.language),
                        kind=lsp.CodeActionKind.QuickFix,
                        diagnostics=[self._converted(diagnostic, anchor)],
                        edit=lsp.WorkspaceEdit({document.uri: [document.edit(fix.span, fix.text)]}),
                    )

    def _anchor(self, diagnostic: Diagnostic) -> Anchor:
        span = diagnostic.span
        if span:
            path = path_of(self.model, span.file)
            if not span.cell and (document := self._model_text(path)):
                return Anchor(document, span)
            if anchor := self._where_named.get(path):
                return anchor
        return Anchor(self.files.document(root_of(self.model)), Span(""))

    def _model_text(self, path: Path) -> Document | None:
        if path.suffix.lower() != ".fdsl" and path not in self.files.opened:
            return None
        try:
            return self.files.document(path)
        except (OSError, ModelError):
            return None

    @cached_property
    def _where_named(self) -> dict[Path, Anchor]:
        texts = (self._model_text(path_of(self.model, f)) for f in self.model.sources.contents)
        return {
            identity(path_named(text, document.path)): Anchor(document, text.span)
            for document in reversed(list(filter(None, texts)))
            for text in reversed(list(named_files(document)))
        }

    def _converted(self, diagnostic: Diagnostic, anchor: Anchor) -> lsp.Diagnostic:
        notes = [
            lsp.DiagnosticRelatedInformation(location(self.files, path, place), message)
            for place, message in diagnostic.worded(self.language).related
            if self._model_text(path := path_of(self.model, place.file)) or place.cell
        ]
        shown = for_editor(diagnostic, self.language)
        shown.range, shown.related_information = anchor.document.range(anchor.span), notes or None
        if diagnostic.span and anchor.span is not diagnostic.span:
            shown.message = f"{diagnostic.span}: {shown.message}"
        return shown


def for_editor(diagnostic: Diagnostic, language: Language) -> lsp.Diagnostic:
    """The message, at the top of its file."""
    severity, code, message, _, hint, *_ = diagnostic.worded(language)
    return lsp.Diagnostic(
        range=lsp.Range(lsp.Position(0, 0), lsp.Position(0, 0)),
        message=f"{message}\n{hint}" if hint else message,
        severity=_SEVERITIES[severity],
        code=code,
        source="fdsl",
        tags=[lsp.DiagnosticTag.Unnecessary] if code == "unused" else None,
    )
