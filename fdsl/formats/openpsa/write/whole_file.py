"""The whole file: a fault tree for each of the model's trees, then what they share."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container
from graphlib import TopologicalSorter
from typing import NamedTuple
from xml.etree.ElementTree import Element

from fdsl.base.diagnostics import Diagnostic, in_source_order, mistake
from fdsl.base.monitor import checkpoint
from fdsl.formats.openpsa.mef_names import mef_name
from fdsl.formats.openpsa.write import losses
from fdsl.formats.openpsa.write.bounded_values import is_mission_time
from fdsl.formats.openpsa.write.defining_elements import Definitions
from fdsl.formats.openpsa.write.event_trees import EventTrees
from fdsl.formats.openpsa.write.gate_formulas import gates_used
from fdsl.formats.openpsa.write.public_names import Names, gate_homes
from fdsl.formats.openpsa.write.xml_building import description, element, serialised
from fdsl.model.gate_kinds import GATES
from fdsl.model.terms import names_used
from fdsl.model.tree_scopes import enclosing_tree
from fdsl.model.types import Gate, Model, operations

_Contents = defaultdict[str | None, list[Element]]


class Exported(NamedTuple):
    """The XML, and a warning for each thing that it cannot hold."""

    text: str
    diagnostics: tuple[Diagnostic, ...]


def write(model: Model) -> tuple[bytes, list[Diagnostic]]:
    """The file, and its losses, with the comments of the model's own files among them."""
    text, lost = export(model)
    return text.encode(), [*lost, *losses.comments_left_out(model)]


def export(model: Model) -> Exported:
    _refuse_order(model)
    names = Names(model)
    definitions = Definitions(model, names)
    parameters = _parameters(model, definitions)
    event_trees = EventTrees(model, definitions)
    gates, rates = event_trees.gates, event_trees.rates
    trees = _gates(model, gates, definitions)
    trees[next(iter(model.trees), None)] += event_trees.further
    events = _events(model, rates, definitions)
    root = element("opsa-mef", event_trees.elements, name=mef_name(model.name))
    for name, tree in model.trees.items():
        content = [*description(tree.label, {}), *trees[name], *events[name]]
        root.append(element("define-fault-tree", content, name=names[name]))
    if trees[None]:
        root.append(element("define-fault-tree", trees[None], name=mef_name(model.name)))
    root.extend([each for each in events[None] if each.tag == "define-CCF-group"])
    data = [each for each in events[None] if each.tag != "define-CCF-group"]
    if data := [*parameters, *rates.values(), *definitions.parameters, *data]:
        root.append(element("model-data", data))
    lost = (*losses.statements_left_out(model), *losses.details_left_out(model))
    return Exported(serialised(root), in_source_order((*lost, *definitions.diagnostics)))


def _refuse_order(model: Model) -> None:
    for each in model.dependencies.values():
        raise mistake("dynamic.unsupported", each.span, written=each.kind)
    for part in (part for gate in model.gates.values() for part in operations(gate.formula)):
        if (kind := GATES[part.kind]).dynamic or kind.stated:
            raise mistake("dynamic.unsupported", part.span, written=kind.written_as or part.kind)


def _parameters(model: Model, definitions: Definitions) -> list[Element]:
    """In the model's order, though each is converted after those that it uses."""
    lets = {name: let for name, let in model.lets.items() if not is_mission_time(let)}
    uses = {name: [n for n in names_used(let.term) if n in lets] for name, let in lets.items()}
    order = TopologicalSorter(uses).static_order()
    made = {name: definitions.parameter(lets[name]) for name in order}
    return [made[name] for name in lets]


def _gates(model: Model, gates: dict[str, Gate], definitions: Definitions) -> _Contents:
    """A reader takes a gate for a top if no gate of its own fault tree uses it, as written."""
    homes = gate_homes(model)
    formulas = {}
    used: set[tuple[str | None, str]] = set()
    for name, gate in gates.items():
        checkpoint()
        formula, further = formulas[name] = definitions.formula(gate)
        used.update((homes[name], n) for each in (formula, *further) for n in gates_used(each))
    contents: _Contents = defaultdict(list)
    for name, (formula, further) in formulas.items():
        kind = "tree" if name in model.trees else "gate"
        inferred = "gate" if (homes[name], definitions.names[name]) in used else "tree"
        stated = None if kind == inferred else kind
        contents[homes[name]] += [definitions.gate(gates[name], formula, stated), *further]
    return contents


def _events(model: Model, rates: Container[str], definitions: Definitions) -> _Contents:
    contents: _Contents = defaultdict(list)
    for event in model.events.values():
        checkpoint()
        if event.kind != "common_cause" and event.name not in rates:
            contents[enclosing_tree(model, event.scope)].append(definitions.event(event))
    for house in model.houses.values():
        contents[enclosing_tree(model, house.scope)].append(definitions.house(house))
    for group in model.groups.values():
        contents[enclosing_tree(model, group.scope)].append(definitions.group(group))
    return contents
