"""A comparison of two models as text, as Markdown for a pull request, and as a JSON document."""

from __future__ import annotations

from fdsl.analysis.diff.results import (
    Cause,
    Comparison,
    DefinitionChange,
    RequirementChange,
    TreeChange,
    Value,
)
from fdsl.base.wording import Language
from fdsl.report.data.json_report import Document, failure_document, number
from fdsl.report.document import Paragraph, Section
from fdsl.report.markdown import as_markdown
from fdsl.report.review.comparison import Content
from fdsl.report.review.fields import cut_set_fields, outcome_fields, place_fields
from fdsl.report.review.voice import ReviewVoice
from fdsl.report.text import as_text

COMMENT_LENGTH = 60_000
"""GitHub takes 65,536 characters in a comment; this leaves room for a few words around it."""
_ROWS_TO_TRY = (200, 50, 12, 3)


def text(found: Comparison, *, language: Language = "en", digits: int = 3) -> str:
    voice = ReviewVoice(language, digits)
    blocks = Content(found, voice, None).blocks()
    return as_text([Paragraph(_title(found, voice)), *blocks], level=2)


def markdown(found: Comparison, *, language: Language = "en", digits: int = 3) -> str:
    """Long tables are cut short, and say so, until the whole fits in a comment."""
    voice = ReviewVoice(language, digits)
    for most in _ROWS_TO_TRY:
        blocks = Content(found, voice, most).blocks()
        written = as_markdown([Section("diff", _title(found, voice), blocks)], level=2)
        if len(written) <= COMMENT_LENGTH:
            break
    return written


def _title(found: Comparison, voice: ReviewVoice) -> str:
    return voice.say("diff.title", old=found.names[0], new=found.names[1])


def to_document(found: Comparison) -> Document:
    old, new = failure_document((), found.old), failure_document(found.warnings, found.new)
    return {
        "format": new["format"],
        "version": new["version"],
        "old": {"name": found.names[0], "sources": old["sources"]},
        "new": {"name": found.names[1], "sources": new["sources"]},
        "overrides": new["overrides"],
        "case": found.case,
        "changed": found.changed,
        "passes": found.passes,
        "trees": {name: _tree(tree) for name, tree in found.trees.items()},
        "events": {name: {"old": each.old, "new": each.new} for name, each in found.events.items()},
        "definitions": [_definition(each) for each in found.definitions],
        "requirements": [_requirement(each) for each in found.requirements],
        "cases": {
            case: {
                "trees": {
                    name: {
                        "old": each.old,
                        "new": each.new,
                        "new_single_points": cut_set_fields(each.new_single_points),
                    }
                    for name, each in trees.items()
                }
            }
            for case, trees in found.cases.items()
        },
        "diagnostics": new["diagnostics"],
    }


def _tree(tree: TreeChange) -> Document:
    sets = tree.cut_sets
    return {
        "label": tree.label,
        "old": tree.old,
        "new": tree.new,
        "change": tree.change,
        "new_single_points": cut_set_fields(sets.new_single_points),
        "closed_single_points": cut_set_fields(sets.closed_single_points),
        "cut_sets": {"added": sets.added, "removed": sets.removed},
        "gained": cut_set_fields(sets.gained),
        "lost": cut_set_fields(sets.lost),
        "causes": [_cause(each) for each in tree.causes],
    }


def _cause(cause: Cause) -> Document:
    inputs = {"added": list(cause.added), "removed": list(cause.removed)}
    fields = {"subject": cause.subject, "effect": cause.effect, "kind": cause.kind}
    return fields | (inputs if cause.added or cause.removed else {})


def _definition(change: DefinitionChange) -> Document:
    return {
        "name": change.name,
        "kind": change.kind,
        "status": change.status,
        "fields": {f.field: {"old": _value(f.old), "new": _value(f.new)} for f in change.fields},
        "through": list(change.through),
        **place_fields(change.span),
    }


def _value(value: Value) -> object:
    return str(value) if isinstance(value, str) else number(value)


def _requirement(change: RequirementChange) -> Document:
    latest = change.new or change.old
    assert latest is not None
    return {
        "label": latest.label,
        "text": latest.text,
        "case": change.case,
        "edit": change.edit,
        "flipped": change.flipped,
        "old": outcome_fields(change.old),
        "new": outcome_fields(change.new),
        **place_fields(latest.span),
    }
