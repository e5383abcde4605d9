// A draft is a recipe as it was typed. The server alone judges it, so whatever is wrong stays as text.

export const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** Text becomes a number only if that loses nothing: 9007199254740993 must be refused, not rounded. */
function numberOrText(text) {
  const trimmed = text.trim().replaceAll("−", "-");
  const number = Number(trimmed);
  return Number.isFinite(number) && String(number) === trimmed ? number : trimmed;
}

/** A field's value from its text: a list has commas or spaces between entries, and a matrix a line a row. */
export function fromText(text, { type, depth = 0 }) {
  if (type === "string") return text;
  if (depth === 0) return numberOrText(text);
  if (depth === 1)
    return text
      .split(/[\s,;[\]]+/)
      .filter(Boolean)
      .map(numberOrText);
  return text
    .split(/[\n;\]]/)
    .map((row) => fromText(row, { depth: 1 }))
    .filter((row) => row.length);
}

export function toText(value) {
  if (Array.isArray(value)) return value.map(toText).join(value.some(Array.isArray) ? "\n" : ", ");
  return isObject(value) ? JSON.stringify(value) : String(value ?? "");
}

export const isBlank = (value) => (value ?? "").length === 0;

/** A copy without the fields that were left empty. */
export function pruned(value) {
  if (Array.isArray(value)) return value.map(pruned);
  if (!isObject(value)) return value;
  const filled = Object.entries(value).filter(([, entry]) => !isBlank(entry));
  return Object.fromEntries(filled.map(([name, entry]) => [name, pruned(entry)]));
}

/** The catalogue's entry for a name, spelled in any way that the server accepts. */
export function entryNamed(entries, name) {
  const wanted = toText(name)
    .trim()
    .toLowerCase()
    .replace(/[\s-]+/g, "_");
  return entries.find((entry) => entry.name === wanted || entry.aliases?.includes(wanted));
}

const DEFAULTS = {
  generator: "philox",
  stream: 0,
  substream: 0,
  offset: 0,
  method: "inversion",
  antithetic: false,
  revision: 1,
};

/** A reply's recipe, without the fields that go without saying. */
export const concise = (recipe) =>
  Object.fromEntries(Object.entries(recipe).filter(([name, value]) => value !== DEFAULTS[name]));
