"""A tree as DOT, for other Graphviz tools: one graph, with no sheets."""

from __future__ import annotations

from fdsl.base.wording import Language, say_in
from fdsl.model.gate_kinds import GATES
from fdsl.report.drawing import faces
from fdsl.report.drawing.markup import SHADES
from fdsl.report.drawing.nodes import DEPENDENCIES_HEAD, Node
from fdsl.report.drawing.text import LATIN_FONTS, SIZE, printable, wrapped

_ROOM = 180
_MOST_LINES = 40
_SHAPES = {
    "event": "ellipse",
    "undeveloped": "diamond",
    "condition": "oval",
    "normal": "house",
    "house": "house",
    "constant": "house",
    "transfer": "triangle",
    **{name: "hexagon" for name, kind in GATES.items() if kind.has_condition},
}


def dot_of(nodes: list[Node], tree: str, language: Language) -> str:
    """A repeated gate is one node with several edges to it. A repeated event has a double edge."""
    from graphviz import Digraph

    nodes = [node for node in nodes if not node.target and node.kind != DEPENDENCIES_HEAD]
    ids = {node: f"n{index}" for index, node in enumerate(nodes)}
    graph = Digraph(
        "fault_tree",
        graph_attr={"ordering": "out", "label": _literal([printable(tree)]), "labelloc": "t"},
        node_attr={"shape": "box", "fontname": LATIN_FONTS[0], "fontsize": str(SIZE)},
        edge_attr={"dir": "none"},
    )
    for node in nodes:
        graph.node(ids[node], _literal(_lines(node, language)), **_style(node))
    for node in nodes:
        for each in node.inputs:
            arrow = {"dir": "back"} if each.sideways else {}
            graph.edge(ids[node], ids[each.target or each], **arrow)
        if node.condition:
            graph.edge(ids[node], ids[node.condition], style="dashed")
    return str(graph.source)


def _lines(node: Node, language: Language) -> list[str]:
    texts = [node.short, node.label, node.note] if node.name or not node.inputs else []
    lines = [line for text in texts for line in wrapped(text, _ROOM, _MOST_LINES)]
    lines += node.figures
    if faces.shade(node):
        lines.append(faces.percentage(node))
    if node.inputs and node.kind != "pass":
        lines.append(f"{say_in(language, f'diagram.kinds.{node.kind}')} {node.mark}".strip())
    return lines


def _style(node: Node) -> dict[str, str]:
    style = {"shape": _SHAPES[node.kind]} if node.kind in _SHAPES else {}
    if node.repeated and not node.inputs:
        style["peripheries"] = "2"
    if faces.shade(node):
        style |= {"style": "filled", "fillcolor": SHADES[faces.shade(node) - 1]}
    return style


def _literal(lines: list[str]) -> str:
    """Lines that Graphviz reads as they are: not as HTML, entities or its own escapes."""
    from graphviz import nohtml

    plain = (line.replace("\\", "\\\\").replace("&", "&amp;") for line in lines)
    return nohtml("\\n".join(plain))  # type: ignore[no-any-return]
