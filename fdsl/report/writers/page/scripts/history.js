// Keeps the reader's place in the address bar, for Back, for a reload, and for sending on.

const SETTLING_TIME = 150;

function remember(how = "replaceState") {
  const { address, view } = currentPlace();
  const isNew = address !== location.hash || JSON.stringify(view) !== JSON.stringify(history.state);
  if (isNew) history[how](view, "", address);
}

// Makes a move that the browser's Back undoes.
function travel(move) {
  remember();
  move();
  remember("pushState");
}

function keepPlace() {
  const restore = () => restorePlace(location.hash, history.state);
  let settling;
  // Browsers limit how often the address may change, so scrolling and held keys wait.
  const rememberSoon = () => {
    clearTimeout(settling);
    settling = setTimeout(remember, SETTLING_TIME);
  };
  history.scrollRestoration = "manual";
  if (location.hash) restore();
  addEventListener("popstate", restore);
  for (const act of ["click", "keydown", "input"]) {
    addEventListener(act, (event) => (event.repeat ? rememberSoon() : remember()));
  }
  addEventListener("scroll", rememberSoon, { capture: true, passive: true });
}
