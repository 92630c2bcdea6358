"""Cut sets or path sets as a stream of CSV."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from fdsl.analysis.results import CutSet
from fdsl.base.numerals import compared, shortest
from fdsl.engine import Family
from fdsl.engine.sets.listing import Label
from fdsl.formats.tables import as_text

_HEADER = b"order,probability,events\n"
_ROWS_IN_A_CHUNK = 1000


def cut_set_csv(
    family: Family,
    names: Sequence[str],
    p: Sequence[float],
    *,
    uncounted: frozenset[int] = frozenset(),
    max_order: int | None = None,
    cutoff: float | None = None,
) -> Iterator[bytes]:
    """Chunks of UTF-8, each of whole lines. `names` and `p` are indexed by variable."""
    yield _HEADER
    labels = [_label(name) for name in names]
    yield from family.rows(labels, p, uncounted=uncounted, max_order=max_order, cutoff=cutoff)


def unnumbered_set_csv(
    sets: Iterable[tuple[int, ...]],
    names: Sequence[str],
    p: Sequence[float],
    uncounted: frozenset[int],
) -> Iterator[bytes]:
    """The same lines, with a blank for the probability of a set in which some `p` is NaN."""
    yield _HEADER
    sets = iter(sets)
    while batch := [*islice(sets, _ROWS_IN_A_CHUNK)]:
        text = io.StringIO()
        for variables in batch:
            product = math.prod(p[each] for each in variables)
            csv.writer(text, lineterminator="\n").writerow(
                [
                    len(variables) - len(uncounted.intersection(variables)),
                    "" if math.isnan(product) else shortest(compared(product)),
                    as_text(" ".join(name_in_row(names[each]) for each in variables)),
                ]
            )
        yield text.getvalue().encode()


def ordered_set_csv(sets: Iterable[CutSet]) -> Iterator[bytes]:
    """The same lines, and then what order each set needs, as `pand(a, b)`."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["order", "probability", "events", "constraints"])
    for each in sets:
        chance = "" if each.probability is None else shortest(each.probability)
        needs = "; ".join(f"{c.kind}({', '.join(c.names)})" for c in each.constraints)
        writer.writerow(
            [each.order, chance, as_text(" ".join(map(name_in_row, each.events))), needs]
        )
    yield text.getvalue().encode()


def name_in_row(name: str) -> str:
    """Spaces separate the events of a set, so a name that holds one goes in backticks."""
    plain = name.split() == [name] and "`" not in name
    return name if plain else "`" + name.replace("`", "``") + "`"


def _label(name: str) -> Label:
    name = name_in_row(name)
    opening, later = (text.replace('"', '""').encode() for text in (as_text(name), name))
    return Label(opening, later, needs_quotes=any(mark in name for mark in ',"\r\n'))
