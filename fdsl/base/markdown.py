"""The Markdown that notes are written in: no raw HTML, and no link that runs anything."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.token import Token

from fdsl.base import plain

_SCHEME = re.compile(r"[^/?#]*:")
_SAFE_SCHEME = re.compile(r"https?:|mailto:", re.IGNORECASE)


class _Parser(MarkdownIt):
    def __init__(self, also_allowed: str | None) -> None:
        super().__init__("commonmark", {"html": False, "maxNesting": 100})
        self.enable(["table", "strikethrough"])
        self._also_allowed = also_allowed

    def validateLink(self, url: str) -> bool:
        if self._also_allowed is not None and url.startswith(self._also_allowed):
            return True
        return bool(_SAFE_SCHEME.match(url.strip())) or not _SCHEME.match(url)


@cache
def _parser(also_allowed: str | None) -> MarkdownIt:
    return _Parser(also_allowed)


def parsed(markdown: str, also_allowed: str | None = None) -> list[Token]:
    """An address that starts with `also_allowed` counts as one, whatever its scheme."""
    return _parser(also_allowed).parse(plain.visible(markdown))


def rendered(tokens: list[Token]) -> str:
    return str(_parser(None).renderer.render(tokens, _parser(None).options, {}))


def picture_addresses(markdown: str) -> Iterator[str]:
    """Of each picture in turn, percent-encoded, even where no report would follow it."""
    inline = (each for token in parsed(markdown, "") for each in token.children or ())
    return (str(each.attrs["src"]) for each in inline if each.type == "image")
