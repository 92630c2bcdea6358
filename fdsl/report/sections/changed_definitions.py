"""The tables of changed definitions, a row for each field."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from fdsl.analysis.diff.results import DefinitionChange, FieldChange, Value
from fdsl.base.numerals import compared, setting
from fdsl.base.wording import catalogue_section, translate
from fdsl.report.document import UNKNOWN, Block, Line, Piece
from fdsl.report.sections.excerpts import clipped, excerpts
from fdsl.report.sections.voice import Voice, code, name, place

_SECTIONS = {
    "logic": ("tree", "gate", "house", "dependency", "event_tree", "sequence"),
    "inputs": ("let", "event", "undeveloped", "normal", "condition", "common_cause", "case"),
    "assessments": ("data", "assess"),
    "acceptances": ("accept",),
    "words": ("claim", "show", "note"),
}
_PROSE = ("label", "because", "text")
_SUMMARY = (
    "formula",
    "state",
    "probability",
    "value",
    "members",
    "method",
    "shots",
    "units",
    "stated",
    "text",
)

_Row = tuple[DefinitionChange, FieldChange | None, bool]


def definition_sections(
    changes: Sequence[DefinitionChange], voice: Voice, most: int | None
) -> Iterator[Block]:
    """A change of label or reason goes with the notes, so that it hides no change of a figure."""
    rows: dict[str, list[_Row]] = {key: [] for key in _SECTIONS}
    section_of = {kind: key for key, kinds in _SECTIONS.items() for kind in kinds}
    for change in changes:
        if change.status != "changed":
            rows[section_of[change.kind]].append((change, None, True))
            continue
        for field in change.fields:
            section = rows["words" if field.field in _PROSE else section_of[change.kind]]
            section.append((change, field, not section or section[-1][0] is not change))
    for key, found in rows.items():
        columns = "name what before after through source"
        table = voice.first_rows(columns, found, lambda row: _row(*row, voice), most)
        yield from voice.section(f"changed_{key}", table)


def _row(
    change: DefinitionChange, field: FieldChange | None, is_first: bool, voice: Voice
) -> list[Line]:
    if field is None:
        what = voice.say(f"diff.{change.status}", kind=voice.say(f"diff.keyword.{change.kind}"))
        field = _summary(change)
    else:
        what = _title(field.field, change.kind, voice)
    is_value = is_first and field.field not in _PROSE
    return [
        name(change.name) if is_first else "",
        what,
        *_before_and_after(field, voice),
        voice.some(change.through, name) if is_value else "",
        place(change.span) if is_first and change.status != "removed" else "",
    ]


def _summary(change: DefinitionChange) -> FieldChange:
    """The one field that says most about a definition that was added or removed."""
    fields = {each.field: each for each in change.fields}
    if change.kind == "accept":
        return fields["because"]
    if change.kind == "case":
        settings = (each for each in change.fields if each.field.endswith("="))
        text = ", ".join(
            f"{s.field} {_setting(s.old if s.new is None else s.new)}" for s in settings
        )
        return FieldChange("", *((None, text) if change.status == "added" else (text, None)))
    return next((fields[each] for each in _SUMMARY if each in fields), FieldChange("", None, None))


def _setting(value: Value) -> str:
    return setting(value) if isinstance(value, float) else str(value).lower()


def _title(field: str, kind: str, voice: Voice) -> str:
    """An argument or a coefficient keeps the name that it has in the text."""
    is_ours = field in catalogue_section(voice.language, "review")["diff"]["field"]
    is_argument = kind == "assess" and field not in ("method", "kind", *_PROSE)
    if is_ours and not is_argument:
        return voice.say(f"diff.field.{field}")
    return field.removesuffix(" =")


def _before_and_after(field: FieldChange, voice: Voice) -> tuple[Line, Line]:
    old, new = (
        translate(each, voice.language) if isinstance(each, str) else each
        for each in (field.old, field.new)
    )
    if field.field == "rows":
        old, new = (str(each).replace("\n", ", ") for each in (old, new))
    if isinstance(old, str) and isinstance(new, str):
        old, new = excerpts(old, new)
    is_prose = field.field in _PROSE
    return shown(old, new, voice, is_prose), shown(new, old, voice, is_prose)


def shown(value: Value, other: Value, voice: Voice, is_prose: bool = False) -> Line:
    """A number gets the digits that tell it from the `other`."""
    if value is None:
        return UNKNOWN
    if isinstance(value, str):
        return clipped(value) if is_prose else code(clipped(value))
    if isinstance(value, bool):
        return voice.setting(value)
    if isinstance(other, float) and value != other and compared(value) == compared(other):
        return Piece(repr(value), "number", value)
    return voice.given(value, other if isinstance(other, float) else None)
