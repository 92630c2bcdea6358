"""A model may build its own trees on a workbook's events, whatever gates the workbook lists too."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from fdsl.syntax import nodes
from fdsl.syntax.nodes import Broken, Definition, Statement


class ModelNames(NamedTuple):
    """What a model's text defines, and what it uses without defining it."""

    defined: set[str]
    wanted: set[str]
    has_trees: bool
    tables: int


def names_of(statements: Sequence[Statement]) -> ModelNames:
    parts = [*_parts(statements)]
    named = [each for each in parts if isinstance(each, Definition | Broken)]
    defined = {each.name.dotted for each in named if each.name}
    used = {each.parts[0] for each in parts if isinstance(each, nodes.Name)}
    has_trees = any(each.kind == "tree" for each in named)
    tables = sum(isinstance(each, nodes.Import) for each in parts)
    return ModelNames(defined, used - defined, has_trees, tables)


def _parts(statements: Iterable[Statement]) -> Iterator[object]:
    """Every node, except the names of functions and of their arguments."""
    pending: list[object] = [*statements]
    while pending:
        yield (node := pending.pop())
        if isinstance(node, nodes.Call):
            pending += (each.value for each in node.arguments)
        elif isinstance(node, tuple) and not isinstance(node, nodes.Name | nodes.Number):
            pending += (each for each in node if isinstance(each, tuple))
