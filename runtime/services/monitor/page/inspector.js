// @ts-check
// What a click on an object opens: its value, ways to change and watch it, and where it is used.

import { forceButtons, send, valueField } from "./commands.js";
import { button, html } from "./dom.js";
import { addView, refresh } from "./live.js";
import { closePopup, openPopup } from "./popup.js";

const MOST_LINES = 40;

/**
 * @param {import("./program.js").Program} program @param {import("./program.js").PlcObject} object
 * @param {(offset: number) => void} reveal
 */
function listUses(program, object, reveal) {
  return [...new Set(object.uses.map(([kind]) => kind))].map((kind) => {
    const lines = new Map(object.uses.filter((use) => use[0] === kind).map(([, start]) => {
      const { file, line } = program.locate(start);
      return [`${file.name}:${line + 1}`, start];
    }));
    const links = [...lines].slice(0, MOST_LINES).map(([label, start]) => button(label, () => {
      closePopup();
      reveal(start);
    }, { class: "link" }));
    return html("div", { class: "row" }, html("h3", {}, kind), ...links,
      lines.size > MOST_LINES ? `and ${lines.size - MOST_LINES} more` : "");
  });
}

/** @param {string} name @param {import("./watch.js").WatchTable} watch */
function makeControls(name, watch) {
  const value = valueField(name), force = forceButtons(name, "Force ");
  const setters = html("span", { class: "group writes", hidden: "" },
    ...[0, 1].map((bit) => button(`Set ${bit}`, () => send(`set ${name} = ${bit}`))));
  const plot = button("Plot", () => {
    watch.plot(watch.add(name), true);
    closePopup();
  });
  const keep = button("Watch", () => {
    watch.add(name);
    closePopup();
  });
  return {
    name,
    rows: [html("div", { class: "row" }, value.field, keep, plot), html("div", { class: "row" }, setters, force.group)],
    /** @param {import("./api.js").Value} read */
    show(read) {
      value.show(read, "dec");
      force.show(read);
      setters.hidden = read.type !== "bit" || typeof read.value !== "number" || value.field.readOnly;
      plot.disabled = typeof read.value !== "number";
    },
  };
}

/**
 * @param {import("./program.js").Program} program @param {import("./watch.js").WatchTable} watch
 * @param {(offset: number) => void} reveal shows a place in the source
 */
export function startInspector(program, watch, reveal) {
  /** @type {ReturnType<typeof makeControls> | undefined} */
  let controls;
  document.addEventListener("click", ({ target }) => {
    const anchor = /** @type {Element} */ (target).closest("[data-object]");
    if (!anchor) return;
    const written = anchor.getAttribute("data-object") ?? "", object = program.find(written);
    const name = object ? program.liveName({ object, index: anchor.getAttribute("data-index") ?? undefined }) : written;
    const title = object ? program.titleOf(object) : written, comment = object && program.commentOf(object);
    controls = name ? makeControls(name, watch) : undefined;
    openPopup(anchor, [
      html("div", { class: "row" }, html("h2", {}, title),
        html("span", { class: "address" }, [...new Set([object?.address, name])].filter((other) => other !== title).join(" "))),
      ...(comment ? [html("div", { class: "faint" }, comment)] : []),
      ...(controls?.rows ?? []),
      ...(object ? listUses(program, object, reveal) : []),
    ]);
    refresh();
  });
  addView({
    names: () => (controls?.rows[0].isConnected ? [controls.name] : []),
    show(values) {
      const value = controls && values.get(controls.name);
      if (value) controls?.show(value);
    },
  });
}
