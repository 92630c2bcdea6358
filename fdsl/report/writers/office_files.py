"""The zip archive around a Word file or a workbook, and a company's template as it was read."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from fdsl.base.sources import Sources

NO_DATE = datetime(1980, 1, 1, tzinfo=UTC)
"""The earliest date that a zip can hold. The true one would make every file differ."""


class Template(NamedTuple):
    name: str
    content: bytes

    @classmethod
    def read(cls, path: Path, sources: Sources | None = None) -> Template:
        sources = sources or Sources(Path())
        name = sources.locate(str(path))
        return cls(name, sources.read(name))


def unzipped(archive: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(archive)) as opened:
        return {name: opened.read(name) for name in opened.namelist()}


def zipped(parts: Mapping[str, bytes]) -> bytes:
    """The same parts always give the same bytes."""
    written = io.BytesIO()
    with zipfile.ZipFile(written, "w") as archive:
        for name, content in parts.items():
            entry = zipfile.ZipInfo(name, NO_DATE.timetuple()[:6])
            entry.create_system = 0
            method = zipfile.ZIP_STORED if name.endswith(".png") else zipfile.ZIP_DEFLATED
            archive.writestr(entry, content, method)
    return written.getvalue()
