// Which nodes a cut set makes happen. The logic is read from the diagrams themselves, and no walk
// recurses, as a chain of gates can be many thousands long.

class Logic {
  constructor(nodes) {
    this.below = new Map();
    this.named = new Map();
    for (const node of nodes) {
      if (node.dataset.parent) addTo(this.below, node.dataset.parent, node);
      if (node.dataset.name) addTo(this.named, node.dataset.name, node);
    }
  }

  // Where a transfer leads: elsewhere in its tree, or into another.
  target(node) {
    const { target, targetTree, targetName } = node.dataset;
    if (target) return document.getElementById(target);
    return this.named.get(targetName)?.find((each) =>
      !each.matches(".transfer") && each.closest(".diagram").dataset.tree === targetTree);
  }

  // The nodes drawn directly under this one.
  drawnUnder(node) {
    if (node.matches(".transfer")) return [this.target(node) ?? []].flat();
    return this.below.get(node.id) ?? [];
  }

  // The same, with the inputs that go on on later sheets in place of the way to them.
  operands(node) {
    const found = [];
    const pending = [...this.drawnUnder(node)].reverse();
    while (pending.length) {
      const each = pending.pop();
      if (each.dataset.kind !== "more") found.push(each);
      else for (const more of [...this.drawnUnder(this.target(each))].reverse()) pending.push(more);
    }
    return found;
  }

  // Every node from `top` down, each after all that are under it.
  inputsFirst(top) {
    const order = [];
    const seen = new Set();
    const pending = [[top, false]];
    while (pending.length) {
      const [node, expanded] = pending.pop();
      if (expanded) order.push(node);
      if (expanded || seen.has(node)) continue;
      seen.add(node);
      pending.push([node, true]);
      for (const each of this.drawnUnder(node)) pending.push([each, false]);
    }
    return order;
  }

  values(order, happened) {
    const values = new Map();
    for (const node of order) {
      const inputs = this.operands(node).map((each) => values.get(each));
      values.set(node, inputs.length ? operate(node, inputs) : isTrue(node, happened));
    }
    return values;
  }

  // The nodes on a path from an event of the set up to the top. A path goes only through gates
  // that the set makes true or, under negation, changes.
  lit(top, events) {
    const happened = new Set(events.flatMap((name) => Object.hasOwn(data.members, name) ? data.members[name] : [name]));
    const order = this.inputsFirst(top);
    const before = this.values(order, new Set());
    const after = this.values(order, happened);
    const ways = order.filter((node) => node.dataset.kind === "more");
    const continuing = new Set(ways.flatMap((node) => [node, this.target(node)]));
    const reached = new Set();
    for (const node of order) {
      const under = this.drawnUnder(node);
      const acts = after.get(node) || before.get(node) || continuing.has(node);
      const fed = under.length ? under.some((each) => reached.has(each)) : happened.has(node.dataset.name);
      if (acts && fed) reached.add(node);
    }
    const lit = new Set([top]);
    for (const node of lit) {
      for (const each of this.drawnUnder(node)) if (reached.has(each)) lit.add(each);
    }
    return lit;
  }
}

const isTrue = (leaf, happened) => leaf.dataset.state === "true" || happened.has(leaf.dataset.name);

function operate(node, inputs) {
  const count = inputs.filter(Boolean).length;
  const [low, high = Infinity] = (node.dataset.counts ?? "1").split(" ").map(Number);
  switch (node.dataset.kind) {
    case "and":
    case "inhibit":
      return count === inputs.length;
    case "nand":
      return count < inputs.length;
    case "not":
    case "nor":
      return count === 0;
    case "xor":
      return count % 2 === 1;
    case "iff":
      return count % 2 === 0;
    case "imply":
      return !inputs[0] || inputs[1];
    default:
      return low <= count && count <= high;
  }
}

const logic = new Logic(all(".diagram .node"));
