"""Everything that is reported of one dynamic tree."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from fdsl.analysis.dynamic.dynamic_importance import elasticities, importances
from fdsl.analysis.dynamic.mean_life import clock_of
from fdsl.analysis.figures import Figures
from fdsl.analysis.results import DynamicPart, DynamicResult, Probability, TreeResult
from fdsl.analysis.solver import Solver
from fdsl.base.diagnostics import ModelError
from fdsl.base.wording import say
from fdsl.compiler.lower.dynamic_parts import part_name

# Where an order is open, the mean time needs the whole tree in one chain.
_MOST_EVENTS_UNASKED_IF_OPEN = 20
_STATIC_ONLY = ("first_term", "mcub", "groups", "categories", "dependences")


def analyse_dynamic_tree(tree: TreeResult, figures: Figures) -> TreeResult:
    solver, options, name = figures.solver, figures.options, tree.name
    undefined: dict[str, str] = dict.fromkeys(_STATIC_ONLY, say("dynamic.reason.order"))
    slopes = {}

    @contextmanager
    def unless_undefined(field: str) -> Iterator[None]:
        try:
            yield
        except ModelError as fault:
            if fault.diagnostics[0].code != "undefined-result":
                raise
            undefined[field] = fault.diagnostics[0].message

    tree = replace(tree, unnumbered=solver.unnumbered_under(name))
    if figures.has_initiator(name):
        undefined["exact"] = say("dynamic.reason.initiator")
    elif not tree.unnumbered:
        bounds = solver.dynamic.bounds(name)
        tree = replace(tree, probability=Probability(None, bounds=bounds))
        with unless_undefined("exact"):
            tree = replace(tree, probability=Probability(figures.exact(name)))
    if (exact := tree.probability.exact) is not None:
        with unless_undefined("range"):
            tree = replace(tree, range=figures.range(name))
        with unless_undefined("uncertainty"):
            tree = replace(tree, uncertainty=figures.uncertainty(name))
        for figure in figures.used.get(name, ()):
            if figure.field in ("average", "peak") and figure.over:
                with unless_undefined("curves"):
                    curves = {**tree.curves, figure.over: figures.dynamic.curve(figure)}
                    tree = replace(tree, curves=curves)
        if options.importance:
            tree = replace(tree, importance=importances(solver, name, exact))
            slopes = elasticities(solver, name, exact) if exact else {}
    if options.cut_sets and not figures.has_initiator(name):
        with unless_undefined("cut_sets"):
            tree = replace(tree, cut_sets=figures.dynamic.cut_sets(name))
    return replace(tree, dynamic=DynamicResult(_parts(solver, name), slopes, undefined))


def _parts(solver: Solver, tree: str) -> tuple[DynamicPart, ...]:
    named = solver.dynamic.named
    return tuple(
        DynamicPart(
            name=part_name(named, part.members),
            events=tuple(named.events[slot] for slot in sorted(part.slots)),
            states=len(part.chain.states) if part.chain else None,
        )
        for part in solver.dynamic.composition(tree).parts
    )


def with_mean_life(tree: TreeResult, figures: Figures) -> TreeResult:
    """Over the time that a statement names, or else the one time that the tree has."""
    solver, name = figures.solver, tree.name
    asked = [each.over for each in figures.used.get(name, ()) if each.field == "mttf"]
    over = asked[0] if asked else clock_of(solver, name)
    if over is None or tree.unnumbered or not tree.coherent:
        return tree
    is_open = tree.dynamic and any(each.is_open for each in solver.dynamic.composition(name).parts)
    if is_open and not asked and len(tree.events) > _MOST_EVENTS_UNASKED_IF_OPEN:
        return tree
    with suppress(ModelError):  # A statement that asks for it reports the mistake.
        found = figures.dynamic.mean_life(name, over)
        if found.lower == found.upper:
            return replace(tree, mttf=found.lower, mttf_over=over)
        return replace(tree, mttf_bounds=found, mttf_over=over)
    return tree
