// Numbers and laws, written for reading.

const withMinus = (text) => text.replaceAll("-", "−");

export const grouped = (count) => count.toLocaleString("en-US");

export const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

/** To a number of significant digits, without trailing zeros. */
export function rounded(value, digits = 5) {
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "−∞";
  const kept = Number(value.toPrecision(Math.min(Math.max(digits, 1), 17)));
  const size = Math.abs(kept);
  const plain = size === 0 || (size >= 1e-4 && size < 10 ** Math.max(digits, 7));
  return withMinus(plain ? String(kept) : kept.toExponential().replace("+", ""));
}

/** The significant digits that tell numbers the size of `value` apart when they differ by `step`. */
export function digitsFor(value, step) {
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(step)) + 1;
  return Number.isFinite(digits) ? Math.max(digits, 1) : 1;
}

export const percent = (share) => `${rounded(100 * share, 3)}%`;

const MOST_ENTRIES = 5;

/** A law's parameters, as in `shape 2.5, scale 1`. */
export const parameterText = ({ name, ...parameters }) =>
  Object.entries(parameters)
    .map(([field, value]) => `${field}\u00a0${valueText(value)}`)
    .join(", ");

export const lawText = (law) => `${law.name}(${parameterText(law)})`;

function valueText(value) {
  if (typeof value === "number") return withMinus(String(value));
  if (typeof value === "string") return value;
  if (!Array.isArray(value)) return lawText(value);
  const more = value.length > MOST_ENTRIES ? `, … ${grouped(value.length)} in all` : "";
  return `[${value.slice(0, MOST_ENTRIES).map(valueText).join(", ")}${more}]`;
}
