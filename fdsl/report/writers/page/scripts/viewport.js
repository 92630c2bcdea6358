// The window on a diagram's sheets: zooming, fitting, panning, and keeping a node in sight.

const ZOOM_STEP = 1.25;
const [LEAST_ZOOM, MOST_ZOOM] = [0.2, 6];
const DRAG_FROM = 5;
const CLEARANCE = 16;

// How far to scroll so that `start` to `end` lies between `least` and `most`. The start comes first.
const overhang = (start, end, least, most) => Math.min(Math.max(end - most, 0), start - least);

// Sheets have their own size, are `fitted` to the window, or are `zoomed` in a port that scrolls.
class Viewport {
  constructor(port, bars) {
    this.port = port;
    this.bars = bars;
    this.diagram = port.closest(".diagram");
    const canvas = make("div", { class: "canvas" }, [...port.children]);
    port.append(canvas);
    port.addEventListener("pointerdown", (event) => this.drag(event));
    port.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
  }

  get isZoomed() {
    return this.diagram.matches(".zoomed");
  }

  // The heights in the window between which neither the bars nor the trace cover anything.
  uncovered() {
    const trace = document.querySelector(".inspector:not([hidden])")?.getBoundingClientRect();
    return { top: this.bars.offsetHeight, bottom: trace?.top || innerHeight };
  }

  room() {
    const { top, bottom } = this.uncovered();
    return bottom - top - CLEARANCE;
  }

  // What `restore` needs to show the same part at the same size.
  state() {
    const { style, scrollLeft, scrollTop } = this.port;
    const [zoom, height] = ["--zoom", "--height"].map((name) => parseFloat(style.getPropertyValue(name)));
    return { mode: ["zoomed", "fitted"].find((each) => this.diagram.matches(`.${each}`)), zoom, height, scrollLeft, scrollTop };
  }

  restore({ mode, zoom, height, scrollLeft, scrollTop }) {
    this.enter(mode, height, zoom);
    this.port.scrollTo(scrollLeft, scrollTop);
  }

  enter(mode, height, zoom = 1) {
    for (const each of ["zoomed", "fitted"]) this.diagram.classList.toggle(each, each === mode);
    this.port.style.setProperty("--height", `${height}px`);
    this.port.style.setProperty("--zoom", zoom);
  }

  fit(figure) {
    this.enter("fitted", this.room());
    this.start(figure);
  }

  // Puts the head of a sheet at the top of the window, at the zoom in force.
  start(figure) {
    const { mode, zoom } = this.state();
    this.enter(mode, this.room(), zoom);
    const [port, head] = [this.port, figure.querySelector(".node")].map((each) => each.getBoundingClientRect());
    const sheet = () => figure.getBoundingClientRect();
    const middle = sheet().width > port.width ? head : sheet();
    this.port.scrollBy(middle.x + middle.width / 2 - port.x - port.width / 2, sheet().top - port.top);
    const { top, bottom } = this.uncovered();
    scrollBy(0, overhang(sheet().top, Math.min(sheet().bottom, port.bottom), top, bottom));
  }

  bringIntoView(node) {
    const shapes = all(".box, .symbol", node).map((each) => each.getBoundingClientRect());
    if (!shapes.length) shapes.push(node.getBoundingClientRect());
    const [left, top] = ["left", "top"].map((side) => Math.min(...shapes.map((each) => each[side])) - CLEARANCE);
    const [right, bottom] = ["right", "bottom"].map((side) => Math.max(...shapes.map((each) => each[side])) + CLEARANCE);
    const port = this.port.getBoundingClientRect();
    const before = this.port.scrollTop;
    this.port.scrollBy(overhang(left, right, port.left, port.right), overhang(top, bottom, port.top, port.bottom));
    const moved = this.port.scrollTop - before;
    const free = this.uncovered();
    scrollBy(0, overhang(top - moved, bottom - moved, free.top, free.bottom));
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
    this.enter("zoomed", port.height, Math.min(Math.max(wanted, LEAST_ZOOM), MOST_ZOOM));
    const after = sheet.getBoundingClientRect();
    const scale = after.width / before.width;
    this.port.scrollBy(after.x + (x - before.x) * scale - x, after.y + (y - before.y) * scale - y);
  }

  // A zoomed port has room to move on every side. What it cannot take scrolls the page.
  pan(across, down) {
    if (!this.isZoomed) this.zoom(1);
    const before = this.port.scrollTop;
    this.port.scrollBy(across, down);
    scrollBy(0, Math.trunc(down - (this.port.scrollTop - before)));
  }

  wheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.zoom(ZOOM_STEP ** Math.max(-1, Math.min(1, -event.deltaY / 50)), { x: event.clientX, y: event.clientY });
  }

  // A finger pans by the browser's own scrolling.
  drag(start) {
    this.dragged = false;
    const isOnScrollBar = start.target === this.port;
    if (start.pointerType !== "mouse" || start.button || isOnScrollBar) return;
    const until = new AbortController();
    let last = start;
    addEventListener("pointermove", (event) => {
      this.dragged ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > DRAG_FROM;
      if (!this.dragged) return;
      this.port.classList.add("dragging");
      this.pan(last.clientX - event.clientX, last.clientY - event.clientY);
      last = event;
    }, { signal: until.signal });
    for (const end of ["pointerup", "pointercancel"]) {
      addEventListener(end, () => {
        until.abort();
        this.port.classList.remove("dragging");
      }, { signal: until.signal });
    }
  }
}
