"""What a printed report has around its sections: cover, running heads, captions and signatures."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from fdsl.analysis.results import Results
from fdsl.base.plain import clipped
from fdsl.base.wording import LANGUAGES, Language, say_in, translate
from fdsl.report.document import (
    Block,
    Chart,
    Cover,
    Diagram,
    Document,
    Ranking,
    RunningHeads,
    Section,
    Signatures,
    Table,
    Trigger,
)
from fdsl.report.sections.note_sections import with_figures
from fdsl.report.sections.outline import whole_report
from fdsl.report.sections.voice import Voice
from fdsl.report.writers.notes import note_words
from fdsl.version import VERSION

_LONGEST_IN_A_MARGIN = 160


def paged_report(
    results: Results, language: Language, digits: int, whole: bool = False
) -> Document:
    """The whole report with its pictures, for every format that has pages.

    A workbook takes it `whole`: with no diagrams, and with no table cut short.
    """
    model, voice = results.model, Voice(language, digits, page=True, whole=whole)
    document = whole_report(results, voice)
    said = [(each.title, note_words(with_figures(each, results, voice))) for each in model.notes]
    notes = _head_notes(said)
    identity = {key: (voice.on_page(key), words) for key, words in notes.items()}
    revision = notes.get("revision")
    origin = [clipped(model.name, _LONGEST_IN_A_MARGIN), f"fdsl {VERSION}"]
    origin += [f"SHA-256 {digest[:12]}" for digest in [*model.sources.hashes().values()][:1]]
    return document._replace(
        blocks=[*_captioned(document.blocks, voice), *(() if whole else _signatures(voice))],
        cover=Cover(voice.on_page("kicker"), model.name, identity, dict(said)),
        running_heads=RunningHeads(
            notes.get("document", document.title),
            voice.on_page("revision_in_margin", revision=revision) if revision else "",
            " · ".join(origin),
        ),
        members={
            key: each for group in model.groups.values() for key, each in group.events.items()
        },
        triggers=[
            Trigger(each.members[0], each.chance, each.members[1:])
            for each in model.dependencies.values()
            if each.kind == "triggers"
        ],
    )


def _head_notes(said: Sequence[tuple[str, str]]) -> dict[str, str]:
    """The words of the `Document` and `Revision` notes, titled in either language."""
    found = {}
    for key in ("document", "revision"):
        titles = {say_in(language, f"page.{key}").casefold() for language in LANGUAGES}
        if words := " ".join(text for title, text in said if title.strip().casefold() in titles):
            found[key] = clipped(words, _LONGEST_IN_A_MARGIN)
    return found


def _captioned(
    blocks: Iterable[Block], voice: Voice, subject: str = "", title: str = ""
) -> Iterator[Block]:
    """A table or a picture is named after its section, and the tree or assessment that it is of."""
    for block in blocks:
        if isinstance(block, Section):
            inner = _captioned(block.blocks, voice, block.subject or subject, block.title)
            yield block._replace(blocks=[*inner])
        elif isinstance(block, Chart):
            yield block._replace(caption=translate(block.plot.title, voice.language))
        elif isinstance(block, Table | Ranking | Diagram) and not block.caption:
            yield block._replace(caption=" · ".join(filter(None, (subject, title))))
        else:
            yield block


def _signatures(voice: Voice) -> list[Block]:
    heads, roles = (
        [voice.on_page(f"sign.{key}") for key in keys.split()]
        for keys in ("role name signature date", "prepared checked reviewed approved")
    )
    return voice.section("signatures", [Signatures(heads, roles)])
