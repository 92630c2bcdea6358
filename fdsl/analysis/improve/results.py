"""What a team can do to lower its trees, and to meet its requirements."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from fdsl.analysis.evidence.more_tests import EvidencePlan
from fdsl.analysis.results import CutSet, RequirementResult
from fdsl.base.diagnostics import Diagnostic, Span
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
    """A tree's exact probability with one action taken. `change` keeps its own digits."""

    action: Action
    exact: float
    change: float


@dataclass(frozen=True)
class TreeActions:
    """`actions` lower the tree, best first. `harmful` ones raise it, as only negation can.

    `with_all` is its exact probability with every one of `actions` taken.
    """

    name: str
    label: str | None
    exact: float
    actions: tuple[Effect, ...]
    harmful: tuple[Effect, ...]
    with_all: float


@dataclass(frozen=True)
class Verdict:
    """A requirement in one case, now and with a plan's actions; None is the model as written."""

    case: str | None
    before: RequirementResult
    after: RequirementResult


@dataclass(frozen=True)
class Obstacle:
    """The cut sets that keep a gate from its target, with every action taken."""

    case: str | None
    gate: str
    cut_sets: tuple[CutSet, ...]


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


@dataclass(frozen=True, repr=False)
class Improvements:
    """`withheld` actions would leave the members of a common-cause group unequal."""

    model: Model
    trees: Mapping[str, TreeActions]
    plans: tuple[Plan, ...]
    withheld: tuple[Action, ...]
    diagnostics: tuple[Diagnostic, ...]
    passes: bool
    case: str | None = None
    test_plans: tuple[EvidencePlan, ...] = ()

    def __repr__(self) -> str:
        actions = {each.action for tree in self.trees.values() for each in tree.actions}
        return (
            f"<Improvements of {self.model.name}: {len(actions)} actions, {len(self.plans)} plans>"
        )
