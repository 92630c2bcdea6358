"""What an analysis is asked to do."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from fdsl.base import limits
from fdsl.base.diagnostics import ModelError, nearest, old_error
from fdsl.syntax.spelling import name_from

DEFAULT_SAMPLES = 10_000
DEFAULT_TOP = 100


class Options(NamedTuple):
    """`trees` None means all of them. `top` limits the cut sets listed, never those summed."""

    trees: Sequence[str] | None = None
    top: int = DEFAULT_TOP
    importance: bool = True
    cut_sets: bool = True
    gates: bool = False
    cutoff: float | None = None
    samples: int = DEFAULT_SAMPLES

    def check(self) -> None:
        if not 0 <= self.samples <= limits.SAMPLES:
            message = f"the number of samples must be from 0 to the limit of {limits.SAMPLES:,}"
            raise ModelError(
                old_error("limit", message, hint=f"{DEFAULT_SAMPLES:,} is usually enough")
            )
        if not 0 <= self.top <= limits.LISTED_CUT_SETS:
            message = f"from 0 to {limits.LISTED_CUT_SETS:,} cut sets can be listed"
            raise ModelError(old_error("limit", message, hint="`fdsl cutsets` streams any number"))
        if self.cutoff is not None and not 0 <= self.cutoff <= 1:
            message = f"a cut-off is a probability, and cannot be {self.cutoff}"
            raise ModelError(old_error("usage", message, hint="try 1e-10"))


def chosen_tree(name: str | None, trees: Collection[str]) -> str:
    """The tree of that name; with no name, the only one."""
    if name is None and len(trees) == 1:
        return next(iter(trees))
    for spelling in () if name is None else (name, name_from(name)):
        if spelling in trees:
            return spelling
    listed = ", ".join([*trees][:30]) + ", …" * (len(trees) > 30)
    hint = f"choose from {listed}" if trees else "define one: tree NAME = a or b"
    if name is None:
        message = "the model has several trees, so --tree must name one"
        raise ModelError(
            old_error("usage", message if trees else "the model has no tree", hint=hint)
        )
    meant = nearest(name, trees)
    hint = f"did you mean `{meant}`? Or {hint}" if meant else hint
    raise ModelError(old_error("unknown-tree", f"no tree is called `{name}`", hint=hint))
