// Inside the panel. While there is a notice, the last diagram stays, faded.

const editor = acquireVsCodeApi();
const main = document.querySelector("main");
const noticeLine = document.querySelector("#notice");
let shown = {};

window.addEventListener("message", ({ data: { tree, sheets, notice } }) => {
  noticeLine.hidden = !notice;
  noticeLine.textContent = notice ?? "";
  main.classList.toggle("stale", Boolean(notice));
  const markup = sheets?.join("");
  if (!markup || markup === shown.markup) return;
  main.innerHTML = markup;
  for (const node of main.querySelectorAll(".node[data-name]")) node.tabIndex = 0;
  if (tree !== shown.tree) window.scrollTo(0, 0);
  shown = { tree, markup };
});

function choose({ target }) {
  const name = target.closest(".node")?.dataset.name;
  if (name) editor.postMessage({ name });
}

main.addEventListener("click", choose);
main.addEventListener("keydown", (event) => event.key === "Enter" && choose(event));

// The editor loads this page again each time the panel comes back into view.
editor.postMessage({});
