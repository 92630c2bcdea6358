"""The quick fix that writes an `accept`."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from fdsl.base.diagnostics import Diagnostic, Fix, Span
from fdsl.base.wording import say
from fdsl.lsp.documents import Document
from fdsl.model import Model
from fdsl.model.acceptance import targets
from fdsl.syntax.spelling import name_as_written, text_as_written


def accepting(model: Model, warning: Diagnostic, document: Document) -> Iterator[Fix]:
    """It goes at the end of the file. The reason is left empty, so it must be filled in."""
    if warning.code == "untested":  # This one is the editor's own, and no part of the model's.
        return
    line, column = len(document.lines), len(document.lines[-1]) + 1
    for on, quoted in islice(targets(model, warning), 1):
        target = f" on {text_as_written(on) if quoted else _written(model, on)}" if on else ""
        text = "\n" * (column > 1) + f'accept "{warning.code}"{target} because ""\n'
        yield Fix(say("accept.quick_fix"), Span("", line, column, line, column), text)


def _written(model: Model, name: str) -> str:
    """A dot divides a name only after a tree or a copy."""
    parts = []
    while name in model.definitions and (scope := model.definitions[name].scope):
        parts.append(name.removeprefix(f"{scope}."))
        name = scope
    return ".".join(map(name_as_written, [name, *reversed(parts)]))
