"""Each event tree as an initiating event and the forks that lead to its sequences."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby
from xml.etree.ElementTree import Element

from fdsl.base import limits
from fdsl.formats.openpsa.mef_names import mef_name, unused_name
from fdsl.formats.openpsa.mef_words import OURS, member_prefix
from fdsl.formats.openpsa.write import own_attributes
from fdsl.formats.openpsa.write.defining_elements import Definitions, prefixed
from fdsl.formats.openpsa.write.losses import loss
from fdsl.formats.openpsa.write.xml_building import description, element
from fdsl.model.dependency_order import gate_order
from fdsl.model.event_laws import arguments_called
from fdsl.model.event_tree_paths import Path, barrier_formulas, branching
from fdsl.model.terms import Law
from fdsl.model.types import EventTree, Formula, Gate, Model, Operation, inputs

# A fork and its path are two levels of XML.
_MOST_FORKS_ON_A_PATH = limits.NESTING // 2 - 3
_MADE_UP = {f"{OURS}kind": "barrier"}


class EventTrees:
    """`elements` stand in the root. `further` are gates that they need, for any fault tree.

    MEF's sequences are known to the whole model, so trees share those of one name.
    """

    def __init__(self, model: Model, definitions: Definitions) -> None:
        self.model, self.definitions, self.names = model, definitions, definitions.names
        self.elements: list[Element] = []
        self.further: list[Element] = []
        self._tree_names = _public([*model.event_trees])
        self._ends = _public(
            [name for each in model.event_trees.values() for name in each.sequences]
        )
        self._defined: set[str] = set()
        self._formulas = {name: barrier_formulas(model, x) for name, x in model.event_trees.items()}
        formulas = (each for tree in self._formulas.values() for each in tree.values())
        self._barriers = {barrier for each in formulas for barrier in inputs(each)}
        self.gates = self._gates()
        self.rates = self._rates()
        for tree in model.event_trees.values():
            self._add(tree)

    def _gates(self) -> dict[str, Gate]:
        """Those to be written. No formula can name a sequence, so one that is used is a gate."""
        model = self.model
        sequences = model.tops.keys() - model.trees.keys()
        starts = (tree.initiator for tree in model.event_trees.values())
        roots = [*(model.gates.keys() - sequences), *(sequences & {*self._barriers, *starts})]
        used = set(gate_order(model.gates, roots)[0]) if sequences else model.gates.keys()
        gates = {
            name: gate for name, gate in {**model.trees, **model.gates}.items() if name in used
        }
        for name in filter(sequences.__contains__, gates):
            self.definitions.diagnostics.append(loss("sequence", gates[name].span, name=name))
            public = self.names[name]  # It must not come back under the name of the sequence.
            self.names[public] = public
            gates[name] = gates[name]._replace(name=public)
        return gates

    def _rates(self) -> dict[str, Element]:
        """The definition of each `initiator` that starts an event tree, or stands under its start.

        It is a parameter, unless a gate uses it.
        """
        model, found = self.model, {}
        used = self._barriers.union(*(inputs(gate.formula) for gate in self.gates.values()))
        starts = self._leaves(tree.initiator or True for tree in model.event_trees.values())
        for name, event in model.events.items():
            if name in starts and isinstance(law := event.term, Law) and law.name == "initiator":
                [rate] = arguments_called(law, "rate")
                write = self.definitions.hourly_event if name in used else self.definitions.rate
                found[name] = write(event, rate)
        return found

    def _add(self, tree: EventTree) -> None:
        name, formulas = self._tree_names[tree.name], self._formulas[tree.name]
        columns, paths = branching(self.model, tree)
        if paths and {path.sequence for path in paths} == formulas.keys() and _is_regular(paths, 0):
            barriers = (barrier for column in columns for barrier in column)
            asked = [_asked(self.names[each], self.model.label_of(each)) for each in barriers]
            start = self._fork(paths, 0, tree)
        else:
            asked = [_asked("sequence", None)]
            branches = [
                self._path(self._ends[each], formula, self._end(each), tree)
                for each, formula in formulas.items()
            ]
            start = element("fork", branches, **{"functional-event": "sequence"})
        told = own_attributes.common(tree, name)
        rate = self.rates.get(tree.initiator or "")
        is_a_parameter = rate is not None and rate.tag == "define-parameter"
        told["rate" if is_a_parameter else "initiator"] = (
            tree.initiator and self.names[tree.initiator]
        )
        opening = description(tree.label, prefixed(told))
        shared, defined = self._sequences(tree)
        self.elements += [
            element("define-initiating-event", opening, name=name, **{"event-tree": name}),
            element(
                "define-event-tree",
                [*shared, *asked, *defined, element("initial-state", [start])],
                name=name,
            ),
        ]
        if tree.initiator and self._leaves([tree.initiator]) & self._leaves(formulas.values()):
            self.definitions.diagnostics.append(loss("initiator", tree.span, name=tree.name))

    def _leaves(self, formulas: Iterable[Formula]) -> set[str]:
        gates, named = self.model.gates, {name for each in formulas for name in inputs(each)}
        under, _ = gate_order(gates, named & gates.keys())
        named = named.union(*(inputs(gates[each].formula) for each in under))
        causes = (cause for each in named for cause in self.model.causes.get(each, ()))
        return named.union(causes) - self.model.houses.keys()

    def _sequences(self, tree: EventTree) -> tuple[list[Element], list[Element]]:
        """The tree's attributes, which describe those that another defines; and its own."""
        shared: own_attributes.Attributes = {}
        defined = []
        for name, full in tree.sequences.items():
            gate, public = self.model.gates[full], self._ends[name]
            told = own_attributes.common(gate._replace(name=name), public)
            if name in self._defined:
                shared |= prefixed(
                    told | {"name": name, "label": gate.label}, member_prefix(public)
                )
            else:
                opening = description(gate.label, prefixed(told))
                defined.append(element("define-sequence", opening, name=public))
        self._defined.update(tree.sequences)
        return description(None, shared), defined

    def _fork(self, paths: Sequence[Path], depth: int, tree: EventTree) -> Element:
        if len(paths[0].steps) == depth:
            return self._end(paths[0].sequence)
        branches = []
        for (barrier, fails), group in groupby(paths, lambda path: path.steps[depth]):
            formula = barrier if fails else Operation("not", (barrier,), tree.span)
            rest = self._fork([*group], depth + 1, tree)
            branches.append(self._path("failure" if fails else "success", formula, rest, tree))
        return element("fork", branches, **{"functional-event": self.names[barrier]})

    def _end(self, sequence: str) -> Element:
        return element("sequence", name=self._ends[sequence])

    def _path(self, state: str, formula: Formula, rest: Element, tree: EventTree) -> Element:
        owner = self.model.gates[next(iter(tree.sequences.values()))]
        written, further = self.definitions.formula(owner._replace(formula=formula))
        self.further += further
        if next(written.iter("atleast"), None) is not None:  # SCRAM aborts on a vote in a path.
            name = self.names.new(f"{self.names[owner.name]}-part")
            opening = description(None, prefixed({"kind": "gate"}))
            self.further.append(element("define-gate", [*opening, written], name=name))
            written = element("gate", name=name)
        return element("path", [element("collect-formula", [written]), rest], state=state)


def _public(names: Sequence[str]) -> dict[str, str]:
    taken = {name for name in names if mef_name(name) == name}
    kept = set(taken)
    return {
        name: name if name in kept else unused_name(mef_name(name), taken, "-")
        for name in dict.fromkeys(names)
    }


def _asked(name: str, label: str | None) -> Element:
    return element("define-functional-event", description(label, _MADE_UP), name=name)


def _is_regular(paths: Sequence[Path], depth: int) -> bool:
    """Whether paths that agree so far all fork at one barrier, or are one path that ends here."""
    following = {path.steps[depth].barrier if path.steps[depth:] else None for path in paths}
    if None in following:
        return len(paths) == 1 and depth > 0
    groups = groupby(paths, lambda path: path.steps[depth])
    fits = len(following) == 1 and depth < _MOST_FORKS_ON_A_PATH
    return fits and all(_is_regular([*group], depth + 1) for _, group in groups)
