"""Checks of a lowered model that need none of its numbers: circles of gates, and unused names."""

from __future__ import annotations

from collections.abc import Iterator

from fdsl.base.diagnostics import Diagnostic, Span, has_errors, warning
from fdsl.compiler.model_loader import Program
from fdsl.compiler.symbol_table import LOGIC_KINDS
from fdsl.model.dependency_order import circle_error, gate_order
from fdsl.model.types import Model


def check_structure(model: Model, program: Program) -> Iterator[Diagnostic]:
    table = model.definitions
    _, circles = gate_order(model.gates, model.gates)
    yield from (circle_error(circle, table) for circle in circles)
    if circles or has_errors(model.diagnostics):
        return  # The use of a name may be in the very part that could not be read.
    if not program.statements:
        # A file that was saved empty by accident must not pass for a model that passes.
        yield warning("model.empty-model", Span(program.own_files[0]))
    used = {table[name].origin or name for _, name in model.references}
    for name, symbol in table.items():
        candidate = symbol.kind in LOGIC_KINDS and symbol.kind != "tree" and not symbol.origin
        if candidate and name not in used and symbol.span.file in program.own_files:
            yield warning("model.unused", symbol.span, subject=name, name=name)
