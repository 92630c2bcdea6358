"""What `fdsl check` says of a model. It stands apart so that it loads no other section."""

from __future__ import annotations

from fdsl.analysis.results import Results
from fdsl.report.document import Document
from fdsl.report.sections import requirements, verdict
from fdsl.report.sections.confidence_bounds import uncovered_in_brief
from fdsl.report.sections.shown_figures import shown_figures
from fdsl.report.sections.table_receipts import receipts_in_brief
from fdsl.report.sections.voice import Voice
from fdsl.report.sections.warning_lists import accepted_warnings


def checked(results: Results, voice: Voice) -> Document:
    voice = voice.about(results.model)
    tested = [*requirements.claims(results, voice), *requirements.requirements(results, voice)]
    tested = [*shown_figures(results, voice), *tested]
    is_varied = results.overrides or results.model.houses or results.case or results.cutoff
    settings = verdict.settings(results, voice) if tested and is_varied else []
    accepted = accepted_warnings(results, voice)
    is_judged = results.requirements or not results.complete
    headline = [requirements.headline(results, voice)] if is_judged else []
    tables = receipts_in_brief(results.model, voice)
    blocks = [
        *tables,
        *accepted,
        *tested,
        *uncovered_in_brief(results, voice),
        *settings,
        *headline,
    ]
    return Document("", voice.language, blocks, excerpt=True)
