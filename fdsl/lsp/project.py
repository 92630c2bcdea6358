"""The compiled models behind the open files, kept until something that they read changes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path

from fdsl.base.diagnostics import Place, Span
from fdsl.base.sources import read_if_possible
from fdsl.compiler import compile_files
from fdsl.lsp.documents import Files, identity, touches
from fdsl.lsp.imports import Imports
from fdsl.model import Model
from fdsl.model.types import Symbol


class Project:
    """Use it from one thread at a time."""

    def __init__(self) -> None:
        self.imports = Imports()
        self._models: dict[Path, Model] = {}

    def models(self, path: Path, files: Files) -> list[Model]:
        """Every model that the file is part of."""
        found = [self._model(root, files) for root in self.imports.roots(path, files)]
        return [each for each in found if file_name(each, path)] or [self._model(path, files)]

    def has_read(self, path: Path) -> bool:
        """Whether some model reads the file, or looked for it, or for one in that folder."""
        return any(
            path_of(model, name).is_relative_to(path)
            for model in self._models.values()
            for name in (*model.sources.contents, *model.sources.missing)
        )

    def keep_only(self, models: Iterable[Model]) -> None:
        kept = set(models)
        self._models = {root: model for root, model in self._models.items() if model in kept}

    def _model(self, root: Path, files: Files) -> Model:
        if root not in self._models or not _is_current(self._models[root], files):
            self._models[root] = compile_files([root], reader=files.read)
        return self._models[root]


def _is_current(model: Model, files: Files) -> bool:
    sources = model.sources
    return all(
        read_if_possible(sources.path(name), files.read) == sources.contents.get(name)
        for name in (*sources.contents, *sources.missing)
    )


def path_of(model: Model, file: str) -> Path:
    return identity(model.sources.path(file))


def root_of(model: Model) -> Path:
    return path_of(model, next(iter(model.sources.contents), ""))


def file_name(model: Model, path: Path) -> str | None:
    """What the model's spans call the file."""
    return next((name for name in model.sources.contents if path_of(model, name) == path), None)


def symbol_at(model: Model, path: Path, place: Place) -> tuple[Symbol, Span] | None:
    """What the name at a place means, whether it is defined or used there."""
    file = file_name(model, path)
    defined = (
        (s.span, s.name) for s in model.definitions.values() if not (s.origin or s.stated_by)
    )
    for mentions in (model.references, defined):
        for span, name in mentions:
            if span.file == file and touches(span, place):
                return model.definitions[name], span
    return None


def uses(models: Iterable[Model], definition: tuple[Path, Span]) -> Iterator[tuple[Path, Span]]:
    """Each place, once, that names what is defined there or a copy of it."""
    path, place = definition[0], definition[1][1:]
    seen = set()
    for model in models:
        file = file_name(model, path)
        spans = {name: symbol.span for name, symbol in model.definitions.items()}
        names = {name for name, span in spans.items() if span.file == file and span[1:] == place}
        for span, name in model.references:
            if name in names and (key := (path_of(model, span.file), span[1:])) not in seen:
                seen.add(key)
                yield key[0], span
