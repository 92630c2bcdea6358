"""Each definition of a model as named facets, so that any two can be compared field by field."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from hashlib import sha256
from typing import NamedTuple, Protocol

from fdsl.analysis.diff.meanings import formula_key, term_key
from fdsl.analysis.diff.results import Value
from fdsl.assess.life_record import LifeRecord
from fdsl.assess.record import Record
from fdsl.base.diagnostics import Span
from fdsl.base.numerals import shortest
from fdsl.base.wording import say
from fdsl.model import printer, terms, types
from fdsl.syntax import nodes
from fdsl.syntax.format_line import format_expression


class Facet(NamedTuple):
    """Two facets are the same when their keys are."""

    key: Hashable
    shown: Value


Facets = dict[str, Facet | None]


class Described(NamedTuple):
    """`uses` are the `let`s, data and assessments that its value reads."""

    kind: str
    name: str
    span: Span
    facets: Facets
    uses: tuple[str, ...] = ()


class _Labelled(Protocol):
    @property
    def label(self) -> str | None: ...

    @property
    def because(self) -> str | None: ...


def describe(model: types.Model) -> dict[tuple[str, str], Described]:
    """By name. Cases and notes have names of their own, so a key starts with its name space."""
    named = (
        *(_gate(gate, model) for gate in model.gates.values()),
        *map(_house, model.houses.values()),
        *(_group(group, model) for group in model.groups.values()),
        *map(_dependency, model.dependencies.values()),
        *map(_let, model.lets.values()),
        *map(_data, model.data.values()),
        *map(_assessment, model.assessments.values()),
        *(_event(each) for each in model.events.values() if each.kind != "common_cause"),
        *map(_event, model.members.values()),
    )
    others = (
        *map(_event_tree, model.event_trees.values()),
        *(_case(case, model) for case in model.cases.values()),
        *_numbered(map(_claim, model.claims)),
        *_numbered(Described("show", x.text, x.span, _told(x)) for x in model.shown),
        *_numbered(_note(each, model) for each in model.notes),
        *_numbered(map(_acceptance, model.acceptances)),
    )
    return {("", each.name): each for each in named} | {(d.kind, d.name): d for d in others}


def _plain(value: Value) -> Facet:
    return Facet(value, value)


def _words(text: str | None) -> Facet | None:
    """Where a text's lines break is layout."""
    return Facet(tuple(text.split()), text) if text and text.strip() else None


def _told(definition: _Labelled, /, **facets: Facet | None) -> Facets:
    return facets | {"label": _words(definition.label), "because": _words(definition.because)}


def _uses(*used: terms.Term) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for term in used for name in terms.names_used(term)))


def _written(term: terms.Term, written: nodes.Expression | None) -> Facet | None:
    """A plain number says no more than the value beside it."""
    if written is None or (isinstance(term, terms.Constant) and term.unit is None):
        return None
    return Facet(term_key(term), format_expression(written))


def _gate(gate: types.Gate, model: types.Model) -> Described:
    text = f"copy({gate.copy_of})" if gate.copy_of else printer.text(gate.formula)
    formula = Facet(text if gate.copy_of else formula_key(gate.formula), text)
    kind = model.definitions[gate.name].kind
    return Described(kind, gate.name, gate.span, _told(gate, formula=formula))


def _event_tree(tree: types.EventTree) -> Described:
    facets = _told(tree, initiator=_plain(tree.initiator) if tree.initiator else None)
    return Described("event_tree", tree.name, tree.span, facets)


def _house(house: types.House) -> Described:
    return Described("house", house.name, house.span, _told(house, state=_plain(house.state)))


def _group(group: types.Group, model: types.Model) -> Described:
    facets = _told(
        group,
        model=_plain(group.model + ", split = rate" * group.by_rate),
        members=Facet(frozenset(group.members), ", ".join(group.members)),
        factors=_plain(", ".join(map(shortest, group.factors))),
    )
    statement = model.definitions[group.name].statement
    worked_out = not all(isinstance(each, terms.Constant) for each in group.factor_terms)
    if worked_out and isinstance(statement, nodes.Definition) and statement.value:
        key = tuple(map(term_key, group.factor_terms))
        facets["written"] = Facet(key, format_expression(statement.value))
    return Described("common_cause", group.name, group.span, facets, _uses(*group.factor_terms))


def _dependency(dependency: types.Dependency) -> Described:
    """Only `in_order` heeds the order of its list. A probability is a condition of its own."""
    kind, members = dependency.kind, dependency.members
    leading = {"in_order": len(members), "triggers": 1}.get(kind, 0)
    key = kind, members[:leading], frozenset(members[leading:]), dependency.chance
    listed = (
        f"{members[0]}, [{', '.join(members[1:])}]" if leading == 1 else f"[{', '.join(members)}]"
    )
    facets = _told(dependency, formula=Facet(key, f"{kind}({listed})"))
    return Described("dependency", dependency.name, dependency.span, facets)


def _let(let: types.Let) -> Described:
    facets = _told(let, value=_plain(let.value), written=_written(let.term, let.written))
    return Described("let", let.name, let.span, facets, _uses(let.term))


