"""Each name of the model as MEF allows it, and the fault tree that each definition goes in."""

from __future__ import annotations

from itertools import chain

from fdsl.formats.openpsa.mef_names import mef_name, unused_name
from fdsl.model.tree_scopes import enclosing_tree
from fdsl.model.types import Model, inputs


class Names(dict[str, str]):
    """All are public and distinct. A name that MEF allows stays as it is."""

    def __init__(self, model: Model) -> None:
        plain_events = (name for name, each in model.events.items() if each.kind != "common_cause")
        ours = chain(model.gates, plain_events, model.members, model.houses, model.groups)
        wanted = {name: mef_name(name) for name in chain(ours, model.lets)}
        self._taken = {name for name, allowed in wanted.items() if name == allowed}
        super().__init__(
            (name, name if name == allowed else self.new(allowed))
            for name, allowed in wanted.items()
        )

    def new(self, wanted: str) -> str:
        return unused_name(wanted, self._taken, "-")


def gate_homes(model: Model) -> dict[str, str | None]:
    """MEF has no gate outside a fault tree, so such a gate goes in the first tree that uses it."""
    homes = {name: enclosing_tree(model, gate.scope) for name, gate in model.gates.items()}
    homes |= {name: name for name in model.trees}
    for user in [name for name, home in homes.items() if home is not None]:
        pending = [user]
        while pending:
            for name in inputs(model.gates[pending.pop()].formula):
                if name in homes and homes[name] is None:
                    homes[name] = homes[user]
                    pending.append(name)
    first = next(iter(model.trees), None)
    return {name: home or first for name, home in homes.items()}
