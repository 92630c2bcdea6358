"""`report.html`: one file that needs no network, and no script for anything that it says."""

from __future__ import annotations

from base64 import b64encode
from functools import cache
from hashlib import sha256
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from fdsl.analysis.results import Results
from fdsl.base import plain
from fdsl.base.wording import Language, catalogue_section, translate
from fdsl.report import equations
from fdsl.report.charts import svg
from fdsl.report.sections import outline
from fdsl.report.sections.voice import Voice
from fdsl.report.writers.page.exhibits import Exhibits
from fdsl.report.writers.page.inline import Inline, anchor
from fdsl.report.writers.page.printing import head_notes, margins
from fdsl.version import VERSION

_FOLDER = Path(__file__).parent
_STYLES = ("base", "tables", "exhibits", "controls", "print")
_SCRIPTS = ("elements", "tables", "paths", "viewer", "inspector", "main")


def html_report(results: Results, *, language: Language = "en", digits: int = 3) -> str:
    return page_of(Exhibits(results, Voice(language, digits, page=True)))


def page_of(exhibits: Exhibits) -> str:
    """`exhibits` keeps the diagrams that the page draws, for a caller who wants them too."""
    results, voice, language = exhibits.results, exhibits.voice, exhibits.voice.language
    sections = outline.whole_report(results, voice).blocks
    script = f'"use strict";\n(() => {{\n{_joined("scripts", _SCRIPTS, "js")}}})();'
    page = (
        _environment()
        .get_template("page.html")
        .render(
            results=results,
            sections=sections,
            voice=voice,
            say=exhibits.say,
            exhibits=exhibits,
            inline=Inline(results, sections, exhibits.scale.strip),
            translate=lambda text: translate(text, language),
            head_notes=head_notes(results),
            version=VERSION,
            style=Markup(_joined("styles", _STYLES, "css") + margins(results, language)),
            script=Markup(script),
            script_hash=b64encode(sha256(script.encode()).digest()).decode(),
            script_data={
                "words": catalogue_section(language, "page")["control"],
                "members": {
                    event: members
                    for group in results.model.groups.values()
                    for event, members in group.events.items()
                },
            },
        )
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
    environment.globals["anchor"] = anchor
    environment.filters |= {"svg": svg, "mathml": equations.mathml}
    environment.filters["kind"] = lambda block: type(block).__name__
    return environment
