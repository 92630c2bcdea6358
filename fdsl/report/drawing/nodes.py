"""What a diagram is drawn from."""

from __future__ import annotations

from dataclasses import dataclass, field

DEPENDENCIES_HEAD = "dependencies"
"""The kind of the node that a tree's dependencies hang from. It has none above it."""


@dataclass(slots=True, eq=False)
class Node:
    """One occurrence of a gate, an event or a transfer. Its text is ready to print.

    - `name` is the full name in the model, and `short` the one shown. `within` is the named gate
      whose formula holds an unnamed node.
    - `figures` are the lines of its probability, and `mark` what its symbol holds.
    - `rule` says when a gate occurs, from its inputs, each of which has its `place` among them.
    - `share` is its share of the top event, or None if that is not known.
    - `condition` is drawn beside an inhibit gate, and is not among `inputs`.
    - An input that is `sideways`, as a trigger is, is the first, and enters its gate from the left.
    - `target` is where a transfer leads in this tree; it `opens` a sheet if that is its head.
    """

    kind: str
    name: str | None = None
    short: str = ""
    label: str = ""
    note: str = ""
    figures: tuple[str, ...] = ()
    mark: str = ""
    counts: tuple[int, ...] = ()
    rule: str = ""
    place: int | None = None
    state: bool | None = None
    share: float | None = 0.0
    repeated: bool = False
    group: str | None = None
    within: str = ""
    inputs: list[Node] = field(default_factory=list)
    condition: Node | None = None
    sideways: bool = False
    target: Node | None = None
    opens: bool = False
    target_tree: str | None = None
