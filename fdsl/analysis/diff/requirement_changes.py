"""Pairs each requirement with its old self, and finds those that flipped, moved or were edited."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import TypeVar

from fdsl.analysis.diff.meanings import term_key
from fdsl.analysis.diff.results import Edit, RequirementChange
from fdsl.analysis.results import RequirementResult, Results
from fdsl.base.numerals import compared
from fdsl.model import terms
from fdsl.model.types import Requirement

_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
_LIKENESSES: tuple[Callable[[Requirement], Hashable], ...] = (
    lambda each: (_test(each), each.label),
    lambda each: (_test(each)[0], each.label) if each.label else None,
    lambda each: _test(each),
    lambda each: each.label,
    lambda each: (_test(each)[0], _test(each)[1][0]),
)
_Statement = TypeVar("_Statement")


def changed_requirements(old: Results, new: Results) -> tuple[RequirementChange, ...]:
    """Those that fail anew come first, and then those that ask for less or are gone."""
    before, after = _by_case(old), _by_case(new)
    found = []
    for was, now in paired(old.model.requirements, new.model.requirements, _LIKENESSES):
        as_written = None
        for case in {**after, **before}:
            then = before[case][was] if was is not None and case in before else None
            today = after[case][now] if now is not None and case in after else None
            edit: Edit | None = "added" if was is None else "removed" if now is None else None
            if then and today and was is not None and now is not None:
                edit = _edit(old.model.requirements[was], then, new.model.requirements[now], today)
            change = RequirementChange(case, then, today, edit)
            as_written = as_written or change
            if _is_news(change, as_written):
                found.append(change)
    return tuple(
        sorted(found, key=lambda c: (not c.newly_fails, c.edit not in ("loosened", "removed")))
    )


def _by_case(results: Results) -> dict[str | None, tuple[RequirementResult, ...]]:
    in_cases = {name: case.requirements for name, case in results.cases.items()}
    return {None: results.requirements, **in_cases}  # type: ignore[dict-item]


def _is_news(change: RequirementChange, as_written: RequirementChange) -> bool:
    """An edit is told once. A failure that comes or goes is told for every case."""
    failed_before, fails = (bool(each and not each.holds) for each in (change.old, change.new))
    if failed_before != fails:
        return True
    if change is as_written:
        return change.edit is not None or _moved_unseen(change)
    if _moved_unseen(change) and not _moved_unseen(as_written):
        return True
    return bool(change.old and change.new) and change.edit not in (None, as_written.edit)


def _moved_unseen(change: RequirementChange) -> bool:
    """Whether it reads a figure that moved and that the top events do not show, such as `peak`."""
    old, new = change.old, change.new
    if not old or not new or {each.rpartition(".")[2] for each in new.figures} == {"exact"}:
        return False
    pairs = zip((old.value, old.limit), (new.value, new.limit), strict=True)
    return any((was and compared(was)) != (now and compared(now)) for was, now in pairs)


def paired(
    old: Sequence[_Statement],
    new: Sequence[_Statement],
    likenesses: Sequence[Callable[[_Statement], Hashable]],
) -> Iterator[tuple[int | None, int | None]]:
    """By position in each model. The surest likeness is tried first, and None is like nothing."""
    unpaired, found = dict(enumerate(old)), {}
    for likeness in likenesses:
        waiting: dict[Hashable, list[int]] = {}
        for was, statement in reversed(unpaired.items()):
            waiting.setdefault(likeness(statement), []).append(was)
        waiting.pop(None, None)
        for now, statement in enumerate(new):
            if now not in found and (alike := waiting.get(likeness(statement))):
                found[now] = alike.pop()
                del unpaired[found[now]]
    yield from ((found.get(now), now) for now in range(len(new)))
    yield from ((was, None) for was in unpaired)


def _is_result(term: terms.Term) -> bool:
    return any(isinstance(part, terms.Figure | terms.AssessmentField) for part in terms.parts(term))


def _is_mirrored(requirement: Requirement) -> bool:
    """Whether the limit stands on the left, as in `1e-6 >= T.exact`."""
    return _is_result(requirement.right) and not _is_result(requirement.left)


def _test(requirement: Requirement) -> tuple[Hashable, str, Hashable]:
    """What is measured, the comparison and the limit."""
    left, right = term_key(requirement.left), term_key(requirement.right)
    if _is_mirrored(requirement):
        return right, _MIRRORED[requirement.comparison], left
    return left, requirement.comparison, right


def _limit(requirement: Requirement, result: RequirementResult) -> float | None:
    """None where the limit is itself a result, which moves with the design and not by an edit."""
    limit = result.value if _is_mirrored(requirement) else result.limit
    is_result = _is_result(requirement.left) and _is_result(requirement.right)
    return None if limit is None or is_result else compared(limit)


def _edit(
    old: Requirement, then: RequirementResult, new: Requirement, today: RequirementResult
) -> Edit | None:
    (measured, sign, _), (measured_now, sign_now, _) = _test(old), _test(new)
    was, now = _limit(old, then), _limit(new, today)
    same_sense = measured == measured_now and sign[0] == sign_now[0] in "<>"
    if same_sense and was is not None and now is not None and (was, sign) != (now, sign_now):
        allows_more = (now > was) == (sign[0] == "<") if was != now else sign_now.endswith("=")
        return "loosened" if allows_more else "tightened"
    if _test(old) != _test(new) or was != now:
        return "changed"
    wordings = [
        [(text or "").split() for text in (each.label, each.because)] for each in (old, new)
    ]
    return "reworded" if wordings[0] != wordings[1] else None
