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
    r"[%％‰×]|[百千万亿](?!.*[厂司部组])|\b(pp[mb]|fits?|fpmh|[km]h(rs?)?|pct|dpmo)\b"
    r"|\b(per ?(cent|mille)|(hundred|thousand|[mb]illion)(th)?s?|log(10)?|1 ?(/|in) ?n)\b"
    r"|10\s*[-^*⁻¹²³⁴-⁹]|\de[-+]?\d|\be-\d|000|\b10[69]\b",
    re.IGNORECASE,
)
_WORD = re.compile(r"[A-Za-z]+|小时|小時|分钟|[秒天日周月年季]")
_LOOSE_TIMES = re.compile(r"a|ms|fh|(mon|mth|mnth|quarter|qtr|decade)s?|季")
"""Times whose length, or whose spelling, is too unsure to convert."""
_ONCE_IN = re.compile(
    r"\b(annual|yearly|monthly|weekly|daily|hourly|afr|pfh)\b|\bp\.?a\.?$|^年(?!龄|限)",
    re.IGNORECASE,
)
_WORD_ENDS = re.compile(r"[ _]+(?:in )?|(?=[/／每(（×])|[:：]|乘以")
_IN_BRACKETS = re.compile(r"[(\[（【][^()]*[)\]）】]")
_LONGEST_TITLE = 120
NUMBER = re.compile(r"[-+.,0-9eE]+%?")
MEAN_TIME = re.compile(r"(?<![a-z])mt[bt][fr]|平均.*时间", re.IGNORECASE)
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
    return any(
        _LOOSE_TIMES.fullmatch(word) or unit_named(word) for word in _WORD.findall(text.lower())
    )


def is_per_time(text: str, by_adverb: bool = True) -> bool:
    """`per operating hour`, `/a` and the adverb `annual` are. `per demand` and `N/A` are not."""
    per = _PER.search(text.replace("_", " "))
    if per is None:
        return by_adverb and bool(_ONCE_IN.search(text))
    return text.casefold() != "n/a" and mentions_time(per[1])


def unit_at_end(text: str) -> Measure | None:
    """As in `Rate (FPMH)` and `λ per 10^6 h`. In `Limit 1e-6 per h` it is that of one number."""
    text = text.rstrip(".。")
    for at in _WORD_ENDS.finditer(text[:_LONGEST_TITLE]):
        start, ending = text[: at.end()], text[at.end() :].replace("_", " ").strip()
        is_bracketed = _IN_BRACKETS.fullmatch(ending)
        if has_scale(start) or is_per_time(start) or re.search(r"[(\[（【]", start):
            break
        is_quantity = ending.isdecimal() or (re.search(r"[0-9] ?$", start) and not is_bracketed)
        if not is_quantity and (found := measure_in(ending[1:-1] if is_bracketed else ending)):
            return found
    return None


def is_unit(text: str) -> bool:
    """A lone letter is as often a grade, and a number a figure of its own."""
    if len(text) > 40 or (len(text) == 1 and text.isascii() and text != "%"):
        return False
    if NUMBER.fullmatch(text):
        return False
    is_rate = is_per_time(text, by_adverb=False)
    return (
        bool(measure_in(text)) or is_rate or (has_scale(text) and has_scale(text.lstrip("/ ")[:3]))
    )
