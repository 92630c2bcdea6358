"""The foreign formats that a model can be in. A format's code is loaded when it is first used."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

from fdsl.base.diagnostics import Diagnostic
from fdsl.base.files import system_path
from fdsl.base.sources import Sources
from fdsl.base.wording import Language
from fdsl.syntax.nodes import Call, Expression, Statement

if TYPE_CHECKING:
    from fdsl.assess.life_record import LifeRecord
    from fdsl.assess.record import Record
    from fdsl.model.types import Model

File = TypeVar("File", bound=str | PurePath)
Read = tuple[list[Statement], list[Diagnostic]]
Written = tuple[bytes, list[Diagnostic]]

_TELLING_BYTES = 1024


class Format(NamedTuple):
    """`reader`, `converter` and `writer` each name a function, as `module:function`.

    The first suffix is the usual one. With `joins_files`, several files make one model.
    A file that `starts` so is in this format, whatever its suffix. A format that `is_table` can
    be imported, and is written with headers in a language.
    With `has_lifetimes`, its trees are given a mean time to failure unasked.
    """

    name: str
    suffixes: tuple[str, ...]
    reader: str
    converter: str
    writer: str | None = None
    joins_files: bool = False
    is_table: bool = False
    starts: tuple[bytes, ...] = ()
    has_lifetimes: bool = False

    def read(self, files: Sequence[str], sources: Sources) -> Read:
        """The statements of one model, and its mistakes and warnings."""
        return cast(Read, _loaded(self.reader)(files, sources))

    def as_fdsl(self, files: Sequence[str], sources: Sources) -> Written:
        """The same model as a `.fdsl` file, and a warning for each thing that is lost."""
        text, losses = _loaded(self.converter)(files, sources)
        return text.encode(), losses

    def write(self, model: Model, language: Language) -> Written:
        """The model in this format, and a warning for each thing that is lost."""
        assert self.writer
        return cast(Written, _loaded(self.writer)(model, *[language] * self.is_table))


FORMATS = (
    Format(
        "Open-PSA",
        (".xml", ".opsa"),
        reader="openpsa.read.translation:read",
        converter="openpsa.read.fdsl_text:as_text",
        writer="openpsa.write.whole_file:write",
        joins_files=True,
        starts=(b"<?xml", b"<!", b"<opsa-mef", b"<open-psa"),
    ),
    Format(
        "Excel",
        (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods"),
        reader="tables.table_models:read",
        converter="tables.table_models:as_text",
        writer="tables.tree_workbook:write",
        is_table=True,
    ),
    Format(
        "CSV",
        (".csv", ".tsv"),
        reader="tables.table_models:read",
        converter="tables.table_models:as_text",
        writer="tables.model_rows:write_csv",
        is_table=True,
    ),
    Format(
        "Galileo",
        (".dft",),
        reader="galileo.dft_reader:read",
        converter="galileo.dft_reader:as_text",
        writer="galileo.dft_writer:write",
        has_lifetimes=True,
    ),
)


def format_of(file: str | PurePath, content: bytes = b"") -> Format | None:
    """By how the content starts, or else by the suffix. None stands for our own language."""
    start = content[:_TELLING_BYTES].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff \t\r\n")
    by_content = (each for each in FORMATS if each.starts and start.startswith(each.starts))
    by_suffix = (each for each in FORMATS if str(file).lower().endswith(each.suffixes))
    return next(by_content, None) or next(by_suffix, None)


def format_on_disk(file: str | PurePath) -> Format | None:
    """A pipe goes by its name alone, since it can be read only once."""
    path = system_path(Path(file))
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as opened:
                return format_of(file, opened.read(_TELLING_BYTES))
    return format_of(file)


def models_among(
    files: Iterable[File], recognise: Callable[[File], Format | None] = format_on_disk
) -> list[list[File]]:
    """The files of each model. Those that are a model alone come first."""
    alone: dict[File, list[File]] = {}
    joined: dict[Format, list[File]] = {}
    for file in files:
        if (found := recognise(file)) and found.joins_files:
            joined.setdefault(found, []).append(file)
        else:
            alone[file] = [file]
    return [*alone.values(), *joined.values()]


def read_event_table(call: Call, sources: Sources, model: Sequence[Statement]) -> Read:
    """The definitions that `import csv(…)` or `import xlsx(…)` brings to the `model`."""
    return cast(Read, _loaded("tables.event_tables:read_event_table")(call, sources, model))


def read_data(
    call: Call, sources: Sources, number: Callable[[Expression], float], expect_lives: bool = False
) -> Record | LifeRecord:
    """The test data that the right side of a `data` statement means."""
    read = _loaded("tables.data_files:read_data")
    return cast("Record | LifeRecord", read(call, sources, number, expect_lives))


def blank_workbook(language: Language) -> bytes:
    return cast(bytes, _loaded("tables.tree_workbook:blank")(language))


def _loaded(name: str) -> Any:
    module, _, function = name.partition(":")
    return getattr(import_module(f"{__package__}.{module}"), function)
