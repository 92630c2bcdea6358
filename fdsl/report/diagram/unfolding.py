"""A tree's logic, unfolded into the nodes that are drawn."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Sequence
from weakref import WeakKeyDictionary

from fdsl.analysis.results import Results
from fdsl.base.diagnostics import did_you_mean, mistake, nearest
from fdsl.base.monitor import checkpoint
from fdsl.base.numerals import outwards, significant
from fdsl.base.wording import Language, say_in, setting_in, translate
from fdsl.model.gate_kinds import GATES
from fdsl.model.tree_scopes import enclosing_tree, outermost
from fdsl.model.types import Dependency, Formula, Gate, Model, Operation, inputs
from fdsl.report.diagram.counting_rules import counting_rule
from fdsl.report.drawing.nodes import DEPENDENCIES_HEAD, Node
from fdsl.report.drawing.symbols import DEPENDENCY_MARKS
from fdsl.report.drawing.text import printable

_SHOWN_IN_AN_OVAL = ("condition", "event", "normal")


def unfold(results: Results, tree: str, language: Language, digits: int) -> list[Node]:
    """Every node, each after the one above it. A repeated gate is developed where it is highest."""
    if tree not in results.trees:
        hint = did_you_mean(nearest(tree, results.trees))
        raise mistake("diagram.unknown-tree", name=tree, hint=hint)
    return _Unfolding(results, tree, language, digits).run()


def shown_name(name: str, tree: str) -> str:
    return printable(name.removeprefix(f"{tree}."))


class _Unfolding:
    def __init__(self, results: Results, tree: str, language: Language, digits: int) -> None:
        self.results, self.model, self.tree = results, results.model, tree
        self.language, self.digits = language, digits
        self.scope = outermost(self.model, tree)
        self.uses = _uses(self.model, tree)
        self.lead = results.trees[tree].lead
        self.initiated = self.lead.rates
        self.developed: dict[str, Node] = {}
        self.pending: deque[tuple[Node, Sequence[Formula]]] = deque()
        self.listing: dict[str, list[str]] = {}
        for each in self.model.dependencies.values():
            for member in dict.fromkeys(each.members):
                self.listing.setdefault(member, []).append(shown_name(each.name, self.scope))

    def run(self) -> list[Node]:
        nodes = [self.gate(self.model.gates[self.tree]), *self.below()]
        if bearing := self.bearing(nodes):
            head = Node(DEPENDENCIES_HEAD, label=self.say("no_output"), within=self.tree)
            head.inputs = [*map(self.dependency, bearing)]
            nodes += [head, *head.inputs, *self.below()]
        return nodes

    def below(self) -> list[Node]:
        """All that stands under the pending nodes."""
        nodes = []
        while self.pending:
            checkpoint()
            node, operands = self.pending.popleft()
            node.inputs = [self.node(each, node.within) for each in operands]
            for place, each in enumerate(node.inputs):
                each.place, each.sideways = place, node.kind == "triggers" and not place
            nodes += node.inputs
            has_condition = node.kind in GATES and GATES[node.kind].has_condition
            if has_condition and node.inputs[-1].kind in _SHOWN_IN_AN_OVAL:
                node.condition = node.inputs.pop()
        return nodes

    def bearing(self, drawn: list[Node]) -> list[Dependency]:
        """Those that act on the top, unless they do so only behind a transfer to another tree."""
        if (named := self.model.net) is None:
            return []
        names = {each.name for each in drawn}
        under = named.net.under([named.node[self.tree]])
        elsewhere = named.net.under(named.node[n.name] for n in drawn if n.target_tree and n.name)
        return [
            each
            for name, each in self.model.dependencies.items()
            if named.node[name] in under
            and (named.node[name] not in elsewhere or not names.isdisjoint(each.members))
        ]

    def dependency(self, dependency: Dependency) -> Node:
        node = self.named(dependency.kind, dependency.name, dependency.label)
        node.mark = DEPENDENCY_MARKS[dependency.kind]
        if dependency.chance:
            chance = self.model.events[dependency.chance].probability
            node.mark = "PDEP"
            node.figures = () if chance is None else (f"p = {significant(chance, self.digits)}",)
        self.pending.append((node, dependency.members))
        return node

    def say(self, key: str, **values: object) -> str:
        return say_in(self.language, f"diagram.{key}", **values)

    def node(self, formula: Formula, within: str) -> Node:
        if isinstance(formula, Operation):
            label = self.say("part_of", gate=shown_name(within, self.scope))
            return self.develop(Node("pass", label=label, within=within, share=None), formula)
        if isinstance(formula, bool):
            label = self.say("always" if formula else "never")
            return Node("constant", label=label, mark=str(int(formula)), state=formula)
        if formula in self.model.gates:
            return self.gate(self.model.gates[formula])
        if house := self.model.houses.get(formula):
            node = self.named("house", formula, house.label)
            node.figures = (setting_in(self.language, house.state),)
            node.mark, node.state = str(int(house.state)), house.state
            return node
        return self.event(formula)

    def named(self, kind: str, name: str, label: str | None) -> Node:
        words = printable(translate(label or "", self.language))
        node = Node(kind, name, shown_name(name, self.scope), words, within=name)
        if name in self.listing:
            node.note = self.say("dependency", names=self.listing[name])
        return node

    def remark(self, node: Node, key: str, **values: object) -> None:
        node.note = " · ".join(filter(None, [self.say(key, **values), node.note]))

    def event(self, name: str) -> Node:
        event = self.model.event(name)
        node = self.named(event.kind, name, event.label)
        if self.model.is_dynamic(name):
            node.figures = self.probability(name)
        elif (probability := self.model.probability_of(name)) is not None:
            node.figures = (significant(probability, self.digits),)
        if name in self.lead.drawn:
            node.figures = (significant(self.lead.drawn[name], self.digits),)
        if self.initiated and (rate := self._rate(name)) is not None:
            node.figures = (self.say("rate", rate=significant(rate, self.digits)),)
        if event.kind != "normal":
            node.share = self.lead.shares.get(name, 0.0)
        node.repeated = self.uses[name] > 1
        if event.group:
            node.group = event.group
            self.remark(node, "common_cause", group=shown_name(event.group, self.scope))
        return node

    def _rate(self, name: str) -> float | None:
        """That of an initiator."""
        rates = [self.initiated.get(each) for each in self.model.causes.get(name, (name,))]
        return None if None in rates else sum(filter(None, rates))

    def gate(self, gate: Gate) -> Node:
        node = self.named("transfer", gate.name, gate.label)
        node.figures = self.probability(gate.name)
        node.repeated = self.uses[gate.name] > 1
        if gate.copy_of:
            self.remark(node, "copy_of", tree=printable(gate.copy_of))
        node.share = self.lead.shares.get(gate.name, self.lead.gate_shares.get(gate.name))
        home = _homes(self.model).get(gate.name, self.tree)
        if home != self.tree:
            node.target_tree = home
        elif gate.name in self.developed:
            node.target = self.developed[gate.name]
        else:
            self.developed[gate.name] = self.develop(node, gate.formula)
        return node

    def develop(self, node: Node, formula: Formula) -> Node:
        node.kind, node.rule = "pass", counting_rule(formula)
        if isinstance(formula, Operation):
            node.kind, node.counts = formula.kind, formula.counts
            node.mark = GATES[node.kind].mark.format(*node.counts, inputs=len(formula.operands))
        operands = formula.operands if isinstance(formula, Operation) else (formula,)
        self.pending.append((node, operands))
        return node

    def probability(self, gate: str) -> tuple[str, ...]:
        value = (self.results.gates or {}).get(gate)
        if self.lead.drawn and gate != self.tree:
            mean = self.lead.drawn.get(gate)
            # A probability would count an initiator as 0.
            if mean is None or (
                self.initiated and self.initiated.keys() & self._events_under(gate)
            ):
                return ()
            return (significant(mean, self.digits),)
        if top := self.results.trees.get(gate):
            if top.leading and top.lead.value is not None:
                title = translate(top.leading.title, self.language)
                return title, significant(top.lead.value, self.digits)
            value, bounds = top.probability.exact, top.probability.bounds
            if value is None and bounds:
                lower, upper = outwards(bounds.lower, bounds.upper, self.digits)
                return f"≥ {lower}", f"≤ {upper}"
        return () if value is None else (significant(value, self.digits),)

    def _events_under(self, gate: str) -> list[str]:
        return [e for name in _uses(self.model, gate) for e in self.model.causes.get(name, (name,))]


def _uses(model: Model, tree: str) -> Counter[str]:
    """How often each name is an input under the top, behind transfers to other trees too."""
    uses: Counter[str] = Counter()
    pending = [tree]
    while pending:
        for name in inputs(model.gates[pending.pop()].formula):
            uses[name] += 1
            if uses[name] == 1 and name in model.gates:
                pending.append(name)
    return uses


_HOMES: WeakKeyDictionary[Model, dict[str, str]] = WeakKeyDictionary()


def _homes(model: Model) -> dict[str, str]:
    """The tree to which a transfer for each gate leads: its own, if that tree's diagram shows it.

    Any other gate is developed in every tree that uses it.
    """
    if model not in _HOMES:
        _HOMES[model] = {gate: tree for tree in model.trees for gate in _own_gates(model, tree)}
    return _HOMES[model]


def _own_gates(model: Model, tree: str) -> list[str]:
    own, seen, pending = [tree], {tree}, [tree]
    while pending:
        for name in inputs(model.gates[pending.pop()].formula):
            if name in model.gates and name not in seen:
                seen.add(name)
                owner = enclosing_tree(model, name)
                if owner == tree:
                    own.append(name)
                if owner in (tree, None):
                    pending.append(name)
    return own
