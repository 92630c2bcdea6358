"""What an analysis is asked to do."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from fdsl.base import limits
from fdsl.base.diagnostics import mistake, nearest
from fdsl.base.wording import first_few, say
from fdsl.syntax.spelling import name_from

DEFAULT_SAMPLES = 10_000
DEFAULT_TOP = 100
_MOST_NAMED = 30


class Options(NamedTuple):
    """`trees` None means all of them. `top` limits the cut sets listed, never those summed.

    Without `verdicts`, requirements are not tested, and only say which figure leads a tree.
    """

    trees: Sequence[str] | None = None
    top: int = DEFAULT_TOP
    importance: bool = True
    cut_sets: bool = True
    gates: bool = False
    cutoff: float | None = None
    samples: int = DEFAULT_SAMPLES
    verdicts: bool = True

    def check(self) -> None:
        if not 0 <= self.samples <= limits.SAMPLES:
            raise mistake("analysis.limit.samples", most=limits.SAMPLES, usual=DEFAULT_SAMPLES)
        if not 0 <= self.top <= limits.LISTED_CUT_SETS:
            raise mistake("analysis.limit.listed", most=limits.LISTED_CUT_SETS)
        if self.cutoff is not None and not 0 <= self.cutoff <= 1:
            raise mistake("analysis.usage.cutoff", cutoff=self.cutoff)


def chosen_trees(names: Iterable[str], trees: Collection[str]) -> list[str]:
    """The trees of those names, each once."""
    return list(dict.fromkeys(chosen_tree(name, trees) for name in names))


def chosen_tree(name: str | None, trees: Collection[str]) -> str:
    """The tree of that name; with no name, the only one."""
    if name is None and len(trees) == 1:
        return next(iter(trees))
    for spelling in () if name is None else (name, name_from(name)):
        if spelling in trees:
            return spelling
    names = first_few(trees, _MOST_NAMED)
    hint = say("analysis.trees.choose", names=names) if trees else say("analysis.trees.define")
    if name is None:
        raise mistake(f"analysis.usage.{'several_trees' if trees else 'no_tree'}", hint=hint)
    if meant := nearest(name, trees):
        hint = say("analysis.trees.meant", name=meant, names=names)
    raise mistake("analysis.unknown-tree", hint=hint, name=name)
