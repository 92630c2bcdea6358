"""Two models as one, in which a switch chooses between the old and the new meaning of each name.

A switch is a variable whose probability goes from 0 to 1, so a change of logic can be given its
share of the total just as a change of probability is.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

from fdsl.analysis.diff.meanings import formula_key, same_chance
from fdsl.analysis.diff.results import Cause, CauseKind
from fdsl.analysis.workspace import Encoding, Workspace
from fdsl.base.diagnostics import Span
from fdsl.engine import Chances
from fdsl.model.dependency_order import dependency_order
from fdsl.model.types import Formula, Gate, Model, Operation, inputs

MOST_SWITCHES = 64
"""Past this many, a tree has been rewritten, and all its logic is one cause."""

# No name of a user's holds a NUL.
_SWITCH, _EVENT = "\0switch ", "\0event "
_REWRITE = "\0rewrite"
_NOWHERE = Span("")


def aligned(new: Model, old: Model) -> Model:
    """`new`, with the events of a group named as in `old` where only its members' order differs."""
    names: dict[str, str] = {}
    for name, group in new.groups.items():
        if name in old.groups:
            known = {frozenset(failed): each for each, failed in old.groups[name].events.items()}
            names |= {n: known.get(frozenset(failed), n) for n, failed in group.events.items()}
    if all(name == other for name, other in names.items()):
        return new
    return replace(
        new,
        events={names.get(n, n): e._replace(name=names.get(n, n)) for n, e in new.events.items()},
        causes={m: tuple(names.get(n, n) for n in events) for m, events in new.causes.items()},
        groups={
            name: group._replace(events={names.get(n, n): f for n, f in group.events.items()})
            for name, group in new.groups.items()
        },
        variants={name: aligned(variant, old) for name, variant in new.variants.items()},
    )


class Blend:
    """It adds both models' variables to the workspace, so make it before using any solver."""

    def __init__(self, old: Model, new: Model, workspace: Workspace) -> None:
        self._old, self._new, self._workspace = old, new, workspace
        self._switches: dict[str, tuple[str, CauseKind]] = {}
        self._events: dict[str, tuple[str, ...]] = {}
        self._gates = {
            name: Gate(name, None, None, _NOWHERE, None, self._either(name))
            for name in dict.fromkeys([*_logic_names(old), *_logic_names(new)])
        }
        workspace.add_variables([*old.events, *new.events, *self._switches, _REWRITE])
        both = Model(new.name, new.sources, gates=self._gates, causes=self._events)
        self._encoding = Encoding(both, workspace)

    def root(self, tree: str, old_root: int, new_root: int) -> int:
        """The tree with its switches. One serves for all if they are many or would make a loop."""
        gates, logic = self._gates, self._workspace.logic
        under, circles = dependency_order(
            [tree], lambda name: inputs(gates[name].formula) if name in gates else ()
        )
        if not circles and sum(name in self._switches for name in under) <= MOST_SWITCHES:
            return self._encoding.node(tree)
        on = logic.variable(self._workspace.variables[_REWRITE])
        return logic.any_of(
            [logic.all_of([on, new_root]), logic.all_of([logic.negate(on), old_root])]
        )

    def cause(self, variable: str, tree: str, effect: float) -> Cause:
        """The change that a variable stands for."""
        if variable == _REWRITE:
            return Cause(tree, "logic", effect)
        subject, kind = self._switches.get(variable, (variable, "event"))
        before, after = (_inputs_of(subject, model) for model in (self._old, self._new))
        added = tuple(name for name in after if name not in before)
        return Cause(subject, kind, effect, added, tuple(n for n in before if n not in after))

    @cached_property
    def ends(self) -> tuple[Chances, Chances]:
        """The chances before and after. An event that only one model has stays as it is there."""
        index = self._workspace.variables
        old_true, old_false = [0.0] * len(index), [1.0] * len(index)
        new_true, new_false = [1.0] * len(index), [0.0] * len(index)
        for name, before in {**self._new.events, **self._old.events}.items():
            after = self._new.events.get(name, before)
            after = before if same_chance(before, after) else after
            # A tree with an event that has no number gets no causes, so none of them reads this.
            known = [each for each in (before, after) if each.probability is not None]
            if known:
                old_true[index[name]], old_false[index[name]] = known[0].pair
                new_true[index[name]], new_false[index[name]] = known[-1].pair
        return Chances(old_true, old_false), Chances(new_true, new_false)

    def _either(self, name: str) -> Formula:
        found = (self._meaning(name, model) for model in (self._old, self._new))
        meanings = [each for each in found if each is not None]
        before, after = meanings[0], meanings[-1]
        if formula_key(before) == formula_key(after):
            return after
        subject, kind = self._subject(name)
        switch = _SWITCH + subject
        self._switches[switch] = subject, kind
        off = Operation("not", (switch,), _NOWHERE)
        choices = (Operation("and", each, _NOWHERE) for each in ((switch, after), (off, before)))
        return Operation("or", tuple(choices), _NOWHERE)

    def _meaning(self, name: str, model: Model) -> Formula | None:
        if name in model.gates:
            return model.gates[name].formula
        if name in model.houses:
            return model.houses[name].state
        if name not in model.events and name not in model.members:
            return None
        events = tuple(sorted(model.causes.get(name, (name,))))
        alias = _EVENT + "\0".join(events)
        self._events[alias] = events
        return alias

    def _subject(self, name: str) -> tuple[str, CauseKind]:
        old, new = self._old, self._new
        if name in old.houses and name in new.houses:
            return name, "house"
        member = new.members.get(name) or old.members.get(name)
        if member and member.group and name not in old.gates and name not in new.gates:
            return member.group, "common_cause"
        return name, "logic"


def _inputs_of(name: str, model: Model) -> dict[str, None]:
    if name in model.groups:
        return dict.fromkeys(model.groups[name].members)
    return dict.fromkeys(inputs(model.gates[name].formula) if name in model.gates else ())


def _logic_names(model: Model) -> list[str]:
    events = (name for name, event in model.events.items() if event.kind != "common_cause")
    return [*model.gates, *model.houses, *model.members, *events]
