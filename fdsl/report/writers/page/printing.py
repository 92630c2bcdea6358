"""What stands in the margins of every printed page."""

from __future__ import annotations

import re

from fdsl.analysis.results import Results
from fdsl.base.plain import clipped
from fdsl.base.wording import LANGUAGES, Language, say_in
from fdsl.report.writers.notes import note_words
from fdsl.version import VERSION

_LONGEST_IN_A_MARGIN = 160


def head_notes(results: Results) -> dict[str, str]:
    """The words of the `Document` and `Revision` notes, titled in either language."""
    found = {}
    for key in ("document", "revision"):
        titles = {say_in(language, f"page.{key}").casefold() for language in LANGUAGES}
        notes = (each for each in results.model.notes if each.title.strip().casefold() in titles)
        if words := " ".join(note_words(each.markdown) for each in notes):
            found[key] = clipped(words, _LONGEST_IN_A_MARGIN)
    return found


def margins(results: Results, language: Language) -> str:
    notes = head_notes(results)
    document = notes.get("document", say_in(language, "report.heading", name=results.model.name))
    revision = notes.get("revision", "")
    if revision:
        revision = say_in(language, "page.revision_in_margin", revision=revision)
    origin = [clipped(results.model.name, _LONGEST_IN_A_MARGIN), f"fdsl {VERSION}"]
    origin += [
        f"SHA-256 {digest[:12]}" for digest in [*results.model.sources.hashes().values()][:1]
    ]
    before, between, after = say_in(language, "page.page_of", page="\0", pages="\0").split("\0")
    count = f"{_quoted(before)} counter(page) {_quoted(between)} counter(pages) {_quoted(after)}"
    contents = {
        "top-left": _quoted(document),
        "top-right": _quoted(revision),
        "bottom-left": _quoted(" · ".join(origin)),
        "bottom-right": count,
    }
    boxes = "".join(f"@{box} {{ content: {content}; }}\n" for box, content in contents.items())
    return f"@page {{\n{boxes}}}\n"


def _quoted(text: str) -> str:
    """A CSS string that can end neither itself nor the `<style>` around it."""
    escaped = re.sub(r"[^\w .,-]", lambda found: f"\\{ord(found[0]):x} ", text)
    return f'"{escaped}"'
