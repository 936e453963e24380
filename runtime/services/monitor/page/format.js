// @ts-check
// Values and durations as text.

/** @typedef {"dec" | "hex" | "bin"} Base */

/** @type {Record<string, number>} */
const WIDTHS = { byte: 8, word: 16, dword: 32, udint: 32 };

/** Whether hexadecimal and binary apply. @param {import("./api.js").Value} value */
export function isInteger(value) {
  return (value.type ?? "") in WIDTHS;
}

/** In PL7's notation, so that it can be edited and sent back.
 * @param {import("./api.js").Value} value @param {Base} base */
export function formatValue(value, base) {
  if (base === "dec" || !isInteger(value)) return value.error ?? value.text ?? "";
  const width = WIDTHS[value.type ?? ""];
  const elements = [value.value].flat().map((element) => {
    const bits = BigInt.asUintN(width, BigInt(element ?? 0));
    return base === "hex"
      ? `16#${bits.toString(16).toUpperCase().padStart(width / 4, "0")}`
      : `2#${bits.toString(2).padStart(width, "0").replace(/(.{4})(?=.)/g, "$1_")}`;
  });
  return elements.join(" ") + (value.text?.endsWith("...") ? " ..." : "");
}

/** @param {number} nanoseconds */
export function formatScanTime(nanoseconds) {
  if (nanoseconds >= 1e6) return `${(nanoseconds / 1e6).toFixed(1)} ms`;
  return `${(nanoseconds / 1e3).toFixed(nanoseconds < 1e4 ? 1 : 0)} µs`;
}

/** A step's time stops at 9999. @param {number} tenths */
export function formatStepTime(tenths) {
  return `${tenths >= 9999 ? "≥" : ""}${(tenths / 10).toFixed(1)} s`;
}
