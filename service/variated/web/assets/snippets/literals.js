// Recipes and text as source code. All of it is ASCII, so that no editor's or compiler's encoding matters.

import { isObject } from "../draft.js";

const WIDTH = 88;

/** In double quotes, with JSON's escapes. */
export const quoted = (text) =>
  JSON.stringify(text).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** The same for Python, R and Go, which take a character beyond U+FFFF whole rather than as two halves. */
export const quotedWhole = (text) =>
  JSON.stringify(text).replace(/[^ -~]/gu, (character) => {
    const code = character.codePointAt(0).toString(16);
    return code.length > 4 ? `\\U${code.padStart(8, "0")}` : `\\u${code.padStart(4, "0")}`;
  });

/** A large whole number gets an exponent, or it would overflow as an integer. */
export const numeral = (value) => (Math.abs(value) > 2 ** 53 ? value.toExponential() : String(value));

/** JSON with one field a line, where short lists and objects stay whole. `word` spells true and false. */
export function jsonLines(value, word = String, top = true) {
  if (typeof value === "string") return [quoted(value)];
  if (typeof value === "boolean") return [word(value)];
  if (typeof value === "number") return [numeral(value)];
  const [open, close] = isObject(value) ? "{}" : "[]";
  const entries = Object.entries(value).map(([name, entry]) => {
    const [first, ...rest] = jsonLines(entry, word, false);
    return [isObject(value) ? `${quoted(name)}: ${first}` : first, ...rest];
  });
  const whole = open + entries.flat().join(", ") + close;
  if (!top && whole.length <= WIDTH - 20) return [whole];
  for (const lines of entries.slice(0, -1)) lines[lines.length - 1] += ",";
  const numbers = Array.isArray(value) && typeof value[0] === "number";
  return [open, ...indented(numbers ? wrapped(entries.flat()) : entries.flat(), 2), close];
}

export const indented = (lines, spaces) => lines.map((line) => " ".repeat(spaces) + line);

/** A program from its lines. Lists are flattened, and `false` is left out. */
export const program = (...lines) =>
  `${lines
    .flat()
    .filter((line) => line !== false)
    .join("\n")}\n`;

function wrapped(words) {
  const lines = [];
  for (const word of words) {
    if (lines.length && lines.at(-1).length + word.length < WIDTH - 10) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
