"""How each kind of file is known to be one that fdsl wrote.

The kinds that people go on to edit are sealed with a checksum, so an edited one is theirs. The rest
are known by their form, as are the models that version 0.1 converted, which have no seal.
"""

from __future__ import annotations

import csv
import io
import re
import struct
import zlib
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from fdsl.base.diagnostics import ModelError
from fdsl.syntax.formatter import format_content

_SEAL = re.compile(rb"Written by fdsl, checksum ([0-9a-f]{8})")
_INK = bytes.fromhex("1f2937ff")
_GRID = bytes.fromhex("e6e9edff")
_ROWS_ABOVE_THE_TOP_EVENT = 160


class _Kind(NamedTuple):
    """`has_our_form` takes the file, and what is to replace it. `seal` adds a text to a file."""

    has_our_form: Callable[[bytes, bytes], object] = lambda old, new: False
    seal: Callable[[bytes, bytes], bytes] | None = None


def is_ours(name: str, old: bytes, new: bytes) -> bool:
    """Whether nothing of the user's is lost if `new` replaces `old`."""
    kind = _kind_of(name)
    if not old or _lines_alike(old) == _lines_alike(new):
        return True
    if kind.seal and (seals := _SEAL.findall(old)):
        return bool(seals[-1] == _checksum(old))
    return bool(kind.has_our_form(old, new))


def sealed(name: str, content: bytes) -> bytes:
    if not (seal := _kind_of(name).seal):
        return content
    text = b"Written by fdsl, checksum %s"
    return seal(content, text % _checksum(seal(content, text % b"00000000")))


def _checksum(content: bytes) -> bytes:
    return b"%08x" % zlib.crc32(_SEAL.sub(b"", _lines_alike(content)))


def _lines_alike(content: bytes) -> bytes:
    """git may have changed the line ends."""
    return content.replace(b"\r\n", b"\n")


def _kind_of(name: str) -> _Kind:
    return next((_KINDS[ending] for ending in _KINDS if name.lower().endswith(ending)), _Kind())


def _starts(pattern: bytes) -> Callable[[bytes, bytes], object]:
    return lambda old, new: re.match(pattern, _lines_alike(old[:4096]), re.DOTALL)


def _with_zip_comment(archive: bytes, text: bytes) -> bytes:
    """A zip file ends with the length of its comment. Word and Excel drop one when they save."""
    return archive[:-2] + struct.pack("<H", len(text)) + text


def _is_event_list(old: bytes, new: bytes) -> bool:
    """It can be imported, so people edit it; a `value` then no longer matches its `probability`."""
    if not old.startswith(b"\xef\xbb\xbfname,label,kind,probability,value,"):
        return False
    try:
        for row in csv.DictReader(io.StringIO(old.decode(), newline="")):
            if row["probability"] == row["value"] == "":
                continue
            probability, value = float(row["probability"]), row["value"]
            if re.fullmatch(r"[\d.e+-]*", value) and float(value) != probability:
                return False
    except (ValueError, TypeError, csv.Error):
        return False
    return True


def _is_typeset(old: bytes, new: bytes) -> bool:
    """Ours has no date. A signature or a comment adds a second end to a PDF file."""
    by_typst = re.search(rb"/Creator ?\(Typst", old) is not None
    # typst 0.14 leaves each font's character map uncompressed, and that has an end of its own.
    ends = old.count(b"%%EOF") - old.count(b"%%EndResource\n%%EOF")
    return by_typst and b"/CreationDate" not in old and ends == 1


def _is_our_picture(old: bytes, new: bytes) -> bool:
    """One block of pixels and nothing else, with the top event's outline or a plot's grid."""
    try:
        width, form, size, block = struct.unpack_from(">I4x5s4xI4s", old, 16)
        if (form, block) != (new[24:29], b"IDAT") or len(old) != size + 57:
            return False
        rows = islice(_pixel_rows(old[41:], width), _ROWS_ABOVE_THE_TOP_EVENT)
        as_wide = old[16:20] == new[16:20]
        return any(_INK * 32 in row or (as_wide and _GRID in row) for row in rows)
    except (struct.error, zlib.error, IndexError):
        return False


