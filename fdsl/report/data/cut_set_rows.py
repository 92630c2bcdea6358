"""Cut sets or path sets as a stream of CSV."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from fdsl.engine import Family
from fdsl.engine.sets.listing import Label
from fdsl.formats.tables import as_text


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
    yield b"order,probability,events\n"
    labels = [_label(name) for name in names]
    yield from family.rows(labels, p, uncounted=uncounted, max_order=max_order, cutoff=cutoff)


def name_in_row(name: str) -> str:
    """Spaces separate the events of a set, so a name that holds one goes in backticks."""
    plain = name.split() == [name] and "`" not in name
    return name if plain else "`" + name.replace("`", "``") + "`"


def _label(name: str) -> Label:
    name = name_in_row(name)
    opening, later = (text.replace('"', '""').encode() for text in (as_text(name), name))
    return Label(opening, later, needs_quotes=any(mark in name for mark in ',"\r\n'))
