// Start everything. Without this, the page still says all that it has to say.

document.body.append(inspector);
all(".table").forEach(enhanceTable);
all(".equations, .derivations").forEach(enhanceList);
all("table.cut-sets").forEach(enhanceCutSets);
for (const diagram of all(".diagram")) {
  new Viewer(diagram, (node) => node.dataset.name && inspect(node.dataset.name, node));
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  const target = link && !event.defaultPrevented && linked(link);
  if (!target || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (link.matches(".name") && target.matches("tr")) inspect(link.textContent, link);
  else travel(() => arriveAt(target));
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  if (inspector.hidden) dismissCutSet();
  else closeInspector(true);
});

keepPlace();

// The contents open at the section being read.
const entries = new Map(all("nav > ol > li > a").map((link) => [linked(link), link.parentElement]));
const reading = new IntersectionObserver((changes) => {
  const change = changes.findLast((each) => each.isIntersecting);
  if (!change) return;
  unmark("current", document.querySelector("nav"));
  entries.get(change.target).classList.add("current");
}, { rootMargin: "-20% 0px -79% 0px" });
for (const section of entries.keys()) reading.observe(section);
