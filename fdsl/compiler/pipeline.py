"""The way from files to a model."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from fdsl.base import limits, monitor
from fdsl.base.diagnostics import ModelError, did_you_mean, has_errors, mistake, nearest
from fdsl.base.sources import Reader, Sources, read_from_disk
from fdsl.base.wording import say
from fdsl.compiler.lower.common_cause import apply_groups
from fdsl.compiler.lower.copies import make_copies
from fdsl.compiler.lower.sequences import start_sequences
from fdsl.compiler.model_loader import load_program
from fdsl.compiler.overrides import Settings, checked_settings, overridden, settled, with_cases
from fdsl.compiler.resolver import resolve
from fdsl.compiler.structure_checks import check_structure
from fdsl.formats.registry import format_of
from fdsl.model.types import Model
from fdsl.syntax.spelling import name_from

PASSES = [start_sequences, make_copies, apply_groups]
"""The rewrites, in order. Each takes a model and gives one, with its errors added."""


def compile_files(
    paths: Sequence[str | os.PathLike[str]],
    *,
    reader: Reader = read_from_disk,
    overrides: Settings | None = None,
    seed: int = 0,
) -> Model:
    """One `.fdsl` file, or the Open-PSA files of one model.

    Mistakes raise nothing: they are in the `diagnostics` of as much of a model as was made out.
    """
    limits.allow_nesting()
    first = Path(paths[0])
    sources = Sources(first.parent, reader)
    others = [sources.locate(str(Path(path).absolute())) for path in paths[1:]]
    files = list(dict.fromkeys([sources.locate(first.name), *others]))
    with monitor.task("common.reading_model"):
        program = load_program(files, sources)
        model = resolve(Path(files[0]).stem, program, sources)
        if (foreign := format_of(files[0])) and foreign.has_lifetimes:
            model = replace(model, has_lifetimes=True)
        for lower in PASSES:
            model = lower(model)
        found = (*model.diagnostics, *check_structure(model, program))
        model = replace(model, seed=seed, diagnostics=found, text_diagnostics=found)
        if overrides and not has_errors(model.diagnostics):
            try:
                model = overridden(model, checked_settings(model, overrides))
            except ModelError as fault:
                model = replace(model, text_diagnostics=model.diagnostics + fault.diagnostics)
        model = settled(model, None)
        return model if has_errors(model.diagnostics) else with_cases(model)


def sound(model: Model) -> Model:
    """The model, or a `ModelError` with all its messages if any is an error."""
    if has_errors(model.diagnostics):
        raise ModelError(model.diagnostics)
    return model


def vary(
    model: Model,
    overrides: Settings | None = None,
    *,
    case: str | None = None,
    seed: int | None = None,
) -> Model:
    """A sound model with other values. With `case`, it is that case alone, and `overrides` win."""
    if case is not None:
        model = replace(_variant(model, case), cases={})
    reseeded = seed is not None and seed != model.seed
    if not overrides and not reseeded:
        return model
    settings = checked_settings(model, overrides or {})
    model = replace(overridden(model, settings), seed=model.seed if seed is None else seed)
    changed = [*settings, *(model.assessments if reseeded else ())]
    return sound(with_cases(sound(settled(model, changed))))


def _variant(model: Model, case: str) -> Model:
    if name_from(case) in model.variants:
        return model.variants[name_from(case)]
    listed = say("model.advice.cases", names=list(model.cases)) if model.cases else None
    hint = did_you_mean(nearest(case, model.cases)) or listed
    raise mistake("model.unknown-case", hint=hint, name=case)
