"""Common-cause groups: each becomes independent events, one for each set of members."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from itertools import combinations

from fdsl.base import limits
from fdsl.base.diagnostics import Diagnostic, Related, nearest, old_error, old_warning
from fdsl.base.numerals import compared, shortest
from fdsl.base.wording import say
from fdsl.compiler.calls import bind
from fdsl.compiler.numbers import Numbers
from fdsl.model.terms import Calculation, Constant, Reference, Term
from fdsl.model.types import Event, Group
from fdsl.syntax import nodes

MODELS = {
    "beta_factor": "beta",
    "mgl": "factors",
    "alpha_factor": "factors",
    "phi_factor": "factors",
}
"""Each model, with the argument that holds its parameters."""

_SUM_TOLERANCE = 1e-4


def resolve_group(
    value: nodes.Expression, numbers: Numbers
) -> tuple[str, tuple[str, ...], tuple[Term, ...]] | None:
    """The model, the members and the factors."""
    symbols = numbers.symbols
    if not isinstance(value, nodes.Call) or value.function.dotted not in MODELS:
        name = value.function if isinstance(value, nodes.Call) else nodes.Name((), value.span)
        message = f"a common-cause group is one of {', '.join(MODELS)}"
        hint = "write beta_factor([a, b], beta = 0.1)"
        symbols.misspelt("unknown-function", message, name, nearest(name.dotted, MODELS), hint)
        return None
    model = value.function.dotted
    parameter = MODELS[model]
    usage = f"{model}([a, b], {parameter} = {'0.1' if parameter == 'beta' else '[…]'})"
    names = ["members", parameter]
    bound = bind(value, symbols, names, required=names, positional=names[:1], usage=usage)
    if bound is None:
        return None
    written = bound[parameter]
    factors = (
        (numbers.term(written),) if parameter == "beta" else numbers.listed(written, "factors")
    )
    members = _members(bound["members"], model, numbers)
    if members is None:
        return None
    size = len(members)
    wanted = {"beta_factor": 1, "mgl": size - 1}.get(model, size)
    if len(factors) != wanted:
        meaning = f"ρ2 to ρ{size}" if model == "mgl" else f"one each for 1 to {size} failures"
        message = f"{size} members need {wanted} factors here, not {len(factors)}"
        symbols.error("bad-common-cause", message, written.span, f"give {meaning}")
        return None
    return model, members, factors


def _members(listed: nodes.Expression, model: str, numbers: Numbers) -> tuple[str, ...] | None:
    symbols = numbers.symbols
    items = listed.items if isinstance(listed, nodes.ListOf) else ()
    names = [item for item in items if isinstance(item, nodes.Name)]
    most = limits.BETA_FACTOR_MEMBERS if model == "beta_factor" else limits.COMMON_CAUSE_MEMBERS
    if len(names) < max(len(items), 2):
        message = "the members of a group are a list of two or more events"
        symbols.error("bad-common-cause", message, listed.span, "write [a, b]")
        return None
    if len(names) > most:
        message = f"a `{model}` group may have at most {most} members, and this has {len(names)}"
        hint = "split it" if model == "beta_factor" else "use `beta_factor`, or split it"
        symbols.error("limit", message, listed.span, hint)
        return None
    members: dict[str, None] = {}
    for name in names:
        symbol = symbols.use(name, numbers.tree, {"event", "undeveloped"}, "basic event")
        if symbol and symbol.name in members:
            message = f"`{name.dotted}` is listed twice"
            symbols.error("bad-common-cause", message, name.span, "list each member once")
        elif symbol:
            members[symbol.name] = None
    return tuple(members) if len(members) == len(names) else None


def group_events(group: Group) -> Iterator[tuple[Event, tuple[str, ...]]]:
    """Each event that the group makes, with the members that it fails."""
    size = len(group.members)
    for together in (1, size) if group.model == "beta_factor" else range(1, size + 1):
        term = _probability(group, together)
        for members in combinations(group.members, together):
            short = ",".join(each.removeprefix(f"{group.scope}.") for each in members)
            key = "model.common_cause.alone" if together == 1 else "model.common_cause.together"
            event = Event(
                f"{group.name}[{short}]",
                say(key, members=short.replace(",", ", ")),
                group.because,
                group.span,
                group.scope,
                "common_cause",
                term,
                group=group.name,
            )
            yield event, members


def _probability(group: Group, k: int) -> Term:
    """Qk, for one particular set of k members, from the members' total probability Q."""
    factors, size = group.factor_terms, len(group.members)

    def combine(operator: str, *operands: Term) -> Term:
        return Calculation(operands, (operator,) * (len(operands) - 1), group.span)

    def one_minus(term: Term) -> Term:
        return combine("-", Constant(1.0), term)

    total, sets_with_a_member = Reference(group.members[0]), Constant(math.comb(size - 1, k - 1))
    if group.model == "beta_factor":
        return combine("*", one_minus(factors[0]) if k == 1 else factors[0], total)
    if group.model == "phi_factor":
        return combine("*", factors[k - 1], total)
    if group.model == "mgl":
        goes_no_further = [one_minus(factors[k - 1])] if k < size else []
        share = combine("*", *factors[: k - 1], *goes_no_further, total)
        return combine("/", share, sets_with_a_member)
    weighted = [combine("*", Constant(i), factor) for i, factor in enumerate(factors, 1)]
    share = combine("*", weighted[k - 1], total)
    return combine("/", share, sets_with_a_member, combine("+", *weighted))


def check_group(group: Group, members: Mapping[str, Event]) -> Iterator[Diagnostic]:
    """Checks that need the numbers. A number with a mistake of its own is NaN, and passes."""
    first, *others = (members[name] for name in group.members)
    for other in others:
        if abs(compared(other.probability) - compared(first.probability)) > 0:
            yield old_error(
                "bad-common-cause",
                f"the members of `{group.name}` must have equal probabilities,"
                f" but `{first.name}` has {shortest(first.probability)}"
                f" and `{other.name}` has {shortest(other.probability)}",
                group.span,
                "give them one value with `let`, or model the shared cause as an event of its own",
                subject=group.name,
                related=[Related(each.span, f"`{each.name}` is here") for each in (first, other)],
            )
            break
    for factor in group.factors:
        if factor < 0 or factor > 1:
            message = f"a factor of `{group.name}` is {shortest(factor)}"
            yield old_error("bad-common-cause", message, group.span, "each runs from 0 to 1")
    total = math.fsum(group.factors)
    if group.model in ("alpha_factor", "phi_factor") and abs(total - 1) > _SUM_TOLERANCE:
        message = say("model.common_cause.sum", group=group.name, total=shortest(total))
        if group.model == "phi_factor":
            yield old_error("bad-common-cause", message, group.span, "make them add up to 1")
        else:
            hint = say("model.common_cause.sum_hint")
            yield old_warning("factor-sum", message, group.span, hint, subject=group.name)
