"use strict";

// Every element that stands for a range of the source, on each side.
const [source, c] = ["source", "c"].map((id) => {
  const pane = document.getElementById(id);
  const describe = (element) => ({ element, from: +element.dataset.from, to: +element.dataset.to });
  return { pane, items: Array.from(pane.querySelectorAll("[data-from]"), describe) };
});

const covers = (outer, inner) => outer.from <= inner.from && inner.to <= outer.to;
const least = (items, measure) =>
  items.reduce((best, item) => (!best || measure(item) < measure(best) ? item : best), null);

// The range of source whose translation takes in `piece`. An operand has no line of its own: it is
// part of the next statement on its line.
function rangeAround(piece) {
  const covering = c.items.filter((line) => covers(line, piece));
  const around = least(covering, (line) => line.to - line.from);
  const end = +[...piece.element.parentElement.querySelectorAll("[data-to]")].pop().dataset.to;
  const isOperand = !piece.element.matches(".comment, [tabindex]");
  const isNext = (line) =>
    line.from >= piece.to && line.from < end && (!around || covers(around, line));
  const next = isOperand && least(c.items.filter(isNext), (line) => line.from);
  return next ? { from: piece.from, to: next.to } : around;
}

// Scrolls a pane to `element`, unless that is in sight already.
function reveal(pane, element) {
  const [frame, box] = [pane, element].map((part) => part.getBoundingClientRect());
  if (box.top < frame.top || box.bottom > frame.bottom) {
    pane.scrollTop += box.top - frame.top - frame.height / 3;
  }
}

let lit = [];

function light(side, target) {
  const element = target.closest("[data-from]");
  const item = side.items.find((item) => item.element === element);
  const range = item && (side === c ? item : rangeAround(item));
  lit.forEach((element) => element.classList.remove("lit"));
  lit = [];
  if (!range) return;
  for (const each of [source, c]) {
    const elements = each.items.filter((item) => covers(range, item)).map((item) => item.element);
    if (each !== side && elements.length > 0) reveal(each.pane, elements[0]);
    lit = lit.concat(elements);
  }
  lit.forEach((element) => element.classList.add("lit"));
}

for (const side of [source, c]) {
  for (const type of ["mouseover", "focusin"]) {
    side.pane.addEventListener(type, (event) => light(side, event.target));
  }
}

// Tables and library code may come first in the C.
if (c.items.length > 0) reveal(c.pane, c.items[0].element);
