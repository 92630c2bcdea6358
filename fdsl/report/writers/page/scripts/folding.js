// Folding the branch under a gate of a diagram.

function foldBranch(branch, isFolded = !branch.classList.contains("folded")) {
  const gate = branch.firstElementChild;
  gate.querySelector(".hidden-count")?.remove();
  if (isFolded) {
    const { x, y, width, height } = (gate.querySelector(".symbol") ?? gate.querySelector(".box")).getBBox();
    const count = document.createElementNS(gate.namespaceURI, "text");
    count.setAttribute("class", "hidden-count");
    count.setAttribute("x", x + width / 2);
    count.setAttribute("y", y + height + 15);
    count.textContent = `+${all(".node", branch).length - 1}`;
    gate.append(count);
  }
  branch.classList.toggle("folded", isFolded);
  gate.setAttribute("aria-expanded", !isFolded);
}

function unfoldAbove(node) {
  for (let inputs = node.closest(".inputs"); inputs; inputs = inputs.parentElement.closest(".inputs")) {
    if (inputs.parentElement.matches(".folded")) foldBranch(inputs.parentElement, false);
  }
}
