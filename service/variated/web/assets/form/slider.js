// A slider beside a parameter's text. Domains span hundreds of powers of ten, so it covers the value's surroundings.

import { html } from "../dom.js";
import { tidy } from "../format.js";

export function slider(input, spec) {
  const range = html("input", { type: "range", "aria-label": `${spec.name} slider` });
  const follow = () => {
    const typed = Number(input.value || spec.default);
    const value = Number.isFinite(typed) ? typed : 0;
    Object.assign(range, span(value, spec), { value });
  };
  range.oninput = () => {
    input.value = String(Number(range.value));
    input.dispatchEvent(new CustomEvent("input", { detail: "dragging" }));
  };
  // Let go at its far end, it reaches further.
  range.onchange = () => Math.abs(range.value) >= range.max && follow();
  input.addEventListener("input", (event) => event.detail === "dragging" || follow());
  follow();
  return range;
}

function span(value, spec) {
  const least = spec.minimum ?? spec.exclusive_minimum ?? -Infinity;
  const most = spec.maximum ?? spec.exclusive_maximum ?? Infinity;
  const whole = spec.type === "integer";
  const probability = most === 1 && value >= 0.01;
  const reach = probability
    ? 1
    : Math.min(Math.max(roundedUp(2 * Math.abs(value) || 5), whole ? 20 : 0), most);
  const step = Math.max(tidy(10 ** Math.floor(Math.log10(reach / 50))), whole ? 1 : 0);
  const lowest = least > 0 || least === spec.exclusive_minimum ? Math.max(least, step) : least;
  const highest = reach === spec.exclusive_maximum ? reach - step : reach;
  return { step, min: tidy(Math.max(lowest, -reach)), max: tidy(highest) };
}

/** To 1, 2 or 5 times a power of ten. */
function roundedUp(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find((multiple) => multiple * power >= size) ?? 10);
}
