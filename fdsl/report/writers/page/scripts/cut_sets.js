// Choosing a cut set, which lights its paths in the diagrams.

const chosenCutSet = () => document.querySelector("tr.chosen");
const eventsIn = (row) => all(".events a.name", row).map((link) => link.textContent);
const viewerFor = (row) => viewers.get(row.closest(".part-tree").querySelector(".diagram"));

function clearCutSet() {
  unmark("lit");
  unmark("feeding");
  unmark("lighting");
  chosenCutSet()?.querySelector("button").setAttribute("aria-pressed", false);
  chosenCutSet()?.classList.remove("chosen");
  document.querySelector(".chosen-set")?.remove();
}

// The focus must not go with the bar.
function dismissCutSet() {
  const row = chosenCutSet();
  const wasOnItsBar = document.activeElement.closest(".chosen-set");
  clearCutSet();
  if (wasOnItsBar) viewerFor(row).current.focus({ preventScroll: true });
}

function lightCutSet(row) {
  clearCutSet();
  const viewer = viewerFor(row);
  const { nodes, feeding } = logic.lit(viewer.top, eventsIn(row));
  const firstOnSheet = new Map();
  for (const node of nodes) {
    node.classList.add("lit");
    node.classList.toggle("feeding", feeding.has(node));
    viewerOf(node).diagram.classList.add("lighting");
    unfoldAbove(node);
    if (!firstOnSheet.has(node.closest("figure"))) firstOnSheet.set(node.closest("figure"), node);
  }
  row.classList.add("chosen");
  row.querySelector("button").setAttribute("aria-pressed", true);
  viewer.bars.append(cutSetBar(row, [...firstOnSheet.values()]));
  viewer.show(viewer.figures.filter((figure) => firstOnSheet.has(figure)));
}

// `firsts` are where the paths enter each sheet that they cross.
function cutSetBar(row, firsts) {
  const stepper = (sign, step, key) => {
    const made = button(sign, () => chooseCutSet(neighbour(row, step), key), say(key));
    made.classList.add(key);
    return made;
  };
  const sheets = firsts.map((node) => button(whereIs(node, viewerFor(row)), () => followPathTo(node)));
  return make("div", { class: "controls chosen-set" },
    stepper("‹", -1, "previous"), stepper("›", 1, "next"),
    make("b", {}, say("cut_set", { number: row.cells[0].textContent })),
    make("span", {}, copyOf(row.querySelector(".events"))),
    make("output", {}, row.querySelector(".probability").textContent),
    make("span", { class: "gap" }),
    sheets.length > 1 ? sheets : [],
    button(say("to_list"), () => travel(() => backTo(row))),
    button("✕", dismissCutSet, say("clear")));
}

// By way of the transfer that the path takes, so that there is a way back.
function followPathTo(node) {
  const transfer = all(".transfer.lit").find((each) => logic.target(each) === node);
  if (transfer) follow(transfer);
  else jumpTo(node);
}

function chooseCutSet(row, focusOn = "next") {
  lightCutSet(row);
  const viewer = viewerFor(row);
  viewer.diagram.scrollIntoView({ block: "start" });
  viewer.viewport.start(viewer.figures[0]);
  viewer.bars.querySelector(`.${focusOn}`).focus({ preventScroll: true });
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
    if (!event.target.closest("a[href]") && !isSelecting) travel(() => chooseCutSet(event.target.closest("tr")));
  });
}
