// An input of a study, as TOML to paste into its file.

import { isObject } from "../draft.js";
import { numeral } from "./literals.js";

export function studyInput(title, fields) {
  const name = inputName(title);
  const lines = Object.entries(fields).map(([field, value]) => `${field} = ${toml(value)}\n`);
  return `[inputs.${/^[\w-]+$/.test(name) ? name : toml(name)}]\n${lines.join("")}`;
}

/** A column's heading, cut down to what an input's name may hold. */
function inputName(title) {
  const words = title.normalize("NFC").match(/[\p{L}\p{Nd}]+/gu) ?? ["observed"];
  return [...words.join("_")].slice(0, 128).join("");
}

function toml(value) {
  if (Array.isArray(value)) return `[${value.map(toml).join(", ")}]`;
  if (isObject(value)) {
    const fields = Object.entries(value).map(([field, entry]) => `${field} = ${toml(entry)}`);
    return `{ ${fields.join(", ")} }`;
  }
  // TOML spells truths and texts as JSON does, but wants DEL escaped.
  return typeof value === "number" ? numeral(value) : JSON.stringify(value).replaceAll("\x7f", "\\u007f");
}
