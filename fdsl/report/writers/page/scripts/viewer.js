// One tree's diagram: its sheets, with pan, zoom, folding, search and transfers.

const ZOOM_STEP = 1.25;
const [LEAST_ZOOM, MOST_ZOOM] = [0.2, 6];
const DRAG_FROM = 5;
const SHEETS_SHOWN_TOGETHER = 3;

const viewers = new Map();
const viewerOf = (element) => viewers.get(element.closest(".diagram"));

class Viewer {
  constructor(diagram, onChoose) {
    this.diagram = diagram;
    this.onChoose = onChoose;
    this.port = diagram.querySelector(".sheets");
    this.figures = [...this.port.children];
    this.top = diagram.querySelector(".node.top");
    this.current = this.top;
    this.found = [];
    viewers.set(diagram, this);
    this.bars = make("div", { class: "bars" }, this.toolbar());
    diagram.prepend(this.bars);
    diagram.append(make("p", { class: "help" }, say("help")));
    diagram.classList.add("viewer");
    // The diagram is one stop for Tab; the arrow keys move within it.
    for (const stop of [this.port, ...all("a", this.port)]) stop.setAttribute("tabindex", -1);
    this.top.setAttribute("tabindex", 0);
    this.port.addEventListener("click", (event) => this.click(event));
    this.port.addEventListener("keydown", (event) => this.key(event));
    this.port.addEventListener("pointerdown", (event) => this.drag(event));
    this.port.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    this.show([this.figures[0]]);
  }

