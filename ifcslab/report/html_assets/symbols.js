// The marks that the plan, the sketch and the legends share.
import { html, svg } from "./dom.js";
import { moved, trace } from "./geometry.js";
import { term } from "./words.js";

const EDGE_KINDS = ["fixed", "reduced", "pinned", "free", "continuous"];

export function edgeKind(edge) {
  return edge.continuous ? "continuous" : edge.condition;
}

/** One path for each condition that occurs. */
export function edgeLines(edges, view) {
  const lines = new Map(EDGE_KINDS.map((kind) => [kind, []]));
  for (const edge of edges) lines.get(edgeKind(edge)).push([edge.start_mm, edge.end_mm]);
  const path = (kind) => svg("path", { class: `edge ${kind}`, d: trace(moved(view, lines.get(kind)), "") });
  return EDGE_KINDS.filter((kind) => lines.get(kind).length).map(path);
}

export function legendItem(label, ...shapes) {
  return html("span", { class: "key" }, svg("svg", { viewBox: "0 0 24 12", class: "drawing" }, shapes), label);
}

export function swatch(attributes) {
  return svg("rect", { x: 0.5, y: 0.5, width: 23, height: 11, ...attributes });
}

export function edgeLegend(edges) {
  const kinds = new Set(edges.map(edgeKind));
  const item = (kind) => legendItem(term("edge", kind), svg("path", { class: `edge ${kind}`, d: "M0 6H24" }));
  return EDGE_KINDS.filter((kind) => kinds.has(kind)).map(item);
}

/** Hatching for a failure and dots for a review, so that neither rests on colour alone. */
export function texture(id, status) {
  const fails = status === "fail";
  const mark = fails ? svg("path", { d: "M-1 1 1-1M0 8 8 0M7 9 9 7" }) : svg("circle", { cx: 4, cy: 4, r: 0.9 });
  return svg("pattern", { id, class: `texture ${status}`, width: 8, height: 8, patternUnits: "userSpaceOnUse" }, mark);
}

/** Two arrows square to each other, the first at `angle` anticlockwise from the picture's right. */
export function axes([x, y], angle, names) {
  const arrow = (name, i) => {
    const turn = angle + (i * Math.PI) / 2;
    const transform = `translate(${x} ${y}) rotate(${(-turn * 180) / Math.PI})`;
    const label = svg("text", { x: x + 27 * Math.cos(turn), y: y - 27 * Math.sin(turn) }, name);
    return [svg("path", { class: "thin", d: "M0 0H20M15-2.5 20 0 15 2.5", transform }), label];
  };
  return svg("g", { class: "axes" }, names.map(arrow));
}

/** The punching perimeters of the columns that have one. */
export function perimeters(columns, view) {
  const path = (column) => svg("path", { class: `perimeter ${column.status}`, d: trace(moved(view, column.perimeter), "") });
  return columns.filter((column) => column.perimeter).map(path);
}
