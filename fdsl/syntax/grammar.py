"""Loads the grammar, with its tables cached between runs."""

from __future__ import annotations

import copyreg
import io
import pickle
import sys
from contextlib import suppress
from functools import cache
from hashlib import sha256
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import cast

import lark
from lark.parsers import lalr_analysis

from fdsl.base.diagnostics import ModelError
from fdsl.base.files import cache_folder, write_files
from fdsl.syntax import builder

_CHECKSUM_BYTES = sha256().digest_size


def _grammar_text() -> str:
    shipped = Path(__file__).with_name("fdsl.lark")
    in_checkout = Path(__file__).parents[2] / "grammar" / "fdsl.lark"
    return (shipped if shipped.exists() else in_checkout).read_text(encoding="utf-8")


@cache
def grammar() -> lark.Lark:
    text = _grammar_text()
    made_from = f"{text}{lark.__version__}{sys.version}".encode()
    key = sha256(made_from + Path(builder.__file__).read_bytes()).hexdigest()[:16]
    file = cache_folder() / f"grammar-{key}.pickle"
    # Damaged tables might still load, and then misread a model, so they are checked first.
    with suppress(OSError):
        kept = file.read_bytes()
        checksum, tables = kept[:_CHECKSUM_BYTES], kept[_CHECKSUM_BYTES:]
        if sha256(tables).digest() == checksum:
            return cast(lark.Lark, pickle.loads(tables))
    parser = lark.Lark(
        text,
        parser="lalr",
        lexer="basic",
        start=["start", "cell"],
        keep_all_tokens=True,
        transformer=builder.NodeBuilder(),
    )
    # Without a place to write, or with a lark that does not pickle, each run builds its own.
    with suppress(ModelError, pickle.PicklingError, AttributeError, TypeError):
        tables = _pickled(parser)
        write_files({file: sha256(tables).digest() + tables})
    return parser


def _pickled(parser: lark.Lark) -> bytes:
    """The parser as it stands, which loads several times sooner than lark's own cache of it."""
    stream = io.BytesIO()
    pickler = pickle.Pickler(stream)
    pickler.dispatch_table = {
        **copyreg.dispatch_table,
        ModuleType: lambda module: (import_module, (module.__name__,)),
        # lark tells a shift from a reduction by identity.
        lalr_analysis.Action: lambda action: (getattr, (lalr_analysis, action.name)),
    }
    pickler.dump(parser)
    return stream.getvalue()
