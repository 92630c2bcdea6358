"""Files as the editor has them, and places in them as the editor counts."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from lsprotocol import types as lsp
from pygls.uris import from_fs_path
from pygls.workspace import PositionCodec

from fdsl.base.decoding import decode
from fdsl.base.diagnostics import Place, Span
from fdsl.base.sources import read_from_disk


class Opened(NamedTuple):
    uri: str
    text: str
    version: int | None


class Document:
    """One file's text, with line feeds only, as the compiler sees it."""

    def __init__(self, path: Path, opened: Opened, codec: PositionCodec) -> None:
        self.path, self.uri, self.version = path, opened.uri, opened.version
        self.line_end = "\r\n" if "\r\n" in opened.text else "\n"
        unmarked = opened.text.lstrip("\ufeff")
        self.text = unmarked.replace("\r\n", "\n").replace("\r", "\n")
        self._mark = opened.text[: len(opened.text) - len(unmarked)]
        self._units = codec.client_num_units

    @cached_property
    def lines(self) -> list[str]:
        # Not `splitlines`: to an editor, a form feed or U+2028 ends no line.
        return self.text.split("\n")

    @property
    def end(self) -> Place:
        return len(self.lines), len(self.lines[-1]) + 1

    def place(self, position: lsp.Position) -> Place:
        if position.line >= len(self.lines):
            return self.end
        left = position.character - (0 if position.line else self._units(self._mark))
        column = 1
        for character in self.lines[position.line]:
            if (left := left - self._units(character)) < 0:
                break
            column += 1
        return position.line + 1, column

    def position(self, place: Place) -> lsp.Position:
        line, column = min(max(place, (1, 1)), self.end)
        before = (self._mark if line == 1 else "") + self.lines[line - 1][: column - 1]
        return lsp.Position(line - 1, len(before) if before.isascii() else self._units(before))

    def range(self, span: Span) -> lsp.Range:
        return self.between(span.start, span.end)

    def between(self, start: Place, end: Place) -> lsp.Range:
        return lsp.Range(self.position(start), self.position(max(start, end)))

    def edit(self, span: Span, text: str) -> lsp.TextEdit:
        return lsp.TextEdit(self.range(span), text.replace("\n", self.line_end))

    def before(self, place: Place) -> str:
        return "\n".join([*self.lines[: place[0] - 1], self.lines[place[0] - 1][: place[1] - 1]])


class Files:
    """The files at one moment: what is open in the editor, and behind that the disk.

    `spelt` are the paths of folders and files as the editor has them, symbolic links and all.
    """

    def __init__(
        self, opened: Mapping[Path, Opened], codec: PositionCodec, spelt: Sequence[Path] = ()
    ) -> None:
        self.opened = opened
        self._spelt = spelt
        self._codec = codec
        self._documents: dict[Path, Document] = {}

    def read(self, path: Path) -> bytes:
        opened = self.opened.get(identity(path))
        return read_from_disk(path) if opened is None else opened.text.encode(errors="replace")

    def document(self, path: Path) -> Document:
        """Raises OSError or ModelError for a file that is not open and cannot be read."""
        key = identity(path)
        if key not in self._documents:
            opened = self.opened.get(key) or _from_disk(path, self.uri(key))
            self._documents[key] = Document(key, opened, self._codec)
        return self._documents[key]

    def uri(self, path: Path) -> str:
        """To an editor, the same file by another path is another file, with edits of its own."""
        real = identity(path)
        if real in self.opened:
            return self.opened[real].uri
        known = [each for given in self._spelt for each in (given, *given.parents)]
        spellings = {identity(each): each for each in reversed(known)}
        nearest = next((each for each in (real, *real.parents) if each in spellings), None)
        path = spellings[nearest] / real.relative_to(nearest) if nearest else real
        return from_fs_path(str(path)) or path.as_uri()

    def changed(self, texts: Mapping[Path, str]) -> Files:
        """The files as they would be with these texts."""
        edited = {path: Opened(self.uri(path), text, None) for path, text in texts.items()}
        return Files({**self.opened, **edited}, self._codec, self._spelt)


def _from_disk(path: Path, uri: str) -> Opened:
    content = read_from_disk(path)
    text = decode(content, path.name)
    return Opened(uri, text.replace("\n", "\r\n") if b"\r" in content else text, None)


@lru_cache(maxsize=1024)
def identity(path: Path) -> Path:
    """One path for a file, however it is reached."""
    return Path(os.path.realpath(path))


def touches(span: Span, place: Place) -> bool:
    return span.start <= place <= span.end
