"""Each initiating event as an `event_tree`, after the gates and events that its paths need."""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import replace
from functools import partial
from typing import Literal

from fdsl.base.diagnostics import Diagnostic, Span, mistake, warning
from fdsl.base.wording import say
from fdsl.formats.openpsa.mef_names import is_written_as, unused_name
from fdsl.formats.openpsa.mef_words import member_prefix
from fdsl.formats.openpsa.read import literals
from fdsl.formats.openpsa.read.connectives import Formulas, initiator_at
from fdsl.formats.openpsa.read.declarations import Description, described, member_descriptions
from fdsl.formats.openpsa.read.event_tree_layer import content, read_layer
from fdsl.formats.openpsa.read.house_settings import Variants
from fdsl.formats.openpsa.read.mef_expressions import Expressions, is_uncertain
from fdsl.formats.openpsa.read.parameter_values import Parameters
from fdsl.formats.openpsa.read.path_walking import Situation, Stretch, Walker, paths_by_end
from fdsl.formats.openpsa.read.path_weights import share_out, summed
from fdsl.formats.openpsa.read.schema import check, choice, name_of, unexpected
from fdsl.formats.openpsa.read.xml_elements import Element
from fdsl.syntax import nodes
from fdsl.syntax.format_line import format_expression
from fdsl.syntax.nodes import Boolean, Connective, Definition, Expression, Name, Text, Unary


class EventTrees:
    """`others` are the statements of everything but the event-tree layer.

    `rates` are the parameters whose unit is that of a rate.
    """

    def __init__(
        self,
        elements: Sequence[Element],
        others: Sequence[nodes.Statement],
        rates: Container[str],
        formulas: Formulas,
        expressions: Expressions,
        diagnostics: list[Diagnostic],
    ) -> None:
        self.layer = read_layer(elements)
        self.walker = Walker(self.layer)
        self.formulas, self.expressions, self.scopes = formulas, expressions, formulas.scopes
        self.rates, self.diagnostics = rates, diagnostics
        defined = [each for each in others if isinstance(each, Definition)]
        self.gates = {each.name.dotted: each for each in defined if each.kind in ("tree", "gate")}
        lets = {each.name.dotted: each.value for each in defined if each.kind == "let"}
        self.parameters = Parameters(lets)
        parts = [part for tree in self.layer.trees for part in tree.children]
        self.sequences = [part for part in parts if part.tag == "define-sequence"]
        # A sequence must not answer for a gate that the file leaves undefined.
        self.scopes.taken.update(map(name_of, self.sequences))

    def statements(self) -> list[Definition]:
        layer, names = self.layer, set[str]()
        statements, idle = [], []
        for each in layer.initiating_events:
            if each in layer.targets:
                name = unused_name(_own_name(name_of(each), described(each)[0]), names)
                statements += _EventTree(self, each, name).statements()
            else:
                idle.append(each)
        for each in (*idle, *(tree for tree in layer.trees if tree not in self.walker.entered)):
            key = f"event_trees.unused.{each.tag.removeprefix('define-')}"
            name = name_of(each)
            self.diagnostics.append(warning(key, each.span_of("name"), subject=name, name=name))
        return statements

    def truth_of(self, test: Expression) -> bool:
        """With the values that the parameters have in the file."""
        holds = bool(self.parameters.value(test))
        if names := [*self.parameters.under(test)]:
            fixed = warning("event_trees.not-converted.test", test.span, names=names)
            self.diagnostics += [fixed] * (fixed not in self.diagnostics)
        return holds


