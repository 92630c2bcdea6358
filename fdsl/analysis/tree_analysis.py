"""Everything that is reported of one tree."""

from __future__ import annotations

from dataclasses import replace

from fdsl.analysis.cut_sets import cut_sets
from fdsl.analysis.dependence import dependences
from fdsl.analysis.figures import Figures
from fdsl.analysis.gate_figures import with_shares
from fdsl.analysis.importance import Importances, structural_importances
from fdsl.analysis.results import Probability, TreeResult
from fdsl.analysis.time.tree_figures import with_timed_figures
from fdsl.base import monitor
from fdsl.base.diagnostics import warning


def analyse_tree(figures: Figures, name: str) -> TreeResult:
    solver, options = figures.solver, figures.options
    label, events = solver.model.gates[name].label, solver.events_under(name)
    tree = TreeResult(name, label, Probability(None), solver.is_coherent(name), events)
    with monitor.task("analysis.task.analysing", name=name):
        is_dynamic = solver.model.is_dynamic(name)
        if is_dynamic:
            from fdsl.analysis.dynamic.dynamic_trees import analyse_dynamic_tree

            tree = analyse_dynamic_tree(tree, figures)
        elif not solver.has_numbers(name):
            tree = _by_logic_alone(tree, figures)
        else:
            tree = _exactly(tree, figures) if options.cutoff is None else _bounded(tree, figures)
        if not (tree.leading or tree.unnumbered or is_dynamic) and figures.has_initiator(name):
            key, span = "analysis.uncounted-cut-set.probability", solver.model.gates[name].span
            figures.diagnostics.append(warning(key, span, subject=name, name=name))
        if options.importance and not is_dynamic:
            tree = replace(tree, dependences=dependences(solver, name))
        is_asked = any(each.field == "mttf" for each in figures.used.get(name, ()))
        if (solver.model.has_lifetimes or is_asked) and (is_dynamic or options.cutoff is None):
            from fdsl.analysis.dynamic.dynamic_trees import with_mean_life

            tree = with_mean_life(tree, figures)
    return tree


def with_listed_figures(tree: TreeResult, figures: Figures) -> TreeResult:
    """With the figures that requirements and claims have read, before it or since."""
    if figures.options.cutoff is not None:
        return tree
    return replace(tree, figures={**figures.listed.get(tree.name, {}), **tree.figures})


def _exactly(tree: TreeResult, figures: Figures) -> TreeResult:
    solver, options, name = figures.solver, figures.options, tree.name
    exact, first_term = figures.exact(name), None
    tree = replace(
        tree,
        probability=Probability(exact),
        range=figures.range(name),
        uncertainty=figures.uncertainty(name),
    )
    if options.cut_sets:
        first_term = figures.first_term(name)
        tree = replace(
            tree,
            probability=Probability(exact, first_term, figures.mcub(name)),
            cut_sets=cut_sets(solver, solver.solution(name).cut_sets, options.top, first_term),
        )
    if options.importance:
        importances = Importances(solver, name, exact, first_term)
        tree = replace(
            tree,
            importance=importances.of_events(),
            groups=importances.of_groups(),
            categories=importances.of_categories(),
        )
    tree = with_timed_figures(tree, figures)
    return with_shares(figures, tree) if options.importance and options.gates else tree


def _by_logic_alone(tree: TreeResult, figures: Figures) -> TreeResult:
    """A cut-off drops nothing here, since no set can be shown to lie below it."""
    solver, options, name = figures.solver, figures.options, tree.name
    listed = figures.listed.get(name, {})
    tree = replace(tree, unnumbered=solver.unnumbered_under(name), figures=listed)
    if options.cut_sets:
        tree = replace(tree, cut_sets=cut_sets(solver, solver.solution(name).cut_sets, options.top))
    if options.importance:
        tree = replace(tree, importance=structural_importances(solver, name))
    return tree


def _bounded(tree: TreeResult, figures: Figures) -> TreeResult:
    found, options = figures.truncated(tree.name), figures.options
    tree = replace(tree, probability=Probability(None, bounds=figures.bounds(tree.name)))
    if not options.cut_sets:
        return tree
    return replace(tree, cut_sets=cut_sets(figures.solver, found.cut_sets, options.top))
