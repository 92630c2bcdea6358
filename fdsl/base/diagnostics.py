"""Places in the user's files, and messages about them, as data."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

from fdsl.base.misspellings import misspelt_as
from fdsl.base.wording import Language, message_and_hint, say, translate

Severity = Literal["error", "warning"]
Place = tuple[int, int]
"""A line and a column."""


class Span(NamedTuple):
    """A stretch of a file. Lines and columns count characters from 1; the end is exclusive.

    `file` is relative to the model's folder, with forward slashes. In a table, `line` and `column`
    are the row and column of a cell, and `cell` names it as a spreadsheet does: `Sheet1!B7`.
    """

    file: str
    line: int = 1
    column: int = 1
    end_line: int = 1
    end_column: int = 1
    cell: str | None = None

    @property
    def start(self) -> Place:
        return self.line, self.column

    @property
    def end(self) -> Place:
        return self.end_line, self.end_column

    def holds(self, inner: Span) -> bool:
        return self.file == inner.file and self.start <= inner.start and inner.end <= self.end

    def through(self, last: Span) -> Span:
        return Span(self.file, self.line, self.column, last.end_line, last.end_column, self.cell)

    def __str__(self) -> str:
        return f"{self.file}:{self.cell or f'{self.line}:{self.column}'}"


class Related(NamedTuple):
    """Another place that a message is about, such as the first of two definitions."""

    span: Span
    message: str


class Fix(NamedTuple):
    """An edit that would mend a mistake: put `text` in place of `span`."""

    title: str
    span: Span
    text: str


class Diagnostic(NamedTuple):
    """One mistake or warning. `code` is stable; `hint` says what to do."""

    severity: Severity
    code: str
    message: str
    span: Span | None = None
    hint: str | None = None
    subject: str | None = None
    related: tuple[Related, ...] = ()
    fixes: tuple[Fix, ...] = ()

    def worded(self, language: Language) -> Diagnostic:
        """With every text in `language`."""
        return self._replace(
            message=translate(self.message, language),
            hint=self.hint and translate(self.hint, language),
            related=tuple(Related(at, translate(text, language)) for at, text in self.related),
            fixes=tuple(fix._replace(title=translate(fix.title, language)) for fix in self.fixes),
        )

    def __str__(self) -> str:
        place = f"{self.span}: " if self.span else ""
        hint = f" ({self.hint})" if self.hint else ""
        return f"{place}{self.severity}[{self.code}]: {self.message}{hint}"


def error(
    key: str,
    span: Span | None = None,
    /,
    *,
    hint: str | None = None,
    subject: str | None = None,
    related: Iterable[Related] = (),
    fixes: Iterable[Fix] = (),
    **values: object,
) -> Diagnostic:
    """The catalogue's message `SECTION.CODE` or `SECTION.CODE.VARIANT`, with these `values`.

    `hint` is a phrase that takes the place of the catalogue's own hint.
    """
    message, usual_hint = message_and_hint(key, values)
    code, hint = key.split(".")[1], hint or usual_hint
    return Diagnostic("error", code, message, span, hint, subject, tuple(related), tuple(fixes))


def warning(key: str, span: Span | None = None, /, **details: Any) -> Diagnostic:
    """It takes what `error` takes."""
    return error(key, span, **details)._replace(severity="warning")


def mistake(key: str, span: Span | None = None, /, **details: Any) -> ModelError:
    """An `error`, to raise."""
    return ModelError(error(key, span, **details))


def has_errors(diagnostics: Iterable[Diagnostic]) -> bool:
    return any(diagnostic.severity == "error" for diagnostic in diagnostics)


def in_source_order(diagnostics: Iterable[Diagnostic]) -> tuple[Diagnostic, ...]:
    """Each message once, by file and place; those with no place come first."""
    return tuple(sorted(dict.fromkeys(diagnostics), key=lambda d: d.span[:3] if d.span else ()))


def nearest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` is a misspelling of. Among several, it would be a guess."""
    meant = misspelt_as(word, choices)
    return meant[0] if len(meant) == 1 else None


def did_you_mean(meant: str | None) -> str | None:
    return None if meant is None else say("common.did_you_mean", name=meant)


def change_to(meant: str, span: Span, text: str | None = None) -> Fix:
    """`text` is `meant` as it must be typed, where that differs."""
    return Fix(say("common.change_to", name=meant), span, text or meant)


class Stopped(Exception):
    """The work cannot go on, for reasons that the user is told. Any other exception is our bug."""

    def __init__(self, diagnostics: Diagnostic | Iterable[Diagnostic]) -> None:
        found = (diagnostics,) if isinstance(diagnostics, Diagnostic) else tuple(diagnostics)
        super().__init__(found)
        self.diagnostics: tuple[Diagnostic, ...] = found

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class ModelError(Stopped):
    """The user's input is wrong. The Python interface also raises it at a limit."""

    results: Any = None
    """At a limit, the incomplete results of the analysis, if it had begun."""

    def __reduce__(self) -> tuple[Any, ...]:
        """An error must be able to leave a worker process, and not every model can."""
        return type(self), self.args, vars(self) | {"results": None}
