"""The definitions that were added, removed or changed, field by field."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import replace

from fdsl.analysis.diff.facets import Described, describe
from fdsl.analysis.diff.meanings import same_chance, same_number
from fdsl.analysis.diff.results import DefinitionChange, FieldChange, Shift, Status
from fdsl.base import monitor
from fdsl.model.types import Model


def changed_events(old: Model, new: Model) -> dict[str, Shift]:
    found = {}
    for name in {**new.events, **old.events}:
        before, after = old.events.get(name), new.events.get(name)
        if before is None or after is None or not same_chance(before, after):
            found[name] = Shift(
                before.probability if before else None, after.probability if after else None
            )
    return found


def changed_definitions(old: Model, new: Model) -> tuple[DefinitionChange, ...]:
    before, after = describe(old), describe(new)
    found = {}
    for key in {**after, **before}:
        monitor.checkpoint()
        space, name = key
        if not space and _is_only_copied(name, old, new):
            continue
        if fields := tuple(_fields(before.get(key), after.get(key))):
            status: Status = "changed" if key in after else "removed"
            latest = after.get(key) or before[key]
            found[key] = DefinitionChange(
                name, latest.kind, status if key in before else "added", fields, latest.span
            )
    moved = {name for (space, name), each in found.items() if not space and _has_moved(each)}
    return tuple(
        replace(each, through=tuple(filter(moved.__contains__, after[key].uses)))
        if each.status == "changed"
        else each
        for key, each in found.items()
    )


def _is_only_copied(name: str, *models: Model) -> bool:
    """A copy changes with its original, or with the gate that makes it, and those are listed."""
    return all(model.definitions[name].origin for model in models if name in model.definitions)


def _has_moved(change: DefinitionChange) -> bool:
    return change.status == "changed" and any(
        each.field not in ("label", "because", "file") for each in change.fields
    )


def _fields(old: Described | None, new: Described | None) -> Iterator[FieldChange]:
    kinds = old.kind if old else None, new.kind if new else None
    if kinds[0] != kinds[1]:
        yield FieldChange("kind", *kinds)
    before, after = old.facets if old else {}, new.facets if new else {}
    for name in {**after, **before}:
        was, now = before.get(name), after.get(name)
        if not (_same_key(was.key, now.key) if was and now else was is now):
            yield FieldChange(name, was.shown if was else None, now.shown if now else None)


def _same_key(old: Hashable, new: Hashable) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        return same_number(old, new)
    if isinstance(old, tuple) and isinstance(new, tuple) and len(old) == len(new):
        return all(map(_same_key, old, new))
    return old == new
