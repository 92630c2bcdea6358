"""Our names as MEF allows them: XML names with no dot, and dashes only singly and inside."""

from __future__ import annotations

from functools import cache
from itertools import groupby
from pyexpat import ExpatError, ParserCreate


def mef_name(name: str) -> str:
    """`name` itself if MEF allows it. Otherwise each run of other characters becomes a dash."""
    runs = groupby(name, lambda character: _fits(f"_{character}"))
    joined = "-".join("".join(run) for allowed, run in runs if allowed)
    return joined if joined and _fits(joined[0]) else f"_{joined}"


@cache
def _fits(name: str) -> bool:
    """Validators keep to the letters of XML 1.0's fourth edition, and so does expat."""
    if name[-1] in "-.:" or name[-1].isspace():
        return False
    try:
        ParserCreate().Parse(f"<{name}/>", True)
    except (ExpatError, UnicodeError):
        return False
    return True


def unused_name(wanted: str, taken: set[str], separator: str = "_") -> str:
    """`wanted`, numbered if it is taken. The result is taken from then on."""
    name, number, step = wanted, 1, 1
    while name in taken:
        number += step
        # Many wanting one name would otherwise take time with the square of their number.
        step = 1 if number < 100 else len(taken)
        name = f"{wanted}{separator}{number}"
    taken.add(name)
    return name


def is_written_as(original: str, written: str) -> bool:
    """Whether export may have given this name for that one."""
    stem = mef_name(original)
    before, _, number = written.rpartition("-")
    fits = written == stem or (before == stem and number.isdigit())
    return fits and bool(original) and "\n" not in original
