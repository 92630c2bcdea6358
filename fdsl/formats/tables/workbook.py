"""An `.xlsx` or `.xlsm` file to its sheets."""

from __future__ import annotations

import posixpath
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime

from fdsl.base.diagnostics import Span, Stopped, mistake
from fdsl.formats.tables.cells import Sheet
from fdsl.formats.tables.rich_text import SharedStrings
from fdsl.formats.tables.worksheet import Shared, Worksheet
from fdsl.formats.tables.xlsx_package import TRUE, Attributes, Package, PartReader, part_key
from fdsl.formats.tables.xlsx_styles import Styles


class Workbook(PartReader):
    """Mistakes about the whole of it are reported `at` its name. Chart sheets are passed over."""

    def __init__(self, content: bytes, file: str, at: Span) -> None:
        self._file, self._at = file, at
        self._targets: dict[str, str] = {}
        self._settings: Attributes = {}
        self.parts: dict[str, str] = {}
        self.visible: list[str] = []
        if not content.startswith(b"PK"):
            raise mistake("tables.bad-table.old_workbook", at, file=file)
        with self._reading():
            package = Package(content, file, at)
            if "xl/workbook.xml" not in package.parts:
                raise mistake("tables.bad-table.not_xlsx", at, file=file)
            package.read("xl/_rels/workbook.xml.rels", self)
            package.read("xl/workbook.xml", self)
            styles, strings = Styles(), SharedStrings(package)
            for part, reader in (("xl/styles.xml", styles), ("xl/sharedstrings.xml", strings)):
                if part in package.parts:
                    package.read(part, reader)
        is_1904 = self._settings.get("date1904") in TRUE
        day_zero = datetime(1904, 1, 1) if is_1904 else datetime(1899, 12, 30)
        never_calculated = self._settings.get("fullCalcOnLoad") in TRUE
        self._shared = Shared(package, strings.strings, styles.looks, day_zero, never_calculated)

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "Relationship":
            path = part_key(posixpath.join("xl", attributes["Target"]).replace("xl/xl/", "xl/"))
            if "/worksheets/" in path or attributes.get("Type", "").endswith("/worksheet"):
                self._targets[attributes["Id"]] = path
        elif tag == "sheet":
            link = next(value for key, value in attributes.items() if key.endswith(":id"))
            if link in self._targets:
                self.parts[attributes["name"]] = self._targets[link]
                if attributes.get("state", "visible") == "visible":
                    self.visible.append(attributes["name"])
        elif tag in ("workbookPr", "calcPr"):
            self._settings |= attributes

    def sheet(self, name: str) -> Sheet:
        with self._reading():
            found = Worksheet(name, self._shared)
            self._shared.package.read(self.parts[name], found)
            lines, hidden = found.lines(), name not in self.visible
        others = tuple(each for each in self.parts if each != name)
        return Sheet(
            self._file,
            lines,
            name,
            hidden=hidden,
            hidden_columns=found.hidden_columns,
            other_sheets=others,
        )

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (Stopped, MemoryError):
            raise
        except Exception as fault:  # Damage raises many types in zipfile, zlib and expat.
            raise mistake("tables.bad-table.damaged", self._at, file=self._file) from fault
