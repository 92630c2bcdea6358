"""What `diff` and `improve` found, as text and as Markdown for a pull request."""

from __future__ import annotations

from fdsl.analysis.diff.results import Comparison
from fdsl.analysis.improve.results import Improvements
from fdsl.base.wording import Language
from fdsl.report.sections.comparison import comparison
from fdsl.report.sections.improvements import improvements
from fdsl.report.sections.voice import Voice
from fdsl.report.writers.markdown import as_markdown
from fdsl.report.writers.text import as_text

COMMENT_LENGTH = 60_000
"""GitHub takes 65,536 characters in a comment; this leaves room for a few words around it."""
_ROWS_TO_TRY = (200, 50, 12, 3)


def comparison_text(found: Comparison, *, language: Language = "en", digits: int = 3) -> str:
    return as_text(comparison(found, Voice(language, digits)))


def comparison_markdown(found: Comparison, *, language: Language = "en", digits: int = 3) -> str:
    """Long tables are cut short, and say so, until the whole fits in a comment."""
    for most in _ROWS_TO_TRY:
        written = as_markdown(comparison(found, Voice(language, digits), most))
        if len(written) <= COMMENT_LENGTH:
            break
    return written


def improvements_text(
    found: Improvements, *, top: int = 10, language: Language = "en", digits: int = 3
) -> str:
    return as_text(improvements(found, Voice(language, digits), top)._replace(title=""))


def improvements_markdown(
    found: Improvements, *, top: int = 10, language: Language = "en", digits: int = 3
) -> str:
    return as_markdown(improvements(found, Voice(language, digits), top))
