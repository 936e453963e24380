// @ts-check
// Keeps the views up to date: one request at a time, for only the objects that they show.

import { Failure, getStatus, getValues } from "./api.js";

/**
 * @typedef {object} View
 * @property {() => Iterable<string>} names
 * @property {(values: import("./api.js").Values, status: import("./api.js").Status) => unknown} show
 */

const INTERVAL = 100;
const RETRY_INTERVAL = 1000;

/** @type {View[]} */
const views = [];
let isStale = false;
let wake = () => {};

/** @param {View} view */
export function addView(view) {
  views.push(view);
}

/** Asks again at once, since something has changed. */
export function refresh() {
  isStale = true;
  wake();
}

/** @param {number} duration */
function pause(duration) {
  return new Promise((resolve) => {
    wake = () => resolve(undefined);
    setTimeout(wake, isStale ? 20 : duration);
  });
}

/** @param {string} fingerprint @param {(reason: string) => void} onLoss */
export async function keepLive(fingerprint, onLoss) {
  document.addEventListener("visibilitychange", refresh);
  for (;;) {
    isStale = false;
    try {
      const names = new Set(views.flatMap((view) => [...view.names()]));
      const [status, values] = await Promise.all([getStatus(), getValues([...names])]);
      if (status.fingerprint !== fingerprint) return location.reload(); // another program runs now
      for (const view of views) await view.show(values, status);
      await pause(document.hidden ? RETRY_INTERVAL : INTERVAL);
    } catch (error) {
      if (!(error instanceof Failure)) reportError(error);
      onLoss(error instanceof Failure ? error.message : "The page has met an error.");
      await pause(RETRY_INTERVAL);
    }
  }
}
