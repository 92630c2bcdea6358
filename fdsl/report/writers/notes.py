"""Users' notes as HTML, as plain words, and as Markdown again. Pictures are embedded."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from itertools import pairwise

from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode

from fdsl.base.images import POINTS_A_PIXEL, Image
from fdsl.base.markdown import parsed, rendered
from fdsl.report.writers import markdown_escapes as escapes

_MARKS = {"em": "*", "strong": "**", "s": "~~"}

Images = Mapping[str, Image]


def note_tokens(markdown: str, under_level: int, images: Images | None = None) -> list[Token]:
    """Headings are moved below the note's own.

    A picture's `content` is its description, and its `meta` has the image. One that is not among
    the `images`, or that stands in a heading, becomes its description.
    """
    tokens = _under(parsed(markdown), under_level)
    for before, token in pairwise(tokens):
        for index, child in enumerate(children := token.children or []):
            if child.type != "image":
                continue
            image, words = (images or {}).get(str(child.attrs["src"])), _words(child)
            if image and before.type != "heading_open":
                children[index] = Token("image", "img", 0, content=words, meta={"image": image})
            else:
                words = f"[{child.content or child.attrs['src']}]"
                children[index] = Token("text", "", 0, content=words)
    return tokens


def _under(tokens: list[Token], level: int) -> list[Token]:
    headings = [token for token in tokens if token.type.startswith("heading")]
    highest = min((int(token.tag[1]) for token in headings), default=1)
    for token in headings:
        token.tag = f"h{min(int(token.tag[1]) - highest + level + 1, 6)}"
    return tokens


def note_html(markdown: str, under_level: int, images: Images | None = None) -> str:
    """A picture that is a paragraph of its own is a figure, with its description under it."""
    tokens = note_tokens(markdown, under_level, images)
    for at, token in enumerate(tokens):
        for index, child in enumerate(children := token.children or []):
            if child.type != "image":
                continue
            image, words = child.meta["image"], escape(child.content)
            width = max(round(image.width / POINTS_A_PIXEL), 1)
            tag = f'<img src="{image.data_address}" alt="{words}" width="{width}">'
            if len(children) == 1 and token.level == 1:
                tokens[at - 1].tag = tokens[at + 1].tag = "figure"
                tag += f"<figcaption>{words}</figcaption>" if words else ""
            children[index] = Token("html_inline", "", 0, content=tag)
    return rendered(tokens)


def report_html(markdown: str) -> str:
    """A report that we wrote as Markdown, for a notebook. Its only pictures are embedded ones."""
    return rendered(_under(parsed(markdown, "data:image/"), 1))


def note_words(markdown: str) -> str:
    """The note's words alone, on one line."""
    return " ".join(" ".join(map(_words, note_tokens(markdown, 0))).split())


def note_lines(markdown: str, images: Images) -> Iterator[tuple[str, Sequence[Image]]]:
    """The words and pictures of each paragraph, item of a list, or row of a table."""
    line, shown = "", list[Image]()
    for token in note_tokens(markdown, 0, images):
        if token.type == "list_item_open":
            line += f"{token.info}. " if token.info else "• "
        elif token.type in ("th_open", "td_open") and line:
            line += " | "
        elif token.type == "inline":
            line += _words(token)
            shown += [x.meta["image"] for x in token.children or () if x.type == "image"]
        elif token.type in ("fence", "code_block"):
            yield from ((each, ()) for each in token.content.splitlines())
        elif token.type in ("paragraph_close", "heading_close", "tr_close"):
            yield line, shown
            line, shown = "", []


def _words(token: Token) -> str:
    return "".join(" " if "break" in x.type else x.content for x in token.children or [token])


def note_markdown(markdown: str, under_level: int, images: Images | None = None) -> list[str]:
    """The note written again, so that nothing in it reaches into the document around it."""
    tokens = note_tokens(markdown, under_level, images)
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
        elif token.type == "image":
            words.append(f"![{escapes.escape(token.content)}]({token.meta['image'].data_address})")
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
