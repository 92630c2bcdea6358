"""Which numbers rest on which."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable

from fdsl.laws import LAWS
from fdsl.model.dependency_order import dependency_order
from fdsl.model.terms import Law, Term, names_used, parts
from fdsl.model.types import Model


def _needs(model: Model, name: str) -> list[str]:
    objects: list[str] = []
    if name in model.lets:
        terms: Iterable[Term] = [model.lets[name].term]
    elif name in model.data:
        terms = model.data[name].numbers.values()
    else:
        given = model.assessments[name].given.values()
        terms = [term for each in given for term in each.terms]
        objects = [each.word for each in given if each.kind == "object"]
    used = [*objects, *(each for term in terms for each in names_used(term))]
    return [n for n in used if n in model.lets or n in model.data or n in model.assessments]


def definitions_in_order(model: Model) -> tuple[list[str], list[list[str]]]:
    """The `let`s, data and assessments, each after those it uses; and any circles among them."""
    names = [*model.lets, *model.data, *model.assessments]
    return dependency_order(names, lambda name: _needs(model, name))


def affected_by(model: Model, changed: Collection[str]) -> dict[str, None]:
    """These names, and every definition and event that rests on one, in working order."""
    wanted = set(changed)
    affected: dict[str, None] = {}
    for name in definitions_in_order(model)[0]:
        if name in wanted or any(each in affected for each in _needs(model, name)):
            affected[name] = None
    for name, event in (*model.members.items(), *model.events.items()):
        if name in wanted or any(each in affected for each in names_used(event.term)):
            affected[name] = None
    return affected


def is_distribution(law: Law) -> bool:
    return "Distribution" in LAWS[law.name].function.__annotations__["return"]


def resting_on_laws(model: Model, is_wanted: Callable[[Law], bool]) -> dict[str, None]:
    """The `let`s and events that hold such a law or use one that does, in working order.

    An assessment takes its arguments at their point values, so nothing is passed on through one.
    """
    found: dict[str, None] = {}
    lets = [(n, model.lets[n].term) for n in definitions_in_order(model)[0] if n in model.lets]
    events = [(n, event.term) for n, event in (*model.members.items(), *model.events.items())]
    for name, term in (*lets, *events):
        holds_one = any(isinstance(part, Law) and is_wanted(part) for part in parts(term))
        if holds_one or (found and any(each in found for each in names_used(term))):
            found[name] = None
    return found


def term_of(model: Model, name: str) -> Term | None:
    """That of a `let` or an event. Data and assessments have none."""
    owner = model.lets.get(name) or model.members.get(name) or model.events.get(name)
    return owner.term if owner else None


def needed_by(
    model: Model, events: Iterable[str], among: Collection[str] | None = None
) -> list[str]:
    """The names that these events rest on, or are, each after those that it uses.

    With `among`, only those names are followed.
    """

    def is_wanted(name: str) -> bool:
        return among is None or name in among

    def needs(name: str) -> list[str]:
        term = term_of(model, name)
        used = _needs(model, name) if term is None else names_used(term)
        return [*filter(is_wanted, used)]

    return dependency_order(filter(is_wanted, events), needs)[0]
