"""What follows from finished results, with no more solving: the findings that a report states."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from fdsl.analysis.results import (
    ClaimResult,
    CutSet,
    Importance,
    RequirementResult,
    Results,
    TreeResult,
)
from fdsl.laws.functions import COMPARISONS
from fdsl.model.figure_kinds import DEFAULT_FIGURE
from fdsl.model.terms import Figure, figures_in
from fdsl.model.tree_scopes import templates

# A difference of two sums is rounding noise below this share of the greater.
_NOISE = 1e-11


class Check(NamedTuple):
    """One requirement in one case; None is the model as written."""

    position: int
    case: str | None
    result: RequirementResult


def checks(results: Results) -> list[Check]:
    """Requirement by requirement: as written, then in each case."""
    tested = [(results.case, results.requirements)]
    tested += [(case.name, case.requirements) for case in results.cases.values()]
    found = [Check(index, case, each) for case, all_ in tested for index, each in enumerate(all_)]
    return sorted(found, key=lambda check: check.position)


def slack(result: RequirementResult) -> tuple[bool, float]:
    """Least for the requirement that fails worst, or else passes most narrowly."""
    return result.holds, math.inf if result.margin is None else result.margin


def is_unproven(result: RequirementResult) -> bool:
    """Whether a cut-off leaves it open: some value within the bounds might meet the limit."""
    if result.value is not None and result.limit is not None:
        return False
    if result.bounds is None or result.limit is None or result.comparison in ("==", "!="):
        return True
    ends = (result.bounds.lower, result.bounds.upper)
    return any(COMPARISONS[result.comparison](end, result.limit) for end in ends)


class Limit(NamedTuple):
    """A requirement that holds one figure of a tree under a number, its `value`.

    `reached` is the figure's own value.
    """

    figure: Figure
    value: float
    reached: float | None
    result: RequirementResult

    def is_on_the_lead_of(self, tree: TreeResult) -> bool:
        return self.figure.text == (tree.leading.text if tree.leading else DEFAULT_FIGURE.name)


def upper_limits(results: Results) -> Iterator[Limit]:
    """The requirements, as written, that hold a probability or a frequency under a number."""
    written = {(each.span, each.text): each for each in results.model.requirements}
    for result in results.requirements:
        stated = written[result.span, result.text]
        sides = [(stated.left, result.value), (stated.right, result.limit)]
        (figure, reached), (other, value) = sides[::-1] if ">" in stated.comparison else sides
        if (
            stated.comparison in ("<", "<=", ">", ">=")
            and isinstance(figure, Figure)
            and (figure.kind.probability or figure.kind.timed)
            and value is not None
            and not figures_in(other)
        ):
            yield Limit(figure, value, reached, result)


def tightness(limit: Limit) -> tuple[tuple[bool, float], float]:
    """Least for the least margin. Where margins are equal or unknown, for the lowest limit."""
    return slack(limit.result), limit.value


def tightest_limits(results: Results) -> dict[str, Limit]:
    """For each tree, the upper limit that it has the least margin to."""
    loosest_first = sorted(upper_limits(results), key=tightness, reverse=True)
    return {limit.figure.gate: limit for limit in loosest_first}


class SinglePoints(NamedTuple):
    """Those of one tree. For a case, only those that the model as written does not have."""

    tree: TreeResult
    case: str | None
    cut_sets: list[CutSet]

    @property
    def share(self) -> float | None:
        shares = [each.share for each in self.cut_sets if each.share is not None]
        return math.fsum(shares) if shares else None


def _single_points(tree: TreeResult) -> tuple[CutSet, ...]:
    found = tree.lead.cut_sets
    return found.single_points if found else ()


def all_single_points(results: Results) -> Iterator[SinglePoints]:
    for tree in results.trees.values():
        own = _single_points(tree)
        if own:
            yield SinglePoints(tree, None, [*own])
        known = {frozenset(each.events) for each in own}
        for case in results.cases.values():
            varied = case.trees.get(tree.name)
            found = _single_points(varied) if varied else ()
            if added := [each for each in found if frozenset(each.events) not in known]:
                yield SinglePoints(tree, case.name, added)


def counted_single_points(results: Results) -> list[SinglePoints]:
    only_copied = templates(results.model, results.trees)
    return [each for each in all_single_points(results) if each.tree.name not in only_copied]


def single_failures(results: Results) -> set[tuple[str, ...]]:
    """A failure counts once, however many trees and cases it brings about."""
    return {
        tuple(key for key in cut_set.events if results.events[key].is_failure)
        for found in counted_single_points(results)
        for cut_set in found.cut_sets
    }


def ranked(importance: Mapping[str, Importance]) -> list[str]:
    """The events, most important first; ties stay in the tree's order."""

    def weight(event: str) -> tuple[float, ...]:
        each = importance[event]
        measures = (each.fussell_vesely, each.criticality, each.birnbaum)
        known = (each.structural,) if measures == (None, None, None) else measures
        return tuple(-float(f"{value or 0:.9e}") for value in known)

    return sorted(importance, key=weight)


def cumulative_shares(cut_sets: Sequence[CutSet]) -> list[float | None]:
    sums = accumulate(each.share or 0.0 for each in cut_sets)
    return [None if each.share is None else sum_ for each, sum_ in zip(cut_sets, sums, strict=True)]


class Sums(NamedTuple):
    """Of the listed cut sets, and of the rest, whose sum may be known only to be `at_most` that."""

    listed: float
    rest: float | None
    at_most: bool = False


def sums(cut_sets: Sequence[CutSet], first_term: float | None) -> Sums:
    """Every one of the sets has a probability."""
    listed = math.fsum(each.probability for each in cut_sets if each.probability is not None)
    if first_term is None:
        return Sums(listed, None)
    rest, noise = first_term - listed, _NOISE * first_term
    return Sums(listed, max(rest, noise), rest < noise)


def ratio(tree: TreeResult, written: TreeResult) -> float | None:
    """A case's leading figure over that of the model as written."""
    before, after = written.lead.value, tree.lead.value if tree.leading == written.leading else None
    return after / before if before and after is not None else None


def misstatement(claim: ClaimResult) -> float | None:
    """The share of the computed figure by which a claim that does not hold is off."""
    return None if claim.holds or not claim.computed else claim.stated / claim.computed - 1
