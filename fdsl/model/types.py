"""The checked model. Every name in it is the full one that results use, such as `T11.x1`."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from fdsl.base.diagnostics import Diagnostic, Span
from fdsl.base.plain_data import NamedTuple
from fdsl.base.sources import Sources
from fdsl.base.units import Unit, in_hourly_unit
from fdsl.base.wording import Language, setting_in
from fdsl.model.terms import Constant, Term
from fdsl.syntax import nodes

if TYPE_CHECKING:
    from fdsl.assess.life_record import LifeRecord
    from fdsl.assess.outcome import Outcome
    from fdsl.assess.record import Record
    from fdsl.base.images import Image
    from fdsl.base.receipts import Receipt
    from fdsl.handbook import Coefficient, Mode
    from fdsl.model.named_nets import NamedNet

EventKind = Literal["event", "undeveloped", "normal", "condition", "common_cause"]


class Operation(NamedTuple):
    """`kind` is a key of `GATES`. `counts` are those of a vote; they may be `let`s."""

    kind: str
    operands: tuple[Formula, ...]
    span: Span
    counts: tuple[int, ...] = ()
    count_terms: tuple[Term, ...] = ()


Formula = str | bool | Operation
"""The name of a gate, an event, a house or a common-cause member; a constant; or an operation."""


def inputs(formula: Formula) -> Iterator[str]:
    """The names in a formula, left to right, with repeats."""
    pending = [formula]
    while pending:
        part = pending.pop()
        if isinstance(part, str):
            yield part
        elif isinstance(part, Operation):
            pending += reversed(part.operands)


def operations(formula: Formula) -> Iterator[Operation]:
    """The operations in a formula, the outermost first."""
    pending = [formula]
    while pending:
        if isinstance(part := pending.pop(), Operation):
            yield part
            pending += part.operands


def rewritten(formula: Formula, replace: Callable[[Formula], Formula]) -> Formula:
    """The formula with `replace` applied to each of its parts, from the leaves up."""
    if isinstance(formula, Operation):
        operands = tuple([rewritten(each, replace) for each in formula.operands])
        formula = formula._replace(operands=operands)
    return replace(formula)


class Gate(NamedTuple):
    """A gate or a tree's top. `scope` is the tree or copy whose braces hold it."""

    name: str
    label: str | None
    because: str | None
    span: Span
    scope: str | None
    formula: Formula
    copy_of: str | None = None


class EventTree(NamedTuple):
    """`sequences` maps each one's own name to its gate, which includes the `initiator`."""

    name: str
    label: str | None
    because: str | None
    span: Span
    initiator: str | None
    sequences: Mapping[str, str]


class Factor(NamedTuple):
    """One handbook coefficient of an event. `answer` is None for a value outside the handbook.

    `assumed`: left out, so taken as the worse answer. `applies`: False for b4 on a non-spring.
    """

    coefficient: Coefficient
    term: Term
    assumed: bool
    applies: bool
    span: Span
    value: float = math.nan
    answer: str | None = None


class Derivation(NamedTuple):
    """How a handbook event gets its probability: P1 times its factors."""

    mode: Mode
    p1_term: Term
    p1_assumed: bool
    p1_span: Span
    factors: tuple[Factor, ...]
    p1: float = math.nan


class Event(NamedTuple):
    """A basic event. `complement` is 1 − `probability`, with its own digits.

    Both are None for an event without a number.
    `written` is its value as typed; such an event has none, nor has a `normal` or `common_cause`.
    """

    name: str
    label: str | None
    because: str | None
    span: Span
    scope: str | None
    kind: EventKind
    term: Term
    written: nodes.Expression | None = None
    derivation: Derivation | None = None
    group: str | None = None
    probability: float | None = math.nan
    complement: float | None = math.nan

    def without_number(self) -> Event:
        return self._replace(term=Constant(math.nan), probability=None, complement=None)

    @property
    def pair(self) -> tuple[float, float]:
        """`probability` and `complement`. Ask only where the event is known to have a number."""
        assert self.probability is not None and self.complement is not None, self.name
        return self.probability, self.complement

    @property
    def is_failure(self) -> bool:
        """Whether it counts in a cut set's order."""
        return self.kind not in ("normal", "condition")


class House(NamedTuple):
    name: str
    label: str | None
    because: str | None
    span: Span
    scope: str | None
    state: bool


class Group(NamedTuple):
    """A common-cause group. `events` maps each event that it makes to the members that it fails.

    `model` is beta_factor, mgl, alpha_factor or phi_factor; for the first, `factors` is (beta,).
    The factors share out the members' probability, or `by_rate` their rate.
    """

    name: str
    label: str | None
    because: str | None
    span: Span
    scope: str | None
    model: str
    members: tuple[str, ...]
    factor_terms: tuple[Term, ...]
    events: Mapping[str, tuple[str, ...]]
    factors: tuple[float, ...] = ()
    by_rate: bool = False


