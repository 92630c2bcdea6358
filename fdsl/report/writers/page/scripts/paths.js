// Which nodes a cut set makes happen. Each gate in a diagram carries its own rule, so no kind of
// gate is known here. No walk over the nodes recurses, as a chain can be many thousands long.

const parentOf = (node) => document.getElementById(node.dataset.parent ?? "");

// A common-cause event stands for the members that it fails.
const membersOf = (name) => (Object.hasOwn(data.members, name) ? data.members[name] : [name]);

class Logic {
  constructor(nodes) {
    this.below = new Map();
    this.named = new Map();
    this.grouped = new Map();
    for (const node of nodes) {
      if (node.dataset.parent) addTo(this.below, node.dataset.parent, node);
      if (node.dataset.name) addTo(this.named, node.dataset.name, node);
      if (node.dataset.group) addTo(this.grouped, node.dataset.group, node);
    }
  }

  // Wherever a gate or an event is drawn, or the members of a group or of one of its events.
  occurrences(name) {
    return this.grouped.get(name) ?? membersOf(name).flatMap((each) => this.named.get(each) ?? []);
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

  // A gate's inputs in their order, those on later sheets too. A transfer has just its target.
  operands(node) {
    if (node.matches(".transfer")) return this.drawnUnder(node);
    const found = [];
    const parts = [node];
    for (const part of parts) {
      for (const each of this.drawnUnder(part)) {
        if (each.dataset.kind === "more") parts.push(this.target(each));
        else found[each.dataset.place] = each;
      }
    }
    return found;
  }

  // Every node from `top` down, each after all of its operands.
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
      for (const each of this.operands(node)) pending.push([each, false]);
    }
    return order;
  }

  // Each node's value, and its causes: the operands that give it that value and that lead down,
  // through their own causes, to an event that has happened.
  outcomes(top, happened) {
    const outcomes = new Map();
    for (const node of this.inputsFirst(top)) {
      const inputs = this.operands(node).map((each) => outcomes.get(each));
      const { name, rule, state } = node.dataset;
      const hasHappened = !inputs.length && happened.has(name);
      const alone = { value: hasHappened || state === "true", reasons: [] };
      const { value, reasons } = rule ? applied(JSON.parse(rule), inputs)
        : inputs.length ? { value: inputs[0].value, reasons: inputs } : alone;
      const causes = reasons.filter((each) => each.isCaused).map((each) => each.node);
      outcomes.set(node, { node, value, causes, isCaused: hasHappened || causes.length > 0 });
    }
    return outcomes;
  }

  occurs(name, happened) {
    const [node] = this.named.get(name) ?? [];
    return happened.has(name) || Boolean(node && this.outcomes(node, happened).get(node).value);
  }

  // The events of a set, and all that they bring down through triggers.
  consequences(events) {
    const happened = new Set(events.flatMap(membersOf));
    for (let before = 0; before < happened.size;) {
      before = happened.size;
      for (const [cause, chance, dependants] of data.triggers) {
        const acts = (!chance || happened.has(chance)) && this.occurs(cause, happened);
        if (acts) for (const each of dependants) happened.add(each);
      }
    }
    return happened;
  }

  // The nodes on a path of causes from the events of a set up to the top, and those among them
  // whose connectors the path takes. It may leave a gate by a transfer instead.
  lit(top, events) {
    const outcomes = this.outcomes(top, this.consequences(events));
    const reached = new Set([top]);
    const feeding = new Set();
    for (const node of reached) {
      for (const cause of outcomes.get(node).causes) {
        reached.add(cause);
        if (node.matches(".transfer")) continue;
        for (let each = cause; each !== node && !feeding.has(each); each = parentOf(each)) {
          feeding.add(each);
        }
      }
    }
    return { nodes: [...new Set([...reached, ...feeding])], feeding };
  }
}

// A rule holds when the count of its true parts is one of first, first + step, … last. Its reasons
// are the true parts if fewer could change that, and the false ones if more could.
function applied([first, last, step, parts], inputs) {
  const given = (input) => ({ value: input.value, reasons: [input] });
  const found = parts?.map((part) => Array.isArray(part) ? applied(part, inputs) : given(inputs[part])) ?? inputs.map(given);
  const holds = (count) => first <= count && count <= last && (count - first) % step === 0;
  const count = found.filter((part) => part.value).length;
  const value = holds(count);
  const otherwise = [...Array(found.length + 1).keys()].filter((other) => holds(other) !== value);
  const matters = (part) => part.value ? otherwise[0] < count : otherwise.at(-1) > count;
  return { value, reasons: found.filter(matters).flatMap((part) => part.reasons) };
}

const logic = new Logic(all(".diagram .node"));
