"""`set-house-event`: a formula as it is with some houses set, over variants of the gates."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from fdsl.base import limits
from fdsl.base.diagnostics import mistake
from fdsl.base.monitor import checkpoint
from fdsl.formats.openpsa.read.nesting import names_in, renamed
from fdsl.model.dependency_order import dependency_order
from fdsl.syntax.nodes import Boolean, Definition, Expression, Name, Text

Settings = frozenset[tuple[str, bool]]


class Variants:
    """A gate gets one variant for each setting of the houses under it. `define` names a new one."""

    def __init__(
        self,
        gates: Mapping[str, Definition],
        define: Callable[[str, Text, Expression], Name],
    ) -> None:
        self.gates = gates
        self.define = define
        self._made: dict[tuple[str, Settings], Name] = {}
        self._known: dict[Settings, dict[str, Settings]] = {}

    def under(self, formula: Expression, houses: Mapping[str, bool]) -> Expression:
        if not houses:
            return formula
        felt = self._known.setdefault(
            frozenset(houses.items()), {each[0]: frozenset([each]) for each in houses.items()}
        )

        def needs(name: str) -> list[str]:
            return (
                [] if name in felt or name not in self.gates else names_in(self.gates[name].value)
            )

        def variant(name: Name) -> Expression:
            if name.dotted in houses:
                return Boolean(houses[name.dotted], name.span)
            return self._made.get((name.dotted, felt.get(name.dotted, frozenset())), name)

        for name in dependency_order(names_in(formula), needs)[0]:
            checkpoint()
            if name in felt:
                continue
            settings = frozenset(each for used in needs(name) for each in felt.get(used, ()))
            felt[name] = settings
            if settings and (name, settings) not in self._made:
                self._add(self.gates[name], settings, variant)
        return renamed(formula, variant)

    def _add(
        self, gate: Definition, settings: Settings, variant: Callable[[Name], Expression]
    ) -> None:
        assert gate.value
        if len(self._made) >= limits.COPIED_DEFINITIONS:
            raise mistake("event_trees.limit.steps", gate.span, most=limits.COPIED_DEFINITIONS)
        name = gate.name.dotted
        states = ", ".join(f"{house} = {str(state).lower()}" for house, state in sorted(settings))
        label = Text(f"{gate.label.value if gate.label else name} ({states})", gate.span)
        self._made[name, settings] = self.define(name, label, renamed(gate.value, variant))
