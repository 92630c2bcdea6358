// Choosing: a name shows where its number comes from and where it occurs; a cut set lights its paths.

const nameIn = (row) => row.querySelector("a.name").textContent;
const copyOf = (element) => [...element.cloneNode(true).childNodes];
const definitions = new Map(all("table.definitions tbody tr").map((row) => [nameIn(row), row]));

const inspector = make("aside", { class: "inspector", tabindex: -1, hidden: "", "aria-live": "polite" });
let chosenFrom = null;

function inspect(name, from) {
  closeInspector();
  const row = definitions.get(name);
  const names = Object.hasOwn(data.members, name) ? data.members[name] : [name];
  const nodes = names.flatMap((each) => logic.named.get(each) ?? []);
  for (const node of nodes) node.classList.add("chosen");
  if (!inspector.contains(from)) chosenFrom = from;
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
  if (handBack && !inspector.hidden) chosenFrom?.focus({ preventScroll: true });
  inspector.hidden = true;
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
    let above = document.getElementById(node.dataset.parent ?? "");
    while (above && (!above.dataset.name || above.matches(".transfer"))) {
      above = document.getElementById(above.dataset.parent ?? "");
    }
    const under = above ? ` · ${say("under", { name: above.dataset.name })}` : "";
    return button(whereIs(node) + under, () => goTo(node));
  });
  const title = make("h3", {}, say("occurrences", { count: nodes.length }));
  return [title, make("div", { class: "controls occurrences" }, ways)];
}

function clearCutSet() {
  unmark("lit");
  unmark("feeding");
  unmark("lighting");
  for (const row of all("tr.chosen")) {
    row.classList.remove("chosen");
    row.querySelector("button").setAttribute("aria-pressed", false);
  }
  document.querySelector(".chosen-set")?.remove();
}

function chooseCutSet(row, focusOn = "next") {
  clearCutSet();
  const viewer = viewers.get(row.closest(".part-tree").querySelector(".diagram"));
  const events = row.querySelector(".events");
  const { nodes, feeding } = logic.lit(viewer.top, all("a.name", events).map((link) => link.textContent));
  const firstOnSheet = new Map();
  for (const node of nodes) {
    node.classList.add("lit");
    node.classList.toggle("feeding", feeding.has(node));
    viewerOf(node).diagram.classList.add("lighting");
    viewerOf(node).unfoldAbove(node);
    if (!firstOnSheet.has(node.closest("figure"))) firstOnSheet.set(node.closest("figure"), node);
  }
  row.classList.add("chosen");
  row.querySelector("button").setAttribute("aria-pressed", true);
  const steps = {
    previous: button("‹", () => chooseCutSet(neighbour(row, -1), "previous"), say("previous")),
    next: button("›", () => chooseCutSet(neighbour(row, 1), "next"), say("next")),
  };
  const sheets = [...firstOnSheet.values()].map((node) => button(whereIs(node, viewer), () => goTo(node)));
  viewer.bars.append(make("div", { class: "controls chosen-set" },
    steps.previous, steps.next,
    make("b", {}, say("cut_set", { number: row.cells[0].textContent })),
    make("span", {}, copyOf(events)),
    make("output", {}, row.querySelector(".probability").textContent),
    make("span", { class: "gap" }),
    sheets.length > 1 ? sheets : [],
    button(say("to_list"), () => backTo(row)),
    button("✕", () => { clearCutSet(); viewer.current.focus({ preventScroll: true }); }, say("clear"))));
  viewer.show(viewer.figures.filter((figure) => firstOnSheet.has(figure)));
  viewer.diagram.scrollIntoView({ block: "start" });
  steps[focusOn].focus({ preventScroll: true });
}

function neighbour(row, step) {
  const rows = [...row.parentElement.rows].filter((each) => each === row || !each.matches(".filtered-out"));
  return rows.at((rows.indexOf(row) + step) % rows.length);
}

function backTo(row) {
  uncover(row);
  row.scrollIntoView({ block: "center" });
  row.querySelector("button").focus({ preventScroll: true });
}

function enhanceCutSets(table) {
  for (const row of table.tBodies[0].rows) {
    const number = row.cells[0].textContent;
    const label = say("light", { number });
    const attributes = { type: "button", title: label, "aria-label": label, "aria-pressed": false };
    row.cells[0].replaceChildren(make("button", attributes, number));
  }
  table.tBodies[0].addEventListener("click", (event) => {
    const isSelecting = !event.target.closest("button") && !getSelection().isCollapsed;
    if (!event.target.closest("a[href]") && !isSelecting) chooseCutSet(event.target.closest("tr"));
  });
}
