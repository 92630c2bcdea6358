"""Users' notes, each at its place in the report, and with the figures that it quotes."""

from __future__ import annotations

from collections.abc import Iterator

from fdsl.analysis.results import Results
from fdsl.base import numerals
from fdsl.model.terms import Reference
from fdsl.model.types import Note, Shown
from fdsl.report.document import Block, Piece, Prose, Section
from fdsl.report.sections.voice import Voice


def note_sections(
    results: Results, voice: Voice, *, tree: str | None = None, is_last: bool = False
) -> list[Block]:
    """Those on one `tree`, those that stand last, or else those that open the report."""
    return [
        Section(f"note-{number}", note.title, [_prose(note, results, voice)])
        for number, note in enumerate(results.model.notes, start=1)
        if (note.tree, note.is_last) == (tree, is_last)
    ]


def with_their_notes(trees: list[Section], results: Results, voice: Voice) -> Iterator[Section]:
    """A tree's notes follow its figures, and come before its diagram.

    Where a fault tree and an event tree have one name, they stand with the fault tree.
    """
    named = {each.subject: each for each in trees}
    for section in trees:
        blocks = [*section.blocks]
        if named[section.subject] is section:
            first = next((at for at, x in enumerate(blocks) if isinstance(x, Section)), len(blocks))
            blocks[first:first] = note_sections(results, voice, tree=section.subject)
        yield section._replace(blocks=blocks)


def with_figures(note: Note, results: Results, voice: Voice) -> str:
    parts, done = [], 0
    for each in note.quotations:
        parts += [note.markdown[done : each.start], _figure(each.shown, results, voice).text]
        done = each.end
    return "".join((*parts, note.markdown[done:]))


def _prose(note: Note, results: Results, voice: Voice) -> Prose:
    images = {address: each.image for address, each in note.pictures.items()}
    return Prose(with_figures(note, results, voice), images)


def _figure(quoted: Shown, results: Results, voice: Voice) -> Piece:
    """A `let` reads as it was typed, and a reliability keeps the digits of what it lacks of 1."""
    found = results.quoted[quoted.span]
    if found.value is None:
        figure = voice.bounds(found.bounds)
    elif isinstance(quoted.term, Reference):
        figure = voice.given(found.value)
    else:
        figure = Piece(numerals.chance(found.value, voice.digits), "number", found.value)
    return voice.quantity(figure, found.unit)
