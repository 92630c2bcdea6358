"""Where a verdict changes as one number moves. Only numbers that were tried are ever given."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from itertools import pairwise

from fdsl.analysis.results import RequirementResult
from fdsl.analysis.trials import to_digits
from fdsl.model.event_laws import arguments_called, schedule_of, time_laws_under
from fdsl.model.number_dependencies import needed_by
from fdsl.model.terms import names_used
from fdsl.model.types import Model

_MOST_HALVINGS = 80
_CLOSER_LOOKS = 12


def between(first: float, second: float, digits: int, whole: bool = False) -> float | None:
    """A number of these digits about midway, or None if they are next to each other."""
    low, high = sorted((first, second))
    middle = math.sqrt(low) * math.sqrt(high) if low > 0 else (low + high) / 2
    for guess in (middle, (low + high) / 2):
        rounded = float(round(guess)) if whole else to_digits(guess, digits)
        if low < rounded < high:
            return rounded
    return None


def boundary(
    is_good: Callable[[float], bool], good: float, bad: float, digits: int, whole: bool = False
) -> float:
    """The good number that is next to a bad one, so it is rounded to the safe side."""
    for _ in range(_MOST_HALVINGS):
        if (middle := between(good, bad, digits, whole)) is None:
            break
        good, bad = (middle, bad) if is_good(middle) else (good, middle)
    return good


def looking_closer(
    amounts: Iterable[float],
    passes: Callable[[float], object],
    worst: Callable[[float], float],
    digits: int,
    whole: bool,
) -> list[float]:
    """These amounts, and more until one passes: a narrow range lies by the one that fails least."""
    tried = sorted(amounts)
    for _ in range(_CLOSER_LOOKS):
        if any(map(passes, tried)):
            break
        at = min(range(len(tried)), key=lambda each: worst(tried[each]))
        beside = (between(tried[at], x, digits, whole) for x in tried[max(at - 1, 0) : at + 2])
        tried = sorted({*tried, *(each for each in beside if each is not None)})
    return tried


def nearest_passing(
    now: float,
    factors: Iterable[float],
    verdict: Callable[[float], bool | None],
    worst: Callable[[float], float],
    digits: int,
) -> float | None:
    """From `now`, which fails, out by these factors. A verdict is None where the model ends."""
    whole, tried = takes_whole_numbers(now, lambda amount: verdict(amount) is not None), [now]
    for factor in factors:
        amount = float(round(now * factor)) if whole else to_digits(now * factor, digits)
        if verdict(amount) is None:
            amount = boundary(lambda x: verdict(x) is not False, amount, tried[-1], digits, whole)
        tried.append(amount)
        if verdict(amount) is not False:
            break
    # Past an optimum, as of a test that takes time, the figure gets worse again.
    if not verdict(tried[-1]) and min(map(worst, tried)) < worst(tried[-1]):
        tried = looking_closer(tried, verdict, worst, digits, whole)
    for failing, amount in pairwise(sorted(tried, key=lambda each: abs(each - now))):
        if verdict(amount):
            return boundary(lambda x: bool(verdict(x)), amount, failing, digits, whole)
    return None


def takes_whole_numbers(now: float, is_valid: Callable[[float], bool]) -> bool:
    """Whether it is a count, as of a vote or of trials."""
    return now % 1 == 0 and not is_valid(now + 0.5) and not is_valid(now - 0.5)


def shortfall(result: RequirementResult) -> float:
    """How far the side that is to be the smaller exceeds the other, as a share of the larger."""
    if result.value is None or result.limit is None:
        return math.inf
    low, high = (
        (result.limit, result.value) if ">" in result.comparison else (result.value, result.limit)
    )
    if low == high or math.isinf(low) or math.isinf(high):
        return float((low > high) - (low < high))
    excess = (low - high) / max(abs(low), abs(high))
    return abs(excess) if result.comparison == "==" else excess


def scheduling_lets(model: Model) -> set[str]:
    """Those that set how many tests fall in a life. Far from their values, the work is great."""
    laws = [
        law for law in time_laws_under(model, [*model.members, *model.events]) if schedule_of(law)
    ]
    times = [term for law in laws for term in (*schedule_of(law), *arguments_called(law, "time"))]
    return set(needed_by(model, [name for term in times for name in names_used(term)]))