class Dependency(NamedTuple):
    """`kind` is a key of `DEPENDENCIES`. A trigger is the first of the `members`.

    `chance` is the condition that holds the probability with which a trigger acts.
    """

    name: str
    label: str | None
    because: str | None
    span: Span
    scope: str | None
    kind: str
    members: tuple[str, ...]
    chance: str | None = None


class Copy(NamedTuple):
    """`names` maps each name inside `tree`, and the tree itself, to its name under `gate`."""

    gate: str
    tree: str
    names: Mapping[str, str]


class Let(NamedTuple):
    """`value` is in hours. `unit` is that of a time or a rate, as it was written.

    `replaced_unit` is the one that it had before it was overridden.
    """

    name: str
    label: str | None
    because: str | None
    span: Span
    term: Term
    written: nodes.Expression
    value: float = math.nan
    complement: float = math.nan
    unit: Unit | None = None
    replaced_unit: Unit | None = None


class Data(NamedTuple):
    """Test data. `numbers` holds the numeric expressions inside `call`."""

    name: str
    label: str | None
    because: str | None
    span: Span
    call: nodes.Call
    numbers: Mapping[nodes.Expression, Term]
    record: Record | LifeRecord | None = None


class Given(NamedTuple):
    """An argument of an assessment: terms, a bare word, or the name of data or of a result."""

    kind: Literal["number", "numbers", "choice", "object"]
    terms: tuple[Term, ...]
    word: str
    span: Span


class Assessment(NamedTuple):
    """`arguments` holds the values given, and `written` their source text."""

    name: str
    label: str | None
    because: str | None
    span: Span
    method: str
    given: Mapping[str, Given]
    written: Mapping[str, str]
    arguments: Mapping[str, Any] = {}
    outcome: Outcome = None  # type: ignore[assignment]  # Set in every model without errors.


class Requirement(NamedTuple):
    """`sil` is the level of a limit that was written as one, such as `sil(2)`."""

    label: str | None
    because: str | None
    span: Span
    text: str
    left: Term
    comparison: str
    right: Term
    unit: Unit | None = None
    sil: int | None = None


class Claim(NamedTuple):
    """`stated` is the figure as typed."""

    label: str | None
    because: str | None
    span: Span
    subject: str
    term: Term
    stated: nodes.Number
    unit: Unit | None = None

    @property
    def written(self) -> str:
        return self.unit.after(self.stated.spelling) if self.unit else self.stated.spelling

    @property
    def value(self) -> float:
        """What it states, in hours."""
        return self.unit.in_hours(self.stated.value) if self.unit else self.stated.value


class Shown(NamedTuple):
    """A `show`: a figure to report, with no limit."""

    label: str | None
    because: str | None
    span: Span
    text: str
    term: Term
    unit: Unit | None = None


class Case(NamedTuple):
    name: str
    label: str | None
    because: str | None
    span: Span
    overrides: Mapping[str, Term | bool]


class Quotation(NamedTuple):
    """A figure in a note, which takes the place of its Markdown from `start` to `end`."""

    shown: Shown
    start: int
    end: int


class NotePicture(NamedTuple):
    file: str
    image: Image


class Note(NamedTuple):
    """It stands beside its `tree`, or last, or else first. `pictures` are by their address."""

    title: str
    markdown: str
    span: Span
    tree: str | None = None
    is_last: bool = False
    quotations: tuple[Quotation, ...] = ()
    pictures: Mapping[str, NotePicture] = {}


class Acceptance(NamedTuple):
    """An `accept`. `on` is a full name, or if `quoted` a label or a place."""

    code: str
    on: str | None
    quoted: bool
    because: str
    span: Span
    on_span: Span | None


class Accepted(NamedTuple):
    warning: Diagnostic
    by: Acceptance


class Symbol(NamedTuple):
    """Where a name is defined. A name made by `copy` has the `origin` that it was copied from.

    What stands in the braces of an `event_tree` has no `scope`: it belongs to no fault tree.
    The condition that holds an order factor, or a trigger's probability, is `stated_by` its owner.
    """

    name: str
    kind: str
    statement: nodes.Definition | nodes.Broken
    scope: str | None
    origin: str | None = None
    stated_by: str | None = None
    event_tree: str | None = None

    @property
    def holder(self) -> str | None:
        """The tree, copy or event tree whose braces hold it."""
        return self.scope or self.event_tree

    @property
    def span(self) -> Span:
        return self.statement.name.span if self.statement.name else self.statement.span


