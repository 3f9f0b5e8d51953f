// Mouse, touch and keys on a plan.
import { set } from "./dom.js";

export const ZOOM_STEP = 1.4;
const PAN_STEP = 50;
// A pointer that moves less than this many pixels has clicked, not dragged.
const SLOP = 4;

/** `onPick` gets the id of the area that was clicked. */
export function steer(view, onPick) {
  const pointers = new Map();
  let [travel, pressed] = [0, undefined];
  const place = (event) => {
    const box = view.element.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  const keys = {
    ArrowLeft: () => view.pan(PAN_STEP, 0),
    ArrowRight: () => view.pan(-PAN_STEP, 0),
    ArrowUp: () => view.pan(0, PAN_STEP),
    ArrowDown: () => view.pan(0, -PAN_STEP),
    "+": () => view.zoom(ZOOM_STEP),
    "=": () => view.zoom(ZOOM_STEP),
    "-": () => view.zoom(1 / ZOOM_STEP),
    0: () => view.fit(),
  };
  set(view.element, {
    tabindex: 0,
    role: "application",
    onpointerdown(event) {
      if (event.button) return;
      if (!pointers.size) [travel, pressed] = [0, event.target.dataset.id];
      pointers.set(event.pointerId, place(event));
      view.element.setPointerCapture(event.pointerId);
    },
    onpointermove(event) {
      if (!pointers.has(event.pointerId)) return;
      const [from, to] = [pointers.get(event.pointerId), place(event)];
      const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
      const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
      pointers.set(event.pointerId, to);
      travel += apart(from, to);
      if (other) view.zoom((apart(to, other) + 1) / (apart(from, other) + 1), other);
      else if (travel > SLOP) view.pan(to[0] - from[0], to[1] - from[1]);
    },
    onpointerup(event) {
      if (pointers.delete(event.pointerId) && travel <= SLOP && pressed) onPick(pressed);
    },
    onpointercancel: (event) => pointers.delete(event.pointerId),
    onwheel(event) {
      event.preventDefault();
      view.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), place(event));
    },
    onkeydown(event) {
      if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      keys[event.key]();
    },
  });
}
