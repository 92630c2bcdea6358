"""What an analysis found. A field is None where it was not asked for, or cannot be known."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field, replace
from typing import TYPE_CHECKING, Literal

from fdsl.base.diagnostics import Diagnostic, Span
from fdsl.base.plain_data import frozen
from fdsl.base.units import Unit
from fdsl.model.calculator import outcomes_of
from fdsl.model.terms import Figure
from fdsl.model.types import Acceptance, Accepted, Event, Model

if TYPE_CHECKING:
    from fdsl.analysis.evidence.results import ConfidenceBound
    from fdsl.analysis.sequence_results import EventTreeResult
    from fdsl.assess.outcome import Outcome


@frozen
class Bounds:
    lower: float
    upper: float


@frozen
class Probability:
    """With a cut-off there are `bounds`, proven to hold the exact value."""

    exact: float | None
    first_term: float | None = None
    mcub: float | None = None
    bounds: Bounds | None = None


@frozen
class OrderConstraint:
    """What a cut set needs beyond its events' failing. By `kind`, the `names` are:

    - `pand`, `in_order`: those that fail in this order;
    - `por`: one that fails no later than any of the others;
    - `triggers`: one that fails, and those that it brings down;
    - `claims`: a spare gate, the spare that it takes, and the gate that is left without.
    """

    kind: str
    names: tuple[str, ...]


@frozen
class CutSet:
    """`share` is of the first term. `order` counts failures, not normal events or conditions.

    `probability` is None where one of the events has no number.
    """

    events: tuple[str, ...]
    probability: float | None
    share: float | None
    order: int
    constraints: tuple[OrderConstraint, ...] = ()


@frozen
class CutSets:
    """`listed` are the most probable; fewer than `count` means that the list was cut short.

    `single_points` are the sets of order 0 or 1, most probable first, whatever `listed` holds.
    `complete` is False under a cut-off, where `count` and `by_order` are not known.
    Where some set's probability is unknown, both lists go by order, the lowest first.
    """

    count: int | None
    by_order: Mapping[int, int] | None
    listed: tuple[CutSet, ...]
    single_points: tuple[CutSet, ...]
    complete: bool = True


@frozen
class Importance:
    birnbaum: float | None
    criticality: float | None
    diagnosis: float | None
    fussell_vesely: float | None
    raw: float | None
    rrw: float | None
    structural: float | None


@frozen
class JointImportance:
    """The importance of several events taken together: all impossible, or all certain."""

    events: tuple[str, ...]
    fussell_vesely: float | None
    criticality: float | None
    raw: float | None
    rrw: float | None


@frozen
class Dependence:
    """An AND or a vote, and the events under more than one of its inputs.

    With none, its inputs are independent. `shared` names at most the first 50 of `shared_count`.
    """

    gate: str
    kind: str
    inputs: tuple[str, ...]
    shared: tuple[str, ...]
    shared_count: int


@frozen
class Range:
    low: float
    high: float


@frozen
class Uncertainty:
    """`histogram` has (left edge, right edge, count) bins, even in the log when `logarithmic`."""

    mean: float
    p05: float
    p50: float
    p95: float
    samples: int
    seed: int
    histogram: tuple[tuple[float, float, int], ...] = field(repr=False)
    logarithmic: bool = field(repr=False)


@frozen
class Curve:
    """The exact probability as a `let` runs from 0 to its value. `points` are (time, value)."""

    average: float
    peak: float
    peak_at: float
    points: tuple[tuple[float, float], ...] = field(repr=False)


@frozen
class FigureImportance(Importance):
    """`barlow_proschan` is the share of a frequency in which the event is the last to change."""

    barlow_proschan: float | None = None


@frozen
class FigureResult:
    """A figure over time has more than its value, all in the figure's own mean.

    A cut set's `probability` is then its part of `first_term`, and so a rate in a frequency.
    `probabilities` are those of the events, and `rates` those of the initiators. `uncertainty` is
    there if a statistic of it is used, and its band `sil`, 0 for none, if a level is required.
    A rate is per hour, whatever the `unit` that the model writes. Only the leading figure has
    `shares` and `gate_shares`, which shade the diagram, and the mean probabilities `drawn` in it.
    """

    value: float | None
    importance: Mapping[str, Importance] | None = field(default=None, repr=False)
    cut_sets: CutSets | None = field(default=None, repr=False)
    first_term: float | None = None
    groups: Mapping[str, JointImportance] = field(default_factory=dict, repr=False)
    categories: Mapping[str, JointImportance] = field(default_factory=dict, repr=False)
    probabilities: Mapping[str, float] | None = field(default=None, repr=False)
    rates: Mapping[str, float] = field(default_factory=dict, repr=False)
    uncertainty: Uncertainty | None = None
    sil: int | None = None
    unit: Unit | None = None
    shares: Mapping[str, float] = field(default_factory=dict, repr=False)
    gate_shares: Mapping[str, float] = field(default_factory=dict, repr=False)
    drawn: Mapping[str, float] = field(default_factory=dict, repr=False)


@frozen
class DynamicPart:
    """`states` is the size of its Markov chain, or None where it was solved by integrals."""

    name: str
    events: tuple[str, ...]
    states: int | None


@frozen
class DynamicResult:
    """`elasticities` are ∂ln P/∂ln λ. `undefined` says, by its field, why a figure is None."""

    parts: tuple[DynamicPart, ...]
    elasticities: Mapping[str, float]
    undefined: Mapping[str, str]


@frozen
class TreeResult:
    """One top event.

    - `events`: the basic events under it. `coherent`: False when it has negation.
    - `curves`: by the name of the `let` that runs.
    - `groups`, `categories`: the importance of each common-cause group and handbook category.
    - `shares`: for diagrams, the fraction of the top's probability that goes when an event, a
      common-cause member or a gate of another tree is made impossible. `gate_shares` has the same
      for the tree's own gates. Of many, it may lack some, and has 0 for those below 1%.
    - `figures`: each figure that a requirement or claim uses and that has no field of its own,
      by its text.
    - `dynamic`: there where order matters. If an order is left open, `probability` has `bounds`.
    - `mttf`: the mean time to failure, as the `let` `mttf_over` runs; or else its `mttf_bounds`.
    - `leading`: the figure over time that the tree is judged by, which is among `figures`. It is
      None where `exact` leads.
    - `unnumbered`: the events under it that have no number. With any, only what follows from its
      logic is known.
    """

    name: str
    label: str | None
    probability: Probability
    coherent: bool
    events: tuple[str, ...] = field(repr=False)
    cut_sets: CutSets | None = field(default=None, repr=False)
    importance: Mapping[str, Importance] | None = field(default=None, repr=False)
    range: Range | None = None
    uncertainty: Uncertainty | None = None
    curves: Mapping[str, Curve] = field(default_factory=dict, repr=False)
    groups: Mapping[str, JointImportance] = field(default_factory=dict, repr=False)
    categories: Mapping[str, JointImportance] = field(default_factory=dict, repr=False)
    dependences: tuple[Dependence, ...] = field(default=(), repr=False)
    shares: Mapping[str, float] = field(default_factory=dict, repr=False)
    figures: Mapping[str, FigureResult] = field(default_factory=dict, repr=False)
    unnumbered: tuple[str, ...] = field(default=(), repr=False)
    gate_shares: Mapping[str, float] = field(default_factory=dict, repr=False)
    leading: Figure | None = field(default=None, repr=False)
    dynamic: DynamicResult | None = field(default=None, repr=False)
    mttf: float | None = field(default=None, repr=False)
    mttf_bounds: Bounds | None = field(default=None, repr=False)
    mttf_over: str | None = field(default=None, repr=False)

    @property
    def lead(self) -> FigureResult:
        """The leading figure, which may be the exact probability."""
        if self.leading is not None:
            return self.figures[self.leading.text]
        exact, first_term = self.probability.exact, self.probability.first_term
        parts = self.importance, self.cut_sets, first_term, self.groups, self.categories
        whole = FigureResult(exact, *parts, uncertainty=self.uncertainty)
        return replace(whole, shares=self.shares, gate_shares=self.gate_shares)


@frozen
class RequirementResult:
    """`value` and `limit` are its two sides; `value` is None when it cannot be known.

    `margin` is how many times over the limit is met: above 1 passes. `subjects` are the trees
    and gates that it reads, and `figures` the same with their fields, as `T.exact`. Times and
    rates are in hours, whatever the `unit` that the requirement is written in.
    """

    label: str | None
    text: str
    value: float | None
    comparison: str
    limit: float | None
    holds: bool
    margin: float | None
    subjects: tuple[str, ...]
    figures: tuple[str, ...]
    because: str | None
    span: Span
    bounds: Bounds | None = None
    unit: Unit | None = None


@frozen
class ClaimResult:
    """`written` is the stated figure as typed; it has `digits` significant digits.

    `stated` and `computed` are in hours, whatever the `unit` that was typed.
    """

    label: str | None
    subject: str
    stated: float
    written: str
    digits: int
    computed: float | None
    holds: bool | None
    because: str | None
    span: Span
    unit: Unit | None = None


@frozen
class ShownResult:
    """The figure of a `show`, in hours whatever its `unit`. A cut-off may leave only `bounds`."""

    label: str | None
    text: str
    because: str | None
    span: Span
    unit: Unit | None
    value: float | None = None
    bounds: Bounds | None = None


@frozen
class CaseResult:
    """`model` is the model with the case's overrides in force."""

    name: str
    label: str | None
    overrides: Mapping[str, float | bool]
    trees: Mapping[str, TreeResult]
    requirements: tuple[RequirementResult, ...]
    model: Model = field(repr=False)
    confidence_bounds: tuple[ConfidenceBound, ...] = ()
    shown: tuple[ShownResult, ...] = ()
    event_trees: Mapping[str, EventTreeResult] = field(default_factory=dict)


