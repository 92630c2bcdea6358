"""The text of a CSV file. Spreadsheets save in more encodings than editors do."""

from __future__ import annotations

import re

from fdsl.base.diagnostics import Span, mistake
from fdsl.base.sources import encoding_of

_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]")
# Chinese takes two high bytes a character. So does the middle of `Größe`.
_CHINESE_CHARACTER = re.compile(rb"(?<![A-Za-z])[\x80-\xff]{2}|[\x80-\xff]{2}(?![a-z])")


def decode_table(content: bytes, file: str, encoding: str | None) -> str:
    """Text with every line end made a line feed. Raises LookupError for an unknown `encoding`."""
    try:
        text = content.decode(encoding or _likely_encoding(content))
        text.encode("utf-8")  # Some codecs let through halves of characters.
    except UnicodeError as fault:
        line = content.count(b"\n", 0, getattr(fault, "start", 0)) + 1
        tried = [encoding] if encoding else ["UTF-8", "UTF-16", "GB18030", "Windows-1252"]
        span = Span(file, line, 1, line)
        raise mistake("tables.not-text.encoding", span, file=file, tried=tried) from fault
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise mistake("tables.not-text.nul", Span(file, line, 1, line), file=file)
    return text


def _likely_encoding(content: bytes) -> str:
    encoding = encoding_of(content)
    if encoding not in ("utf-8", "gb18030"):
        return encoding
    start = content[:4096]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "cp1252" if encoding == "gb18030" and _is_western(content) else encoding


def _is_western(content: bytes) -> bool:
    if _NOT_WESTERN.search(content):
        return False
    try:
        content.decode("gb2312")
    except UnicodeDecodeError:
        return True
    return not _CHINESE_CHARACTER.search(content)
