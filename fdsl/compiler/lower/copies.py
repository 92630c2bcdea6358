"""`copy(T)`: the same design as separate hardware."""

from __future__ import annotations

from dataclasses import replace

from fdsl.base import monitor
from fdsl.model.terms import Law, Term, substitute
from fdsl.model.types import Copy, Dependency, Event, Formula, Gate, Group, House, Model, rewritten

Copyable = Gate | Event | House | Group | Dependency


def make_copies(model: Model) -> Model:
    """Adds the definitions of each copy, and gives its gate the formula of the tree."""
    if not model.copies:
        return model
    defined: dict[str, Copyable] = {**model.gates, **model.events, **model.houses, **model.groups}
    defined |= model.dependencies
    for copy in model.copies:
        _make(copy, defined)
    gates = {name: each for name, each in defined.items() if isinstance(each, Gate)}
    return replace(
        model,
        trees={name: gates[name] for name in model.trees},
        gates=gates,
        events={name: each for name, each in defined.items() if isinstance(each, Event)},
        houses={name: each for name, each in defined.items() if isinstance(each, House)},
        groups={name: each for name, each in defined.items() if isinstance(each, Group)},
        dependencies={n: each for n, each in defined.items() if isinstance(each, Dependency)},
    )


def _make(copy: Copy, defined: dict[str, Copyable]) -> None:
    monitor.checkpoint()
    for old, new in copy.names.items():
        original, gate = defined.get(old), defined.get(new)
        if isinstance(original, Gate) and isinstance(gate, Gate) and old == copy.tree:
            formula = _renamed(original.formula, copy)
            label = original.label if gate.label is None else gate.label
            defined[new] = gate._replace(formula=formula, label=label, copy_of=copy.tree)
        elif original is not None and gate is None:
            defined[new] = _copied(original, copy)


def _copied(original: Copyable, copy: Copy) -> Copyable:
    name = copy.names[original.name]
    made = original._replace(name=name, scope=copy.names[original.scope or copy.tree])
    if isinstance(made, Gate):
        return made._replace(formula=_renamed(made.formula, copy))
    if isinstance(made, Group):
        members = tuple(copy.names.get(member, member) for member in made.members)
        factors = tuple(_drawn_anew(term, name) for term in made.factor_terms)
        return made._replace(members=members, factor_terms=factors)
    if isinstance(made, Dependency):
        members = tuple(copy.names.get(member, member) for member in made.members)
        return made._replace(members=members, chance=made.chance and copy.names[made.chance])
    if isinstance(made, Event):
        if derivation := made.derivation:
            p1 = _drawn_anew(derivation.p1_term, name)
            own = tuple(f._replace(term=_drawn_anew(f.term, name)) for f in derivation.factors)
            derivation = derivation._replace(p1_term=p1, factors=own)
        return made._replace(term=_drawn_anew(made.term, name), derivation=derivation)
    return made


def _renamed(formula: Formula, copy: Copy) -> Formula:
    return rewritten(formula, lambda f: copy.names.get(f, f) if isinstance(f, str) else f)


def _drawn_anew(term: Term, owner: str) -> Term:
    """An uncertain number written inside the braces is the copy's own; a `let` stays shared."""

    def own(part: Term) -> Term:
        if not isinstance(part, Law):
            return part
        return part._replace(key=f"{owner}#{part.key.rpartition('#')[2]}")

    return substitute(term, own)
