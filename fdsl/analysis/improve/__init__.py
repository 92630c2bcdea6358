"""Which handbook answers would lower each tree most, and which would meet a failed requirement."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from fdsl.analysis.evidence.more_tests import plan_tests
from fdsl.analysis.figure_rules import lacks_numbers
from fdsl.analysis.figures import Figures
from fdsl.analysis.improve.action_search import BUDGET
from fdsl.analysis.improve.actions import Editor, open_actions
from fdsl.analysis.improve.plans import Planner
from fdsl.analysis.improve.ranking import Ranking
from fdsl.analysis.improve.results import Improvements
from fdsl.analysis.intervals import figures_in
from fdsl.analysis.options import DEFAULT_SAMPLES, Options, chosen_trees
from fdsl.analysis.results import RequirementResult
from fdsl.analysis.session import Session
from fdsl.base.diagnostics import warning
from fdsl.model.acceptance import sifted
from fdsl.model.types import Model, Requirement

__all__ = ["Improvements", "improvements"]


def improvements(
    model: Model,
    *,
    trees: Sequence[str] | None = None,
    samples: int = DEFAULT_SAMPLES,
    budget: int = BUDGET,
    session: Session | None = None,
) -> Improvements:
    """`model` is sound. `trees` limits the trees ranked, and the plans to requirements on them.

    `budget` is the work that the search may spend on proving one plan the smallest.
    """
    names = list(model.trees) if trees is None else chosen_trees(trees, model.tops)
    session, options = session or Session(), Options(trees=(), samples=samples)
    results = session.analyse(model, options)
    models: dict[str | None, Model] = dict([(None, model), *model.variants.items()])
    figures = {case: Figures(session.solver(each), options) for case, each in models.items()}
    editors = {case: Editor(each) for case, each in models.items()}
    actions, withheld = open_actions(editors)
    ranking = Ranking(figures[None].solver, editors[None], actions)
    planner = Planner(results, figures, editors, actions)
    solver = figures[None].solver
    unranked = [
        warning("unnumbered.not-ranked", model.gates[name].span, subject=name, name=name, event=e)
        for name in names
        for e in solver.unnumbered_under(name)[:1]
    ]
    failed = [
        at
        for at in planner.failed()
        if (trees is None or _is_about(results.requirements[at], names))
        and _is_known(model.requirements[at], figures.values())
    ]
    return Improvements(
        model=model,
        trees={name: ranking.of_tree(name) for name in names if solver.has_numbers(name)},
        plans=tuple(planner.plan(at, budget) for at in failed),
        test_plans=tuple(
            filter(None, (plan_tests(model.requirements[at], figures) for at in failed))
        ),
        withheld=tuple(withheld),
        diagnostics=(*results.diagnostics, *sifted(model, unranked)[0]),
        passes=results.passes,
    )


def _is_known(requirement: Requirement, cases: Iterable[Figures]) -> bool:
    """No action supplies a missing probability, so such a requirement has no plan."""
    read = figures_in(requirement.left, requirement.right)
    return not any(lacks_numbers(figures, figure) for figures in cases for figure in read)


def _is_about(requirement: RequirementResult, trees: list[str]) -> bool:
    return any(f"{gate}.".startswith(f"{tree}.") for gate in requirement.subjects for tree in trees)
