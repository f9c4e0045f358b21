"use strict";

/** @typedef {{ from: number, to: number }} Extent A range of the source's bytes. */
/** @typedef {Extent & { element: HTMLElement }} Item An element that stands for such a range. */
/** @typedef {{ pane: HTMLElement, items: Item[] }} Side */

/** @type {(parent: Element) => Item[]} */
function itemsIn(parent) {
  /** @type {NodeListOf<HTMLElement>} */
  const elements = parent.querySelectorAll("[data-from]");
  return Array.from(elements, (element) => {
    return { element, from: Number(element.dataset.from), to: Number(element.dataset.to) };
  });
}

/** @type {Side[]} */
const [source, c] = ["source", "c"].map((id) => {
  const pane = /** @type {HTMLElement} */ (document.getElementById(id));
  return { pane, items: itemsIn(pane) };
});

/** @type {(outer: Extent, inner: Extent) => boolean} */
const covers = (outer, inner) => outer.from <= inner.from && inner.to <= outer.to;

/** @type {(items: Item[], measure: (item: Item) => number) => Item | undefined} */
const least = (items, measure) =>
  items.reduce((best, item) => (measure(item) < measure(best) ? item : best), items[0]);

/**
 * The range of source whose translation takes in `piece`. An operand has no line of its own: it is
 * part of the next statement on its line.
 * @type {(piece: Item) => Extent | undefined}
 */
function rangeAround(piece) {
  const covering = c.items.filter((line) => covers(line, piece));
  const around = least(covering, (line) => line.to - line.from);
  if (piece.element.matches(".comment, [tabindex]")) return around;
  const end = (itemsIn(piece.element.parentElement ?? piece.element).pop() ?? piece).to;
  const later = c.items.filter((line) => line.from >= piece.to && line.from < end);
  const next = least(later.filter((line) => !around || covers(around, line)), (line) => line.from);
  return next ? { from: piece.from, to: next.to } : around;
}

/**
 * Scrolls a pane to `element`, unless that is in sight already.
 * @type {(pane: Element, element: Element) => void}
 */
function reveal(pane, element) {
  const [frame, box] = [pane, element].map((part) => part.getBoundingClientRect());
  if (box.top < frame.top || box.bottom > frame.bottom) {
    pane.scrollTop += box.top - frame.top - frame.height / 3;
  }
}

/** @type {HTMLElement[]} */
let lit = [];

/** @type {(side: Side, target: EventTarget | null) => void} */
function light(side, target) {
  const element = target instanceof Element && target.closest("[data-from]");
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
