"""The symbols of IEC 61025 and of dynamic trees, as SVG paths. Each hangs from the origin."""

from __future__ import annotations

from typing import NamedTuple

from fdsl.model.gate_kinds import GATES
from fdsl.report.drawing.text import width

STEM = 6
HALF_WIDTH = 18
GATE_HEIGHT = 36
EVENT_HEIGHT = 26
PLATE_HALF_WIDTH = 30


class Symbol(NamedTuple):
    """Its inputs join it at `inlet` below its top. A mark in it has `room`, on `baseline`."""

    path: str
    inlet: int = GATE_HEIGHT
    baseline: int = 17
    room: int = 24


_BUBBLE = "a3 3 0 0 0 0 6a3 3 0 0 0 0-6z"
_AND = "a16 16 0 0 1 16 16v18h-32v-18a16 16 0 0 1 16-16z"
_OR = "c11 6 17 18 17 36q-17-12-34 0c0-18 6-30 17-36z"
_SHORT_OR = "c11 5 17 15 17 30q-17-12-34 0c0-15 6-25 17-30z"
_HOUSE = Symbol("l13 9v17h-26v-17z", baseline=21)
_TRIANGLE = Symbol("l15 26h-30z", baseline=23)

_GATE_OUTLINES = {
    "and": Symbol(_AND, inlet=34),
    "or": Symbol(_OR, inlet=30),
    "vote": Symbol(_OR, inlet=30, baseline=25),
    "imply": Symbol(f"{_OR}m-8 19h15m-5-4l5 4l-5 4l5-4z", inlet=30),
    "xor": Symbol(f"{_SHORT_OR}m-17 36q17-12 34 0q-17-12-34 0z", inlet=30),
    "iff": Symbol(
        f"{_BUBBLE}m0 6c11 4 17 12 17 25q-17-12-34 0c0-13 6-21 17-25z"
        "m-17 30q17-12 34 0q-17-12-34 0z",
        inlet=30,
    ),
    "nand": Symbol(f"{_BUBBLE}m0 6a16 16 0 0 1 16 16v12h-32v-12a16 16 0 0 1 16-16z", inlet=34),
    "nor": Symbol(f"{_BUBBLE}m0 6{_SHORT_OR}", inlet=30),
    "not": Symbol(f"{_BUBBLE}m0 6l13 22h-26z", inlet=28),
    "pand": Symbol(f"{_AND}m-16 29h32z", inlet=34),
    "por": Symbol(f"{_OR}m-14 23h28z", inlet=30),
    "spare": Symbol("h17v34h-34v-34zm-17 20h34zm11 0v14zm12 0v14z", inlet=34),
    "inhibit": Symbol("l15 9v18l-15 9l-15-9v-18z"),
}
_PLATE = "h30v34h-60v-34z"
DEPENDENCY_MARKS = {"triggers": "FDEP", "in_order": "SEQ", "exclusive": "MUTEX"}
SYMBOLS = {
    **{name: _GATE_OUTLINES[kind.symbol] for name, kind in GATES.items()},
    "triggers": Symbol("h30v34h-60l8-17l-8-17zm-30 13l8 4l-8 4z", inlet=34, baseline=21, room=44),
    "in_order": Symbol(f"{_PLATE}m-16 25h32m-6-3l6 3l-6 3l6-3z", inlet=34, room=56),
    "exclusive": Symbol(_PLATE, inlet=34, baseline=21, room=56),
    "event": Symbol("a13 13 0 0 0 0 26a13 13 0 0 0 0-26z"),
    "undeveloped": Symbol("l14 13l-14 13l-14-13z"),
    "condition": Symbol("a16 10 0 0 0 0 20a16 10 0 0 0 0-20z", baseline=14),
    "normal": _HOUSE,
    "house": _HOUSE,
    "constant": _HOUSE,
    "transfer": _TRIANGLE,
    "more": _TRIANGLE,
}


def fits_inside(kind: str, mark: str) -> bool:
    """Whether a vote such as 2/3 is written in its gate. A longer one stands beside it."""
    return width(mark) <= SYMBOLS[kind].room
