"""The formats of other fault-tree tools, known well enough to name a file that cannot be read."""

from __future__ import annotations

import re
from typing import NamedTuple

from fdsl.base.diagnostics import ModelError, Span, mistake


class _Tool(NamedTuple):
    """A file is the tool's if its text has the `pattern`, or else by its suffix."""

    key: str
    pattern: str
    suffixes: tuple[str, ...]


_TOOLS = (
    _Tool("ftrex", r"(?m)^ *ENDTREE\s*$|\A\s*\S+ +[*+]( +\S+)+ *\r?\n\S+ +[*+] ", (".ftp",)),
    _Tool("cafta", r"(?!)", (".caf", ".rr")),
    _Tool(
        "saphire",
        r'(?m)^\^EOS\s*$|"saphiresolveinput"|^\S+ *, *\S+ *=\s*^\S+ +(AND|OR|TRAN|\d+/\d+)\b',
        (".ftl", ".bei", ".bed", ".etl", ".mard", ".sra", ".jsinp"),
    ),
    _Tool("openfta", r"\A[^\n]*\nS NULL 0\s", (".fta", ".ped")),
    _Tool("galileo", r"(?m)^toplevel +\S+ *;", ()),
)
_SEARCHED_BYTES = 1 << 16


def unread_format(file: str, content: bytes) -> ModelError | None:
    """The one error for a file that could not be read as a model, if it is another tool's."""
    ends = content[:_SEARCHED_BYTES] + b"\n" + content[-_SEARCHED_BYTES:]
    text = ends.replace(b"\0", b"").decode("ascii", "ignore")
    found = [tool for tool in _TOOLS if re.search(tool.pattern, text)]
    found += [tool for tool in _TOOLS if file.lower().endswith(tool.suffixes)]
    if not found:
        return None
    return mistake(f"other_tools.other-format.{found[0].key}", Span(file), file=file)
