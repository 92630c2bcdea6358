"""The Python interface: load a model, analyse it, and look at the results."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from fdsl.analysis.diff import compare
from fdsl.analysis.improve import improvements
from fdsl.analysis.incomplete import Incomplete
from fdsl.analysis.options import DEFAULT_SAMPLES, DEFAULT_TOP, Options
from fdsl.analysis.session import Session
from fdsl.analysis.sweep import DEFAULT_POINTS, Spacing
from fdsl.analysis.sweep import sweep as run_sweep
from fdsl.api.limited import limited
from fdsl.api.results import Results
from fdsl.base.diagnostics import ModelError
from fdsl.base.sources import read_from_disk
from fdsl.compiler import compile_files, sound, vary
from fdsl.model import Model

if TYPE_CHECKING:
    from fdsl.api.reviews import Comparison, Improvements
    from fdsl.api.sweeps import Sweep

StrPath = str | os.PathLike[str]

# A model keeps its diagrams for as long as it lives, so that a sweep solves each tree once.
_sessions: WeakKeyDictionary[Model, Session] = WeakKeyDictionary()


def load(path: StrPath | Sequence[StrPath], *more: StrPath) -> Model:
    """Read a `.fdsl` or Galileo file, or the Open-PSA files of one model.

    Raises `ModelError`, whose `diagnostics` hold every mistake found.
    """
    paths = [path] if isinstance(path, str | os.PathLike) else list(path)
    return sound(compile_files([*paths, *more]))


def loads(text: str, *, folder: StrPath = ".") -> Model:
    """Read a model from its text. Imports and data files are relative to `folder`."""
    file = Path(folder) / "<text>"

    def read(path: Path) -> bytes:
        return text.encode(errors="replace") if path == file else read_from_disk(path)

    return sound(compile_files([file], reader=read))


def analyze(
    model: Model,
    overrides: Mapping[str, float | bool | str] | None = None,
    *,
    case: str | None = None,
    trees: Sequence[str] | None = None,
    top: int = DEFAULT_TOP,
    importance: bool = True,
    cut_sets: bool = True,
    gates: bool = False,
    cutoff: float | None = None,
    samples: int = DEFAULT_SAMPLES,
    seed: int | None = None,
    time_limit: float | None = None,
    memory_limit: float | None = None,
) -> Results:
    """Solve the trees, test the requirements in every case, and check the claims.

    `overrides` sets `let`s, houses and events. `case` takes that case alone, and `trees`
    those trees alone. `top` is how many cut sets to list. `gates` adds the probability of every
    gate. `cutoff` gives proven bounds where a tree is too big to solve. The limits are in seconds
    and megabytes. Raises `ModelError` for a wrong argument, or at a limit; its `results` then
    hold what was finished.
    """
    options = Options(_names(trees), top, importance, cut_sets, gates, cutoff, samples)
    with limited(_session_of(model).with_limits(time_limit, memory_limit)) as session:
        try:
            found = session.analyse(vary(model, overrides, case=case, seed=seed), options, case)
        except Incomplete as limit:
            fault = ModelError(limit.diagnostics)
            fault.results = Results.of(limit.results, session)
            raise fault from limit
    return Results.of(found, session)


def diff(old: Model, new: Model, *, trees: Sequence[str] | None = None) -> Comparison:
    """What changed from one model to the other, and what that did to each result."""
    from fdsl.api.reviews import Comparison

    with limited(Session()) as session:
        found = compare(sound(old), sound(new), trees=_names(trees), session=session)
    return Comparison(**vars(found))


def improve(
    model: Model,
    *,
    trees: Sequence[str] | None = None,
    vary: str | None = None,
    start: float | str | None = None,
    stop: float | str | None = None,
) -> Improvements:
    """What each required figure depends on most, and what would meet a failed requirement.

    `vary` names a `let`, to find the value at which the requirements just hold. `start` and `stop`
    limit that search.
    """
    from fdsl.api.reviews import Improvements

    with limited(_session_of(model)) as session:
        found = improvements(
            model, trees=_names(trees), session=session, vary=vary, ends=(start, stop)
        )
    return Improvements(**vars(found))


def sweep(
    model: Model,
    name: str,
    values: Iterable[float | str] | None = None,
    *,
    start: float | str | None = None,
    stop: float | str | None = None,
    points: int = DEFAULT_POINTS,
    log: bool = False,
    figures: Sequence[str] = (),
    trees: Sequence[str] | None = None,
    case: str | None = None,
    samples: int = DEFAULT_SAMPLES,
) -> Sweep:
    """Figures against the `let` of that name, at its `values` or from `start` to `stop`.

    A value may be text with a unit, such as "2 years". Each of the `figures` is written as in a
    `show`; with none, they are those that the model requires or shows.
    """
    from fdsl.api.sweeps import Sweep

    listed = None if values is None else [values] if isinstance(values, str) else list(values)
    with limited(_session_of(model)) as session:
        found = run_sweep(
            vary(model, case=case),
            name,
            Spacing(listed, start, stop, points, log),
            figures=_names(figures) or (),
            trees=_names(trees),
            samples=samples,
            session=session,
        )
    return Sweep(**vars(replace(found, case=case)))


def _session_of(model: Model) -> Session:
    return _sessions.setdefault(sound(model), Session())


def _names(trees: Sequence[str] | None) -> Sequence[str] | None:
    return [trees] if isinstance(trees, str) else trees
