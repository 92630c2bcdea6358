"""The text of a file, in whatever encoding it was saved: read rightly, or refused."""

from __future__ import annotations

import codecs

from fdsl.base.code_pages import Guess, is_gbk_in_disguise, likely_code_page
from fdsl.base.diagnostics import Span, mistake

_FEW_ZEROS = 3  # Some Chinese characters have a zero byte on the other side.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def encoding_of(content: bytes, declared: str | None = None) -> Guess:
    """A byte order mark decides. Then comes UTF-8, if the bytes allow it, and then a code page."""
    for mark, codec in _MARKS:
        if content.startswith(mark):
            return _known(codec)
    start = content[:4096]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > max(len(start) / 8, _FEW_ZEROS):
        return _known("utf-16-be" if even > odd else "utf-16-le")
    try:
        is_gbk = not content.isascii() and is_gbk_in_disguise(content.decode("utf-8"))
    except UnicodeDecodeError:
        return likely_code_page(content, declared)
    return _known("gb18030" if is_gbk else "utf-8")


def _known(codec: str) -> Guess:
    return Guess(codec, True, [codec.upper()])


def decode(content: bytes, file: str, codec: str | None = None, hint: str | None = None) -> str:
    """The text, with every line end made a line feed. Raises LookupError for an unknown `codec`.

    `hint` takes the place of a refusal's usual advice.
    """
    guess = Guess(codec, True, [codec]) if codec else encoding_of(content)
    if guess.is_sure or b"\0" in content:
        text = _decoded(content, file, guess, hint)
    else:
        foreign = next(at for at, byte in enumerate(content) if byte > 0x7F)
        if guess.codec == "utf-8":
            _decoded(content, file, guess, hint)
        span = _line_at(content[:foreign].decode(), file)
        raise mistake("files.not-text.unsure", span, hint=hint, file=file, names=guess.names)
    if "\0" in text:
        span = _line_at(text.partition("\0")[0], file)
        raise mistake("files.not-text.binary", span, hint=hint, file=file)
    return _with_line_feeds(text.lstrip("\ufeff").rstrip("\x1a"))


def _decoded(content: bytes, file: str, guess: Guess, hint: str | None) -> str:
    try:
        text = content.decode(guess.codec)
        text.encode()  # Some codecs let through halves of characters.
    except UnicodeError as fault:
        span = _line_at(content[: getattr(fault, "start", 0)].decode("latin-1"), file)
        key = "files.not-text.binary" if b"\0\0\0" in content else "files.not-text.encoding"
        raise mistake(key, span, hint=hint, file=file, name=guess.names[0]) from fault
    return text


def _line_at(before: str, file: str) -> Span:
    line = _with_line_feeds(before.replace("\0", "")).count("\n") + 1
    return Span(file, line, 1, line)


def _with_line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")
