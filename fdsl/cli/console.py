"""Standard output and standard error, whatever their encoding and whoever reads them."""

from __future__ import annotations

import codecs
import io
import json
import os
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise, takewhile
from typing import TextIO

from fdsl.base.diagnostics import Diagnostic, mistake
from fdsl.base.files import cause_of
from fdsl.base.sources import Sources
from fdsl.base.wording import Language, language_of, translate

FAILED = 1
REFUSED = 2

_PLAIN_SIGNS = dict(zip("┌─│·×−–—‘’“”", "+-|*x---''\"\"", strict=True)) | {
    "…": "...",
    "→": "->",
    "≤": "<=",
    "≥": ">=",
    "∞": "inf",
    "¬": "~",
}


class _Locale:
    language: Language = "en"
    is_from_flag: bool = False


locale = _Locale()


def choose_language(arguments: Sequence[str]) -> None:
    """This comes before the command line is parsed, since help and usage errors need it."""
    options = takewhile(lambda each: each != "--", arguments)
    words = [word for each in options for word in each.split("=", 1)]
    flagged = [value for flag, value in pairwise(words) if flag == "--lang"]
    variable = os.environ.get("FDSL_LANG", "").strip()
    chosen = next(filter(None, map(language_of, [*flagged[-1:], variable])), None)
    locale.language, locale.is_from_flag = chosen or "en", bool(flagged)
    if variable and not chosen and not flagged:
        raise mistake("commands.usage.language", value=variable)


def _spelt_out(fault: UnicodeError) -> tuple[str, int]:
    assert isinstance(fault, UnicodeEncodeError)
    missing = fault.object[fault.start : fault.end]
    return "".join(_PLAIN_SIGNS.get(each) or ascii(each)[1:-1] for each in missing), fault.end


def prepare() -> None:
    """A console that is not UTF-8 gets a plain form of each character that it lacks."""
    codecs.register_error("fdsl", _spelt_out)
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # It was closed before we started.
            setattr(sys, name, io.TextIOWrapper(io.BytesIO(), "utf-8", "fdsl"))
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="fdsl")


def write(content: str | bytes) -> bool:
    """Write results. False once the reader has gone, as `head` does when it has enough."""
    try:
        if isinstance(content, str):
            sys.stdout.write(translate(content, locale.language))
        else:
            sys.stdout.buffer.write(content)
        sys.stdout.flush()
    except OSError as fault:
        _silence(sys.stdout)
        # Windows reports a closed pipe as an invalid argument.
        if isinstance(fault, BrokenPipeError) or (os.name == "nt" and fault.errno == 22):
            return False
        raise mistake("commands.unwritable-file.results", cause=cause_of(fault)) from fault
    return True


def write_document(text: str) -> None:
    """Write what is meant for a file, such as Markdown: in UTF-8, unless a person is looking."""
    write(text if sys.stdout.isatty() else text.encode(errors="backslashreplace"))


def write_json(text: str) -> None:
    """Where the output is not UTF-8, the JSON is ASCII, which reads the same in any encoding."""
    is_utf8 = codecs.lookup(sys.stdout.encoding).name == "utf-8"
    if not text.isascii():
        foreign = "[\x7f-\x9f\ud800-\udfff]+" if is_utf8 else "[^\0-~]+"
        text = re.sub(foreign, lambda found: json.dumps(found[0])[1:-1], text)
    write(text.encode())


def tell(text: str) -> None:
    """Write a message. If nobody can read it, the work still goes on."""
    try:
        sys.stderr.write(translate(text, locale.language))
        sys.stderr.flush()
    except OSError:
        _silence(sys.stderr)


def show(diagnostics: Sequence[Diagnostic], sources: Sources | None = None) -> None:
    if diagnostics:
        from fdsl.report.messages import Renderer

        tell(Renderer(sources, locale.language, _has_colour()).render(diagnostics))


def _has_colour() -> bool:
    if not sys.stderr.isatty() or os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        return False
    return os.name != "nt" or "WT_SESSION" in os.environ or "TERM_PROGRAM" in os.environ


def _silence(stream: TextIO) -> None:
    """Otherwise Python would try the stream again as it exits, and complain."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
