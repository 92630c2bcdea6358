"""A tree's sheets as SVG. `docs/diagrams.md` describes the elements, which scripts rely on."""

from __future__ import annotations

from collections import defaultdict

from fdsl.base.monitor import checkpoint
from fdsl.base.wording import Language, say_in
from fdsl.report.document import Sheet
from fdsl.report.drawing import faces, markup
from fdsl.report.drawing.boxes import Boxes
from fdsl.report.drawing.legend import Legend
from fdsl.report.drawing.markup import END, MUTED, START, escaped
from fdsl.report.drawing.nodes import DEPENDENCIES_HEAD, Node
from fdsl.report.drawing.paging import on_sheet, split
from fdsl.report.drawing.placing import place
from fdsl.report.drawing.rows import HEAD_HEIGHT, MARGIN
from fdsl.report.drawing.symbols import EVENT_HEIGHT, STEM
from fdsl.report.drawing.text import LINE, printable, shortened
from fdsl.report.drawing.wiring import Fan, Spot


def painted(nodes: list[Node], title: str, language: Language, id_prefix: str) -> list[Sheet]:
    """The sheets of a tree whose `nodes` are listed from the top down."""
    boxes = Boxes(nodes)
    heads = split(nodes, boxes, language)
    painter = _Painter(heads, boxes, language, markup.safe_id(id_prefix))
    return [painter.sheet(head, title) for head in heads]


