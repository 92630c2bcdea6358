"""Diagnostics for a person at a terminal, and for GitHub's annotations."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from fdsl.base.decoding import decode
from fdsl.base.diagnostics import Diagnostic, ModelError, Span
from fdsl.base.plain import clipped, harmless, visible, width
from fdsl.base.sources import Sources
from fdsl.base.wording import Language, say_in, translate

_MOST_SHOWN = 200
_MOST_BEFORE, _MOST_AFTER = 100, 100
_COLOURS = {"error": "1;31", "warning": "1;33", "frame": "34"}


def shown_path(file: str, sources: Sources | None) -> str:
    """The path from where the user stands, so that a terminal or an editor can open it."""
    return Path(os.path.normpath(sources.folder / file)).as_posix() if sources else file


class Renderer:
    def __init__(self, sources: Sources | None, language: Language, colour: bool) -> None:
        self.sources = sources
        self.language = language
        self.colour = colour
        self._lines: dict[str, list[str]] = {}

    def render(self, diagnostics: Sequence[Diagnostic]) -> str:
        """Errors come last, where the eye rests, and are the last to be left out."""
        kept = sorted(diagnostics, key=lambda each: each.severity)[:_MOST_SHOWN]
        blocks = [self._one(each) for each in sorted(kept, key=lambda d: d.severity == "error")]
        if more := len(diagnostics) - len(kept):
            blocks.append(say_in(self.language, "commands.more", count=more) + "\n")
        return "".join(f"{block}\n" for block in blocks)

    def _paint(self, role: str, text: str) -> str:
        return f"\x1b[{_COLOURS[role]}m{text}\x1b[0m" if self.colour else text

    def _one(self, diagnostic: Diagnostic) -> str:
        severity, code, message, span, hint, _, related, _ = diagnostic.worded(self.language)
        word = say_in(self.language, f"common.severity.{severity}")
        heading = self._paint(severity, f"{word}[{code}]")
        lines = [f"{heading}: {harmless(message)}"]
        hint = harmless(hint or "")
        lines += self._snippet(span, hint, severity, "^") if span else [f"  = {hint}"] * bool(hint)
        for each in related:
            lines += self._snippet(each.span, harmless(each.message), "frame", "-")
        return "".join(f"{line}\n" for line in lines)

    def _snippet(self, span: Span, note: str, role: str, mark: str) -> list[str]:
        gutter = " " * len(str(span.line))
        place = harmless(str(span._replace(file=shown_path(span.file, self.sources))))
        lines = [f"{gutter} {self._paint('frame', '┌─')} {place}"]
        source = self._line(span)
        if source is None:
            return lines + [f"{gutter} = {note}"] * bool(note)
        start = span.column - 1
        end = span.end_column - 1 if span.end_line == span.line else len(source)
        before = clipped(source[:start][::-1], _MOST_BEFORE)[::-1]
        marked = clipped(source[start:end], _MOST_AFTER)
        after = clipped(source[max(start, end) :], _MOST_AFTER)
        before, marked, after = (
            visible(each.replace("\t", "  ")) for each in (before, marked, after)
        )
        bar = self._paint("frame", "│")
        underline = self._paint(role, f"{mark * max(width(marked), 1)} {note}".rstrip())
        return [
            *lines,
            f"{self._paint('frame', str(span.line))} {bar} {before}{marked}{after}".rstrip(),
            f"{gutter} {bar} {' ' * width(before)}{underline}",
        ]

    def _line(self, span: Span) -> str | None:
        if self.sources is None or span.cell:
            return None
        if span.file not in self._lines:
            self._lines[span.file] = []
            with suppress(ModelError, KeyError):
                text = decode(self.sources.contents[span.file], span.file)
                self._lines[span.file] = text.split("\n")
        lines = self._lines[span.file]
        return lines[span.line - 1] if 0 < span.line <= len(lines) else None


def github_annotation(
    diagnostic: Diagnostic, sources: Sources | None, language: Language, level: str | None = None
) -> str:
    """A workflow command, which GitHub shows on the line in a pull request."""

    def escaped(text: str, also: str = "") -> str:
        for character in f"%\r\n{also}":
            text = text.replace(character, f"%{ord(character):02X}")
        return visible(text)

    span, properties = diagnostic.span, {}
    if span:
        properties = {"file": shown_path(span.file, sources), "line": str(span.line)}
        if not span.cell and span.end_line == span.line:
            properties |= {"col": str(span.column), "endColumn": str(span.end_column)}
    properties["title"] = diagnostic.code
    parts = [span.cell if span else None, diagnostic.message, diagnostic.hint]
    text = "\n".join(translate(part, language) for part in parts if part)
    listed = ",".join(f"{name}={escaped(value, ':,')}" for name, value in properties.items())
    return f"::{level or diagnostic.severity} {listed}::{escaped(text)}\n"
