"""Units of time and of rate. A dimension is a power of time, and every result is in hours."""

from __future__ import annotations

import re
from typing import NamedTuple

TIME, PURE, RATE = 1, 0, -1


class Unit(NamedTuple):
    """One of it is `times / over` hours, or per hour. The two are whole, so that 90 min is exact.

    `text` is a spelling that the language reads after a number, such as `years` or `/h`.
    """

    text: str
    dimension: int
    times: int = 1
    over: int = 1

    @property
    def is_hourly(self) -> bool:
        return self.times == self.over

    @property
    def inverse(self) -> Unit | None:
        """`/year` for `years`, and `year` for `/year`. `FIT` has none with a name."""
        word = re.sub(rf"^{_PER} ?", "", self.text)
        word = word[:-1] if is_plural(word) else word
        found = read_unit(f"/{word}" if self.dimension == TIME else word)
        return found if found and found.dimension == -self.dimension else None

    def in_hours(self, amount: float) -> float:
        return amount if self.is_hourly else amount * self.times / self.over

    def from_hours(self, value: float) -> float:
        return value if self.is_hourly else value * self.over / self.times

    def after(self, amount: str) -> str:
        """The quantity as the language writes it: `15 years`, `2e-6/h`."""
        return amount + " " * (not self.text.startswith("/")) + self.text


HOURS, PER_HOUR = Unit("h", TIME), Unit("/h", RATE)

# Seconds in each; then its symbols, whose case matters, and its words, which may take an s.
_TIMES = (
    (1, "s 秒 秒钟", "sec second"),
    (60, "分钟 分鐘", "min minute"),
    (3600, "h H 小时 小時", "hr hour"),
    (24 * 3600, "d 天 日", "day"),
    (168 * 3600, "周 週 星期", "wk week"),
    (730 * 3600, "月 个月 個月", "mo month"),
    (8760 * 3600, "y 年", "yr year annum"),
)
_SYMBOLS = {symbol: size for size, symbols, _ in _TIMES for symbol in symbols.split()}
_WORDS = {word: size for size, _, words in _TIMES for word in words.split()}
_HOURS_PER_FAILURE = {"fit": 10**9, "fits": 10**9, "菲特": 10**9, "fpmh": 10**6}
_MULTIPLES = {"thousand": 3, "million": 6, "billion": 9, "千": 3, "万": 4, "百万": 6, "十亿": 9}
_PLAIN = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹−–／（）［］【】１·⋅*", "+-0123456789--/()[][]1×××")

_POWER_OF_TEN = r"(?:1 ?× ?)?10\^\(?([-+]?\d\d?)\)?|1?[eE]([-+]?\d\d?)|1((?:,?000){1,4}|00?|0{4,5})"
_MULTIPLE = rf"(?:{_POWER_OF_TEN}|({'|'.join(_MULTIPLES)}))"
_PER = r"(?:(?:1|f|failures?|次) ?)?(?:/|per\b|每)"


def unit_named(word: str) -> Unit | None:
    """The unit that one word stands for, such as `h`, `Years`, `小时` or `FIT`."""
    lower = word.lower()
    if lower in _HOURS_PER_FAILURE:
        return Unit(word, RATE, 1, _HOURS_PER_FAILURE[lower])
    seconds = _SYMBOLS.get(word) or _WORDS.get(lower.removesuffix("s"))
    if seconds is None:
        return None
    return Unit(word, TIME, seconds // 3600) if seconds >= 3600 else Unit(word, TIME, seconds, 3600)


def is_plural(word: str) -> bool:
    return word.lower().endswith("s") and word.lower()[:-1] in _WORDS


def read_unit(text: str) -> Unit | None:
    """The unit that the whole text states, or None.

    It reads `(/h)`, `[years]`, `FIT`, `1/年`, `每小时`, `h⁻¹`, `per 10^6 h` and `10⁻⁶/h`.
    """
    text = re.sub("[⁺⁻⁰¹²³⁴-⁹]+", r"^\g<0>", " ".join(text.split())).translate(_PLAIN)
    text = re.sub(r"^((?:[×x] ?)?10)(-\d\d?)(?= ?[/×每hH])", r"\1^\2", text)  # A lost superscript.
    if text[:1] + text[-1:] in ("()", "[]"):
        text = text[1:-1].strip()
    if unit := _unscaled(text):
        return unit
    scaled = re.fullmatch(rf"(?:[×x] ?)?{_MULTIPLE}[ ×]?(.+)", text)
    unit = _unscaled(scaled[5]) if scaled else None
    if not scaled or not unit or abs(unit.dimension) != 1:
        return None
    return _scaled(unit, _exponent(scaled))


def _unscaled(text: str) -> Unit | None:
    if per := re.fullmatch(rf"(?i:{_PER}) ?\(?(?:{_MULTIPLE} ?)?([^\W\d]+)\)?\.?", text):
        time = unit_named(per[5])
        if time is None or time.dimension != TIME:
            return None
        spelling = f"per {per[5]}" if text.lower().startswith("per") else f"/{per[5]}"
        rate = Unit(f"每{per[5]}" if text[0] == "每" else spelling, RATE, time.over, time.times)
        return _scaled(rate, -_exponent(per))
    raised = re.fullmatch(r"([^\W\d]+)(?: ?\^ ?(-?[1-9])|(-1))?\.?", text)
    unit = unit_named(raised[1]) if raised else None
    if not raised or not unit or not (raised[2] or raised[3]):
        return unit
    power = int(raised[2] or raised[3])
    times, over = (unit.times, unit.over) if power > 0 else (unit.over, unit.times)
    size = abs(power)
    return Unit(f"{unit.text}^{power}", unit.dimension * power, times**size, over**size)


def _exponent(match: re.Match[str]) -> int:
    """The power of ten in a match that begins with the groups of `_MULTIPLE`."""
    raised, after_e, zeros, word = match.groups()[:4]
    return int(raised or after_e or 0) + (zeros or "").count("0") + _MULTIPLES.get(word, 0)


def _scaled(unit: Unit, exponent: int) -> Unit | None:
    """The unit times a power of ten. Only a rate has a spelling for that."""
    if exponent == 0:
        return unit
    if unit.dimension != RATE or exponent > 0:
        return None
    word = re.sub(r"^(?:/|per |每)|\^-1$", "", unit.text)
    if word.lower() in _HOURS_PER_FAILURE or " " in word:
        return None
    return Unit(f"per 1e{-exponent} {word}", RATE, unit.times, unit.over * 10**-exponent)


def in_hourly_unit(amount: str, unit: Unit | None) -> str:
    """A number that is in hours, with the unit that says so if `unit` is a time's or a rate's."""
    hours = unit and hourly(unit.dimension)
    return hours.after(amount) if hours else amount


def hourly(dimension: int) -> Unit | None:
    """The unit of a result of this dimension. A pure number has none."""
    known = {PURE: None, TIME: HOURS, RATE: PER_HOUR}
    return known.get(dimension, Unit(f"h^{dimension}", dimension))
