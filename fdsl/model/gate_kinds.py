"""Every kind of gate. Whatever depends on the kind of a gate reads it from here."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple, Protocol, TypeVar

from fdsl.base.diagnostics import mistake

Part = TypeVar("Part")


class Algebra(Protocol[Part]):
    """What a truth rule is written in. The engine, `formula` and Open-PSA each provide one."""

    def all_of(self, parts: Sequence[Part], /) -> Part: ...
    def any_of(self, parts: Sequence[Part], /) -> Part: ...
    def negate(self, part: Part, /) -> Part: ...
    def parity(self, parts: Sequence[Part], /) -> Part: ...
    def between(self, low: int, high: int, parts: Sequence[Part], /) -> Part: ...


class Rule(Protocol):
    def __call__(
        self, logic: Algebra[Part], counts: Sequence[int], inputs: Sequence[Part], /
    ) -> Part: ...


class GateKind(NamedTuple):
    """`rule` says when the gate occurs. It uses each input once.

    - `symbol` names its outline in diagrams. `mark` is written in it, with `{0}`, `{1}` for its
      counts and `{inputs}` for how many inputs it has.
    - `ordered`: swapping two inputs changes the gate.
    - `redundant`: it is there to need several failures, so events that its inputs share matter.
    - `counts` are examples of the whole numbers that lead its inputs, each `least_count` or more.
    - `parameters` name its inputs, where they may be given by name. With `has_condition`, the last
      one is a condition, which is drawn beside the gate.
    - `open_psa_inputs` is the most inputs with which SCRAM takes a connective of this name. Past
      that, the gate is exported as its rule.
    - `mistaken_as` are the names that other tools have for it.
    - `dynamic`: it depends on when its inputs occur, so it has no truth rule, and `rule` refuses.
      It cannot occur unless its first `needs` inputs have, which is all that a picture may use.
    - `stated` names an argument whose value becomes its condition. Such a kind is `written_as`
      another, which is the one that it is without that argument.
    """

    rule: Rule
    symbol: str
    ordered: bool
    mark: str = ""
    notation: Literal["infix", "prefix", "call"] = "call"
    fewest: int = 1
    most: float = math.inf
    redundant: bool = False
    counts: tuple[int, ...] = ()
    least_count: int = 0
    parameters: tuple[str, ...] = ()
    has_condition: bool = False
    open_psa_inputs: float = 0
    mistaken_as: tuple[str, ...] = ()
    dynamic: bool = False
    needs: int | None = None
    stated: str = ""
    written_as: str = ""


def _dynamic(name: str, needs: int | None = None, mistaken_as: tuple[str, ...] = ()) -> GateKind:
    def refuse(logic: Algebra[Part], counts: Sequence[int], inputs: Sequence[Part]) -> Part:
        raise mistake("dynamic.undefined-result.rule", gate=name)

    return GateKind(refuse, name, ordered=True, dynamic=True, needs=needs, mistaken_as=mistaken_as)


GATES: dict[str, GateKind] = {
    "and": GateKind(
        lambda logic, _, inputs: logic.all_of(inputs),
        symbol="and",
        ordered=False,
        notation="infix",
        redundant=True,
        open_psa_inputs=math.inf,
    ),
    "or": GateKind(
        lambda logic, _, inputs: logic.any_of(inputs),
        symbol="or",
        ordered=False,
        notation="infix",
        open_psa_inputs=math.inf,
    ),
    "not": GateKind(
        lambda logic, _, inputs: logic.negate(inputs[0]),
        symbol="not",
        ordered=False,
        notation="prefix",
        most=1,
        open_psa_inputs=1,
    ),
    "atleast": GateKind(
        lambda logic, counts, inputs: logic.between(counts[0], len(inputs), inputs),
        symbol="vote",
        mark="{0}/{inputs}",
        ordered=False,
        redundant=True,
        counts=(2,),
        least_count=1,
        open_psa_inputs=math.inf,
        mistaken_as=("vote", "voting"),
    ),
    "cardinality": GateKind(
        lambda logic, counts, inputs: logic.between(counts[0], counts[1], inputs),
        symbol="vote",
        mark="{0}–{1}",
        ordered=False,
        redundant=True,
        counts=(1, 2),
    ),
    "xor": GateKind(
        lambda logic, _, inputs: logic.parity(inputs),
        symbol="xor",
        ordered=False,
        fewest=2,
        open_psa_inputs=2,
    ),
    "nand": GateKind(
        lambda logic, _, inputs: logic.negate(logic.all_of(inputs)),
        symbol="nand",
        ordered=False,
        open_psa_inputs=math.inf,
    ),
    "nor": GateKind(
        lambda logic, _, inputs: logic.negate(logic.any_of(inputs)),
        symbol="nor",
        ordered=False,
        open_psa_inputs=math.inf,
    ),
    "iff": GateKind(
        lambda logic, _, inputs: logic.negate(logic.parity(inputs)),
        symbol="iff",
        ordered=False,
        fewest=2,
        most=2,
    ),
    "imply": GateKind(
        lambda logic, _, inputs: logic.any_of([logic.negate(inputs[0]), inputs[1]]),
        symbol="imply",
        ordered=True,
        fewest=2,
        most=2,
    ),
    "inhibit": GateKind(
        lambda logic, _, inputs: logic.all_of(inputs),
        symbol="inhibit",
        ordered=True,
        fewest=2,
        most=2,
        redundant=True,
        parameters=("event", "condition"),
        has_condition=True,
    ),
    "pand": _dynamic("pand"),
    "stated_pand": GateKind(
        lambda logic, _, inputs: logic.all_of(inputs),
        symbol="pand",
        ordered=True,
        redundant=True,
        has_condition=True,
        stated="order_factor",
        written_as="pand",
    ),
    "por": _dynamic("por", needs=1),
    "spare": _dynamic("spare", needs=1, mistaken_as=("wsp", "csp", "hsp")),
}

CALLED_GATES = [name for name, kind in GATES.items() if kind.notation == "call" and not kind.stated]


class DependencyKind(NamedTuple):
    """The last of its `needed` arguments is a list."""

    needed: tuple[str, ...]
    optional: tuple[str, ...]
    usage: str
    mistaken_as: tuple[str, ...]


DEPENDENCIES = {
    "triggers": DependencyKind(
        ("trigger", "dependants"), ("probability",), "triggers(a, [b, c])", ("fdep", "pdep")
    ),
    "in_order": DependencyKind(("members",), (), "in_order([a, b])", ("seq",)),
    "exclusive": DependencyKind(("members",), (), "exclusive([a, b])", ("mutex",)),
}


def usage(name: str) -> str:
    """An example of the gate, for a hint."""
    kind = GATES[name]
    inputs = kind.parameters or "abcdef"[: max(kind.fewest, 3 if kind.counts else 2)]
    return f"{name}({', '.join([*map(str, kind.counts), *inputs])})"
