"""Rename: all of it, in every model that shares the name, or none of it."""

from __future__ import annotations

import re
from collections import Counter
from pathlib import Path

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException

from fdsl.base.diagnostics import Span, has_errors
from fdsl.compiler import compile_files
from fdsl.lsp.documents import Document, Files, Place
from fdsl.lsp.navigation import Target, models_sharing, target_at
from fdsl.lsp.project import Project, path_of, uses
from fdsl.model import Model
from fdsl.syntax.spelling import name_as_written, name_from
from fdsl.syntax.tokens import STATEMENT_TYPES, tokenize

_IN_BACKTICKS = re.compile(r"`(?:``|[^`])+`")


def refusal(message: str) -> JsonRpcException:
    return JsonRpcException(message, lsp.LSPErrorCodes.RequestFailed.value)


def renamable(project: Project, files: Files, path: Path, place: Place) -> Target:
    target = target_at(project.models(path, files), path, place)
    if target is None:
        raise refusal("There is no name of the model here.")
    if (defined := target.definition[1]).cell:
        raise refusal(
            f"`{_own_name(target)}` is defined in a table, at {defined}. Rename it there."
        )
    return target


def rename(
    project: Project, files: Files, path: Path, place: Place, wanted: str
) -> dict[str, list[lsp.TextEdit]]:
    """The edits, by the file's URI."""
    target = renamable(project, files, path, place)
    written = _as_written(wanted.strip())
    if not project.imports.is_complete:
        raise refusal("There are too many folders to search for uses. Open the model's own folder.")
    models = models_sharing(target, project, files)
    spans: dict[Path, list[Span]] = {}
    for file, span in (target.definition, *uses(models, target.definition)):
        if span.cell:
            raise refusal(f"`{_own_name(target)}` is used in a table, at {span}.")
        spans.setdefault(file, []).append(span)
    documents = {file: files.document(file) for file in spans}
    after = files.changed({f: _edited(documents[f], each, written) for f, each in spans.items()})
    for model in models:
        _check_no_use_is_hidden(model, files, _own_name(target))
        root = path_of(model, next(iter(model.sources.contents)))
        _check_same_meaning(model, compile_files([root], reader=after.read))
    return {
        documents[file].uri: [documents[file].edit(span, written) for span in sorted(each)]
        for file, each in spans.items()
    }


def _own_name(target: Target) -> str:
    name = target.symbol.statement.name
    return name.dotted if name else target.symbol.name


def _as_written(wanted: str) -> str:
    if not wanted or not wanted.isprintable():
        raise refusal("A name is one line of text.")
    return wanted if _IN_BACKTICKS.fullmatch(wanted) else name_as_written(wanted)


def _edited(document: Document, spans: list[Span], text: str) -> str:
    lines = list(document.lines)
    for span in sorted(spans, reverse=True):
        line = lines[span.line - 1]
        lines[span.line - 1] = line[: span.column - 1] + text + line[span.end_column - 1 :]
    return "\n".join(lines)


def _check_no_use_is_hidden(model: Model, files: Files, name: str) -> None:
    """The compiler may have stopped short of a use in a statement that has a mistake."""
    if not has_errors(model.text_diagnostics):
        return
    for fault in model.text_diagnostics:
        if fault.severity == "error" and fault.span and fault.span.cell:
            raise refusal(f"Mend the table first, at {fault.span}: it may use `{name}`.")
    known = {span for span, _ in model.references} | {
        each.span for each in model.definitions.values()
    }
    for file in {span.file for span in known if not span.cell} | _model_files(model):
        words, _ = tokenize(files.document(path_of(model, file)).text, file)
        for word in words:
            is_name = word.type in ("NAME", "QUOTED_NAME", *STATEMENT_TYPES)
            if is_name and name_from(word) == name and word.span not in known:
                raise refusal(
                    f"Mend the model's errors first: `{name}` at {word.span} may be a use."
                )


def _model_files(model: Model) -> set[str]:
    return {file for file in model.sources.contents if file.lower().endswith(".fdsl")}


def _check_same_meaning(before: Model, after: Model) -> None:
    known = Counter(each.code for each in before.diagnostics if each.severity == "error")
    for fault in (each for each in after.diagnostics if each.severity == "error"):
        known[fault.code] -= 1
        if known[fault.code] < 0:
            raise refusal(f"That name would break the model: {fault.message}.")
    if _bindings(before) != _bindings(after):
        raise refusal("That name already means something else where this one is used.")


def _bindings(model: Model) -> list[int]:
    """Which definition each use means, by its position among them."""
    positions = {name: position for position, name in enumerate(model.definitions)}
    return [positions[name] for _, name in model.references]