def _pixel_rows(packed: bytes, width: int) -> Iterator[bytearray]:
    """The rows of an RGBA picture, with the filters of the PNG standard undone."""
    stream, above = zlib.decompressobj(), bytearray()
    while line := stream.decompress(packed, 4 * width + 1):
        packed, method, row = stream.unconsumed_tail, line[0], bytearray(4) + line[1:]
        above = above or bytearray(len(row))
        for at in range(4, len(row)):
            left, up, corner = row[at - 4], above[at], above[at - 4]
            guess = left + up - corner
            paeth = left if up == corner else min(left, up, corner, key=lambda x: abs(guess - x))
            row[at] = (row[at] + (0, left, up, (left + up) // 2, paeth)[method]) % 256
        yield (above := row)


def _is_unsealed_model(old: bytes, new: bytes) -> bool:
    """Version 0.1 named each fault tree in a comment, and left nothing for `fmt` to do."""
    heading = rb"(?m)^# Fault tree ([^\s:]+)(?::.*)?\n(?:#.*\n|\n)*(?:tree|gate) "
    trees = re.findall(heading, _lines_alike(old))
    if not any(b"# Open-PSA fault tree " + name in new for name in trees):
        return False
    if not _comments(old) <= _comments(new.replace(b"# Open-PSA ", b"# ")):
        return False
    try:
        return format_content(old, "") == old
    except ModelError:
        return False


def _comments(model: bytes) -> set[bytes]:
    """Without the labels in headings, which may have changed in the Open-PSA file since."""
    return {each.strip().lower() for each in re.findall(rb"#([^:\n]*)", model)}


def _is_unsealed_export(old: bytes, new: bytes) -> bool:
    """The same model's name, in our layout, with a fault tree named after its top gate."""
    from xml.etree import ElementTree

    old = _lines_alike(old)
    if old.split(b"\n", 2)[:2] != new.split(b"\n", 2)[:2]:
        return False
    try:
        root = ElementTree.fromstring(old)
    except ElementTree.ParseError:
        return False
    ElementTree.indent(root)
    laid_out = ElementTree.tostring(root, "unicode").replace(" />", "/>").encode()
    return old.partition(b"\n")[2].strip() == laid_out and any(
        gate.get("name") == tree.get("name")
        for tree in root.iter("define-fault-tree")
        for gate in tree.iter("define-gate")
    )


_OPEN_PSA = _Kind(_is_unsealed_export, lambda content, text: content + b"<?fdsl %s?>\n" % text)
# By the end of the file's name. The first that fits counts.
_KINDS = {
    ".cutsets.csv": _Kind(
        _starts(
            rb"(\xef\xbb\xbf)?order,probability,events(,constraints|,figure,figure_value,figure_share)?\n"
        )
    ),
    ".importance.csv": _Kind(_starts(rb"\xef\xbb\xbfevent,label,probability,birnbaum,criticality")),
    "events.csv": _Kind(_is_event_list),
    ".csv": _Kind(_starts(rb"\xef\xbb\xbfcase,[^\n]*,passes\n")),
    ".html": _Kind(_starts(rb'<!DOCTYPE html>.*<meta name="generator" content="fdsl ')),
    ".json": _Kind(_starts(rb'\{\n "format": \d+,\n "version": "[^"]+",\n "sources": ')),
    ".svg": _Kind(
        _starts(rb'<\?xml [^>]*>\n<svg xmlns="[^"]*" class="(diagram|plot)" lang=.*"ground"')
    ),
    ".dot": _Kind(_starts(rb"digraph fault_tree \{\n\tgraph \[label=.* ordering=out\]\n")),
    ".png": _Kind(_is_our_picture),
    ".pdf": _Kind(_is_typeset),
    ".docx": _Kind(seal=_with_zip_comment),
    ".xlsx": _Kind(seal=_with_zip_comment),
    ".md": _Kind(seal=lambda content, text: content + b"\n<!-- %s -->\n" % text),
    ".fdsl": _Kind(_is_unsealed_model, lambda old, text: (old + b"\n# %s\n" % text).lstrip()),
    ".dft": _Kind(seal=lambda content, text: content + b"// %s\n" % text),
    ".xml": _OPEN_PSA,
    ".opsa": _OPEN_PSA,
}
