"""What each figure depends on most, and what would meet a failed requirement."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from fdsl.analysis.evidence.more_tests import plan_tests
from fdsl.analysis.figure_rules import lacks_numbers, open_bounds
from fdsl.analysis.figures import Figures
from fdsl.analysis.improve.action_search import BUDGET
from fdsl.analysis.improve.actions import Editor, open_actions
from fdsl.analysis.improve.levers import LeverSearch
from fdsl.analysis.improve.passing_values import Ends, passing_values
from fdsl.analysis.improve.plans import Planner
from fdsl.analysis.improve.ranking import Ranking, judged_by
from fdsl.analysis.improve.results import Improvements
from fdsl.analysis.options import DEFAULT_SAMPLES, Options, chosen_trees
from fdsl.analysis.results import RequirementResult
from fdsl.analysis.session import Session
from fdsl.analysis.solver import Solver
from fdsl.analysis.statement_values import known
from fdsl.base import limits
from fdsl.base.diagnostics import Diagnostic, mistake, warning
from fdsl.model.acceptance import sifted
from fdsl.model.terms import figures_in
from fdsl.model.tree_scopes import templates
from fdsl.model.types import Model, Requirement

__all__ = ["Improvements", "improvements"]


def improvements(
    model: Model,
    *,
    trees: Sequence[str] | None = None,
    samples: int = DEFAULT_SAMPLES,
    budget: int = BUDGET,
    session: Session | None = None,
    vary: str | None = None,
    ends: Ends = (None, None),
    digits: int = 3,
    subjects: int = limits.LEVER_SUBJECTS,
) -> Improvements:
    """`model` is sound. `trees` limits the trees ranked, and the plans to requirements on them.

    `budget` is the work that the search may spend on proving one plan the smallest. `vary` names
    a `let` to search between the `ends`, in place of the levers. A value found has `digits` digits.
    `subjects` is how many requirements and trees may have their inputs ranked.
    """
    if vary is None and ends != (None, None):
        raise mistake("what_if.usage.ends_alone")
    names = list(model.trees) if trees is None else chosen_trees(trees, model.tops)
    session, options = session or Session(), Options(trees=(), samples=samples)
    results = session.analyse(model, options)
    models: dict[str | None, Model] = dict([(None, model), *model.variants.items()])
    figures = {case: Figures(session.solver(each), options) for case, each in models.items()}
    editors = {case: Editor(each) for case, each in models.items()}
    actions, withheld = open_actions(editors)
    ranking = Ranking(figures[None], editors[None], actions)
    planner = Planner(results, figures, editors, actions)
    unranked = {name: why for name in names if (why := _why_unranked(figures[None].solver, name))}
    chosen = [
        at
        for at in range(len(model.requirements))
        if (trees is None or _is_about(results.requirements[at], names))
        and _is_known(model.requirements[at], figures.values())
    ]
    failed = sorted({*chosen} & {*planner.failed()})
    found = Improvements(
        model=model,
        trees={name: ranking.of_tree(name) for name in names if name not in unranked},
        plans=tuple(planner.plan(at, budget) for at in failed),
        test_plans=tuple(
            filter(None, (plan_tests(model.requirements[at], figures) for at in failed))
        ),
        withheld=tuple(withheld),
        diagnostics=(*results.diagnostics, *sifted(model, unranked.values())[0]),
        passes=results.passes,
    )
    if vary is not None:
        passing = passing_values(model, vary, ends, session, samples, digits)
        return _with_warnings(replace(found, vary=passing), [passing.warnings])
    required = [
        at for at in dict.fromkeys([*failed, *chosen]) if _has_inputs(model.requirements[at])
    ]
    passed_over = {gate for at in required for gate in results.requirements[at].subjects}
    passed_over |= templates(model, model.trees) if trees is None else set()
    free = [n for n, tree in found.trees.items() if not (n in passed_over or tree.actions)]
    search = LeverSearch(figures, session, digits)
    levers = [search.of_requirement(at, planner.before) for at in required[:subjects]]
    levers += [
        search.of_figure(judged_by(figures[None], n)) for n in free[: subjects - len(levers)]
    ]
    unexamined = len(required) + len(free) - len(levers)
    found = replace(found, levers=tuple(x for x in levers if x.levers), unexamined=unexamined)
    return _with_warnings(found, [x.warnings for each in levers for x in each.levers])


def _why_unranked(solver: Solver, tree: str) -> Diagnostic | None:
    span = solver.model.gates[tree].span
    for event in solver.unnumbered_under(tree)[:1]:
        return warning("unnumbered.not-ranked", span, subject=tree, name=tree, event=event)
    if solver.model.is_dynamic(tree) and known(solver.dynamic.bounds(tree)) is None:
        return warning("what_if.not-ranked", span, subject=tree, name=tree)
    return None


def _with_warnings(found: Improvements, proposals: Iterable[Iterable[Diagnostic]]) -> Improvements:
    """A value may pass for a wrong reason, so each warning that only a proposal draws is given."""
    given = {(each.code, each.span, each.subject) for each in found.diagnostics}
    fresh: list[Diagnostic] = []
    for warnings in proposals:
        # Backwards, so that the model as written speaks for its cases.
        once = {(x.code, x.span, x.subject): x for x in reversed(sifted(found.model, warnings)[0])}
        fresh += [each for key, each in once.items() if each.span and key not in given]
    return replace(found, diagnostics=(*found.diagnostics, *dict.fromkeys(fresh)))


def _has_inputs(requirement: Requirement) -> bool:
    read = figures_in(requirement.left, requirement.right)
    return requirement.comparison not in ("==", "!=") and not all(f.kind.structural for f in read)


def _is_known(requirement: Requirement, cases: Iterable[Figures]) -> bool:
    """No action supplies a missing probability or an order, so such a requirement has no plan."""
    read = figures_in(requirement.left, requirement.right)
    return not any(lacks_numbers(case, x) or open_bounds(case, x) for case in cases for x in read)


def _is_about(requirement: RequirementResult, trees: list[str]) -> bool:
    return any(f"{gate}.".startswith(f"{tree}.") for gate in requirement.subjects for tree in trees)