def _shots(record: Record) -> dict[str, Facet]:
    lines = (
        f"{f'{row.group}: ' if row.group else ''}{row.stimulus:.15g} ({row.responses}/{row.trials})"
        for row in record.rows
    )
    return {
        "shots": _plain(sum(row.trials for row in record.rows)),
        "responses": _plain(sum(row.responses for row in record.rows)),
        "rows": _plain("\n".join(lines)),
    }


def _lives(record: LifeRecord) -> dict[str, Facet]:
    lines = (f"{since:.15g} – {to:.15g} ({units})" for since, to, units in record.rows)
    return {
        "units": _plain(record.units),
        "failed": _plain(record.failures),
        "lives": _plain("\n".join(lines)),
    }


def _data(data: types.Data) -> Described:
    assert data.record is not None
    facets = _told(
        data,
        **(_lives(data.record) if isinstance(data.record, LifeRecord) else _shots(data.record)),
        unit=_words(data.record.unit),
        file=_words(data.record.source if data.call.function.dotted != "counts" else None),
    )
    return Described("data", data.name, data.span, facets, _uses(*data.numbers.values()))


def _assessment(assessment: types.Assessment) -> Described:
    given = assessment.given
    facets = _told(assessment, method=_plain(assessment.method))
    for name, argument in given.items():
        key = argument.word, *map(term_key, argument.terms)
        facets[name] = Facet(key, assessment.written[name])
    for name, figure in assessment.outcome.figures().items():
        facets[f"{assessment.name}.{name}"] = _plain(figure)
    objects = (each.word for each in given.values() if each.kind == "object")
    uses = *objects, *_uses(*(term for each in given.values() for term in each.terms))
    return Described("assess", assessment.name, assessment.span, facets, uses)


def _event(event: types.Event) -> Described:
    probability = Facet((event.probability, event.complement), event.probability)
    value = {"written": _written(event.term, event.written)}
    facets = _told(event, probability=probability, **_derivation(event.derivation) or value)
    return Described(event.kind, event.name, event.span, facets, _uses(event.term))


def _derivation(derivation: types.Derivation | None) -> Facets:
    """`b1 = 2` is `b1 = loaded`; but an answer that was given differs from one that was assumed."""
    if derivation is None:
        return {}

    def facet(term: terms.Term, value: float, shown: str, assumed: bool) -> Facet:
        if isinstance(term, terms.Reference):
            shown = f"{term.name} = {shown}"
        elif not isinstance(term, terms.Constant):
            shown = say("review.diff.worked_out", value=shown)
        shown = say("review.diff.assumed", value=shown) if assumed else shown
        return Facet((value, term_key(term), assumed), shown)

    p1 = derivation.p1
    base: Facets = {
        "mode": _plain(derivation.mode.name),
        "phase": _plain(derivation.mode.phase),
        "P1": facet(derivation.p1_term, p1, shortest(p1), derivation.p1_assumed),
    }
    return base | {
        f.coefficient.name: facet(f.term, f.value, f.answer or shortest(f.value), f.assumed)
        for f in derivation.factors
        if f.applies or f.value != 1
    }


def _case(case: types.Case, model: types.Model) -> Described:
    values = model.variants[case.name].overrides
    # The sign keeps a `let` called `label` apart from the case's own label.
    settings = {f"{name} =": _plain(values[name]) for name in case.overrides}
    return Described("case", case.name, case.span, _told(case, **settings))


def _claim(claim: types.Claim) -> Described:
    stated = Facet(claim.value, claim.written)
    return Described("claim", claim.subject, claim.span, _told(claim, stated=stated))


def _note(note: types.Note, model: types.Model) -> Described:
    place = "last" if note.is_last else "first" if note.tree is None else "tree"
    files = dict.fromkeys(each.file for each in note.pictures.values())
    pictures = (f"{x} ({sha256(model.sources.contents[x]).hexdigest()[:12]})" for x in files)
    facets = {
        "text": _words(note.markdown),
        "place": Facet((place, note.tree), say(f"notes.place.{place}", tree=note.tree)),
        "pictures": _words(", ".join(pictures)),
        "quoted": _words(", ".join(each.shown.text for each in note.quotations)),
    }
    return Described("note", note.title, note.span, facets)


def _acceptance(acceptance: types.Acceptance) -> Described:
    name = acceptance.code if acceptance.on is None else f"{acceptance.code} on {acceptance.on}"
    return Described("accept", name, acceptance.span, {"because": _words(acceptance.because)})


def _numbered(described: Iterable[Described]) -> Iterator[Described]:
    """Several notes may have one title. They are told apart by content, as order is no change."""

    def content(each: Described) -> list[str]:
        return [str(each.facets[name]) for name in sorted(each.facets, key="label".__ne__)]

    seen: Counter[str] = Counter()
    for each in sorted(described, key=content):
        seen[each.name] += 1
        count = seen[each.name]
        yield each._replace(name=f"{each.name} ({count})") if count > 1 else each
