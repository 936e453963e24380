// @ts-check
// Puts the steps and transitions of one connected graph on a grid.
//
// Levels go down: steps are on even ones and transitions on odd ones. A sequence keeps its column, and
// each branch takes the nearest free one to the right. A link that cannot be drawn cleanly is cut into
// two references, as IEC 60848 allows.

/**
 * @typedef {import("./program.js").Step} Step
 * @typedef {import("./program.js").Transition} Transition
 *
 * @typedef {object} Cell
 * @property {Step} [step]
 * @property {Transition} [transition]
 * @property {Link[]} ins
 * @property {Link[]} outs
 * @property {number} order in which every link that does not go back goes forward
 * @property {number} level
 * @property {number} column -1 until it is placed
 *
 * @typedef {object} Link
 * @property {Cell} from
 * @property {Cell} to
 * @property {"down" | "loop" | "cut"} shape
 * @property {number} column in which it leaves `from`
 * @property {number} track of a loop, counted leftwards from its column
 */

const LONGEST_JUMP = 14;
const MOST_TRACKS = 3;

/** The connected graphs of a chart. Each starts with a step.
 * @param {import("./program.js").Chart} chart @returns {Cell[][]} */
export function splitChart(chart) {
  /** @param {{step?: Step, transition?: Transition}} content @returns {Cell} */
  const newCell = (content) => ({ ...content, ins: [], outs: [], order: 0, level: 0, column: -1 });
  const steps = new Map(chart.steps.map((step) => [step.address, newCell({ step })]));
  /** @param {Cell | undefined} from @param {Cell | undefined} to */
  const connect = (from, to) => {
    if (!from || !to) return;
    /** @type {Link} */
    const link = { from, to, shape: "down", column: -1, track: 0 };
    from.outs.push(link);
    to.ins.push(link);
  };
  for (const transition of chart.transitions) {
    const cell = newCell({ transition });
    for (const source of transition.sources) connect(steps.get(source), cell);
    for (const target of transition.targets) connect(cell, steps.get(target));
  }
  const seen = new Set();
  return [...steps.values()].flatMap((first) => {
    if (seen.has(first)) return [];
    const graph = new Set([first]);
    for (const cell of graph) {
      seen.add(cell);
      for (const { from, to } of [...cell.ins, ...cell.outs]) graph.add(from).add(to);
    }
    return [[...graph]];
  });
}

/** Depth first from the initial steps, without recursion: a sequence may be thousands long.
 * @param {Cell[]} steps */
function orderSteps(steps) {
  const urgency = (/** @type {Cell} */ { step, ins }) =>
    step?.label === "IN" || step?.kind === "initial" ? 0 : ins.length ? 2 : 1;
  const roots = [...steps].sort((a, b) => urgency(a) - urgency(b) || (a.step?.start ?? 0) - (b.step?.start ?? 0));
  const followers = (/** @type {Cell} */ cell) =>
    cell.outs.flatMap(({ to }) => to.outs.map((link) => link.to)).reverse();
  const seen = new Set();
  let order = steps.length;
  for (const root of roots) {
    const stack = seen.has(root) ? [] : [{ cell: root, ahead: followers(root) }];
    seen.add(root);
    while (stack.length) {
      const { cell, ahead } = stack[stack.length - 1];
      const next = ahead.pop();
      if (!next) {
        cell.order = order--;
        stack.pop();
      } else if (!seen.has(next)) {
        seen.add(next);
        stack.push({ cell: next, ahead: followers(next) });
      }
    }
  }
  return roots;
}

/** @param {Cell[]} cells */
function setLevels(cells) {
  for (const cell of cells.filter(({ transition }) => transition))
    cell.order = cell.ins.reduce((last, { from }) => Math.max(last, from.order), 0) + 0.5;
  for (const cell of [...cells].sort((a, b) => a.order - b.order)) {
    for (const link of cell.outs) {
      if (link.to.order < cell.order) link.shape = "cut";
      else link.to.level = Math.max(link.to.level, cell.level + 1);
    }
  }
  // A step that nothing leads down to sits just above where it is first needed.
  for (const cell of cells)
    if (cell.outs.length && cell.ins.every(({ shape }) => shape === "cut"))
      cell.level = cell.outs.reduce((first, { to }) => Math.min(first, to.level), Infinity) - 1;
}

