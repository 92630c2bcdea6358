"""What stands in the margins of every printed page."""

from __future__ import annotations

import re

from fdsl.base.wording import say_in
from fdsl.report.document import Document, RunningHeads


def margins(document: Document) -> str:
    heads, language = document.running_heads or RunningHeads("", "", ""), document.language
    before, between, after = say_in(language, "page.page_of", page="\0", pages="\0").split("\0")
    count = f"{_quoted(before)} counter(page) {_quoted(between)} counter(pages) {_quoted(after)}"
    contents = {box.replace("_", "-"): _quoted(words) for box, words in heads._asdict().items()}
    contents["bottom-right"] = count
    boxes = "".join(f"@{box} {{ content: {content}; }}\n" for box, content in contents.items())
    return f"@page {{\n{boxes}}}\n"


def _quoted(text: str) -> str:
    """A CSS string that can end neither itself nor the `<style>` around it."""
    escaped = re.sub(r"[^\w .,-]", lambda found: f"\\{ord(found[0]):x} ", text)
    return f'"{escaped}"'
