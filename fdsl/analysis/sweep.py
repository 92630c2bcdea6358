"""Figures against the value of a `let`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from fdsl.analysis.options import DEFAULT_SAMPLES, Options, chosen_trees
from fdsl.analysis.results import RequirementResult, ShownResult
from fdsl.analysis.session import Session
from fdsl.analysis.time.leading import leading_figure
from fdsl.analysis.trials import Dial, Trial, at_value, to_digits
from fdsl.base import limits, monitor
from fdsl.base.diagnostics import Diagnostic, ModelError, Span, has_errors, mistake
from fdsl.base.numerals import COMPARED_DIGITS
from fdsl.compiler.requirements_and_cases import shown_from_text
from fdsl.model.acceptance import sifted
from fdsl.model.terms import Constant, Reference, figures_in
from fdsl.model.tree_scopes import templates
from fdsl.model.types import Model, Shown

DEFAULT_POINTS = 11
_GEOMETRIC_DIGITS = 4


class Spacing(NamedTuple):
    """The `values` to try; or else `points` of them from `start` to `stop`."""

    values: Sequence[float | str] | None = None
    start: float | str | None = None
    stop: float | str | None = None
    points: int = DEFAULT_POINTS
    log: bool = False


@dataclass(frozen=True)
class Point:
    """One value in one case. `value` is in hours, and `amount` in the unit of the sweep."""

    value: float
    amount: float
    case: str | None
    figures: tuple[ShownResult, ...]
    requirements: tuple[RequirementResult, ...]

    @property
    def passes(self) -> bool | None:
        """None where the model has no requirement."""
        return all(each.holds for each in self.requirements) if self.requirements else None


@dataclass(frozen=True, repr=False)
class Sweep:
    """`points` go by case, the model as written first, and then in the order of the values."""

    model: Model
    dial: Dial
    points: tuple[Point, ...]
    logarithmic: bool
    diagnostics: tuple[Diagnostic, ...]
    case: str | None = None

    def __repr__(self) -> str:
        return f"<Sweep of {self.model.name} over {self.dial.name}: {len(self.points)} points>"


def sweep(
    model: Model,
    name: str,
    spacing: Spacing,
    *,
    figures: Sequence[str] = (),
    trees: Sequence[str] | None = None,
    samples: int = DEFAULT_SAMPLES,
    session: Session | None = None,
) -> Sweep:
    """`model` is sound. Each of the `figures` is written as in `show`."""
    Options(samples=samples).check()
    session = session or Session()
    dial, amounts = _amounts(Dial.of(model, name), spacing)
    shown = [shown_from_text(model, each) for each in figures]
    if trees or not shown:
        shown += _usual_figures(Trial(model, {}, session, samples), trees)
    if not shown:
        raise mistake("what_if.usage.no_figure")
    asked = replace(model, shown=tuple({each.text: each for each in shown}.values()))
    by_case: dict[str | None, list[Point]] = {}
    found: dict[object, Diagnostic] = {}
    with monitor.task("what_if.task.sweeping", len(amounts), name=dial.name) as progress:
        for amount in amounts:
            trial = Trial(asked, dial.set_to(amount, model), session, samples)
            for point in _points(trial, dial, amount):
                by_case.setdefault(point.case, []).append(point)
            for each in _placed(trial.diagnostics()):
                found.setdefault((each.code, each.span, each.subject), each)
            progress.advance()
    points = tuple(point for each in by_case.values() for point in each)
    return Sweep(model, dial, points, spacing.log, sifted(model, found.values())[0])


def _amounts(dial: Dial, spacing: Spacing) -> tuple[Dial, list[float]]:
    values, start, stop, points, log = spacing
    ends = [each for each in (start, stop) if each is not None]
    if len(ends) != (2 if values is None else 0):
        raise mistake("what_if.usage.range")
    fewest, count = (2, points) if values is None else (1, len(values))
    if not fewest <= count <= limits.SWEEP_POINTS:
        raise mistake("what_if.limit.points", fewest=fewest, most=limits.SWEEP_POINTS)
    dial, amounts = dial.reading(ends if values is None else list(values))
    if log and min(amounts) <= 0:
        raise mistake("what_if.usage.logarithm")
    if values is None:
        (low, high), shares = amounts, [step / (points - 1) for step in range(1, points - 1)]
        inner = [low * (high / low) ** x if log else low + (high - low) * x for x in shares]
        short = [to_digits(each, _GEOMETRIC_DIGITS) for each in inner]
        if not (log and len({low, *short, high}) == points):
            short = [to_digits(each, COMPARED_DIGITS) for each in inner]
        amounts = [low, *short, high]
    return dial, amounts


def _usual_figures(written: Trial, trees: Sequence[str] | None) -> Iterator[Shown]:
    """What is required and what is shown; failing those, the figure that leads each tree."""
    figures = written.judge(None).figures
    model = figures.model
    names = chosen_trees(trees or (), model.trees)
    stated = [*model.shown]
    for each in model.requirements:
        left, _, right = each.text.partition(f" {each.comparison} ")
        is_turned = isinstance(each.left, Constant | Reference) and figures_in(each.right)
        text, term = (right, each.right) if is_turned else (left, each.left)
        stated.insert(len(stated) - len(model.shown), Shown(None, None, each.span, text, term))
    if names:
        stated = [x for x in stated if any(f.gate in names for f in figures_in(x.term))]
    elif not stated:
        only_copied = templates(model, model.trees)
        names = [name for name in model.trees if name not in only_copied]
    yield from stated
    covered = {figure.gate for each in stated for figure in figures_in(each.term)}
    for name in (each for each in names if each not in covered):
        figure = leading_figure(figures, name)
        yield Shown(None, None, figure.span, f"{name}.{figure.text}", figure)


def _points(trial: Trial, dial: Dial, amount: float) -> Iterator[Point]:
    for case in trial.cases:
        try:
            judge = trial.judge(case)
            model = judge.figures.model
            shown = tuple(map(judge.values.shown, model.shown))
            tested = tuple(trial.requirement(at, case) for at in range(len(model.requirements)))
            if has_errors(judge.figures.diagnostics):
                raise ModelError(judge.figures.diagnostics)
        except ModelError as fault:
            raise ModelError(
                at_value(each, dial.name, dial.written(amount))
                for each in _placed(fault.diagnostics)
                if each.severity == "error"
            ) from fault
        yield Point(dial.in_hours(amount), amount, case, shown, tested)


def _placed(diagnostics: Iterable[Diagnostic]) -> Iterator[Diagnostic]:
    """A figure that was given as text stands in no file."""
    return (x._replace(span=None) if x.span == Span("") else x for x in diagnostics)
