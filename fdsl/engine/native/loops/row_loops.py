"""Listed sets as lines of bytes."""

from __future__ import annotations

from fdsl.engine.native.buffers import Bytes, Floats, Ints

DIGITS = 14
_ZERO, _POINT, _COMMA, _QUOTE, _SPACE, _NEWLINE, _MINUS, _E = b'0.," \n-e'


def write_rows(
    count: int,
    found: Ints,
    probabilities: Floats,
    powers: Floats,
    labels: Bytes,
    starts: Ints,
    quoted: Bytes,
    text: Bytes,
) -> int:
    """Write `order,probability,labels` for each set, and return the number of bytes.

    A value has two labels in `starts`: one to open a field, and one for later in it.
    """
    at = end = 0
    for row in range(count):
        size = found[at + 1]
        end = _write_integer(found[at], 1, text, end)
        text[end] = _COMMA
        end = _write_probability(probabilities[row], powers, text, end + 1)
        text[end] = _COMMA
        at += 2
        quotes = 0
        for i in range(at, at + size):
            quotes |= quoted[found[i]]
        text[end + 1] = _QUOTE
        end += 1 + quotes
        for i in range(at, at + size):
            label = 2 * found[i]
            if i > at:
                label += 1
                text[end] = _SPACE
                end += 1
            place, stop = starts[label], starts[label + 1]
            while place < stop:
                text[end] = labels[place]
                place += 1
                end += 1
        text[end] = _QUOTE
        text[end + quotes] = _NEWLINE
        end += quotes + 1
        at += size
    return end


def _write_integer(number: int, width: int, text: Bytes, start: int) -> int:
    digits, rest = 1, number
    while rest >= 10:
        digits += 1
        rest //= 10
    end = start + max(digits, width)
    for place in range(end - 1, start - 1, -1):
        text[place] = _ZERO + number % 10
        number //= 10
    return end


def _write_probability(p: float, powers: Floats, text: Bytes, end: int) -> int:
    """As `%.14g` would. `powers[i]` is 10 to the power of -i."""
    if p <= 0.0:
        return _write_integer(0, 1, text, end)
    shift = 0
    if p < 1e-290:
        p *= 1e100
        shift = 100
    zeros = 0
    while powers[zeros] > p:
        zeros += 1
    digits = int(p / powers[zeros] * 10 ** (DIGITS - 1) + 0.5)
    zeros += shift
    if digits >= 10**DIGITS:
        digits //= 10
        zeros -= 1
    length = DIGITS
    while digits % 10 == 0:
        digits //= 10
        length -= 1
    if 0 < zeros <= 4:
        text[end], text[end + 1] = _ZERO, _POINT
        return _write_integer(digits, length + zeros - 1, text, end + 2)
    stop = _write_integer(digits, 1, text, end + 1)
    text[end], text[end + 1] = text[end + 1], _POINT
    end = stop if length > 1 else end + 1
    if zeros <= 0:
        return end
    text[end], text[end + 1] = _E, _MINUS
    return _write_integer(zeros, 2, text, end + 2)
