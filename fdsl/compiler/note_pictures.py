"""Finds the pictures of notes. One that cannot be shown is a warning, so that prose is not lost."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from urllib.parse import unquote

from fdsl.base import limits
from fdsl.base.diagnostics import Diagnostic, ModelError, Span, warning
from fdsl.base.files import cause_of, system_path
from fdsl.base.images import ENDINGS, Image, Unusable, read_bitmap
from fdsl.base.markdown import picture_addresses
from fdsl.base.safe_svg import read_svg
from fdsl.base.sources import Sources
from fdsl.model.types import NotePicture

_REMOTE = re.compile(r"//|[^/:]{2,}:")
_ABSOLUTE = re.compile(r"/|.:")
_LONGEST_SHOWN = 100
_LIMITS = {
    "megabytes": limits.PICTURE_BYTES >> 20,
    "pixels": limits.PICTURE_PIXELS,
    "shapes": limits.PICTURE_SHAPES,
    "total": limits.ALL_PICTURES_BYTES >> 20,
}


class Pictures:
    """Those of one model, which share a limit."""

    def __init__(self, sources: Sources, diagnostics: list[Diagnostic]) -> None:
        self._sources, self._diagnostics = sources, diagnostics
        self._room = limits.ALL_PICTURES_BYTES

    def of(self, markdown: str, place_of: Callable[[str], Span]) -> dict[str, NotePicture]:
        """By address. `place_of` gives where some words stand in the note's file."""
        found = {}
        for address, uses in Counter(picture_addresses(markdown)).items():
            written = unquote(address)
            span, shown = place_of(written), written[:_LONGEST_SHOWN]
            try:
                file = self._locate(written.replace("\\", "/"), span.file)
                found[address] = NotePicture(file, self._read(file, uses))
            except Unusable as fault:
                key, cause = f"notes.picture-left-out.{fault.args[0]}", fault.args[-1]
                self._diagnostics.append(warning(key, span, file=shown, cause=cause, **_LIMITS))
        return found

    def _locate(self, path: str, beside: str) -> str:
        """An address of another machine is refused before the system is asked about it."""
        if _REMOTE.match(path):
            raise Unusable("remote")
        if _ABSOLUTE.match(path):
            raise Unusable("outside")
        if not path.lower().endswith(ENDINGS):
            raise Unusable("kind")
        file = self._sources.locate(path, beside)
        folder, place = system_path(self._sources.folder), self._sources.path(file)
        if not Path(os.path.realpath(place)).is_relative_to(os.path.realpath(folder)):
            raise Unusable("outside")
        return file

    def _read(self, file: str, uses: int) -> Image:
        try:
            content = self._sources.read(file)
        except ModelError as fault:
            if isinstance(cause := fault.__cause__, Exception):
                raise Unusable("unreadable", cause_of(cause)) from None
            raise Unusable("large") from None
        if len(content) > limits.PICTURE_BYTES:
            raise Unusable("large")
        if len(content) * uses > self._room:
            raise Unusable("too_many")
        self._room -= len(content) * uses
        return read_svg(content) if file.lower().endswith(".svg") else read_bitmap(content)
