// @ts-check
// The one floating box, opened beside whatever was clicked.

import { byId } from "./dom.js";

const MARGIN = 6;

export function closePopup() {
  byId("popup").hidden = true;
  byId("popup").replaceChildren();
}

/** @param {Element} anchor @param {Node[]} content */
export function openPopup(anchor, content) {
  const popup = byId("popup");
  const { left, top, bottom } = anchor.getBoundingClientRect();
  const isBelow = innerHeight - bottom > top;
  popup.replaceChildren(...content);
  popup.hidden = false;
  popup.style.left = `${Math.max(MARGIN, Math.min(left, innerWidth - popup.offsetWidth - MARGIN))}px`;
  popup.style.top = isBelow ? `${bottom + MARGIN}px` : "";
  popup.style.bottom = isBelow ? "" : `${innerHeight - top + MARGIN}px`;
  popup.style.maxHeight = `${Math.max(innerHeight - bottom, top) - 2 * MARGIN}px`;
  popup.focus();
}

export function startPopup() {
  document.addEventListener("pointerdown", (event) => {
    if (!byId("popup").contains(/** @type {Node} */ (event.target))) closePopup();
  });
  document.addEventListener("keydown", (event) => event.key === "Escape" && closePopup());
}
