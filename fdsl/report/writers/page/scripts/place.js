// The reader's place, as an address: `#SECTION?tree=…&sheet=…&node=…&via=…&cut=…&event=…&trace=…`.
// It goes by names, which outlast most edits of the model. What is no longer there is passed over.

const READING_LINE = 0.25;

// `TREE~NAME~2` is the second node of that name in the tree's diagram.
const nodeNames = once(() => {
  const [ofNode, counts] = [new Map(), new Map()];
  for (const viewer of viewers.values()) {
    for (const node of all(".node", viewer.diagram)) {
      const name = `${viewer.tree}~${node.dataset.name ?? ""}`;
      counts.set(name, (counts.get(name) ?? 0) + 1);
      ofNode.set(node, counts.get(name) > 1 ? `${name}~${counts.get(name)}` : name);
    }
  }
  return { ofNode, nodes: new Map([...ofNode].map(([node, name]) => [name, node])) };
});

const topOf = (element) => element.getBoundingClientRect().top;

// The row that a link led to, while it is in view; otherwise the section being read.
function landmark() {
  const row = document.querySelector(".addressed:not(section)");
  if (row?.offsetHeight && topOf(row) >= 0 && topOf(row) < innerHeight) return row;
  const sections = all("main section[id]");
  const diagram = Viewer.active?.diagram.closest("section");
  const isInView = diagram && topOf(diagram) < innerHeight && diagram.getBoundingClientRect().bottom > 0;
  if (isInView && diagram.contains(document.activeElement)) return diagram;
  return sections.findLast((each) => topOf(each) <= READING_LINE * innerHeight) ?? sections[0];
}

function* placeFields() {
  const [viewer, row] = [Viewer.active, chosenCutSet()];
  if (viewer) {
    yield ["tree", viewer.tree];
    yield ["sheet", viewer.sheetNumber(viewer.current)];
    yield ["node", nodeNames().ofNode.get(viewer.current)];
    for (const transfer of transfersAbove(viewer.current)) yield ["via", nodeNames().ofNode.get(transfer)];
  }
  if (row) {
    yield ["cut", viewerFor(row).tree];
    for (const event of eventsIn(row)) yield ["event", event];
  }
  if (traced !== null) yield ["trace", traced];
}

// The `view` is the scrolling and the zoom, which suit this window alone.
function currentPlace() {
  const mark = landmark();
  const fields = [...placeFields()].map(([key, value]) => `${key}=${encodeURIComponent(value)}`);
  return {
    address: `#${encodeURIComponent(mark.id)}${fields.length ? "?" : ""}${fields.join("&")}`,
    view: { top: topOf(mark), viewport: Viewer.active?.viewport.state() },
  };
}

function restorePlace(address, view) {
  const [id, query] = address.slice(1).split(/\?(.*)/s);
  const fields = new URLSearchParams(query);
  // Unlike decodeURIComponent, this reads an address that was cut short.
  const mark = document.getElementById(new URLSearchParams(`id=${id}`).get("id"));
  restoreCutSet(fields);
  if (fields.has("trace") && isTraceable(fields.get("trace"))) inspect(fields.get("trace"));
  else closeInspector();
  const node = restoreNode(fields);
  if (node && view?.viewport) viewerOf(node).viewport.restore(view.viewport);
  if (mark) arriveAt(mark);
  const isAtNode = node && (!mark || mark.contains(node));
  if (mark && view) scrollBy(0, topOf(mark) - view.top);
  else if (isAtNode) goTo(node);
  if (isAtNode) node.focus({ preventScroll: true });
}

function restoreCutSet(fields) {
  const key = (events) => JSON.stringify([...events].sort());
  const isIt = (row) => viewerFor(row).tree === fields.get("cut") && key(eventsIn(row)) === key(fields.getAll("event"));
  const row = fields.has("cut") && all(".cut-sets tbody:not(.totals) tr").find(isIt);
  if (row) lightCutSet(row);
  else clearCutSet();
}

function restoreNode(fields) {
  const viewer = [...viewers.values()].find((each) => each.tree === fields.get("tree"));
  Viewer.active = viewer ?? null;
  cameBy.clear();
  if (!viewer) return null;
  const { nodes } = nodeNames();
  for (const transfer of fields.getAll("via").map((name) => nodes.get(name))) {
    if (transfer?.matches(".transfer") && logic.target(transfer)) cameBy.set(logic.target(transfer), transfer);
  }
  const head = viewer.figures[fields.get("sheet") - 1]?.querySelector(".node");
  const node = nodes.get(fields.get("node")) ?? head ?? viewer.top;
  viewerOf(node).reveal(node);
  return node;
}

// As a link does, but an address that is set by script makes no `:target` and moves no focus.
function arriveAt(target) {
  unmark("addressed");
  target.classList.add("addressed");
  uncover(target);
  target.scrollIntoView();
  const diagram = target.querySelector(":scope > .diagram");
  if (!diagram) target.setAttribute("tabindex", -1);
  (diagram ? viewers.get(diagram).current : target).focus({ preventScroll: true });
}
