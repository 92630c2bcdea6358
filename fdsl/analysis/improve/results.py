"""What a team can do to lower its trees, and to meet its requirements."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from fdsl.analysis.evidence.more_tests import EvidencePlan
from fdsl.analysis.results import CutSet, RequirementResult
from fdsl.analysis.trials import Dial
from fdsl.base.diagnostics import Diagnostic, Span
from fdsl.base.units import Unit
from fdsl.model.terms import Figure
from fdsl.model.types import Model


@dataclass(frozen=True)
class Edit:
    """One place to write the answer. `value` is the coefficient now, and `current` its answer.

    `assumed`: no answer is written yet. `through`: the `let`s that give it now; the edit puts the
    answer in their place in this event alone.
    """

    event: str
    span: Span
    value: float
    current: str | None
    assumed: bool
    through: tuple[str, ...]


@dataclass(frozen=True)
class Action:
    """The better answer to one of the handbook's questions about one event.

    It has several `edits` where the members of a common-cause group must stay equal. `affects`
    names every event that it changes, copies too.
    """

    event: str
    label: str | None
    coefficient: str
    answer: str
    question: str
    edits: tuple[Edit, ...]
    affects: tuple[str, ...]


@dataclass(frozen=True)
class Effect:
    """A tree's exact probability with one action taken. `change` keeps its own digits.

    `value` is the tree's `figure` with the action taken, where it has one.
    """

    action: Action
    exact: float
    change: float
    value: float | None = None


@dataclass(frozen=True)
class TreeActions:
    """`actions` lower the tree, best first. `harmful` ones raise it, as only negation can.

    `with_all` is its exact probability with every one of `actions` taken. Where the tree is judged
    by another `figure`, the actions go by that, which is `value` now and `value_with_all` then.
    """

    name: str
    label: str | None
    exact: float
    actions: tuple[Effect, ...]
    harmful: tuple[Effect, ...]
    with_all: float
    figure: str | None = None
    value: float | None = None
    value_with_all: float | None = None


@dataclass(frozen=True)
class Verdict:
    """A requirement in one case, now and with a plan's actions; None is the model as written."""

    case: str | None
    before: RequirementResult
    after: RequirementResult


@dataclass(frozen=True)
class Obstacle:
    """The cut sets that keep a gate from its target, with every action taken.

    Where a `figure` over time is required, it chooses them, and they are `weighed` in its mean.
    """

    case: str | None
    gate: str
    cut_sets: tuple[CutSet, ...]
    figure: Figure | None = None
    weighed: tuple[CutSet, ...] = ()


@dataclass(frozen=True)
class Plan:
    """Actions that meet one failed requirement, as written and in every case.

    If `met`, `proven` says that no fewer would do. If not, `actions` are all that bear on it, and
    `proven` says that no set of them would do. `verdicts` covers the cases that fail before or
    after; `breaks` holds the other requirements that the actions would make fail.
    """

    label: str | None
    text: str
    span: Span
    met: bool
    proven: bool
    actions: tuple[Action, ...]
    verdicts: tuple[Verdict, ...]
    obstacles: tuple[Obstacle, ...]
    breaks: tuple[Verdict, ...]


LeverKind = Literal["let", "rate", "scale", "probability"]


@dataclass(frozen=True)
class Lever:
    """A `let`, or the rate, scale or probability of the events that it `affects`, in `unit`.

    `result` is the requirement with the input at `trial`, which is twice as good as `now`. At
    `passes_at` it holds in every case, and the requirements in `breaks` no longer do. The
    model gives the `warnings` there.
    """

    name: str
    kind: LeverKind
    affects: tuple[str, ...]
    now: float
    unit: Unit | None
    trial: float
    result: RequirementResult
    passes_at: float | None = None
    breaks: tuple[str, ...] = ()
    warnings: tuple[Diagnostic, ...] = ()


@dataclass(frozen=True)
class Levers:
    """What a requirement depends on most in its worst `case`, the strongest first.

    For a figure of which nothing is `required`, only the text and values of the results count.
    """

    result: RequirementResult
    required: bool
    case: str | None
    levers: tuple[Lever, ...]


@dataclass(frozen=True)
class PassingRange:
    """Each amount that was tried from `low` to `high` passes; the next one out may fail."""

    low: float
    high: float
    fails_below: bool
    fails_above: bool

    @property
    def edges(self) -> list[float]:
        return [self.low] * self.fails_below + [self.high] * self.fails_above


@dataclass(frozen=True)
class PassingValues:
    """Amounts are in the unit of the `dial`.

    `amount` is the edge of a range that is nearest to the present value, and None if all or none
    pass. Then `closest` fails by least. `verdicts` are those at the one or the other.
    `warnings` are those that the model gives at `amount`.
    """

    dial: Dial
    amount: float | None
    ranges: tuple[PassingRange, ...]
    searched: tuple[float, float]
    monotone: bool
    closest: float | None
    verdicts: tuple[Verdict, ...]
    warnings: tuple[Diagnostic, ...] = ()

    @property
    def value(self) -> float | None:
        """`amount` in hours."""
        return None if self.amount is None else self.dial.in_hours(self.amount)


@dataclass(frozen=True, repr=False)
class Improvements:
    """`withheld` actions would leave the members of a common-cause group unequal.

    `unexamined` counts the requirements and trees that are too many to have `levers`.
    """

    model: Model
    trees: Mapping[str, TreeActions]
    plans: tuple[Plan, ...]
    withheld: tuple[Action, ...]
    diagnostics: tuple[Diagnostic, ...]
    passes: bool
    case: str | None = None
    test_plans: tuple[EvidencePlan, ...] = ()
    levers: tuple[Levers, ...] = ()
    unexamined: int = 0
    vary: PassingValues | None = None

    def __repr__(self) -> str:
        actions = {each.action for tree in self.trees.values() for each in tree.actions}
        return (
            f"<Improvements of {self.model.name}: {len(actions)} actions, {len(self.plans)} plans>"
        )