@frozen
class Registers:
    """What a board asks to see listed, by event name. `unexplained` values have no `because`."""

    undeveloped: tuple[str, ...]
    unexplained: tuple[str, ...]
    assumed: tuple[str, ...]
    outside_handbook: tuple[str, ...]
    in_no_tree: tuple[str, ...] = ()


@frozen
class Unfinished:
    """Work that a limit cut short. `subjects` are the trees and gates that it reads.

    `name` is a tree's name, a requirement's text, a claim's subject or a note's figure. The kind
    `gates` stands for the probabilities that the diagrams show, and has no name.
    """

    kind: Literal["tree", "requirement", "claim", "show", "note", "gates"]
    name: str | None
    case: str | None = None
    subjects: tuple[str, ...] = ()


@frozen
class Results:
    """Everything found for one model. `model` has the overrides in force.

    `case` is the case that was analysed alone, if one was. `gates` is there for diagrams only.
    `quoted` has each figure of a note, by its place.
    """

    model: Model
    trees: Mapping[str, TreeResult]
    requirements: tuple[RequirementResult, ...]
    claims: tuple[ClaimResult, ...]
    cases: Mapping[str, CaseResult]
    registers: Registers
    diagnostics: tuple[Diagnostic, ...]
    gates: Mapping[str, float | None] | None = None
    case: str | None = None
    cutoff: float | None = None
    accepted: tuple[Accepted, ...] = ()
    unfinished: tuple[Unfinished, ...] = ()
    shown: tuple[ShownResult, ...] = ()
    quoted: Mapping[Span, ShownResult] = field(default_factory=dict)
    confidence_bounds: tuple[ConfidenceBound, ...] = ()
    event_trees: Mapping[str, EventTreeResult] = field(default_factory=dict)

    def with_sequences(self) -> Results:
        """With each sequence that was analysed among the `trees`, after those that are there."""
        sequences = (each for tree in self.event_trees.values() for each in tree.sequences.values())
        analysed = {each.gate: each.analysis for each in sequences if each.analysis}
        return replace(self, trees={**self.trees, **analysed}) if analysed else self

    @property
    def acceptances(self) -> dict[Acceptance, list[Diagnostic]]:
        """Each `accept`, with the warnings that it took out of `diagnostics` in this run."""
        taken: dict[Acceptance, list[Diagnostic]] = {each: [] for each in self.model.acceptances}
        for warning, acceptance in self.accepted:
            taken[acceptance].append(warning)
        return taken

    @property
    def order_factors(self) -> list[str]:
        """The conditions that hold the stated order factors, each of which is an assumption."""
        model = self.model
        chances = {each.chance for each in model.dependencies.values()}
        return [
            n for n, symbol in model.definitions.items() if symbol.stated_by and n not in chances
        ]

    @property
    def overrides(self) -> Mapping[str, float | bool]:
        return self.model.overrides

    @property
    def events(self) -> Mapping[str, Event]:
        return self.model.events

    @property
    def assessments(self) -> Mapping[str, Outcome]:
        return outcomes_of(self.model)

    @property
    def complete(self) -> bool:
        return not self.unfinished

    @property
    def passes(self) -> bool:
        """Whether all is finished, and every requirement holds, as written and in every case."""
        in_cases = (each for case in self.cases.values() for each in case.requirements)
        return self.complete and all(each.holds for each in (*self.requirements, *in_cases))

    def __repr__(self) -> str:
        verdict = "passes" if self.passes else "fails" if self.complete else "incomplete"
        return f"<Results of {self.model.name}: {len(self.trees)} trees, {verdict}>"
