"""A tree's figures over time, each with its importance and its cut sets."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from fdsl.analysis.figures import Figures
from fdsl.analysis.results import FigureResult, TreeResult
from fdsl.analysis.time.leading import leading_figure, unasked_figure
from fdsl.base.diagnostics import ModelError
from fdsl.model.safety_integrity import band
from fdsl.model.terms import Figure


def with_timed_figures(tree: TreeResult, figures: Figures) -> TreeResult:
    """`tree` has its figures of the instant."""
    name, listed, timed = tree.name, {}, {}
    used = [each for each in figures.used.get(name, ()) if each.kind.timed]
    for figure in used:
        with suppress(ModelError):  # The statement that uses it reports the mistake.
            figures.timed.measure(figure)
            timed[figure.unsampled.text] = figure.unsampled
    leading, unasked = leading_figure(figures, name), unasked_figure(figures, name)
    plotted = {each.over: each for each in timed.values() if each.kind.on_curve}
    if unasked and (unasked.text == leading.text or not plotted):
        with suppress(ModelError):  # Nobody asked for it, so it is no mistake if it cannot be had.
            figures.timed.measure(unasked, asked=False)
            if unasked.field == "average":
                plotted.setdefault(unasked.over, unasked)
            if unasked.text == leading.text:
                timed.setdefault(unasked.text, unasked)
    sampled = {each.unsampled.text for each in used if each.statistic and figures.options.samples}
    for text, figure in timed.items():
        listed[text] = _explained(figure, tree, figures)
        with suppress(ModelError):
            if text in sampled:
                listed[text] = replace(listed[text], uncertainty=figures.spread(figure))
    return replace(
        tree,
        figures=listed,
        curves={over or "": figures.timed.curve(figure) for over, figure in plotted.items()},
        leading=leading if leading.text in timed else None,
    )


def _explained(figure: Figure, tree: TreeResult, figures: Figures) -> FigureResult:
    from fdsl.analysis.time.explanation import Explanation

    measure = figures.timed.measure(figure, asked=False)
    explanation, found = Explanation(measure), FigureResult(measure.value)
    if tree.cut_sets is not None:
        cut_sets = explanation.cut_sets(tree.cut_sets, figures.options.top)
        found = replace(found, cut_sets=cut_sets, first_term=explanation.first_term)
    if tree.importance is not None:
        importance = {
            name: replace(each, structural=tree.importance[name].structural)
            for name, each in explanation.importance(tree.cut_sets is not None).items()
        }
        groups, categories = (
            {
                name: explanation.joint(each.events, bool(tree.cut_sets))
                for name, each in joint.items()
            }
            for joint in (tree.groups, tree.categories)
        )
        found = replace(found, importance=importance, groups=groups, categories=categories)
    if figure.text in figures.banded.get(tree.name, ()):
        found = replace(found, sil=band(figure.field, measure.value))
    return replace(
        found,
        probabilities=explanation.probabilities,
        rates=explanation.rates,
        unit=figures.unit_of(figure),
    )
