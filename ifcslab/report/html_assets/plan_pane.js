// The plan with its controls and legend.
import { packed } from "./columns.js";
import { chooser, fill, html } from "./dom.js";
import { allPlans, entryById } from "./entries.js";
import { ZOOM_STEP, steer } from "./gestures.js";
import { drawPlan, isContoured } from "./plan_drawing.js";
import { PlanView } from "./plan_view.js";
import { say, term } from "./words.js";

export class PlanPane {
  constructor(element, onPick) {
    this.listed = () => true;
    this.selected = null;
    this.view = new PlanView(640, 420);
    this.legend = html("div", { class: "legend" });
    const plans = allPlans.map((plan, i) => [i, plan.label]).reverse();
    const modes = ["status", "utilisation", ...(allPlans.some(isContoured) ? ["deflection"] : [])];
    this.storey = chooser("plan", say("plan"), plans, () => this.draw(true));
    this.mode = chooser("colour", say("colour_by"), modes.map((mode) => [mode, term("colour", mode)]), () => this.draw());
    this.square = html("input", { type: "checkbox", checked: true, onchange: () => this.draw(true) });
    this.storey.value = packed.first_plan;
    if (!this.plan) {
      fill(element, html("p", { class: "empty" }, say("no_plan")));
      return;
    }
    const button = (sign, key, onclick) => html("button", { "aria-label": say(key), title: say(key), onclick }, sign);
    const tools = html(
      "div",
      { class: "tools" },
      this.storey,
      this.mode,
      Math.abs(packed.angle) > 1e-3 && html("label", {}, this.square, say("square")),
      html("span", { class: "spacer" }),
      button("−", "zoom_out", () => this.view.zoom(1 / ZOOM_STEP)),
      button("+", "zoom_in", () => this.view.zoom(ZOOM_STEP)),
      button(say("fit"), "fit", () => this.view.fit()),
    );
    const stage = html("div", { class: "stage" }, this.view.element);
    fill(element, tools, stage, this.legend);
    steer(this.view, (id) => onPick(entryById.get(id)));
    this.measure = () => this.view.resize(stage.clientWidth, stage.clientHeight);
    this.draw(true);
    new ResizeObserver(this.measure).observe(stage);
  }

  get plan() {
    return allPlans[this.storey.value];
  }

  get angle() {
    return this.square.checked ? packed.angle : 0;
  }

  drawing(plan) {
    const mode = this.mode.value === "deflection" && !isContoured(plan) ? "status" : this.mode.value;
    return drawPlan(plan, this.angle, mode, this.listed);
  }

  draw(refit = false) {
    if (!this.plan) return;
    const drawing = this.drawing(this.plan);
    fill(this.legend, drawing.legend);
    this.view.show(drawing, this.angle, refit);
    this.measure();
    this.highlight(false);
  }

  highlight(reveal) {
    if (this.plan) this.view.highlight(this.selected?.plan === this.plan ? this.selected.rings : [], reveal);
  }

  filter(listed) {
    this.listed = listed;
    this.draw();
  }

  select(entry, reveal) {
    this.selected = entry;
    if (entry?.plan && entry.plan !== this.plan) {
      this.storey.value = allPlans.indexOf(entry.plan);
      this.draw(true);
    }
    this.highlight(reveal);
  }

  /** Every plan, as the pane is now set. */
  printout() {
    return allPlans.map((plan) => {
      const [view, drawing] = [new PlanView(700, 390), this.drawing(plan)];
      view.show(drawing, this.angle, true);
      const legend = html("div", { class: "legend" }, drawing.legend);
      return html("figure", {}, html("h2", {}, plan.title), view.element, legend);
    });
  }
}
