"""Which models a file is part of. It may use their names, and they may use its."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise
from pathlib import Path

from fdsl.base.decoding import decode
from fdsl.base.diagnostics import ModelError
from fdsl.base.files import stamp
from fdsl.base.monitor import checkpoint
from fdsl.lsp.documents import Files, identity
from fdsl.syntax.spelling import text_from
from fdsl.syntax.tokens import tokenize

MOST_FOLDERS = 5000
_SKIPPED_FOLDERS = re.compile(r"\..*|node_modules|site-packages|__pycache__")


class Imports:
    """The `import` statements of every model file in the editor's folders."""

    def __init__(self) -> None:
        self.is_complete = True
        self.linked: list[Path] = []
        """The model files that were reached through a symbolic link, by that path."""
        self._paths: list[Path] = []
        self._known: dict[Path, tuple[object, list[Path]]] = {}

    def scan(self, folders: Iterable[Path], beside: Iterable[Path]) -> None:
        """Look again for the files anywhere under `folders`, and directly in `beside`."""
        self.is_complete = False
        paths = [path for folder in beside for path in next(_model_files_by_folder([folder]), [])]
        walk = _model_files_by_folder(folders)
        paths += chain.from_iterable(islice(walk, MOST_FOLDERS))
        self.linked = [path for path in paths if identity(path) != path]
        self._paths = sorted(set(map(identity, paths)))
        self.is_complete = next(walk, None) is None

    def roots(self, path: Path, files: Files) -> list[Path]:
        """The outermost files that import `path`, or else `path` itself."""
        importers: dict[Path, list[Path]] = {}
        for importer in {*self._paths, *files.opened}:
            for imported in self._imported_by(importer, files):
                importers.setdefault(imported, []).append(importer)
        reached, pending = {path}, [path]
        while pending:
            new = set(importers.get(pending.pop(), ())) - reached
            reached |= new
            pending += new
        return sorted(each for each in reached if each not in importers) or [path]

    def _imported_by(self, path: Path, files: Files) -> list[Path]:
        try:
            state = files.opened.get(path) or stamp(path)
            if path not in self._known or self._known[path][0] != state:
                names = _imported_names(decode(files.read(path), path.name))
                self._known[path] = state, [identity(path.parent / name) for name in names]
        except (OSError, ValueError, ModelError):
            return []
        return self._known[path][1]


def _model_files_by_folder(folders: Iterable[Path]) -> Iterator[list[Path]]:
    seen = set()
    for top in folders:
        for folder, below, names in os.walk(top, followlinks=True):
            checkpoint()
            if (real := os.path.realpath(folder)) in seen:
                below.clear()
                continue
            seen.add(real)
            below[:] = sorted(name for name in below if not _SKIPPED_FOLDERS.fullmatch(name))
            yield [Path(folder, name) for name in names if name.lower().endswith(".fdsl")]


def _imported_names(text: str) -> list[str]:
    last = text.rfind("import")
    if last < 0:
        return []
    # Imports mostly stand at the top, so the rest of a long file need not be split into words.
    string = re.compile(r"\s*[^\n]*").match(text, last + len("import"))
    words, _ = tokenize(text[: string.end() if string else None], "")
    pairs = pairwise(words)
    found = (text_from(b) for a, b in pairs if a.type == "IMPORT" and b.type == "STRING")
    return [name.replace("\\", "/") for name in found]
