// @ts-check
// Sends commands in order and shows their answers; also the fields and buttons that write.

import { Failure, postCommand } from "./api.js";
import { button, byId, fieldById, html, onEnter } from "./dom.js";
import { formatValue } from "./format.js";
import { refresh } from "./live.js";

/** @typedef {import("./api.js").Value} Value */

let lastCommand = Promise.resolve(true);

/** @param {string} text @param {boolean} isWrong */
export function say(text, isWrong) {
  byId("message").textContent = text;
  byId("message").classList.toggle("wrong", isWrong);
}

export const isReadOnly = () => document.body.classList.contains("read-only");

/** Resolves to whether it went well. @param {string} line */
export function send(line) {
  return (lastCommand = lastCommand.then(async () => {
    try {
      const { ok, output } = await postCommand(line);
      say(output || line, !ok);
      return ok;
    } catch (error) {
      say(error instanceof Failure ? error.message : String(error), true);
      return false;
    } finally {
      refresh();
    }
  }));
}

/** Shows a value until it is being edited, and writes it on Enter. @param {string} name */
export function valueField(name) {
  const field = html("input", { class: "value", "aria-label": `Value of ${name}`, spellcheck: "false" });
  let isEdited = false;
  field.addEventListener("focus", () => field.select());
  field.addEventListener("input", () => (isEdited = true));
  field.addEventListener("blur", () => (isEdited = false));
  field.addEventListener("keydown", (event) => event.key === "Escape" && field.blur());
  onEnter(field, async () => {
    if (isEdited && (await send(`set ${name} = ${field.value}`))) field.blur();
  });
  /** @param {Value} value @param {import("./format.js").Base} base */
  const show = (value, base) => {
    const text = formatValue(value, base);
    field.readOnly = isReadOnly() || Boolean(value.readOnly || value.error) || /\[\s*[^\d\s-]/.test(name);
    field.classList.toggle("wrong", Boolean(value.error));
    field.classList.toggle("on", value.type === "bit" && value.value === 1);
    if (isEdited || field.value === text) return;
    field.value = field.title = text;
    if (field === document.activeElement) field.select();
  };
  return { field, show };
}

/** Two buttons: each forces the bit to its value, or releases it. @param {string} name @param {string} prefix */
export function forceButtons(name, prefix) {
  /** @type {number | undefined} */
  let forcedTo;
  const buttons = [0, 1].map((bit) =>
    button(prefix + bit, () => send(forcedTo === bit ? `unforce ${name}` : `force ${name} = ${bit}`), {
      title: `Force to ${bit}; press again to release`,
    }));
  const group = html("span", { class: "group force writes", hidden: "" }, ...buttons);
  /** @param {Value} value */
  const show = (value) => {
    group.hidden = !value.forcible;
    forcedTo = value.forcedTo;
    buttons.forEach((each, bit) => each.setAttribute("aria-pressed", String(forcedTo === bit)));
  };
  return { group, show };
}

export function startCommandLine() {
  const field = fieldById("command");
  /** @type {string[]} */
  const history = [];
  let recalled = 0;
  onEnter(field, () => {
    if (field.value.trim()) recalled = history.push(field.value);
    send(field.value);
    field.value = "";
  });
  field.addEventListener("keydown", (event) => {
    if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
    event.preventDefault();
    recalled = Math.max(0, Math.min(history.length, recalled + (event.key === "ArrowUp" ? -1 : 1)));
    field.value = history[recalled] ?? "";
  });
}
