// Searching a diagram, and the other trees that its transfers lead to.

const WAYS_TO_OTHER_TREES = 6;

// A group's name, or that of one of its events, stands for the members.
function describeNode(node) {
  const { name, group } = node.dataset;
  const title = node.querySelector("title").textContent;
  const causes = group ? Object.keys(data.members).filter((event) => data.members[event].includes(name)) : [];
  return { names: group ? [name, group] : [name], labels: [...title.split(" · "), ...causes], text: `${name} ${title}` };
}

class Finder {
  constructor(viewer) {
    this.viewer = viewer;
    this.marked = [];
    this.stops = [];
    this.count = make("output");
    this.elsewhere = make("span", { class: "elsewhere" });
    this.box = searchBox(say("search"), () => this.search());
    this.box.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && !event.isComposing) this.seek(this.sought + (event.shiftKey ? -1 : 1));
    });
  }

  // The search stays in this diagram: a match in another tree shows as the transfers to it.
  search() {
    for (const node of this.marked) node.classList.remove("found");
    const query = this.box.value.trim();
    const own = all(".node[data-name]", this.viewer.diagram);
    const under = logic.inputsFirst(this.viewer.top);
    const others = under.filter((node) => node.dataset.name && viewerOf(node) !== this.viewer);
    const found = new Set(query ? matching([...own, ...others], describeNode, query) : []);
    const leading = new Set();
    for (const node of under) {
      if (found.has(node) || logic.operands(node).some((each) => leading.has(each))) leading.add(node);
    }
    const exits = [...leading].filter((node) => node.dataset.targetTree && !found.has(node));
    this.marked = [...found, ...exits];
    for (const node of this.marked) node.classList.add("found");
    this.stops = this.marked.filter((node) => viewerOf(node) === this.viewer);
    this.offer(others.filter((node) => found.has(node)));
    this.seek(0);
  }

  offer(nodes) {
    const named = [...new Map(nodes.map((node) => [node.dataset.name, node]))];
    const ways = named.slice(0, WAYS_TO_OTHER_TREES).map(([name, node]) => button(`→ ${name}`, () => jumpTo(node)));
    this.elsewhere.replaceChildren(...ways);
  }

  seek(index) {
    const count = this.stops.length;
    unmark("sought");
    this.sought = count && (index + count) % count;
    this.count.textContent = count ? say("of", { number: this.sought + 1, count }) : "";
    if (!count && this.box.value.trim()) this.count.textContent = say("not_found");
    if (!count) return;
    this.stops[this.sought].classList.add("sought");
    this.viewer.reveal(this.stops[this.sought]);
  }
}
