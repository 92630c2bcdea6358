"""The files that make up a model: finding them, reading them and decoding their text."""

from __future__ import annotations

import os
import posixpath
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from fdsl.base import limits
from fdsl.base.decoding import decode, encoding_of
from fdsl.base.diagnostics import Span, mistake
from fdsl.base.files import cause_of, system_path
from fdsl.base.wording import say

if TYPE_CHECKING:
    from fdsl.base.receipts import Receipt

Reader = Callable[[Path], bytes]
"""Gives a file's bytes or raises OSError. A git revision or an editor can stand in for the disk."""


def read_from_disk(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(limits.FILE_BYTES + 1)


def read_if_possible(path: Path, reader: Reader = read_from_disk) -> bytes | None:
    try:
        return reader(path)
    except (OSError, ValueError):
        return None


class Sources:
    """Every file read for one model, by its name relative to the model's folder."""

    def __init__(self, folder: Path, reader: Reader = read_from_disk) -> None:
        self.folder = folder
        self.reader = reader
        self.contents: dict[str, bytes] = {}
        self.receipts: list[Receipt] = []
        self.missing: set[str] = set()
        self._names: dict[str, str] = {}
        self._paths: dict[str, Path] = {}

    def path(self, name: str) -> Path:
        return self._paths.get(name) or self.folder / name

    def locate(self, written: str, beside: str = "") -> str:
        """The one name of the file that `written` means inside the file named `beside`."""
        path = written.replace("\\", "/").replace("\0", "\ufffd")
        if Path(path).is_absolute():
            try:
                path = Path(os.path.relpath(path, self.folder)).as_posix()
            except ValueError:  # On another Windows drive there is no relative path.
                path = Path(path).as_posix()
        else:
            path = posixpath.normpath(posixpath.join(posixpath.dirname(beside), path))
        on_disk = system_path(self.folder / path)
        name = self._names.setdefault(_identity(on_disk), readable_name(path))
        self._paths.setdefault(name, on_disk)
        return name

    def read(self, name: str, wanted_at: Span | None = None) -> bytes:
        if name in self.contents:
            return self.contents[name]
        try:
            content = self.reader(self.path(name))
        except (OSError, UnicodeError) as fault:
            self.missing.add(name)
            cause, hint = cause_of(fault), wanted_at and say("files.relative")
            raise mistake(
                "files.unreadable-file", wanted_at, file=name, cause=cause, hint=hint
            ) from fault
        if len(content) > limits.FILE_BYTES:
            raise mistake("files.limit", wanted_at, file=name, megabytes=limits.FILE_BYTES >> 20)
        self.contents[name] = content
        return content

    def text(self, name: str, wanted_at: Span | None = None) -> str:
        return decode(self.read(name, wanted_at), name)

    def refuse_to_replace(self, outputs: Iterable[Path]) -> None:
        """A model may import an `events.csv` from the very folder that a build writes to."""
        inputs = {_identity(self.path(name)) for name in self.contents}
        for path in outputs:
            if _identity(system_path(path)) in inputs:
                raise mistake("files.usage", file=path)

    def hashes(self) -> dict[str, str]:
        from hashlib import sha256

        return {name: sha256(content).hexdigest() for name, content in self.contents.items()}


def _identity(path: Path) -> str:
    return os.path.normcase(os.path.realpath(path))


def readable_name(name: str) -> str:
    """A file name as text, even if the system could not decode it, as from a Windows zip file."""
    content = name.encode(errors="surrogateescape")
    return content.decode(encoding_of(content).codec, errors="replace")
