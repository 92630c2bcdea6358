"""What a header, a number format or a cell of units says that a number is measured in."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple
from unicodedata import normalize

from fdsl.base.units import Unit, read_unit, unit_named

_SHARES = {"1": 0, "%": -2, "percent": -2, "per cent": -2, "‰": -3, "ppm": -6, "ppb": -9}
_FACTOR = re.compile(r"(?:1? ?[×x*] ?)?(?:1?e|10\^?)\(?[-−]([0-9]{1,2})\)?")
_SCALE = re.compile(
    r"[%％‰×]|[百千万亿](?!.*[厂司部组])|\b(pp[mb]|fits?|fpmh|[km]h(rs?)?|[mb]illion|per ?cent)\b"
    r"|10\s*[-^*⁻¹²³⁴-⁹]|\de[-+]?\d|\be-\d|000",
    re.IGNORECASE,
)
_WORD = re.compile(r"[A-Za-z]+|小时|小時|分钟|[秒天日周月年]")
_PER = re.compile(r"(?:\bper\b|[/／每])(.*)", re.IGNORECASE | re.DOTALL)


class Measure(NamedTuple):
    """A unit of time or of rate, or a power of ten, as it was `written`."""

    written: str
    unit: Unit | None = None
    exponent: int = 0

    def equals(self, other: Measure) -> bool:
        if self.unit and other.unit:
            ours, theirs = self.unit, other.unit
            same_size = ours.times * theirs.over == theirs.times * ours.over
            return same_size and ours.dimension == theirs.dimension
        return self[1:] == other[1:]


@lru_cache(maxsize=1024)
def measure_in(text: str) -> Measure | None:
    if unit := read_unit(text):
        return Measure(text, unit)
    plain = normalize("NFKC", text).casefold().strip("()[] ")
    if plain in _SHARES:
        return Measure(text, exponent=_SHARES[plain])
    factor = _FACTOR.fullmatch(plain)
    return Measure(text, exponent=-int(factor[1])) if factor else None


def has_scale(text: str) -> bool:
    return bool(_SCALE.search(text))


def mentions_time(text: str) -> bool:
    return any(word in ("a", "ms") or unit_named(word.lower()) for word in _WORD.findall(text))


def is_per_time(text: str) -> bool:
    """`per operating hour` and `/a` are, but `per demand` and `N/A` are not."""
    per = _PER.search(text.replace("_", " "))
    return bool(per) and text.casefold() != "n/a" and mentions_time(per[1] if per else "")
