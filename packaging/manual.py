"""Writes the manual as web pages, since Windows has nothing that shows Markdown."""

import re
import shutil
from html import escape
from itertools import pairwise
from pathlib import Path

from markdown_it import MarkdownIt
from sources import ROOT

PAGE = """<!doctype html>
<html lang="{language}"><meta charset="utf-8"><title>{title}</title>
<style>
body {{ font: 16px/1.55 "Segoe UI", "Microsoft YaHei", sans-serif; max-width: 60em;
  margin: 2em auto; padding: 0 1em }}
code {{ font: 0.9em Consolas, monospace }}
pre {{ background: #f4f5f7; padding: 1em; overflow-x: auto }}
table {{ border-collapse: collapse }}
td, th {{ border: 1px solid #ccc; padding: 0.3em 0.6em; text-align: left; vertical-align: top }}
img {{ max-width: 100% }}
</style>
{body}</html>
"""


def write(folder: Path) -> None:
    shutil.copytree(ROOT / "docs/images", folder / "docs/images")
    for source in (*ROOT.glob("README*.md"), *ROOT.glob("docs/*.md")):
        page = folder / source.relative_to(ROOT).with_suffix(".html")
        language = "zh" if source.name.endswith(".zh.md") else "en"
        page.write_text(as_page(source.read_text("utf-8"), language), "utf-8")


def as_page(text: str, language: str) -> str:
    markdown = MarkdownIt("commonmark").enable("table")
    tokens = markdown.parse(text)
    titles = []
    for token, following in pairwise(tokens):
        if token.type == "heading_open":
            titles.append(following.content)
            token.attrSet("id", re.sub(r"[^\w -]", "", titles[-1]).lower().replace(" ", "-"))
    body = markdown.renderer.render(tokens, markdown.options, {})
    body = re.sub(r'(<a href="[^":]*)\.md(?=["#])', r"\1.html", body)
    return PAGE.format(language=language, title=escape(titles[0]), body=body)
