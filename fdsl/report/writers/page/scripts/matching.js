// What a query finds, in a table or a diagram. A whole name or label matches only as a whole.

const folded = (text) => text.normalize("NFKC").toLowerCase().trim().replace(/\s+/g, " ");
const partsOf = (text) => text.split(/[^\p{L}\p{N}_]+/u).filter(Boolean);

// `x1` is whole in `T.x1` and in `Lot[x1,x2]`, but not in `x10`.
function holdsWhole(text, word) {
  const literal = word.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  return new RegExp(`(?<![\\p{L}\\p{N}_])${literal}(?![\\p{L}\\p{N}_])`, "u").test(text);
}

// Every name in the report, and the parts of those that have several.
const knownNames = once(() => {
  const names = new Set(all("a.name").map((link) => folded(link.textContent)));
  return new Set([...names].flatMap((name) => [name, ...partsOf(name)]));
});

// `describe` gives an item's `names`, its `labels` and all its `text`.
function matching(items, describe, query) {
  const whole = folded(query);
  if (!whole) return items;
  const described = items.map((item) => {
    const { names, labels, text } = describe(item);
    return { item, names: names.map(folded), labels: labels.map(folded), text: folded(text) };
  });
  const tests = whole.split(" ").map((word) => testOf(word, described));
  const ways = [
    (each) => each.names.includes(whole),
    (each) => each.labels.includes(whole),
    (each) => tests.every((test) => test(each)),
  ];
  return described.filter(ways.find((way) => described.some(way)) ?? (() => false)).map((each) => each.item);
}

function testOf(word, described) {
  const inName = (each) => each.names.some((name) => name.includes(word) && holdsWhole(name, word));
  if (described.some(inName)) return inName;
  const isName = knownNames().has(word) && /[a-z]/.test(word);
  return (each) => each.text.includes(word) && (!isName || holdsWhole(each.text, word));
}
