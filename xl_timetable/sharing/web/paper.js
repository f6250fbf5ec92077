// Fitting the week to a screen, or to one sheet of paper.

// In pixels, what both A4 and Letter leave when they lie on their side.
const PAPER = { width: 960, height: 680 };
const WIDE_SCREEN = matchMedia("(min-width: 48em)");

// Lays the page out on an ever wider sheet until it is short enough, and then shrinks that to the paper.
function fitToPaper() {
  if (byId("timetable").hidden) return;
  const { body } = document;
  body.className = "wide paper";
  body.style.zoom = "";
  let scale = 1;
  for (; scale > 0.1; scale *= 0.95) {
    body.style.width = `${PAPER.width / scale}px`;
    if (body.offsetHeight * scale <= PAPER.height) break;
  }
  body.style.zoom = scale;
}

function fitToScreen() {
  document.body.removeAttribute("style");
  document.body.className = WIDE_SCREEN.matches ? "wide" : "";
}

function keepFitted() {
  fitToScreen();
  addEventListener("beforeprint", fitToPaper);
  addEventListener("afterprint", fitToScreen);
  addEventListener("resize", () => document.body.classList.contains("paper") || fitToScreen());
}
