"""The parts of a report, in their order."""

from __future__ import annotations

from fdsl.analysis.results import Results
from fdsl.report.document import Block, Document, Paragraph
from fdsl.report.sections import assessments, cases, definitions, registers, requirements, verdict
from fdsl.report.sections.confidence_bounds import confidence_bounds, uncovered_in_brief
from fdsl.report.sections.event_trees import event_tree_sections, sequences_in_brief
from fdsl.report.sections.methods import methods
from fdsl.report.sections.note_sections import note_sections, with_their_notes
from fdsl.report.sections.shown_figures import shown_figures
from fdsl.report.sections.table_receipts import receipts
from fdsl.report.sections.tiles import tiles
from fdsl.report.sections.trees import tree_section
from fdsl.report.sections.voice import Voice, code
from fdsl.report.sections.warning_lists import accepted_warnings, warnings
from fdsl.version import VERSION


def whole_report(results: Results, voice: Voice) -> Document:
    voice = voice.about(results.model)
    opening = [
        requirements.headline(results, voice),
        *tiles(results, voice),
        *requirements.claims_in_brief(results, voice),
        *verdict.settings(results, voice),
        *requirements.requirements(results, voice),
        *uncovered_in_brief(results, voice),
        *shown_figures(results, voice),
        *verdict.top_events(results, voice),
        *sequences_in_brief(results, voice),
        *verdict.single_points(results, voice),
        *verdict.assumptions(results, voice),
        *(() if results.trees else assessments.figures_in_brief(results, voice)),
    ]
    trees = (tree_section(results, tree, voice) for tree in results.trees.values())
    sections = [
        *voice.section("verdict", opening),
        *voice.section("notes", note_sections(results, voice)),
        *cases.cases(results, voice),
        *with_their_notes([*event_tree_sections(results, voice), *trees], results, voice),
        *confidence_bounds(results, voice),
        *definitions.events(results, voice),
        *registers.registers(results, voice),
        *assessments.assessments(results, voice),
        *requirements.claims(results, voice),
        *note_sections(results, voice, is_last=True),
        *warnings(results, voice),
        *accepted_warnings(results, voice),
        *(methods(results, voice) if voice.page else ()),
        *receipts(results.model, voice),
        *_sources(results, voice),
    ]
    return Document(voice.say("heading", name=results.model.name), voice.language, sections)


def summary(results: Results, voice: Voice) -> Document:
    """The verdict comes last, where a terminal leaves it in view."""
    voice = voice.about(results.model)
    blocks = [
        *verdict.top_events(results, voice),
        *sequences_in_brief(results, voice),
        *verdict.single_points(results, voice),
        *assessments.figures_in_brief(results, voice),
        *accepted_warnings(results, voice),
        *shown_figures(results, voice),
        *requirements.claims(results, voice),
        *requirements.requirements(results, voice),
        *uncovered_in_brief(results, voice),
        *verdict.settings(results, voice),
        requirements.headline(results, voice),
    ]
    return Document("", voice.language, blocks, excerpt=True)


def _sources(results: Results, voice: Voice) -> list[Block]:
    hashes = results.model.sources.hashes().items()
    made = Paragraph(voice.say("sources.made_by", version=VERSION))
    files = voice.table("file sha256", hashes, lambda each: [each[0], code(each[1])])
    return voice.section("sources", [made, *files])
