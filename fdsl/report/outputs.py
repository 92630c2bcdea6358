"""Results in each format: a Document from `sections`, printed by one of the `writers`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fdsl.analysis.results import Results
from fdsl.base.wording import Language
from fdsl.report.sections.check_outline import checked
from fdsl.report.sections.voice import Voice
from fdsl.report.writers.text import as_text

if TYPE_CHECKING:
    from fdsl.report.writers.office_files import Template


def summary(results: Results, *, language: Language = "en", digits: int = 3) -> str:
    """The top events, their single-point failures, and the verdict."""
    from fdsl.report.sections import outline

    return as_text(outline.summary(results, Voice(language, digits)))


def verdict(results: Results, *, language: Language = "en", digits: int = 3) -> str:
    """The claims, and the requirements in every case. With neither, it is empty."""
    return as_text(checked(results, Voice(language, digits)))


def full_report(results: Results, *, language: Language = "en", digits: int = 3) -> str:
    from fdsl.report.sections import outline

    return as_text(outline.whole_report(results, Voice(language, digits)))


def markdown_report(results: Results, *, language: Language = "en", digits: int = 3) -> str:
    from fdsl.report.sections import outline
    from fdsl.report.writers.markdown import as_markdown

    return as_markdown(outline.whole_report(results, Voice(language, digits)))


def html_report(results: Results, *, language: Language = "en", digits: int = 3) -> str:
    from fdsl.report.sections.paged_report import paged_report
    from fdsl.report.writers.page import as_html

    return as_html(paged_report(results, language, digits))


def word_report(
    results: Results,
    *,
    language: Language = "en",
    digits: int = 3,
    template: Template | None = None,
) -> bytes:
    from fdsl.report.sections.paged_report import paged_report
    from fdsl.report.writers.word import as_word

    return as_word(paged_report(results, language, digits), template)


def pdf_report(results: Results, *, language: Language = "en", digits: int = 3) -> bytes:
    from fdsl.report.sections.paged_report import paged_report
    from fdsl.report.writers.pdf import as_pdf

    return as_pdf(paged_report(results, language, digits))


def workbook_report(results: Results, *, language: Language = "en", digits: int = 3) -> bytes:
    from fdsl.report.sections.paged_report import paged_report
    from fdsl.report.writers.workbook import as_workbook

    return as_workbook(paged_report(results, language, digits, whole=True))