  toolbar() {
    const count = this.figures.length;
    const options = this.figures.map((figure, index) =>
      make("option", {}, `${say("sheet_of", { number: index + 1, count })} · ${figure.dataset.root}`));
    const turn = (step) => this.show([this.figures.at((this.picker.selectedIndex + step) % count)]);
    this.picker = make("select", { "aria-label": say("sheets") }, options);
    this.picker.addEventListener("change", () => turn(0));
    const paging = [
      button("‹", () => turn(-1), say("previous_sheet")),
      this.picker,
      button("›", () => turn(1), say("next_sheet")),
    ];
    this.box = searchBox(say("search"));
    this.count = make("output");
    this.box.addEventListener("input", () => this.search());
    this.box.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && !event.isComposing) this.seek(this.sought + (event.shiftKey ? -1 : 1));
    });
    return make("div", { class: "controls" },
      count > SHEETS_SHOWN_TOGETHER ? paging : [],
      button("−", () => this.zoom(1 / ZOOM_STEP), say("zoom_out")),
      button("+", () => this.zoom(ZOOM_STEP), say("zoom_in")),
      button(say("fit"), () => this.fit()),
      button(say("unfold_all"), () => all(".folded", this.port).forEach((each) => this.fold(each, false))),
      make("span", { class: "gap" }), this.count, this.box);
  }

  // A short diagram always shows all its sheets.
  show(wanted) {
    const shown = this.figures.length > SHEETS_SHOWN_TOGETHER ? wanted : this.figures;
    for (const figure of this.figures) figure.classList.toggle("shown", shown.includes(figure));
    this.picker.selectedIndex = this.figures.indexOf(shown[0]);
    this.fit();
    this.makeCurrent(shown[0].querySelector(".node"));
  }

  fit() {
    this.diagram.classList.remove("zoomed");
    this.port.style.removeProperty("--height");
  }

  // The point `at` stays where it is; by default that is the middle of what is in view.
  zoom(factor, at) {
    const port = this.port.getBoundingClientRect();
    const middle = (Math.max(port.top, 0) + Math.min(port.bottom, innerHeight)) / 2;
    const { x, y } = at ?? { x: port.x + port.width / 2, y: middle };
    const shown = all(".shown > svg", this.port);
    const sheet = shown.findLast((each) => each.getBoundingClientRect().top <= y) ?? shown[0];
    const before = sheet.getBoundingClientRect();
    const wanted = (factor * before.width) / sheet.viewBox.baseVal.width;
    this.port.style.setProperty("--height", `${port.height}px`);
    this.port.style.setProperty("--zoom", Math.min(Math.max(wanted, LEAST_ZOOM), MOST_ZOOM));
    this.diagram.classList.add("zoomed");
    const after = sheet.getBoundingClientRect();
    const scale = after.width / before.width;
    this.port.scrollBy(after.x + (x - before.x) * scale - x, after.y + (y - before.y) * scale - y);
  }

  wheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.zoom(ZOOM_STEP ** Math.max(-1, Math.min(1, -event.deltaY / 50)), { x: event.clientX, y: event.clientY });
  }

  // A finger pans by the browser's own scrolling.
  drag(start) {
    this.dragged = false;
    if (start.pointerType !== "mouse" || start.button || !start.target.closest("figure")) return;
    const { scrollLeft, scrollTop } = this.port;
    const until = new AbortController();
    addEventListener("pointermove", (event) => {
      const [across, down] = [event.clientX - start.clientX, event.clientY - start.clientY];
      this.dragged ||= Math.hypot(across, down) > DRAG_FROM;
      this.port.classList.toggle("dragging", this.dragged);
      if (this.dragged) this.port.scrollTo(scrollLeft - across, scrollTop - down);
    }, { signal: until.signal });
    addEventListener("pointerup", () => {
      until.abort();
      this.port.classList.remove("dragging");
    }, { signal: until.signal });
  }

  click(event) {
    const [node, link] = [event.target.closest(".node"), event.target.closest("a")];
    event.preventDefault();
    if (this.dragged) return;
    if (link) return goTo(linked(link));
    if (!node) return;
    this.makeCurrent(node).focus({ preventScroll: true });
    const onSymbol = event.target.matches(".symbol, .caption, .hidden-count");
    if (onSymbol && node.matches(".transfer")) goTo(logic.target(node));
    else if (onSymbol && node.matches(".gate")) this.fold(node.parentElement);
    else this.onChoose(node);
  }

  key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const node = this.current;
    const parent = document.getElementById(node.dataset.parent ?? "");
    const beside = parent ? logic.drawnUnder(parent) : [];
    const step = (to, across, down) => (event.shiftKey ? this.port.scrollBy(across, down) : goTo(to));
    const actions = {
      ArrowUp: () => step(parent, 0, -60),
      ArrowDown: () => step(logic.drawnUnder(node)[0], 0, 60),
      ArrowLeft: () => step(beside[beside.indexOf(node) - 1], -60, 0),
      ArrowRight: () => step(beside[beside.indexOf(node) + 1], 60, 0),
      Home: () => goTo(this.top),
      Enter: () => this.onChoose(node),
      " ": () => node.matches(".gate") && this.fold(node.parentElement),
      "+": () => this.zoom(ZOOM_STEP),
      "=": () => this.zoom(ZOOM_STEP),
      "-": () => this.zoom(1 / ZOOM_STEP),
      0: () => this.fit(),
      "/": () => this.box.focus(),
    };
    if (!Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  }

  fold(branch, folded = !branch.classList.contains("folded")) {
    const gate = branch.firstElementChild;
    gate.querySelector(".hidden-count")?.remove();
    if (folded) {
      const { x, y, width, height } = (gate.querySelector(".symbol") ?? gate.querySelector(".box")).getBBox();
      const count = document.createElementNS(gate.namespaceURI, "text");
      count.setAttribute("class", "hidden-count");
      count.setAttribute("x", x + width / 2);
      count.setAttribute("y", y + height + 15);
      count.textContent = `+${all(".node", branch).length - 1}`;
      gate.append(count);
    }
    branch.classList.toggle("folded", folded);
    gate.setAttribute("aria-expanded", !folded);
  }

  unfoldAbove(node) {
    for (let inputs = node.closest(".inputs"); inputs; inputs = inputs.parentElement.closest(".inputs")) {
      if (inputs.parentElement.matches(".folded")) this.fold(inputs.parentElement, false);
    }
  }

  makeCurrent(node) {
    this.current.removeAttribute("tabindex");
    node.setAttribute("tabindex", 0);
    node.setAttribute("role", "button");
    return (this.current = node);
  }

  reveal(node) {
    if (!node.closest("figure.shown")) this.show([node.closest("figure")]);
    this.unfoldAbove(node);
    this.makeCurrent(node);
    const shape = node.querySelector(".box, .symbol") ?? node;
    shape.style.scrollMargin = "70px";
    shape.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  // An exact name comes before the nodes that only mention the words.
  search() {
    const query = this.box.value.trim();
    const matches = matcher(query);
    const words = (node) => `${node.dataset.name} ${node.querySelector("title").textContent}`;
    const isExact = (node) => `.${node.dataset.name}`.toLowerCase().endsWith(`.${query.toLowerCase()}`);
    unmark("found", this.port);
    this.found = query ? all(".node[data-name]", this.port).filter((node) => matches(words(node))) : [];
    this.found.sort((a, b) => isExact(b) - isExact(a));
    for (const node of this.found) node.classList.add("found");
    this.seek(0);
  }

  seek(index) {
    const count = this.found.length;
    unmark("sought", this.port);
    this.sought = count && (index + count) % count;
    this.count.textContent = count ? say("of", { number: this.sought + 1, count }) : "";
    if (!count && this.box.value.trim()) this.count.textContent = say("not_found");
    if (!count) return;
    this.found[this.sought].classList.add("sought");
    this.reveal(this.found[this.sought]);
  }
}

function goTo(node) {
  if (!node) return;
  viewerOf(node).reveal(node);
  unmark("sought");
  node.classList.add("sought");
  node.addEventListener("blur", () => node.classList.remove("sought"), { once: true });
  node.focus({ preventScroll: true });
}

// "T11 · Sheet 2", leaving out what goes without saying.
function whereIs(node, from) {
  const viewer = viewerOf(node);
  const number = viewer.figures.indexOf(node.closest("figure")) + 1;
  const sheet = viewer.figures.length > 1 || viewer === from ? say("sheet", { number }) : "";
  return [viewer === from ? "" : viewer.diagram.dataset.tree, sheet].filter(Boolean).join(" · ");
}
