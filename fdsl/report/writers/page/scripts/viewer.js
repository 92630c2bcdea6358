// One tree's diagram: which sheets it shows, its current node, and what clicks and keys do there.

const SHEETS_SHOWN_TOGETHER = 3;
const PAN_STEP = 60;

const viewers = new Map();
const viewerOf = (element) => viewers.get(element.closest(".diagram"));

class Viewer {
  // The one that the reader used last.
  static active = null;

  constructor(diagram, onChoose) {
    this.diagram = diagram;
    this.onChoose = onChoose;
    this.tree = diagram.dataset.tree;
    this.figures = all("figure", diagram);
    this.top = diagram.querySelector(".node.top");
    this.current = this.top;
    viewers.set(diagram, this);
    const port = diagram.querySelector(".sheets");
    this.finder = new Finder(this);
    this.bars = make("div", { class: "bars" }, this.toolbar());
    this.viewport = new Viewport(port, this.bars);
    diagram.prepend(this.bars);
    diagram.append(make("p", { class: "help" }, say("help")));
    diagram.classList.add("viewer");
    // The diagram is one stop for Tab; the arrow keys move within it.
    for (const stop of [port, ...all("a", port)]) stop.setAttribute("tabindex", -1);
    port.addEventListener("click", (event) => this.click(event));
    port.addEventListener("keydown", (event) => this.key(event));
    port.addEventListener("keyup", (event) => event.key === "Tab" && this.viewport.bringIntoView(this.current));
    for (const use of ["pointerdown", "focusin"]) diagram.addEventListener(use, () => (Viewer.active = this));
    this.show([this.figures[0]]);
  }

  toolbar() {
    const count = this.figures.length;
    const options = this.figures.map((figure, index) =>
      make("option", {}, `${say("sheet_of", { number: index + 1, count })} · ${figure.dataset.root}`));
    const turn = (step) => this.turnTo(this.figures.at((this.picker.selectedIndex + step) % count));
    this.picker = make("select", { "aria-label": say("sheets") }, options);
    this.picker.addEventListener("change", () => turn(0));
    const paging = [
      button("‹", () => turn(-1), say("previous_sheet")),
      this.picker,
      button("›", () => turn(1), say("next_sheet")),
    ];
    this.wayBack = button("", () => jumpTo(transfersAbove(this.current)[0]));
    this.wayBack.classList.add("way-back");
    return make("div", { class: "controls" },
      count > SHEETS_SHOWN_TOGETHER ? paging : [],
      button("−", () => this.viewport.zoom(1 / ZOOM_STEP), say("zoom_out")),
      button("+", () => this.viewport.zoom(ZOOM_STEP), say("zoom_in")),
      button(say("fit"), () => this.fit()),
      button(say("unfold_all"), () => all(".folded", this.diagram).forEach((each) => foldBranch(each, false))),
      this.wayBack,
      make("span", { class: "gap" }), this.finder.count, this.finder.box, this.finder.elsewhere);
  }

  sheetNumber(node) {
    return this.figures.indexOf(node.closest("figure")) + 1;
  }

  // A short diagram always shows all its sheets.
  show(wanted) {
    const shown = this.figures.length > SHEETS_SHOWN_TOGETHER ? wanted : this.figures;
    for (const figure of this.figures) figure.classList.toggle("shown", shown.includes(figure));
    this.makeCurrent(wanted[0].querySelector(".node"));
  }

  turnTo(figure) {
    travel(() => {
      this.show([figure]);
      this.viewport.start(figure);
    });
  }

  fit() {
    this.viewport.fit(this.current.closest("figure"));
  }

  makeCurrent(node) {
    const [transfer] = transfersAbove(node);
    this.wayBack.hidden = !transfer;
    this.wayBack.textContent = transfer ? say("back_to", { place: whereIs(transfer, this) }) : "";
    this.picker.selectedIndex = this.sheetNumber(node) - 1;
    if (node !== this.current) this.current.removeAttribute("tabindex");
    node.setAttribute("tabindex", 0);
    node.setAttribute("role", "button");
    return (this.current = node);
  }

  reveal(node) {
    const figure = node.closest("figure");
    const isElsewhere = !figure.matches(".shown");
    if (isElsewhere) this.show([figure]);
    unfoldAbove(node);
    this.makeCurrent(node);
    Viewer.active = this;
    if (isElsewhere) this.viewport.start(figure);
    this.viewport.bringIntoView(node);
  }

  click(event) {
    event.preventDefault();
    if (this.viewport.dragged) return;
    const { target } = event;
    if (target.closest("a.back")) return jumpTo(above(target.closest("figure").querySelector(".node")));
    const node = target.closest(".node");
    if (!node) return;
    this.makeCurrent(node).focus({ preventScroll: true });
    const onSymbol = target.closest("a") || target.matches(".symbol, .caption, .hidden-count");
    if (target.matches(".out") && cameBy.has(node)) goUp(node);
    else if (onSymbol && node.matches(".transfer")) follow(node);
    else if (onSymbol && node.matches(".gate")) foldBranch(node.parentElement);
    else this.onChoose(node);
  }

  key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { current: node, viewport } = this;
    const arrow = (go, across, down) => () =>
      event.shiftKey ? viewport.pan(across * PAN_STEP, down * PAN_STEP) : go(node, across);
    const actions = {
      ArrowUp: arrow(goUp, 0, -1),
      ArrowDown: arrow(goDown, 0, 1),
      ArrowLeft: arrow(goAside, -1, 0),
      ArrowRight: arrow(goAside, 1, 0),
      Home: () => jumpTo(this.top),
      Enter: () => this.onChoose(node),
      " ": () => node.matches(".gate") && foldBranch(node.parentElement),
      "+": () => viewport.zoom(ZOOM_STEP),
      "=": () => viewport.zoom(ZOOM_STEP),
      "-": () => viewport.zoom(1 / ZOOM_STEP),
      0: () => this.fit(),
      "/": () => this.finder.box.focus({ preventScroll: true }),
    };
    if (!Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  }
}