/** The way on comes first, then jumps, then ways back. @param {Link} link */
function detour({ from, to, shape }) {
  if (from.transition) return shape === "down" ? 0 : 2;
  if (to.outs.every((out) => out.shape === "cut")) return to.level > from.level + 1 ? 0 : 2;
  return to.outs.some((out) => out.to.level === to.level + 1) ? 0 : 1;
}

/** Each level has three slots: for the line that gathers links, the cell, and the line that spreads them. */
class Grid {
  /** @type {number[]} the first free column of each slot */
  free = [];
  /** @type {{cell: Cell, last: number}[][]} by level, each cell and how far right its gathering line goes */
  reaches = [];

  /** @param {number} first @param {number} last @param {number} least */
  findColumn(first, last, least) {
    return this.free.slice(first, last + 1).reduce((column, free) => Math.max(column, free), least);
  }

  /** Whether a line from `column` to `cell` would meet nothing of another cell.
   * @param {Cell} cell @param {number} column */
  canJoin(cell, column) {
    return this.reaches[cell.level].every((other) =>
      other.cell === cell || other.last < cell.column || other.cell.column > column);
  }

  /** Places the unplaced cells that follow one another from `entry`, or from `root`, in one column.
   * @param {Link | undefined} entry @param {Cell} root @param {number} least */
  placeRun(entry, root, least) {
    const run = entry ? [] : [root];
    const links = [];
    for (let link = entry ?? root.outs[0]; link; link = link.to.outs[0]) {
      links.push(link);
      if (link.shape !== "down" || link.to.column >= 0) break;
      run.push(link.to);
    }
    const exit = links.find((link) => link.shape !== "down" || link.to.column >= 0);
    const first = 3 * root.level + (entry ? 2 : 0);
    const stub = 3 * (run[run.length - 1] ?? root).level + 3;
    if (exit?.shape === "down") {
      const isFar = exit.to.step && exit.to.level - exit.from.level > LONGEST_JUMP && exit.to.ins.length > 2;
      if (isFar || !this.canJoin(exit.to, this.findColumn(first, 3 * exit.to.level, least))) exit.shape = "cut";
    }
    const last = exit?.shape === "down" ? 3 * exit.to.level : stub;
    const column = this.findColumn(first, last, least);
    for (let slot = first; slot <= last; slot++) this.free[slot] = column + 1;
    for (const link of links) link.column = column;
    for (const cell of run) {
      cell.column = column;
      (this.reaches[cell.level] ??= []).push({ cell, last: column });
    }
    const reach = exit?.shape === "down" && this.reaches[exit.to.level].find(({ cell }) => cell === exit.to);
    if (reach) reach.last = column;
    return run;
  }
}

/** A link back within one column is drawn up its left side. @param {Cell[]} cells */
function drawLoops(cells) {
  /** @type {Link[]} */
  const loops = [];
  const height = (/** @type {Link} */ { from, to }) => from.level - to.level;
  const candidates = cells.flatMap(({ outs }) => outs).filter((link) =>
    link.shape === "cut" && height(link) > 0 && link.from.transition && link.column === link.to.column
    && link.column === link.from.column);
  for (const link of candidates.sort((a, b) => height(a) - height(b))) {
    const beside = loops.filter((other) =>
      other.column === link.column && other.to.level <= link.from.level && other.from.level >= link.to.level);
    link.track = beside.reduce((track, other) => Math.max(track, other.track), 0) + 1;
    if (link.track > MOST_TRACKS) continue;
    link.shape = "loop";
    loops.push(link);
  }
}

/** Sets the level and column of every cell, and the shape of every link. @param {Cell[]} cells */
export function layOut(cells) {
  const roots = orderSteps(cells.filter(({ step }) => step));
  setLevels(cells);
  for (const cell of cells) cell.outs.sort((a, b) => detour(a) - detour(b));
  const grid = new Grid();
  const isTop = (/** @type {Cell} */ cell) => cell.ins.every(({ from }) => from.order > cell.order);
  for (const root of roots.filter(isTop)) {
    /** @type {Link[]} the lowest branch is placed first, so that inner branches lie nearest */
    const waiting = [];
    const queueBranches = (/** @type {Cell[]} */ run) => {
      for (const cell of run) for (const link of cell.outs.slice(1).reverse()) waiting.push(link);
    };
    queueBranches(grid.placeRun(undefined, root, 0));
    for (let link; (link = waiting.pop()); ) queueBranches(grid.placeRun(link, link.from, link.from.column + 1));
  }
  drawLoops(cells);
}
