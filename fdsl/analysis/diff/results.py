"""What a comparison found. `old` is None for what was added, and `new` for what was removed."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import fsum, isfinite
from typing import Literal

from fdsl.analysis.results import CutSet, RequirementResult, ShownResult
from fdsl.analysis.sequence_results import SequenceResult
from fdsl.base.diagnostics import Diagnostic, Span
from fdsl.base.units import Unit
from fdsl.model.types import Model

Status = Literal["added", "removed", "changed"]
CauseKind = Literal["event", "logic", "house", "common_cause", "tree", "dynamic"]
Edit = Literal["added", "removed", "loosened", "tightened", "changed", "reworded"]
Value = float | bool | str | None
Measure = Literal["percent", "multiplied", "divided"]

_LARGE_RATIO = 10


def relative_change(change: float, old: float, new: float) -> tuple[Measure, float] | None:
    """A percentage; or a factor, where a percentage would hide how large the change is."""
    if not old or not change or not isfinite(change / old):
        return None
    if new > _LARGE_RATIO * old:
        return "multiplied", new / old
    if new and old > _LARGE_RATIO * new:
        return "divided", old / new
    return "percent", 100 * change / old


@dataclass(frozen=True)
class Shift:
    """A probability before and after."""

    old: float | None
    new: float | None


@dataclass(frozen=True)
class Cause:
    """One change's share of a tree's change.

    The `subject` of changed logic is its gate, and `added` and `removed` are that gate's inputs.
    """

    subject: str
    kind: CauseKind
    effect: float
    added: tuple[str, ...] = ()
    removed: tuple[str, ...] = ()


@dataclass(frozen=True)
class CutSetChanges:
    """How many minimal cut sets were `added` and `removed`, and the most probable of each.

    The single points, sets of order 0 or 1, are listed in full.
    """

    added: int = 0
    removed: int = 0
    gained: tuple[CutSet, ...] = ()
    lost: tuple[CutSet, ...] = ()
    new_single_points: tuple[CutSet, ...] = ()
    closed_single_points: tuple[CutSet, ...] = ()


@dataclass(frozen=True)
class FigureChange:
    """The figure over time that leads a tree, by its `text`. A side that lacks it is None.

    `events` has the mean probability, or an initiator's rate, of each event among the causes.
    `cut_sets` are in the figure's own mean, unless the tree is dynamic. There the figure may also
    be a mean life. `unit` is that of the figure, as the model writes it.
    """

    text: str
    old: float | None
    new: float | None
    change: float | None
    causes: tuple[Cause, ...] = ()
    events: Mapping[str, Shift] = field(default_factory=dict)
    cut_sets: CutSetChanges = CutSetChanges()
    is_a_frequency: bool = False
    unit: Unit | None = None


@dataclass(frozen=True)
class TreeChange:
    """The causes add up to `change`: new − old, with the digits that a subtraction would lose.

    Where an event without a number leaves `old` or `new` unknown, so are the change and its causes.
    These are all of the exact probability; where a figure over time leads, it is the `figure`.
    """

    name: str
    label: str | None
    old: float | None
    new: float | None
    change: float | None
    causes: tuple[Cause, ...]
    cut_sets: CutSetChanges
    status: Status = "changed"
    figure: FigureChange | None = None

    def effect_beyond(self, count: int) -> float:
        """The joint effect of all but the first `count` causes of its leading figure."""
        return fsum(each.effect for each in (self.figure or self).causes[count:])


@dataclass(frozen=True)
class CaseChange:
    """A tree in a case that both models have, and the single points that only the case gains."""

    old: float | None
    new: float | None
    new_single_points: tuple[CutSet, ...]
    figure: FigureChange | None = None

    @property
    def change(self) -> float | None:
        return None if self.old is None or self.new is None else self.new - self.old


@dataclass(frozen=True)
class FieldChange:
    field: str
    old: Value
    new: Value


@dataclass(frozen=True)
class DefinitionChange:
    """`kind` is its keyword. `through` names the changed definitions that its value uses."""

    name: str
    kind: str
    status: Status
    fields: tuple[FieldChange, ...]
    span: Span
    through: tuple[str, ...] = ()


@dataclass(frozen=True)
class RequirementChange:
    """One requirement in one case; `case` None is the model as written.

    `edit` says what became of the requirement itself: None if it asks just what it did.
    """

    case: str | None
    old: RequirementResult | None
    new: RequirementResult | None
    edit: Edit | None

    @property
    def latest(self) -> RequirementResult:
        found = self.new or self.old
        assert found is not None
        return found

    @property
    def flipped(self) -> bool:
        return bool(self.old and self.new and self.old.holds != self.new.holds)

    @property
    def newly_fails(self) -> bool:
        return bool(self.new and not self.new.holds and (self.old is None or self.old.holds))


@dataclass(frozen=True)
class ShownChange:
    """The figure of one `show` in one case; `case` None is the model as written."""

    case: str | None
    old: ShownResult | None
    new: ShownResult | None

    @property
    def latest(self) -> ShownResult:
        found = self.new or self.old
        assert found is not None
        return found


@dataclass(frozen=True)
class SequenceChange:
    """A side is None where the model has no such sequence. `unit` is that of the written rate."""

    gate: str
    case: str | None
    old: SequenceResult | None
    new: SequenceResult | None
    unit: Unit | None = None


@dataclass(frozen=True, repr=False)
class Comparison:
    """Only what changed between two models, which `names` name.

    - `events`: the basic events whose probability changed, as a report names them.
    - `definitions`: every change to what is written, or to a value. Copies are left out.
    - `warnings`: those that only the new model gives.
    - `passes`: whether every requirement holds in the new model and its cases.
    - `case`: the case that was compared alone, if one was.
    """

    old: Model
    new: Model
    names: tuple[str, str]
    trees: Mapping[str, TreeChange]
    events: Mapping[str, Shift]
    definitions: tuple[DefinitionChange, ...]
    requirements: tuple[RequirementChange, ...]
    cases: Mapping[str, Mapping[str, CaseChange]]
    warnings: tuple[Diagnostic, ...]
    passes: bool
    case: str | None = None
    sequences: tuple[SequenceChange, ...] = ()
    shown: tuple[ShownChange, ...] = ()

    @property
    def changed(self) -> bool:
        results = (self.trees, self.sequences, self.requirements, self.shown, self.cases)
        return any((*results, self.events, self.definitions))

    def __repr__(self) -> str:
        counts = f"{len(self.trees)} trees and {len(self.definitions)} definitions changed"
        return f"<Comparison of {self.names[0]} and {self.names[1]}: {counts}>"
