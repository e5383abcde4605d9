// Scales from data to pixels, each with ticks at round values.

import { digitsFor, rounded } from "../format.js";

const MARGIN = 0.02;

export function padded(from, to) {
  const margin = MARGIN * to - MARGIN * from;
  return [Math.max(from - margin, -Number.MAX_VALUE), Math.min(to + margin, Number.MAX_VALUE)];
}

/** Halves are used throughout, because the width of the domain may overflow. */
export function linearScale([low, high], [start, end], wanted, whole = false) {
  const scale = (value) => start + ((value / 2 - low / 2) / (high / 2 - low / 2)) * (end - start);
  const rough = (high / 2 - low / 2) / (wanted / 2);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(
    power * ([1, 2, 5].find((multiple) => 1.3 * multiple * power >= rough) ?? 10),
    whole ? 1 : 0,
  );
  const digits = Math.max(digitsFor(Math.max(-low, high), step), 3);
  const first = Math.ceil(low / step);
  scale.ticks = Array.from({ length: 2 * Math.ceil(wanted) }, (_, index) => (first + index) * step)
    .filter((value) => value <= high)
    .map((value) => ({ value, label: rounded(value, digits) }));
  return scale;
}

export function logScale([low, high], [start, end], wanted) {
  const powers = linearScale([Math.log10(low), Math.log10(high)], [start, end], wanted, true);
  const scale = (value) => powers(Math.log10(value));
  scale.ticks = powers.ticks.map(({ value }) => ({ value: 10 ** value, label: rounded(10 ** value, 1) }));
  return scale;
}
