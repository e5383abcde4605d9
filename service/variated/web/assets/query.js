// A recipe as the query of GET /v1/variates. The page's own links put the same text after the #.

import { entryNamed, fromText, isObject, pruned } from "./draft.js";
import { SETTINGS } from "./form/settings.js";

export function toQuery(recipe) {
  const { distribution, ...settings } = pruned(recipe);
  const { name = "", ...parameters } = distribution;
  const pairs = Object.entries({ distribution: name, ...parameters, ...settings });
  const query = new URLSearchParams(pairs.map(([field, value]) => [field, written(value)]));
  return String(query).replaceAll("%2C", ",");
}

/** Nothing is dropped: a field that does not belong is kept, for the server to refuse. */
export function fromQuery(query, laws) {
  const text = (field) => query.getAll(field).join(",");
  const named = structured(text("distribution"));
  const law = isObject(named) ? named : { name: text("distribution") };
  const known = entryNamed(laws, law.name)?.parameters ?? [];
  const settings = [];
  const parameters = [];
  for (const field of new Set(query.keys())) {
    if (field === "distribution") continue;
    const setting = Object.hasOwn(SETTINGS, field) && SETTINGS[field];
    const kind = setting || (known.find(({ name }) => name === field) ?? {});
    const value = kind.type === "string" ? undefined : structured(text(field));
    (setting ? settings : parameters).push([field, value ?? fromText(text(field), kind)]);
  }
  return { distribution: { ...law, ...Object.fromEntries(parameters) }, ...Object.fromEntries(settings) };
}

function written(value) {
  const nested = Array.isArray(value) ? value.some((entry) => typeof entry === "object") : isObject(value);
  return nested ? JSON.stringify(value) : String(value);
}

/** The list, object or boolean that the text spells in JSON, if it does. */
function structured(text) {
  if (!/^([[{]|true$|false$)/.test(text)) return undefined;
  try {
    return JSON.parse(text, (_, value, context) =>
      typeof value === "number" && context ? fromText(context.source, {}) : value,
    );
  } catch {
    return undefined;
  }
}
