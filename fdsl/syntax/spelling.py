"""How names, strings and numbers are written, in both directions."""

from __future__ import annotations

import re
from collections.abc import Callable
from string import ascii_letters, digits

RESERVED = frozenset({"and", "or", "not", "true", "false"})
CHINESE_OPERATORS = {"与": "and", "或": "or", "非": "not"}
_SUPERSCRIPTS = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
_PLAIN_LETTERS = {ord(each) + 0xFEE0: each for each in f"{ascii_letters}{digits}_"}
_NUMBER = r"([+-]?[0-9.]*?)(?:(?:[eE]|×10\^)([+-]?[0-9]+)|×?10([⁺⁻⁰¹²³⁴-⁹]+))?(%?)"


def name_as_written(name: str) -> str:
    """One part of a name, in backticks if it needs them."""
    plain = re.fullmatch(r"[^\W\d]\w*", name) and not re.search("[\uff01-\uff5e]", name)
    return name if plain and name not in RESERVED else f"`{name.replace('`', '``')}`"


def name_from(written: str) -> str:
    """The one form of a name, however it was typed: in a model, a table or a command."""
    name = written[1:-1].replace("``", "`") if written[:1] == written[-1:] == "`" else str(written)
    if name.isascii():
        return name
    from unicodedata import normalize

    return normalize("NFC", name.translate(_PLAIN_LETTERS))


def with_operators_apart(name: str, is_defined: Callable[[str], object]) -> str | None:
    """`a与非b` as `a 与 非 b`, if it is defined names and operators that have run together."""
    words = []
    for piece in re.split("([与或])", name):
        is_negated = piece.startswith("非") and not is_defined(piece)
        words += ["非", piece[1:]] if is_negated else [piece]
    names = [word for word in words if word not in CHINESE_OPERATORS]
    return " ".join(words) if len(words) > 1 and all(map(is_defined, names)) else None


def text_as_written(text: str) -> str:
    """A string literal. None can end in a backslash, so a space is put after one that would."""
    text += " " if text.endswith("\\") else ""
    if "\n" not in text:
        return '"' + text.replace('"', '\\"') + '"'
    return '"""' + re.sub(r'"(?="|\Z)|(?<=\\)"', r'\\"', text) + '"""'


def text_from(written: str) -> str:
    quotes = 3 if len(written) >= 6 and set(written[:3]) <= set('"“”') else 1
    return written[quotes:-quotes].replace('\\"', '"')


def number_as_written(value: float) -> str:
    """The shortest spelling that reads back as the very same finite number."""
    if value == int(value) and abs(value) < 1e15:
        return str(int(value))
    if 1e-2 <= abs(value) < 1e15:
        return repr(value)
    from decimal import Decimal

    return f"{Decimal(repr(value)).normalize():e}".replace("e+", "e")


def mantissa_and_exponent(spelling: str) -> tuple[str, int]:
    """`0.20%` is ("0.20", -2), and `2×10⁻³` is ("2", -3)."""
    match = re.fullmatch(_NUMBER, spelling.replace(" ", ""))
    assert match, spelling
    mantissa, exponent, superscript, percent = match.groups()
    power = int((exponent or superscript or "0").translate(_SUPERSCRIPTS))
    return mantissa if mantissa.strip("+-") else f"{mantissa}1", power - 2 * bool(percent)


def number_from(spelling: str) -> float:
    try:
        return float(spelling)
    except ValueError:
        mantissa, exponent = mantissa_and_exponent(spelling)
        return float(f"{mantissa}e{exponent}")
