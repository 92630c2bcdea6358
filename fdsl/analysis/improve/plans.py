"""For a failed requirement: the fewest actions that meet it, or what stands in the way."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from math import inf

from fdsl.analysis.cut_sets import most_probable_sets, named_sets, order_weights
from fdsl.analysis.figures import Figures
from fdsl.analysis.improve.action_search import Search
from fdsl.analysis.improve.actions import Editor
from fdsl.analysis.improve.goals import Goal, low_and_high
from fdsl.analysis.improve.results import Action, Obstacle, Plan, Verdict
from fdsl.analysis.requirements import Judge
from fdsl.analysis.results import CutSet, RequirementResult, Results
from fdsl.analysis.solver import Solver
from fdsl.base import monitor
from fdsl.laws.functions import COMPARISONS
from fdsl.model import terms
from fdsl.model.terms import figures_in
from fdsl.model.types import Requirement

LISTED = 10
_MOST_EXAMINED = 10_000


class Planner:
    """`figures` and `editors` have the model as written, under None, and each of its cases."""

    def __init__(
        self,
        results: Results,
        figures: Mapping[str | None, Figures],
        editors: Mapping[str | None, Editor],
        actions: Sequence[Action],
    ) -> None:
        self._requirements = results.model.requirements
        self._figures, self._editors, self._actions = figures, editors, actions
        self.before = {
            case: results.requirements if case is None else results.cases[case].requirements
            for case in figures
        }

    def failed(self) -> list[int]:
        """The places of the requirements that fail, as written or in some case."""
        places = range(len(self._requirements))
        return [at for at in places if not all(each[at].holds for each in self.before.values())]

    def plan(self, at: int, budget: int) -> Plan:
        requirement = self._requirements[at]
        actions = self._bearing_on(requirement)
        goals = {
            case: Goal(requirement, figures, self._editors[case], actions)
            for case, figures in self._figures.items()
        }
        at_stake = [g for c, g in goals.items() if not (g.only_gains and self.before[c][at].holds)]
        with monitor.task("analysis.task.fewest"):
            chosen, proven = Search(at_stake, actions, budget).smallest()
        taken = actions if chosen is None else [actions[index] for index in chosen]
        judges = {case: self._judge(case, taken) for case in self._figures}
        verdicts = [v for v in self._verdicts(at, judges) if not (v.before.holds and v.after.holds)]
        others = (i for i in range(len(self._requirements)) if i != at and chosen is not None)
        side_effects = (each for index in others for each in self._verdicts(index, judges))
        return Plan(
            label=requirement.label,
            text=requirement.text,
            span=requirement.span,
            met=chosen is not None,
            proven=proven,
            actions=tuple(taken),
            verdicts=tuple(verdicts),
            obstacles=tuple(
                obstacle
                for each in verdicts
                if not each.after.holds
                for obstacle in _obstacles(requirement, each, judges[each.case].figures)
            ),
            breaks=tuple(v for v in side_effects if v.before.holds and not v.after.holds),
        )

    def _bearing_on(self, requirement: Requirement) -> list[Action]:
        read = figures_in(requirement.left, requirement.right)
        under = {
            event
            for figures in self._figures.values()
            for figure in read
            if not figure.kind.structural
            for event in figures.solver.events_under(figure.gate)
        }
        editor = self._editors[None]
        return [each for each in self._actions if not under.isdisjoint(editor.chances([each]))]

    def _judge(self, case: str | None, taken: Sequence[Action]) -> Judge:
        """What a plan states comes from the edited model, by the same way as in any other run."""
        figures, model = self._figures[case], self._editors[case].model_with(taken)
        return Judge(Figures(Solver(model, figures.solver.workspace), figures.options))

    def _verdicts(self, at: int, judges: Mapping[str | None, Judge]) -> Iterator[Verdict]:
        for case, judge in judges.items():
            yield Verdict(case, self.before[case][at], judge.requirement(self._requirements[at]))


def _obstacles(requirement: Requirement, verdict: Verdict, figures: Figures) -> Iterator[Obstacle]:
    low, high = low_and_high(requirement)
    for figure in {(f.gate, f.field): f for f in figures_in(low, high)}.values():
        if figures.model.is_dynamic(figure.gate):
            continue
        solver, gate = figures.solver, figure.gate
        weighed: tuple[CutSet, ...] = ()
        if figure.kind.counts_failures or not solver.has_numbers(gate):
            cut_sets = _too_short(figure, verdict.after if figure == high else None, figures)
        else:
            is_a_sum = figure.kind.probability or figure.kind.timed
            alone = figure == low and not figures_in(high) and is_a_sum
            cut_sets = _too_likely(figure, verdict.after if alone else None, figures)
            if figure.kind.timed:
                sets, weighed = (tuple(solver.variables(x.events)) for x in cut_sets), cut_sets
                cut_sets = named_sets(solver, sets, None)
        if cut_sets:
            yield Obstacle(verdict.case, gate, cut_sets, figure if weighed else None, weighed)


def _sides(result: RequirementResult) -> tuple[float, float]:
    """The side that is to be the smaller, and the other."""
    sides = result.value or 0.0, result.limit or 0.0
    return sides[::-1] if result.comparison.startswith(">") else sides


def _too_short(
    figure: terms.Figure, result: RequirementResult | None, figures: Figures
) -> tuple[CutSet, ...]:
    """The sets of too low an order; with no plain limit to go by, those of the lowest."""
    solver = figures.solver
    family = solver.solution(figure.gate).cut_sets
    orders = list(family.by_order(solver.uncounted))
    if result:
        meets = COMPARISONS[result.comparison.replace(">", "<")]
        orders = [order for order in orders if not meets(_sides(result)[0], order)]
    if not orders:
        return ()
    highest = orders[-1] if result else orders[0]
    sets = family.sets(
        order_weights(solver) if solver.unnumbered else solver.chances.true,
        uncounted=solver.uncounted,
        max_order=highest,
    )
    named = named_sets(solver, islice(sets, _MOST_EXAMINED), None)
    return tuple(sorted(named, key=lambda each: each.order)[:LISTED])


def _too_likely(
    figure: terms.Figure, result: RequirementResult | None, figures: Figures
) -> tuple[CutSet, ...]:
    """The most probable sets, as far as it takes for the rest to be within the limit."""
    solver = figures.solver
    family, p = solver.solution(figure.gate).cut_sets, solver.chances.true
    if figure.kind.timed:
        from fdsl.analysis.time.explanation import Explanation

        named = Explanation(figures.timed.measure(figure)).leading(family, LISTED)
    else:
        named = most_probable_sets(solver, family, LISTED, family.first_term(p))
    value, limit = _sides(result) if result else (inf, 0.0)
    left = 1.0
    for count, cut_set in enumerate(named, 1):
        left -= cut_set.share or 0.0
        if result and left * value <= limit:
            return named[:count]
    return named
