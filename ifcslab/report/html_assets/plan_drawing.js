// What one plan shows, in millimetres from a point of its own, and its legend.
import { bands, colourScale, contours } from "./contours.js";
import { html, svg, uniqueId } from "./dom.js";
import { sample } from "./field.js";
import { apply, bounds, labelSpot, moved, trace, turned } from "./geometry.js";
import { edgeLegend, edgeLines, legendItem, perimeters, swatch, texture } from "./symbols.js";
import { BLANK, MARKS, decimals, ratio, say, term } from "./words.js";

const UTILISATION = {
  levels: [0, 0.5, 0.7, 0.85, 1, 1.25, 1.5, Infinity],
  colours: ["#edf4fa", "#cfe2f2", "#a3c8e6", "#6ea8d6", "#fbc9a0", "#f09a5a", "#d9692a"],
};
const TEXTURED = ["fail", "review"];
const MEMBERS = ["beam", "wall", "column"];

export function isContoured(plan) {
  return plan.floors.some((floor) => floor.plan.grid);
}

/** `mode` is "status", "utilisation" or "deflection". Entries that are not `listed` are dimmed. */
export function drawPlan(plan, angle, mode, listed) {
  const outlines = plan.floors.map((floor) => floor.plan.outline);
  const rings = [...plan.entries.flatMap((entry) => entry.rings), ...outlines.flat()];
  const view = turned(angle, rings[0]?.[0] ?? [0, 0]);
  const path = (name, lines, more) => svg("path", { class: name, d: trace(moved(view, lines)), ...more });
  const supports = plan.floors.flatMap((floor) => floor.plan.supports);
  const columns = plan.floors.flatMap((floor) => floor.columns).filter((column) => column.status);
  const panels = plan.entries.filter((entry) => entry.panel);
  const edges = panels.flatMap((entry) => entry.panel.edges);
  const deflection = mode === "deflection" ? floorContours(plan.floors, view) : null;
  const patterns = TEXTURED.map((status) => texture(uniqueId(), status));

  const area = (entry) => {
    const name = `area ${tone(entry, mode)} ${listed(entry) ? "" : "dim"}`;
    const element = path(name, entry.rings, { "data-id": entry.id });
    if (mode === "utilisation" && entry.utilisation !== null) element.style.fill = utilisationColour(entry);
    element.append(svg("title", {}, `${entry.title}\n${term("status", entry.status)}: ${entry.subject.reason}`));
    return element;
  };
  const textured = (entries) =>
    TEXTURED.map((status, i) => {
      const lines = entries.filter((entry) => entry.status === status && listed(entry)).flatMap((entry) => entry.rings);
      return path("overlay", lines, { fill: `url(#${patterns[i].id})` });
    });
  const slabs = plan.entries.filter((entry) => !entry.panel);
  const layers = [
    svg("defs", {}, patterns),
    slabs.filter((entry) => entry.status === "skipped").map(area),
    outlines.map((outline) => path("floor", outline)),
    slabs.filter((entry) => entry.status !== "skipped").map(area),
    textured(slabs),
    deflection?.layers,
    panels.map(area),
    textured(panels),
    MEMBERS.map((kind) => path(kind, supports.filter((one) => one.kind === kind).flatMap((one) => one.plan))),
    edgeLines(edges, view),
    perimeters(columns, view),
  ];
  const legend = [
    mode === "utilisation" && scaleKey(say("utilisation"), UTILISATION),
    deflection && scaleKey(say("floor_deflection"), deflection.scale),
    Object.keys(MARKS).filter((status) => mode === "status" || status !== "pass").map((status) => statusKey(status, mode)),
    MEMBERS.filter((kind) => supports.some((one) => one.kind === kind)).map(memberKey),
    edgeLegend(edges),
    columns.length > 0 && legendItem(say("punching_key"), swatch({ class: "perimeter pass" })),
  ];
  const labels = [
    ...panels.filter(listed).map((entry) => panelLabel(entry, view)),
    ...columns.map((column) => punchingLabel(column, view)),
  ];
  return { view, box: bounds(rings.length ? moved(view, rings).flat() : [[0, 0]]), layers, patterns, legend, labels };
}

function tone(entry, mode) {
  if (mode === "status" || !entry.panel) return entry.status;
  return mode === "deflection" ? "clear" : "unrated";
}

function utilisationColour({ utilisation }) {
  return UTILISATION.colours[UTILISATION.levels.slice(1).findIndex((level) => utilisation <= level)];
}

function floorContours(floors, view) {
  const solved = floors
    .map(({ plan }) => ({ plan, field: sample(plan.grid, plan.pose, "deflection", plan.outline, 360) }))
    .filter(({ field }) => field);
  if (!solved.length) return null;
  const fields = solved.map(({ field }) => field);
  const scale = bands("deflection", Math.min(...fields.map((f) => f.low)), Math.max(...fields.map((f) => f.high)));
  return { scale, layers: solved.map(({ plan, field }) => contours(field, scale, plan.outline, view)) };
}

function panelLabel(entry, view) {
  const rating = `${MARKS[entry.status]} ${ratio(entry.utilisation).replace(BLANK, "")}`;
  const change = entry.change && entry.change !== "unchanged" && term("change", entry.change);
  const lines = [say("panel_tag", { number: decimals(entry.number) }), rating, change].filter(Boolean);
  const brief = entry.status === "pass" ? lines[0] : MARKS[entry.status];
  return { ...labelSpot(moved(view, entry.rings)), lines, brief, name: entry.status };
}

function punchingLabel(column, view) {
  const at = apply(view, column.at_mm);
  const box = bounds(column.perimeter?.length ? moved(view, column.perimeter).flat() : [at]);
  const lines = [`${MARKS[column.status]} ${ratio(column.utilisation)}`];
  // The room it has is that of a small bay, so it shows when the bays' own labels do.
  const room = { width: 3500, height: 3500, below: true };
  return { at: [at[0], box.bottom], ...room, lines, brief: MARKS[column.status], name: `punching ${column.status}` };
}

function scaleKey(label, scale) {
  return html("span", { class: "key" }, label, colourScale(scale));
}

function statusKey(status, mode) {
  const pattern = TEXTURED.includes(status) && texture(uniqueId(), status);
  const base = swatch({ class: `area ${mode === "status" || status === "skipped" ? status : "unrated"}` });
  return legendItem(term("status", status), base, pattern, pattern && swatch({ fill: `url(#${pattern.id})` }));
}

function memberKey(kind) {
  return legendItem(term("member", kind), swatch({ class: kind }));
}
