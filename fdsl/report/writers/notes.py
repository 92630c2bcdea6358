"""Users' notes: Markdown with no raw HTML, no image to fetch, and no link that runs anything."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode

from fdsl.base import plain
from fdsl.report.writers import markdown_escapes as escapes

_SCHEME = re.compile(r"[^/?#]*:")
_SAFE_SCHEME = re.compile(r"https?:|mailto:", re.IGNORECASE)
_MARKS = {"em": "*", "strong": "**", "s": "~~"}


class _Parser(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        return bool(_SAFE_SCHEME.match(url.strip())) or not _SCHEME.match(url)


@cache
def _parser() -> MarkdownIt:
    return _Parser("commonmark", {"html": False, "maxNesting": 100}).enable(
        ["table", "strikethrough"]
    )


def note_tokens(markdown: str, under_level: int) -> list[Token]:
    """Headings are moved below the note's own, and an image becomes its description."""
    tokens = _parser().parse(plain.visible(markdown))
    headings = [token for token in tokens if token.type.startswith("heading")]
    highest = min((int(token.tag[1]) for token in headings), default=1)
    for token in headings:
        token.tag = f"h{min(int(token.tag[1]) - highest + under_level + 1, 6)}"
    for token in tokens:
        for index, child in enumerate(token.children or ()):
            if token.children and child.type == "image":
                words = f"[{child.content or child.attrs['src']}]"
                token.children[index] = Token("text", "", 0, content=words)
    return tokens


def note_html(markdown: str, under_level: int) -> str:
    return str(_parser().renderer.render(note_tokens(markdown, under_level), _parser().options, {}))


def note_words(markdown: str) -> str:
    """The note's words alone, on one line."""
    return " ".join(" ".join(map(_words, note_tokens(markdown, 0))).split())


def note_lines(markdown: str) -> Iterator[str]:
    """The note's words, with a line for each paragraph, item of a list, or row of a table."""
    line = ""
    for token in note_tokens(markdown, 0):
        if token.type == "list_item_open":
            line += f"{token.info}. " if token.info else "• "
        elif token.type in ("th_open", "td_open") and line:
            line += " | "
        elif token.type == "inline":
            line += _words(token)
        elif token.type in ("fence", "code_block"):
            yield from token.content.splitlines()
        elif token.type in ("paragraph_close", "heading_close", "tr_close"):
            yield line
            line = ""


def _words(token: Token) -> str:
    return "".join(" " if "break" in x.type else x.content for x in token.children or [token])


def note_markdown(markdown: str, under_level: int) -> list[str]:
    """The note written again, so that nothing in it reaches into the document around it."""
    tokens = note_tokens(markdown, under_level)
    flat = [
        Token("inline", "", 0, content=_inline(token.children)) if token.children else token
        for token in tokens
    ]
    return _blocks(SyntaxTreeNode(flat))


def _inline(tokens: Sequence[Token]) -> str:
    words, targets = [], []
    for token in tokens:
        if token.type == "link_open":
            targets.append(str(token.attrs["href"]).replace("(", "%28").replace(")", "%29"))
            words.append("[")
        elif token.type == "link_close":
            words.append(f"]({targets.pop()})")
        elif token.type == "code_inline":
            words.append(escapes.code(token.content))
        elif token.type in ("softbreak", "hardbreak"):
            words.append("\n" if token.type == "softbreak" else "\\\n")
        elif token.tag in _MARKS:
            words.append(_MARKS[token.tag])
        else:
            words.append(re.sub("!$", r"\\!", escapes.escape(token.content)))
    return "".join(words)


def _blocks(parent: SyntaxTreeNode) -> list[str]:
    lines: list[str] = []
    for node in parent.children:
        lines += [""] if lines else []
        lines += _block(node)
    return lines


def _block(node: SyntaxTreeNode) -> list[str]:
    if node.type == "paragraph":
        return node.children[0].content.split("\n")
    if node.type == "heading":
        words = node.children[0].content.replace("\n", " ")
        return [f"{'#' * int(node.tag[1])} {words}"]
    if node.type == "blockquote":
        return [f"> {line}".rstrip() for line in _blocks(node) or [""]]
    if node.type in ("bullet_list", "ordered_list"):
        return [*_items(node)]
    if node.type == "table":
        rows = (row for part in node.children for row in part.children)
        heads, *body = [[cell.children[0].content for cell in row.children] for row in rows]
        return escapes.table(heads, body)
    if node.type == "hr":
        return ["***"]
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", node.content))])
    return [fence, *node.content.rstrip("\n").split("\n"), fence]


def _items(listed: SyntaxTreeNode) -> Iterator[str]:
    for number, item in enumerate(listed.children, int(listed.attrs.get("start", 1))):
        marker = "- " if listed.type == "bullet_list" else f"{number}. "
        for index, line in enumerate(_blocks(item) or [""]):
            yield f"{' ' * len(marker) if index else marker}{line}".rstrip()