@dataclass(frozen=True, repr=False, eq=False)
class Model:
    """A model with its names resolved and its numbers worked out, in source order.

    It is sound unless `diagnostics` holds an error; then it is as much as could be made out.

    - `gates` holds every gate, the tops of `trees` too.
    - `events` are the independent variables. The `members` of a common-cause group are not among
      them: in a formula, a member means the OR of the events that `causes` lists for it.
    - `member_states` has the members that an override makes sure or impossible. Such a member has
      one cause, and its own `probability` stays the total that its group shares out.
    - `copies` lists each `copy(T)`, after any that stand inside T.
    - `has_lifetimes`: it has a dynamic gate or a dependency, or is written in their terms. Only
      then has it a `net`, once it is evaluated without errors.
    - `overrides` are the values in force that differ in origin from the text: `--set`, or a case.
    - `variants` holds the model as each case makes it.
    - `text_diagnostics` are those of the `diagnostics` that hold whatever the values are.
    - `accepted` are the warnings that `acceptances` have taken out of `diagnostics`.
    - `event_unit` leads the units of the events, and outlasts an override that takes them away.
    - `references` pairs each place where a name is used with the full name that it means there.
    """

    name: str
    sources: Sources
    trees: Mapping[str, Gate] = field(default_factory=dict)
    gates: Mapping[str, Gate] = field(default_factory=dict)
    events: Mapping[str, Event] = field(default_factory=dict)
    members: Mapping[str, Event] = field(default_factory=dict)
    causes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    member_states: Mapping[str, bool] = field(default_factory=dict)
    houses: Mapping[str, House] = field(default_factory=dict)
    groups: Mapping[str, Group] = field(default_factory=dict)
    copies: tuple[Copy, ...] = ()
    lets: Mapping[str, Let] = field(default_factory=dict)
    data: Mapping[str, Data] = field(default_factory=dict)
    assessments: Mapping[str, Assessment] = field(default_factory=dict)
    requirements: tuple[Requirement, ...] = ()
    claims: tuple[Claim, ...] = ()
    shown: tuple[Shown, ...] = ()
    cases: Mapping[str, Case] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()
    overrides: Mapping[str, float | bool] = field(default_factory=dict)
    seed: int = 0
    variants: Mapping[str, Model] = field(default_factory=dict)
    diagnostics: tuple[Diagnostic, ...] = ()
    text_diagnostics: tuple[Diagnostic, ...] = ()
    definitions: Mapping[str, Symbol] = field(default_factory=dict)
    references: tuple[tuple[Span, str], ...] = ()
    acceptances: tuple[Acceptance, ...] = ()
    accepted: tuple[Accepted, ...] = ()
    event_trees: Mapping[str, EventTree] = field(default_factory=dict)
    dependencies: Mapping[str, Dependency] = field(default_factory=dict)
    has_lifetimes: bool = False
    net: NamedNet | None = None

    def is_dynamic(self, name: str) -> bool:
        """Whether the order of failures, or a dependency, bears on this gate or event."""
        return self.net is not None and name in self.net.dynamic

    event_unit: Unit | None = None

    @property
    def tops(self) -> dict[str, Gate]:
        """The gates that can be analysed in full: the trees, and then the sequences."""
        sequences = (gate for each in self.event_trees.values() for gate in each.sequences.values())
        return {**self.trees, **{name: self.gates[name] for name in sequences}}

    @property
    def tables(self) -> tuple[Receipt, ...]:
        """What was read from each table of events, and from each of test data."""
        records = (each.record for each in self.data.values() if each.record)
        return (*self.sources.receipts, *(each.receipt for each in records if each.receipt))

    @property
    def fixed_causes(self) -> set[str]:
        """The one cause of each member in `member_states`, which is no share of a total."""
        return {self.causes[member][0] for member in self.member_states}

    def event(self, name: str) -> Event:
        """An event, or a member of a common-cause group."""
        return self.members.get(name) or self.events[name]

    def probability_of(self, name: str) -> float | None:
        """That of an event or a member."""
        if name in self.member_states:
            return float(self.member_states[name])
        return self.event(name).probability

    def label_of(self, name: str) -> str | None:
        """That of a gate, an event, a member or a house."""
        kinds = (self.gates, self.events, self.members, self.houses)
        return next((kind[name].label for kind in kinds if name in kind), None)

    def settings(self, language: Language = "en") -> list[str]:
        """Each override, with its unit."""
        units = {name: let.unit for name, let in self.lets.items()}
        pairs = ((name, setting_in(language, x)) for name, x in self.overrides.items())
        return [f"{name} = {in_hourly_unit(x, units.get(name))}" for name, x in pairs]

    @property
    def quoted(self) -> list[Shown]:
        return [each.shown for note in self.notes for each in note.quotations]

    def tested_terms(self) -> list[Term]:
        """Both sides of each requirement, each `claim` and `show`, and what notes quote."""
        sides = [side for each in self.requirements for side in (each.left, each.right)]
        shown = (each.term for each in (*self.shown, *self.quoted))
        return [*sides, *(each.term for each in self.claims), *shown]

    def __repr__(self) -> str:
        return f"<Model {self.name}: {len(self.trees)} trees, {len(self.events)} events>"
