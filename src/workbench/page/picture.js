// Draws paths as a machine: what an arc reads stands above it, and what it writes below.

/** @import {Arc} from "./api.js" */
import { fill, part } from "./dom.js";

/**
 * @typedef {{arcs: Arc[], kind: string, rest?: string}} Path
 * @typedef {{arc: Arc, kind: string, isFinal: boolean, next: State[]}} State
 */

const ROW = 58;
const RADIUS = 9;
const MARGIN = 30;

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function svg(tag, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * Paths share their states for as long as they agree.
 * @param {Path[]} paths
 */
function tree(paths) {
  /** @type {State} */
  const start = { arc: ["", ""], kind: "mark", isFinal: false, next: [] };
  for (const { arcs, kind, rest } of paths) {
    let state = start;
    /** @type {(arc: Arc, kind: string) => void} */
    const follow = (arc, kind) => {
      const found = state.next.find((it) => it.arc.every((label, at) => label === arc[at]));
      const next = found ?? { arc, kind, isFinal: false, next: [] };
      if (!found) state.next.push(next);
      state = next;
    };
    for (const arc of arcs) follow(arc, kind);
    if (rest === undefined) state.isFinal = true;
    else follow([rest, rest ? "no way on" : "no word ends here"], "unknown");
  }
  return start;
}

/**
 * @param {Path[]} paths
 * @param {string} dir
 */
export function showPicture(paths, dir) {
  const spell = (/** @type {Path} */ path) =>
    path.arcs.map((arc) => `${arc[0]}:${arc[1]}`).join(" ");
  const picture = svg("svg", { role: "img", "aria-label": paths.map(spell).join("; ") });
  // Text can be measured only once it is in the page.
  fill(part("picture"), { dir }, [picture]);
  const sign = dir === "rtl" ? -1 : 1;
  let [rows, width] = [0, 0];

  /** @type {(state: State, x: number, y: number) => void} */
  const draw = (state, x, y) => {
    width = Math.max(width, x + RADIUS + 4);
    const ring = (/** @type {number} */ r) =>
      svg("circle", { class: state.kind, cx: sign * x, cy: y, r });
    if (state.kind === "unknown") {
      const cross = `M${sign * x - 5} ${y - 5}l10 10m0 -10l-10 10`;
      picture.append(svg("path", { class: "unknown", d: cross }));
    } else picture.append(ring(RADIUS), ...(state.isFinal ? [ring(RADIUS - 4)] : []));
    for (const [index, next] of state.next.entries()) {
      if (index > 0) rows++;
      const level = MARGIN + rows * ROW;
      const labels = [
        svg("text", { class: "form", y: level - 8 }, next.arc[0] || "∅"),
        svg("text", { class: "gloss", y: level + 17 }, next.arc[1] || "∅"),
      ];
      const group = picture.appendChild(svg("g", { class: next.kind }, ...labels));
      const end =
        x +
        Math.max(...labels.map((label) => label.getBoundingClientRect().width)) +
        2 * RADIUS +
        26;
      for (const label of labels) label.setAttribute("x", `${(sign * (x + end)) / 2}`);
      const turn = `M${sign * x} ${y + RADIUS}V${level - 12}q0 12 ${sign * 12} 12`;
      const from = index > 0 ? turn : `M${sign * (x + RADIUS)} ${y}`;
      const tip = sign * (end - RADIUS - 2);
      group.prepend(
        svg("path", { d: `${from}H${tip}` }),
        svg("path", { d: `M${tip - sign * 6} ${level - 4}l${sign * 6} 4l${-sign * 6} 4` }),
      );
      draw(next, end, level);
    }
  };

  draw(tree(paths), RADIUS + 2, MARGIN);
  const height = 2 * MARGIN + rows * ROW;
  const viewBox = `${sign < 0 ? -width : 0} 0 ${width} ${height}`;
  fill(picture, { width, height, viewBox }, [...picture.childNodes]);
}
