"""Warnings for whatever MEF cannot hold."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import Any

from fdsl.base.diagnostics import Diagnostic, Span, warning
from fdsl.formats.openpsa.write.own_attributes import Defined
from fdsl.formats.openpsa.write.xml_building import fits_xml
from fdsl.model.gate_kinds import GATES
from fdsl.model.terms import names_used
from fdsl.model.types import Formula, Model, operations
from fdsl.syntax.tokens import tokenize


def loss(kind: str, span: Span | None, **values: Any) -> Diagnostic:
    subject = str(values["name"]) if "name" in values else None
    return warning(f"openpsa.not-converted.{kind}", span, subject=subject, **values)


def statements_left_out(model: Model) -> Iterator[Diagnostic]:
    """One warning for each kind of thing, at the first of them."""
    left_out = {
        "requirements": [each.span for each in model.requirements],
        "claims": [each.span for each in model.claims],
        "shown": [each.span for each in model.shown],
        "cases": [each.span for each in model.cases.values()],
        "notes": [each.span for each in model.notes],
        "acceptances": [each.span for each in model.acceptances],
        "data": [each.span for each in model.data.values()],
        "assessments": [each.span for each in model.assessments.values()],
        "copies": [each.span for each in model.gates.values() if each.copy_of],
        "rewritten": [each.span for each in model.gates.values() if _is_rewritten(each.formula)],
    }
    return (loss(kind, spans[0], count=len(spans)) for kind, spans in left_out.items() if spans)


def details_left_out(model: Model) -> Iterator[Diagnostic]:
    for gate in model.gates.values():
        if any(names_used(n) for part in operations(gate.formula) for n in part.count_terms):
            yield loss("count", gate.span, name=gate.name)
    defined: Iterator[Defined] = chain(
        *(each.values() for each in (model.gates, model.events, model.members)),
        *(each.values() for each in (model.houses, model.groups, model.lets)),
    )
    for each in defined:
        if not fits_xml(f"{each.name}{each.label}{each.because}"):
            yield loss("characters", each.span, name=each.name)


def comment_spans(model: Model) -> list[Span]:
    spans = (each.statement.span for each in model.definitions.values())
    files = dict.fromkeys(span.file for span in spans if not span.cell)
    texts = {file: model.sources.text(file) for file in files}
    ours = (file for file, text in texts.items() if not text.lstrip().startswith("<"))
    comments = (each for file in ours for each in tokenize(texts[file], file)[1])
    return [each.span for each in comments if not each.text.startswith("# Written by fdsl, ")]


def comments_left_out(model: Model) -> Iterator[Diagnostic]:
    if comments := comment_spans(model):
        yield loss("comments", comments[0], count=len(comments))


def _is_rewritten(formula: Formula) -> bool:
    """A whole formula's condition is carried in an attribute."""
    return any(
        len(part.operands) > GATES[part.kind].open_psa_inputs
        and not (part is formula and GATES[part.kind].has_condition)
        for part in operations(formula)
    )
