// The trace of a name: where its number comes from, and where it occurs.

const nameIn = (row) => row.querySelector("a.name").textContent;
const definitions = new Map(all("table.definitions tbody tr").map((row) => [nameIn(row), row]));

const inspector = make("aside", { class: "inspector", tabindex: -1, hidden: "", "aria-live": "polite" });
let traced = null;
let tracedFrom = null;

const isTraceable = (name) => definitions.has(name) || logic.occurrences(name).length > 0;

function inspect(name, from = null) {
  closeInspector();
  const row = definitions.get(name);
  const nodes = logic.occurrences(name);
  for (const node of nodes) node.classList.add("chosen");
  traced = name;
  if (!inspector.contains(from)) tracedFrom = from;
  const close = button("✕", () => closeInspector(true), say("close"));
  inspector.setAttribute("aria-label", name);
  inspector.replaceChildren(
    make("h2", {}, make("span", {}, name), make("span", { class: "controls" }, close)),
    ...(row ? [factsIn(row), ...derivationOf(row)] : []),
    ...occurrences(nodes),
    ...importanceOf(name),
    ...(row ? [make("p", {}, make("a", { href: `#${row.id}` }, say("in_table")))] : []));
  inspector.hidden = false;
  inspector.scrollTop = 0;
  inspector.focus({ preventScroll: true });
}

function closeInspector(handBack) {
  for (const node of all(".node.chosen")) node.classList.remove("chosen");
  const hadFocus = inspector.contains(document.activeElement) || document.activeElement === document.body;
  inspector.hidden = true;
  traced = null;
  if (handBack && hadFocus) returnFocus();
}

// To where the trace was opened, unless that has since been hidden or removed.
function returnFocus() {
  const isShown = (element) => element?.getClientRects().length > 0;
  const target = [tracedFrom, Viewer.active?.current].find(isShown) ?? landmark();
  if (target.matches(".node")) viewerOf(target).makeCurrent(target);
  else if (!target.matches("a")) target.setAttribute("tabindex", -1);
  target.focus({ preventScroll: true });
}

function factsIn(row) {
  const heads = row.closest("table").tHead.rows[0].cells;
  const filled = [...row.cells].slice(1).filter((cell) => cell.textContent);
  return make("dl", { class: "facts" }, filled.map((cell) =>
    make("div", {}, make("dt", {}, heads[cell.cellIndex].textContent), make("dd", {}, copyOf(cell)))));
}

function derivationOf(row) {
  const card = document.getElementById(row.id.replace(/^name/, "derivation"));
  if (!card) return [];
  return [make("h3", {}, say("derivation")), make("div", { class: "derivation" }, copyOf(card))];
}

// Every tree that has the event under it, by way of a transfer too.
function importanceOf(name) {
  const cells = all(".part-importance td.fussell_vesely").filter((cell) => nameIn(cell.parentElement) === name);
  const shares = cells.map((cell) => make("div", {},
    make("dt", {}, cell.closest(".part-tree").querySelector(".subject").textContent),
    make("dd", {}, cell.textContent)));
  return shares.length ? [make("h3", {}, say("importance")), make("dl", { class: "facts" }, shares)] : [];
}

function occurrences(nodes) {
  if (!nodes.length) return [];
  const ways = nodes.map((node) => {
    let gate = parentOf(node);
    while (gate && (!gate.dataset.name || gate.matches(".transfer"))) gate = parentOf(gate);
    const under = gate ? ` · ${say("under", { name: gate.dataset.name })}` : "";
    return button(whereIs(node) + under, () => jumpTo(node));
  });
  const title = make("h3", {}, say("occurrences", { count: nodes.length }));
  return [title, make("div", { class: "controls occurrences" }, ways)];
}
