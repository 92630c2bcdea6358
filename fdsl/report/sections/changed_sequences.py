"""The sequences whose figures differ between two models."""

from __future__ import annotations

from collections.abc import Sequence

from fdsl.analysis.diff.results import SequenceChange
from fdsl.report.document import Block, Line
from fdsl.report.sections.voice import Voice, name


def changed_sequences(changes: Sequence[SequenceChange], voice: Voice) -> list[Block]:
    def row(change: SequenceChange) -> list[Line]:
        ends = change.old, change.new
        return [
            name(change.gate),
            voice.case(change.case),
            *(voice.number(each.probability if each else None) for each in ends),
            *(
                voice.quantity(voice.number(each.frequency if each else None), change.unit)
                for each in ends
            ),
        ]

    columns = "sequence case >old_conditional >new_conditional >old_frequency >new_frequency"
    return voice.section("sequences", voice.table(columns, changes, row))