class _EventTree:
    """The statements of one initiating event. It is the `Collector` of its own walk."""

    def __init__(self, whole: EventTrees, initiating_event: Element, name: str) -> None:
        self.whole, self.element, self.name = whole, initiating_event, name
        self.span = initiating_event.span_of("name")
        self.variants = Variants(whole.gates, self._variant)
        self.made: list[Definition] = []
        self._named: dict[object, Name] = {}
        self._sequence_names = {f"{name}.{name_of(each)}" for each in whole.sequences}

    def statements(self) -> list[Definition]:
        whole, tree = self.whole, self.whole.layer.targets[self.element]
        first = whole.walker.walk(self.element, self)
        initiator = self._stated_initiator() or self._collected_initiator(first)
        is_shared_out = share_out(first, whole.parameters, self._share)
        if not is_shared_out:
            key = "event_trees.not-converted.sums"
            whole.diagnostics.append(warning(key, self.span, subject=self.name, name=self.name))
        reached, own = paths_by_end(first), member_descriptions(described(tree)[0])
        body = []
        for end in filter(reached.__contains__, whole.sequences):
            told = own.get(member_prefix(name_of(end))) or described(end)[0]
            full = whole.scopes.new_name(f"{self.name}.{_own_name(name_of(end), told)}")
            name = Name((full.removeprefix(f"{self.name}."),), end.span_of("name"))
            paths = reached[end]
            if not is_shared_out:
                label = Text(say("event_trees.sum_of_paths"), end.span)
                event = partial(self._define, "event", f"{name.dotted}_paths", label, end.span)
                paths = summed(paths, event, end)
            value = _joined("or", [_joined("and", p.formulas, end.span) for p in paths], end.span)
            because = told.ours.get("because")
            body.append(Definition("sequence", name, told.label, value, because, end.span))
        told, name = described(self.element)[0], Name((self.name,), self.span)
        title, because = told.label or described(tree)[0].label, told.ours.get("because")
        span = self.element.span
        made = Definition("event_tree", name, title, initiator, because, span, tuple(body))
        return [made, *self.made]

    def _collected_initiator(self, first: Stretch) -> Name | None:
        """A rate that is collected before the first fork is no share of anything."""
        for factor in first.factors:
            if isinstance(factor, Name) and factor.dotted in self.whole.rates:
                first.factors.remove(factor)
                return self._define("event", "initiator", None, self.span, initiator_at(factor))
        return None

    def _stated_initiator(self) -> Name | None:
        told = described(self.element)[0]
        for stray in content(self.element):
            raise unexpected(stray, "inside", self.element.tag)
        kind, stated = (
            ("parameter", told.ours["rate"])
            if "rate" in told.ours
            else ("event", told.ours.get("initiator"))
        )
        if stated is None:
            return None
        reference = replace(self.element, attributes={"name": stated.value})
        return self.whole.scopes.resolve(reference, kind, ())[0]

    def formula(self, element: Element, stretch: Stretch, situation: Situation) -> Expression:
        """What a fork collects becomes a gate with the name of its functional event."""
        read = self.whole.formulas.read(element, None)
        formula, asked = self.variants.under(read, situation.houses), stretch.functional_event
        barrier = formula.operand if isinstance(formula, Unary) else formula
        if asked is None or stretch.end or stretch.formulas or isinstance(barrier, Boolean):
            return formula
        if described(asked)[0].ours.get("kind"):  # Export made it up.
            return formula
        key = asked, format_expression(barrier)
        if key not in self._named:
            wanted, span = name_of(asked), asked.span_of("name")
            self._named[key] = self._define("gate", wanted, _heading(asked), span, barrier)
        name = self._named[key]._replace(span=element.span)
        return name if barrier is formula else Unary("not", name, element.span)

    def factor(self, element: Element, situation: Situation) -> Expression:
        value = self._number(element, situation)
        if not is_uncertain(element):
            return value
        # The paths that share an uncertain number must draw it once.
        if (key := (element, format_expression(value))) not in self._named:
            self._named[key] = self._define("let", "factor", None, element.span, value)
        return self._named[key]

    def holds(self, element: Element, situation: Situation) -> bool:
        return self.whole.truth_of(self._number(element, situation))

    def setting(self, element: Element) -> tuple[str, bool]:
        if choice(element, "direction", ("forward", "backward", "both")) not in (None, "forward"):
            raise mistake("event_trees.unsupported.direction", element.span_of("direction"))
        name, house = self.whole.scopes.resolve(element, "house-event", ())
        if house is None:
            span = element.span_of("name")
            raise mistake("openpsa.unknown-name.house-event", span, name=name.dotted)
        if (state := element.children[0]).tag != "constant":
            raise unexpected(state, "house")
        check(state)
        return name.dotted, literals.truth(state).value

    def _number(self, element: Element, situation: Situation) -> Expression:
        return self.whole.expressions.read(element, (), partial(self._passes, situation))

    def _passes(self, situation: Situation, test: Element) -> bool:
        if test.tag == "test-initiating-event":
            return name_of(test) == situation.initiating_event
        states = {name_of(asked): state for asked, state in situation.states.items()}
        return states.get(name_of(test)) == test.attributes["state"].strip()

    def _share(self, stretch: Stretch, place: int, value: Expression) -> Name:
        asked = stretch.functional_event
        if (key := (asked, place, format_expression(value))) not in self._named:
            wanted = f"{name_of(asked)}_{stretch.state}" if asked else "start"
            label, span = _heading(asked) if asked else None, stretch.element.span
            self._named[key] = self._define("event", wanted, label, span, value)
        return self._named[key]

    def _variant(self, gate: str, label: Text, formula: Expression) -> Name:
        return self._define("gate", f"{gate.replace('.', '_')}_set", label, self.span, formula)

    def _define(
        self,
        kind: nodes.DefinitionKind,
        wanted: str,
        label: Text | None,
        span: Span,
        value: Expression,
    ) -> Name:
        full = f"{self.name}.{wanted}"
        full += f"_{kind}" * (full in self._sequence_names)
        name = Name((self.whole.scopes.new_name(full),), span)
        self.made.append(Definition(kind, name, label, value, None, span))
        return name


def _own_name(written: str, told: Description) -> str:
    original = told.ours.get("name")
    return original.value if original and is_written_as(original.value, written) else written


def _heading(functional_event: Element) -> Text:
    label = described(functional_event)[0].label
    return label or Text(name_of(functional_event), functional_event.span)


def _joined(kind: Literal["and", "or"], parts: Sequence[Expression], span: Span) -> Expression:
    distinct = tuple({format_expression(each): each for each in parts}.values())
    if len(distinct) > 1:
        return Connective(kind, distinct, span)
    return distinct[0] if distinct else Boolean(True, span)
