// Sorting, filtering, and folding what is long. Printing always shows every row.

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

const wordsOf = (item) => (item.cells ? [...item.cells] : [item]).map((each) => each.textContent).join(" ");

function addFilter(items, before) {
  const box = searchBox(say("filter"));
  const count = make("output");
  const parent = items()[0].parentElement;
  const apply = (query) => {
    box.value = query;
    const matches = matcher(query);
    const kept = items().filter((item) => !item.classList.toggle("filtered-out", !matches(wordsOf(item))));
    count.textContent = query.trim() ? say("of", { number: kept.length, count: items().length }) : "";
    folds.get(parent)?.set(folds.get(parent).open);
  };
  box.addEventListener("input", () => apply(box.value));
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
    const sorter = button(head.textContent, () => {
      const turn = turns[turns.indexOf(head.getAttribute("aria-sort")) + 1];
      for (const each of heads) each.removeAttribute("aria-sort");
      if (turn) head.setAttribute("aria-sort", turn);
      for (const row of turn ? sorted(written, column, numeric, turn) : written) body.append(row);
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
