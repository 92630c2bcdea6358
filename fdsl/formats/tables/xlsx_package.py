"""The XML parts of an `.xlsx` file, read as streams within the limits on a workbook.

No library gives all that a cell shows in one bounded pass: calamine drops errors and fonts, and
openpyxl gives either a formula or its value, and merged cells only with the whole sheet in memory.
"""

from __future__ import annotations

import io
import posixpath
import zipfile
from xml.parsers import expat

from fdsl.base import limits
from fdsl.base.diagnostics import ModelError, Span, mistake
from fdsl.base.monitor import checkpoint

Attributes = dict[str, str]
TRUE = ("1", "true")


class PartReader:
    """Follows the XML of one part. Tags come without their prefixes."""

    def start(self, tag: str, attributes: Attributes) -> None: ...
    def text(self, characters: str) -> None: ...
    def end(self, tag: str) -> None: ...


class Package:
    """Damage shows as ValueError, LookupError or an error of zipfile, zlib or expat."""

    def __init__(self, content: bytes, file: str, at: Span) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        self._file, self._at = file, at
        self._bytes_left = limits.WORKBOOK_BYTES
        self.cells_left = limits.TABLE_CELLS
        self.parts = {part_key(each.filename): each for each in self._archive.infolist()}

    def over(self, limit: str, **values: object) -> ModelError:
        return mistake(f"tables.limit.{limit}", self._at, file=self._file, **values)

    def spend(self, size: int) -> None:
        self._bytes_left -= size
        if self._bytes_left < 0:
            raise self.over("unpacked", megabytes=limits.WORKBOOK_BYTES >> 20)

    def read(self, part: str, reader: PartReader) -> None:
        self.spend(self.parts[part].file_size)
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = _refuse_doctype
        parser.StartElementHandler = lambda tag, found: reader.start(tag.rpartition(":")[2], found)
        parser.CharacterDataHandler = reader.text
        parser.EndElementHandler = lambda tag: reader.end(tag.rpartition(":")[2])
        with self._archive.open(self.parts[part]) as stream:
            while block := stream.read(2**18):
                checkpoint()
                parser.Parse(block)
        parser.Parse(b"", True)


def part_key(path: str) -> str:
    return posixpath.normpath(path.replace("\\", "/")).lstrip("/").lower()


def _refuse_doctype(*_: object) -> None:
    raise ValueError("it declares XML entities")
