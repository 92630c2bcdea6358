"""`report.html`: one file that needs no network, and no script for anything that it says."""

from __future__ import annotations

from base64 import b64encode
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from fdsl.base import plain
from fdsl.base.wording import catalogue_section, say_in
from fdsl.report import charts, equations
from fdsl.report.anchors import anchor
from fdsl.report.charts import strips
from fdsl.report.document import Document
from fdsl.report.writers.notes import note_html
from fdsl.report.writers.page.inline import Inline
from fdsl.report.writers.page.printing import margins
from fdsl.version import VERSION

_FOLDER = Path(__file__).parent
_STYLES = ("base", "tables", "exhibits", "controls", "print")
_SCRIPTS = (
    *("elements", "matching", "tables", "paths", "routes", "folding", "viewport", "finder"),
    *("viewer", "inspector", "cut_sets", "place", "history", "main"),
)


class Live(NamedTuple):
    """A page that follows its server. `mistakes` are shown over it, under the heading `notice`."""

    edition: str
    notice: str
    mistakes: str


def as_html(document: Document, live: Live | None = None) -> str:
    def say(key: str) -> str:
        return say_in(document.language, f"page.{key}")

    more = ("live",) if live else ()
    script = f'"use strict";\n(() => {{\n{_joined("scripts", more + _SCRIPTS, "js")}}})();'
    words = catalogue_section(document.language, "page")["control"]
    template = _environment().get_template("page.html")
    page = template.render(
        document=document,
        live=live,
        say=say,
        inline=Inline(document),
        style=Markup(_joined("styles", _STYLES + more, "css") + margins(document)),
        script=Markup(script),
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
        script_data={"words": words, "members": document.members, "triggers": document.triggers},
    )
    return plain.visible(page)


def _joined(folder: str, names: tuple[str, ...], ending: str) -> str:
    files = (_FOLDER / folder / f"{name}.{ending}" for name in names)
    return "".join(file.read_text(encoding="utf-8") for file in files)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_FOLDER / "templates", encoding="utf-8"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals |= {"anchor": anchor, "version": VERSION, "note_html": note_html}
    environment.globals |= {"strips": strips, "charts": charts, "mathml": equations.mathml}
    environment.filters["kind"] = lambda block: type(block).__name__
    return environment
