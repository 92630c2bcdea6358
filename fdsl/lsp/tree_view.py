"""The diagram of the tree under the cursor, for an editor to show beside the text."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from lsprotocol import types as lsp

from fdsl.analysis.options import Options
from fdsl.analysis.session import Session
from fdsl.base.diagnostics import ModelError, Place, has_errors
from fdsl.base.monitor import LimitReached
from fdsl.base.wording import Language, say_in
from fdsl.lsp.documents import Files, touches
from fdsl.lsp.figures import SOLVING_SECONDS
from fdsl.lsp.navigation import location
from fdsl.lsp.project import Project, file_name, path_of
from fdsl.model import Model
from fdsl.model.dependency_order import gate_order
from fdsl.model.tree_scopes import enclosing_tree
from fdsl.model.types import inputs
from fdsl.report import diagram

_drawn: WeakKeyDictionary[Model, dict[str, list[str]]] = WeakKeyDictionary()


def view(
    project: Project, files: Files, path: Path, place: Place, language: Language
) -> dict[str, Any]:
    """The `tree` and its `sheets` as SVG; or else a `notice` that says why there are none."""
    model = project.models(path, files)[0]
    if has_errors(model.diagnostics):
        return {"notice": say_in(language, "preview.diagram.mistakes")}
    tree = _tree_at(model, path, place)
    if tree is None:
        return {"notice": say_in(language, "preview.diagram.no_tree")}
    try:
        return {"tree": tree, "sheets": _sheets(model, tree, language)}
    except LimitReached:
        return {"notice": say_in(language, "preview.diagram.too_large", name=tree)}
    except ModelError:
        return {"notice": say_in(language, "preview.diagram.mistakes")}


def defined_at(project: Project, files: Files, path: Path, name: str) -> lsp.Location | None:
    """Where a node of the diagram is written."""
    model = project.models(path, files)[0]
    symbol = model.definitions.get(name)
    return location(files, path_of(model, symbol.span.file), symbol.span) if symbol else None


def _tree_at(model: Model, path: Path, place: Place) -> str | None:
    """The tree that holds the cursor, or uses the definition there; else the last one before it."""
    file = file_name(model, path)
    here = [s for s in model.definitions.values() if s.span.file == file and s.origin is None]
    for name, paths in model.event_trees.items():
        if (paths.span.file, paths.span.line) == (file, place[0]):
            return name
    for symbol in (each for each in here if touches(each.statement.span, place)):
        if symbol.event_tree:
            return symbol.event_tree
        is_tree = symbol.name in model.trees
        holder = symbol.name if is_tree else enclosing_tree(model, symbol.scope)
        if tree := holder or _first_user(model, symbol.name):
            return tree
    before = [each.name for each in here if each.name in model.trees and each.span.start <= place]
    return before[-1] if before else next(iter({**model.trees, **model.event_trees}), None)


def _first_user(model: Model, name: str) -> str | None:
    for tree in model.trees:
        under, _ = gate_order(model.gates, [tree])
        if any(name in inputs(model.gates[gate].formula) for gate in under):
            return tree
    return None


def _sheets(model: Model, tree: str, language: Language) -> list[str]:
    drawn = _drawn.setdefault(model, {})
    if tree not in drawn:
        untested = replace(model, variants={}, claims=(), shown=(), notes=())
        session = Session(SOLVING_SECONDS)
        options = Options([tree], cut_sets=False, gates=True, samples=0, verdicts=False)
        with session.limited():
            results = session.analyse(untested, options)
        drawn[tree] = [each.svg for each in diagram.sheets(results, tree, language=language)]
    return drawn[tree]
