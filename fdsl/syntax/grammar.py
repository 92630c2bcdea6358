"""Loads the grammar, with its tables cached between runs."""

from __future__ import annotations

import sys
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path

import lark

from fdsl.base.files import cache_folder
from fdsl.syntax.builder import NodeBuilder


def _grammar_text() -> str:
    shipped = Path(__file__).with_name("fdsl.lark")
    in_checkout = Path(__file__).parents[2] / "grammar" / "fdsl.lark"
    return (shipped if shipped.exists() else in_checkout).read_text(encoding="utf-8")


def _digest(file: Path) -> bytes:
    return sha256(file.read_bytes()).digest()


@cache
def grammar() -> lark.Lark:
    text = _grammar_text()
    key = sha256(f"{text}{lark.__version__}{sys.version}".encode()).hexdigest()[:16]
    tables = cache_folder() / f"grammar-{key}.pickle"
    checksum = tables.with_suffix(".sha256")
    # Damaged tables might still load, and then misread a model, so they are checked first.
    with suppress(OSError):
        if _digest(tables) == checksum.read_bytes():
            return _build(text, tables)
    try:
        tables.parent.mkdir(parents=True, exist_ok=True)
        tables.unlink(missing_ok=True)
        parser = _build(text, tables)
        checksum.write_bytes(_digest(tables))
    except OSError:
        return _build(text, None)
    return parser


def _build(text: str, tables: Path | None) -> lark.Lark:
    return lark.Lark(
        text,
        parser="lalr",
        lexer="basic",
        start=["start", "cell"],
        keep_all_tokens=True,
        transformer=NodeBuilder(),
        cache=str(tables) if tables else False,
    )