class _Painter:
    def __init__(self, heads: list[Node], boxes: Boxes, language: Language, prefix: str) -> None:
        self.boxes, self.language, self.prefix = boxes, language, prefix
        self.top, self.count = heads[0], len(heads)
        self.ids: dict[Node, str] = {}
        self.sheet_of: dict[Node, int] = {}
        self.parents: dict[Node, Node] = {}
        self.referring_sheets: dict[Node, set[int]] = defaultdict(set)
        for number, head in enumerate(heads, start=1):
            for node in on_sheet(head):
                self.ids[node], self.sheet_of[node] = f"{prefix}n{len(self.ids)}", number
                below = [*node.inputs, node.condition, node.target if node.opens else None]
                self.parents.update((each, node) for each in below if each)
                if node.target:
                    self.referring_sheets[node.target].add(number)

    def say(self, key: str, **values: object) -> str:
        return say_in(self.language, f"diagram.{key}", **values)

    def sheet(self, head: Node, title: str) -> Sheet:
        checkpoint()
        number = self.sheet_of[head]
        plan = place(head, self.boxes)
        left, right = plan.edges
        legend = Legend(on_sheet(head), right - left, self.language)
        width = legend.width + 2 * MARGIN
        x = (width - right - left) // 2
        top = MARGIN + (HEAD_HEIGHT if head in self.parents else 0)
        body = self.branch(Spot(head, x, top, plan.slots[0].height, slot=plan.slots[0]))
        if head in self.parents:
            body += self.way_back(head, x, width)
        page = self.say("sheet_of", number=number, count=self.count)
        body += legend.svg(top + plan.height, title, page)
        height = top + plan.height + legend.height + MARGIN
        name = f"{self.prefix}s{number}"
        attributes = (
            f'class="sheet" id="{name}" data-sheet="{number}" role="group"'
            f' aria-label="{escaped(title)} · {page}"'
        )
        drawn = markup.canvas(width, height, attributes, body)
        return Sheet(number, head.within, width, height, drawn, name)

    def way_back(self, head: Node, x: int, width: int) -> str:
        """The triangle over the head of a later sheet, and the sheets that lead to it."""
        numbers = sorted(self.referring_sheets[head])
        caption = self.say("from_sheets", count=len(numbers), numbers=numbers)
        caption = shortened(caption, max(x, width - x) - 18 - MARGIN)
        at, anchor = (x + 18, START) if 2 * x <= width else (x - 18, END)
        line = markup.text("caption", at, MARGIN + 16, caption, anchor + MUTED)
        return (
            f'<a class="back" href="#{self.ids[self.parents[head]]}">'
            f'<path d="M{x} {MARGIN}l12 20h-24zm0 20v{HEAD_HEIGHT - 20}" stroke-width="1.3"/>'
            f"{markup.words([line])}</a>"
        )

    def branch(self, spot: Spot) -> str:
        """A node and all under it. A sheet has few rows, so this does not recurse far."""
        if not spot.slot:
            return self.group(spot, self.face(spot))
        fan = Fan(spot, spot.slot, self.boxes)
        dashes = ' stroke-dasharray="4 3"' * (spot.node.kind == DEPENDENCIES_HEAD)
        return (
            f'<g class="branch">{self.group(spot, self.face(spot))}<g class="inputs">'
            f'<path class="wires" d="{fan.wires}" fill="none"{dashes}/>'
            f"{''.join(map(self.branch, fan.spots))}</g></g>"
        )

    def face(self, spot: Spot) -> str:
        node, width = spot.node, self.boxes.width
        frame, lines = "", []
        if spot.boxed:
            frame = faces.frame(spot, self.boxes[node], width, is_top=node is self.top)
            lines = faces.box_text(self.boxes[node], width, spot.height)
        if spot.oval:
            return frame + markup.words(lines + faces.oval_text(node, spot.height))
        symbol = faces.symbol(node, spot.height, spot.boxed)
        if caption := shortened(self.destination(node), width):
            y = spot.height + STEM + EVENT_HEIGHT + LINE - 1
            symbol += markup.words([markup.text("caption", 0, y, caption, MUTED)])
        if node.target:
            symbol = f'<a class="follow" href="#{self.ids[node.target]}">{symbol}</a>'
        return frame + symbol + markup.words(lines + faces.symbol_text(node, spot.height))

    def destination(self, node: Node) -> str:
        if node.target_tree:
            return self.say("tree", name=printable(node.target_tree))
        if not node.target:
            return ""
        number = self.sheet_of[node.target]
        return self.say("this_sheet" if number == self.sheet_of[node] else "sheet", number=number)

    def group(self, spot: Spot, body: str) -> str:
        node = spot.node
        is_transfer = node.target or node.target_tree
        classes = ["node", "gate" if node.inputs else "transfer" if is_transfer else "leaf"]
        classes += ["top"] * (node is self.top) + ["repeated"] * node.repeated
        classes += [f"share{faces.shade(node)}"] * bool(faces.shade(node))
        data = {
            "kind": node.kind,
            "name": node.name,
            "parent": self.ids[self.parents[node]] if node in self.parents else None,
            "counts": " ".join(map(str, node.counts)),
            "rule": node.rule,
            "place": None if node.place is None else str(node.place),
            "state": None if node.state is None else str(node.state).lower(),
            "group": node.group,
            "target": node.target and self.ids[node.target],
            "target-tree": node.target_tree,
            "target-name": node.target_tree and node.name,
        }
        attributes = "".join(f' data-{key}="{escaped(x)}"' for key, x in data.items() if x)
        link = f'<path class="link" d="{spot.link}" fill="none" stroke="none"/>'
        return (
            f'<g class="{" ".join(classes)}" id="{self.ids[node]}"{attributes}'
            f' transform="translate({spot.x} {spot.y})">'
            f"<title>{escaped(self.description(node))}</title>{link * bool(spot.link)}{body}</g>"
        )

    def description(self, node: Node) -> str:
        """All that the node says, uncut, for a tooltip or a screen reader."""
        kind = self.say(f"kinds.{node.kind}")
        parts = [node.short, node.label, f"{kind} {node.mark}".strip(), node.note, *node.figures]
        if faces.shade(node):
            parts.append(self.say("share", percentage=faces.percentage(node)))
        parts += [self.say("repeated") if node.repeated else "", self.destination(node)]
        return " · ".join(filter(None, parts))
