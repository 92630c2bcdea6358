// Small helpers. All the scripts share one scope, in the order that `__init__.py` gives.

const data = JSON.parse(document.getElementById("page-data").textContent);

const say = (key, values = {}) => data.words[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);

const all = (selector, within = document) => [...within.querySelectorAll(selector)];

// Children that are strings become text, never markup.
function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children.flat()) element.append(child);
  return element;
}

function button(words, action, title) {
  const made = make("button", { type: "button", ...(title && { title, "aria-label": title }) }, words);
  made.addEventListener("click", action);
  return made;
}

// Esc empties the box, and goes no further.
function searchBox(title, onChange) {
  const box = make("input", { type: "search", placeholder: title, "aria-label": title });
  box.addEventListener("input", () => onChange(box.value));
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    event.stopPropagation();
    if (event.isComposing) return;
    box.value = "";
    onChange("");
  });
  return box;
}

const copyOf = (element) => [...element.cloneNode(true).childNodes];

// For what is costly, and may never be needed.
function once(compute) {
  let value;
  return () => (value ??= compute());
}

function linked(link) {
  const href = link.getAttribute("href");
  return href?.startsWith("#") ? document.getElementById(href.slice(1)) : null;
}

function unmark(name, within = document) {
  for (const each of all(`.${name}`, within)) each.classList.remove(name);
}

function addTo(groups, key, item) {
  if (!groups.has(key)) groups.set(key, []);
  groups.get(key).push(item);
}
