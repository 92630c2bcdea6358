// Sorting, filtering, and folding what is long. Printing shows every row, and says how they are sorted.

const FILTER_FROM = 9;
const FOLD_FROM = 31;
const ROWS_BEFORE_THE_FOLD = 20;

const folds = new Map();

// Shows the first few of a long list of items, with a button for the rest.
class Fold {
  constructor(items, after) {
    this.items = items;
    this.open = false;
    this.toggle = button("", () => {
      this.set(!this.open);
      if (!this.open) this.toggle.scrollIntoView({ block: "nearest" });
    });
    after.after(make("div", { class: "controls more" }, this.toggle));
    folds.set(items()[0].parentElement, this);
    this.set(false);
  }

  set(open) {
    const shown = this.items().filter((item) => !item.classList.contains("filtered-out"));
    const long = shown.length >= FOLD_FROM;
    shown.forEach((item, index) =>
      item.classList.toggle("past-the-fold", long && !open && index >= ROWS_BEFORE_THE_FOLD));
    this.open = open;
    this.toggle.hidden = !long;
    this.toggle.textContent = open ? say("show_fewer") : say("show_all", { count: shown.length });
    this.toggle.setAttribute("aria-expanded", open);
  }
}

const filters = new Map();

// Brings back an item that a filter or a fold has hidden.
function uncover(item) {
  if (item.classList.contains("filtered-out")) filters.get(item.parentElement)("");
  if (item.classList.contains("past-the-fold")) folds.get(item.parentElement).set(true);
}

function describeItem(item) {
  const texts = (elements) => elements.map((each) => each.textContent);
  const text = texts(item.cells ? [...item.cells] : [item]).join(" ");
  return { names: texts(all("a.name", item)), labels: texts(all(".label", item)), text };
}

function addFilter(items, before) {
  const count = make("output");
  const parent = items()[0].parentElement;
  const apply = (query) => {
    box.value = query;
    const kept = new Set(matching(items(), describeItem, query));
    for (const item of items()) item.classList.toggle("filtered-out", !kept.has(item));
    count.textContent = query.trim() ? say("of", { number: kept.size, count: items().length }) : "";
    folds.get(parent)?.set(folds.get(parent).open);
  };
  const box = searchBox(say("filter"), apply);
  filters.set(parent, apply);
  before.before(make("div", { class: "controls filter" }, count, box));
}

const byText = new Intl.Collator(document.documentElement.lang, { numeric: true }).compare;

function addSorting(table) {
  const body = table.tBodies[0];
  const heads = [...table.tHead.rows[0].cells];
  const written = [...body.rows];
  heads.forEach((head, column) => {
    if (head.classList.contains("scale")) return;
    const numeric = head.classList.contains("n");
    const turns = numeric ? ["descending", "ascending"] : ["ascending", "descending"];
    const { sortedBy } = head.dataset;
    const keyColumn = sortedBy ? heads.findIndex((each) => each.classList.contains(sortedBy)) : column;
    const sorter = button(head.textContent, () => {
      const turn = turns[turns.indexOf(head.getAttribute("aria-sort")) + 1];
      for (const each of heads) each.removeAttribute("aria-sort");
      if (turn) head.setAttribute("aria-sort", turn);
      table.deleteCaption();
      if (turn) table.createCaption().append(say(turn, { column: head.textContent }));
      for (const row of turn ? sorted(written, keyColumn, numeric, turn) : written) body.append(row);
      folds.get(body)?.set(folds.get(body).open);
    });
    head.replaceChildren(sorter);
  });
}

// Blank cells go last, whichever way the rest run.
function sorted(rows, column, numeric, turn) {
  const key = (row) => (numeric ? row.cells[column].dataset.value : row.cells[column].textContent);
  const compare = numeric ? (a, b) => Number(a) - Number(b) || 0 : byText;
  const sign = turn === "ascending" ? 1 : -1;
  const filled = rows.filter(key).sort((a, b) => sign * compare(key(a), key(b)));
  return [...filled, ...rows.filter((row) => !key(row))];
}

function enhanceTable(frame) {
  const table = frame.firstElementChild;
  const rows = () => [...table.tBodies[0].rows];
  const count = rows().length;
  if (!table.classList.contains("comparison")) {
    if (count > 1) addSorting(table);
    if (count >= FILTER_FROM) addFilter(rows, frame);
  }
  // Nothing that fails may hide behind a button.
  if (count >= FOLD_FROM && !table.querySelector(".badge.fail")) new Fold(rows, frame);
}

function enhanceList(list) {
  const items = () => [...list.children];
  if (list.matches(".derivations") && items().length >= FILTER_FROM) addFilter(items, list);
  if (items().length >= FOLD_FROM) new Fold(items, list);
}
