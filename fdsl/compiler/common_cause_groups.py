"""Resolves the definition of a common-cause group, and checks its numbers once they are known."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping

from fdsl.base import limits
from fdsl.base.diagnostics import Diagnostic, Related, error, nearest, warning
from fdsl.base.numerals import compared
from fdsl.base.wording import say
from fdsl.compiler.like_units import copies_named, lists_copies
from fdsl.compiler.number_expressions import Numbers
from fdsl.model.terms import Term
from fdsl.model.types import Event, Group
from fdsl.syntax import nodes

MODELS = {
    "beta_factor": "beta",
    "mgl": "factors",
    "alpha_factor": "factors",
    "phi_factor": "factors",
}
"""Each model, with the argument that holds its parameters."""

SPLITS = ("probability", "rate")
_SUM_TOLERANCE = 1e-4


def resolve_group(
    value: nodes.Expression, numbers: Numbers
) -> tuple[str, tuple[str, ...], tuple[Term, ...], bool] | None:
    """The model, the members, the factors, and whether they share out the rate."""
    symbols = numbers.symbols
    if not isinstance(value, nodes.Call) or value.function.dotted not in MODELS:
        name = value.function if isinstance(value, nodes.Call) else nodes.Name((), value.span)
        meant = nearest(name.dotted, MODELS)
        symbols.misspelt("model.unknown-function.group", name, meant, models=list(MODELS))
        return None
    model = value.function.dotted
    parameter = MODELS[model]
    usage = f"{model}([a, b], {parameter} = {'0.1' if parameter == 'beta' else '[…]'})"
    names = ["members", parameter]
    bound = symbols.bind(
        value, [*names, "split"], required=names, positional=names[:1], usage=usage
    )
    if bound is None:
        return None
    written = bound[parameter]
    factors = (
        (numbers.term(written),) if parameter == "beta" else numbers.listed(written, "factors")
    )
    members = _members(bound["members"], model, numbers)
    split = bound.get("split")
    word = split.dotted if isinstance(split, nodes.Name) else None
    if split and word not in SPLITS:
        symbols.error("model.bad-common-cause.split", split.span)
        return None
    if members is None:
        return None
    size = len(members)
    wanted = {"beta_factor": 1, "mgl": size - 1}.get(model, size)
    if len(factors) != wanted:
        key = f"model.bad-common-cause.{'mgl_factors' if model == 'mgl' else 'factors'}"
        symbols.error(key, written.span, members=size, wanted=wanted, count=len(factors))
        return None
    return model, members, factors, word == "rate"


def _members(listed: nodes.Expression, model: str, numbers: Numbers) -> tuple[str, ...] | None:
    symbols = numbers.symbols
    items = listed.items if isinstance(listed, nodes.ListOf) else (listed,)
    members: dict[str, None] = {}
    is_whole = True
    is_list = all(isinstance(each, nodes.Name) or lists_copies(each) for each in items)
    if not is_list or not (items[1:] or any(map(lists_copies, items))):
        symbols.error("model.bad-common-cause.members", listed.span)
        return None
    for item in items:
        names = _named(item, numbers)
        twice = next((name for name in names if name in members), None)
        if twice:
            shown = item.dotted if isinstance(item, nodes.Name) else twice
            symbols.error("model.bad-common-cause.listed_twice", item.span, name=shown)
        is_whole = is_whole and bool(names) and not twice
        members |= dict.fromkeys(names)
    most = limits.BETA_FACTOR_MEMBERS if model == "beta_factor" else limits.COMMON_CAUSE_MEMBERS
    if (count := max(len(members), len(items))) > most:
        key = "model.limit.beta_members" if model == "beta_factor" else "model.limit.members"
        symbols.error(key, listed.span, model=model, most=most, count=count)
        return None
    return tuple(members) if is_whole else None


def _named(item: nodes.Expression, numbers: Numbers) -> list[str]:
    """The members that one item of the list names; none after a mistake."""
    if isinstance(item, nodes.Call):
        return copies_named(item, numbers.tree, numbers.symbols) or []
    assert isinstance(item, nodes.Name)
    symbol = numbers.symbols.use(item, numbers.tree, {"event", "undeveloped"}, "member")
    return [symbol.name] if symbol else []


def check_group(group: Group, members: Mapping[str, Event]) -> Iterator[Diagnostic]:
    """Checks that need the numbers. A number with a mistake of its own is NaN, and passes."""
    name, span = group.name, group.span
    first, *others = (members[member] for member in group.members)
    for other in () if group.by_rate else others:
        if first.probability is None or other.probability is None:
            if first.probability is not other.probability:
                bare = first if first.probability is None else other
                key = "unnumbered.bad-common-cause"
                yield error(key, span, subject=name, group=name, name=bare.name)
                break
        elif abs(compared(other.probability) - compared(first.probability)) > 0:
            pair = [Related(e.span, say("model.place.member", name=e.name)) for e in (first, other)]
            yield error(
                "model.bad-common-cause.unequal",
                span,
                subject=name,
                related=pair,
                group=name,
                first=first.name,
                first_value=first.probability,
                other=other.name,
                other_value=other.probability,
            )
            break
    for factor in group.factors:
        if factor < 0 or factor > 1:
            yield error("model.bad-common-cause.factor", span, group=name, value=factor)
    total = math.fsum(group.factors)
    if group.model == "phi_factor" and abs(total - 1) > _SUM_TOLERANCE:
        yield error("model.bad-common-cause.sum", span, group=name, total=total)
    if group.model == "alpha_factor" and abs(total - 1) > _SUM_TOLERANCE:
        yield warning("model.factor-sum", span, subject=name, group=name, total=total)
