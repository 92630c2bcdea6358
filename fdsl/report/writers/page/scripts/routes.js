// Moving from node to node. Many transfers may lead to one gate, so each gate remembers by which
// the reader came.

const cameBy = new Map();

const above = (node) => cameBy.get(node) ?? parentOf(node);

// The transfers that the reader followed to reach a node, the last one first.
function transfersAbove(node) {
  const followed = [];
  for (let each = node; each; each = above(each)) if (cameBy.has(each)) followed.push(cameBy.get(each));
  return followed;
}

// The next input up (-1) or down (1) a stacked column.
function inColumn(node, step) {
  const place = (each) => each.transform.baseVal.getItem(0).matrix;
  const column = beside(node).filter((each) => place(each).e === place(node).e);
  column.sort((a, b) => place(a).f - place(b).f);
  return column[column.indexOf(node) + step];
}

function beside(node) {
  const parent = parentOf(node);
  return parent && !parent.matches(".transfer") ? logic.drawnUnder(parent) : [node];
}

function goTo(node) {
  if (!node) return;
  viewerOf(node).reveal(node);
  unmark("sought");
  node.classList.add("sought");
  node.addEventListener("blur", () => node.classList.remove("sought"), { once: true });
  node.focus({ preventScroll: true });
}

// Unlike a step, a jump can be undone with the browser's Back.
const jumpTo = (node) => node && travel(() => goTo(node));

function follow(transfer) {
  const target = logic.target(transfer);
  if (!target) return;
  travel(() => {
    cameBy.set(target, transfer);
    goTo(target);
  });
}

function goUp(node) {
  const next = cameBy.get(node) ?? inColumn(node, -1) ?? parentOf(node);
  (next?.matches(".transfer") && logic.target(next) === node ? jumpTo : goTo)(next);
}

function goDown(node) {
  if (node.matches(".transfer")) follow(node);
  else goTo(logic.drawnUnder(node)[0] ?? inColumn(node, 1));
}

const goAside = (node, step) => goTo(beside(node)[beside(node).indexOf(node) + step]);

// "T11 · Sheet 2", leaving out what goes without saying.
function whereIs(node, from) {
  const viewer = viewerOf(node);
  const number = viewer.sheetNumber(node);
  const sheet = viewer.figures.length > 1 || viewer === from ? say("sheet", { number }) : "";
  return [viewer === from ? "" : viewer.tree, sheet].filter(Boolean).join(" · ");
}
