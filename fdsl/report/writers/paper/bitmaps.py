"""Drawings as pixels, for the formats that Office reads."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil

from fdsl.report.drawing.pictures import pngs_of
from fdsl.report.writers.paper.elements import Drawing

_PIXELS_A_POINT = 2.5


def bitmaps(drawings: Sequence[Drawing]) -> list[tuple[str, bytes]]:
    """The kind and the content of each one's file. A note's bitmap keeps its own pixels."""
    vectors = [each for each in drawings if not each.bitmap]
    widths = [ceil(each.width * _PIXELS_A_POINT) for each in vectors]
    pngs = iter(pngs_of([each.svg for each in vectors], widths))
    return [
        (x.bitmap.kind, x.bitmap.content) if x.bitmap else ("png", next(pngs)) for x in drawings
    ]
