"""Rename: all of it, in every model that shares the name, or none of it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path

from lsprotocol import types as lsp

from fdsl.base.diagnostics import Place, Span, has_errors
from fdsl.base.wording import say
from fdsl.compiler import compile_files
from fdsl.lsp.documents import Document, Files
from fdsl.lsp.navigation import Target, models_sharing, target_at
from fdsl.lsp.project import Project, path_of, root_of, uses
from fdsl.model import Model
from fdsl.model.types import Symbol
from fdsl.syntax.spelling import name_as_written, name_from
from fdsl.syntax.tokens import NAME_TYPES, tokenize

_IN_BACKTICKS = re.compile(r"`(?:``|[^`])+`")


class Refused(Exception):
    """Its one argument is a phrase that says why."""


def renamable(project: Project, files: Files, path: Path, place: Place) -> Target:
    target = target_at(project.models(path, files), path, place)
    if target is None:
        raise Refused(say("editor.rename.no_name"))
    if (defined := target.definition[1]).cell:
        raise Refused(say("editor.rename.defined_in_table", name=_own_name(target), place=defined))
    if _is_numbered_copy(target.symbol):
        raise Refused(say("editor.rename.copy", name=_own_name(target)))
    return target


def rename(
    project: Project, files: Files, path: Path, place: Place, wanted: str
) -> dict[str, list[lsp.TextEdit]]:
    """The edits, by the file's URI."""
    target = renamable(project, files, path, place)
    name, written = _own_name(target), _as_written(wanted.strip())
    if not project.imports.is_complete:
        raise Refused(say("editor.rename.too_many_folders"))
    models = models_sharing(target, project, files)
    found = [(*each, written) for each in (target.definition, *uses(models, target.definition))]
    found += (each for model in models for each in _copies(model, target, name_from(written)))
    texts: dict[Path, dict[Span, str]] = {}
    for file, span, text in found:
        if span.cell:
            raise Refused(say("editor.rename.used_in_table", name=name, place=span))
        texts.setdefault(file, {})[span._replace(file="")] = text
    documents = {file: files.document(file) for file in texts}
    after = files.changed({file: _edited(documents[file], each) for file, each in texts.items()})
    for model in models:
        _check_no_use_is_hidden(model, files, name)
        _check_same_meaning(model, compile_files([root_of(model)], reader=after.read))
    return {
        documents[file].uri: [documents[file].edit(*edit) for edit in sorted(each.items())]
        for file, each in texts.items()
    }


def _is_numbered_copy(symbol: Symbol) -> bool:
    """`copy(T, 3)` makes the names `T_1` to `T_3`, which are defined at no width."""
    return not symbol.span.cell and symbol.span.start == symbol.span.end


def _copies(model: Model, target: Target, new: str) -> Iterator[tuple[Path, Span, str]]:
    """The uses of a tree's numbered copies, with their new names."""
    tree = model.definitions.get(target.symbol.name)
    if not tree or tree.kind != "tree" or path_of(model, tree.span.file) != target.definition[0]:
        return
    for span, name in model.references:
        symbol = model.definitions[name]
        if span.start != span.end and _is_numbered_copy(symbol) and symbol.statement.name:
            copied, _, number = symbol.statement.name.dotted.rpartition("_")
            if copied == tree.name:
                yield path_of(model, span.file), span, name_as_written(f"{new}_{number}")


def _own_name(target: Target) -> str:
    name = target.symbol.statement.name
    return name.dotted if name else target.symbol.name


def _as_written(wanted: str) -> str:
    if not wanted or not wanted.isprintable():
        raise Refused(say("editor.rename.one_line"))
    return wanted if _IN_BACKTICKS.fullmatch(wanted) else name_as_written(wanted)


def _edited(document: Document, texts: Mapping[Span, str]) -> str:
    lines = list(document.lines)
    for span, text in sorted(texts.items(), reverse=True):
        line = lines[span.line - 1]
        lines[span.line - 1] = line[: span.column - 1] + text + line[span.end_column - 1 :]
    return "\n".join(lines)


def _check_no_use_is_hidden(model: Model, files: Files, name: str) -> None:
    """The compiler may have stopped short of a use in a statement that has a mistake."""
    if not has_errors(model.text_diagnostics):
        return
    for fault in model.text_diagnostics:
        if fault.severity == "error" and fault.span and fault.span.cell:
            raise Refused(say("editor.rename.mend_table", name=name, place=fault.span))
    known = {span for span, _ in model.references}
    known |= {each.span for each in model.definitions.values()}
    texts = {file for file in model.sources.contents if file.lower().endswith(".fdsl")}
    for file in texts | {span.file for span in known if not span.cell}:
        words, _ = tokenize(files.document(path_of(model, file)).text, file)
        for word in words:
            if word.type in NAME_TYPES and name_from(word) == name and word.span not in known:
                raise Refused(say("editor.rename.mend_model", name=name, place=word.span))


def _check_same_meaning(before: Model, after: Model) -> None:
    known = Counter(each.code for each in before.diagnostics if each.severity == "error")
    for fault in (each for each in after.diagnostics if each.severity == "error"):
        known[fault.code] -= 1
        if known[fault.code] < 0:
            raise Refused(say("editor.rename.would_break", message=fault.message))
    if _bindings(before) != _bindings(after):
        raise Refused(say("editor.rename.taken"))


def _bindings(model: Model) -> list[int]:
    """Which definition each use means, by its position among them.

    Event trees have names apart, so one may come to share a name, or cease to.
    """
    names = (name for name, each in model.definitions.items() if each.kind != "event_tree")
    positions = {name: position for position, name in enumerate(names)}
    return [positions[name] for _, name in model.references if name in positions]
