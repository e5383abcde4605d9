// Files and pasted cells, as the server's reader finds them, and the ways to settle what it finds ambiguous.

import { json } from "./api.js";
import { button, html } from "./dom.js";

/** `content` is a file or a text, and `settings` are the reader's query fields. */
export const readColumns = (content, settings, signal) =>
  json(`v1/columns?${new URLSearchParams(settings)}`, { body: new Blob([content]), signal });

export const entriesOf = (column) => column.values ?? column.texts;

/** The row of data that each of a column's entries is from. */
export function rowsOf(column) {
  const missing = new Set(column.missing);
  const rows = Array.from({ length: entriesOf(column).length + missing.size }, (_, row) => row);
  return rows.filter((row) => !missing.has(row));
}

/** For an error of the reader: the doubt without its remedy, and a button for each answer. Or else null. */
export function ambiguity(error, settle) {
  const choices = answersTo(error.message);
  return (
    choices && {
      doubt: error.message.split(/ Set | For one,|, or set /)[0],
      buttons: answerButtons(choices, settle),
    }
  );
}

function answersTo(detail) {
  const split = detail.match(/For one, set (\w+) to (\w+)\. For several, set delimiter to (\w+)\.$/);
  if (split)
    return [
      ["One number", { [split[1]]: split[2] }],
      ["Several numbers", { delimiter: split[3] }],
    ];
  if (/a comma may be inside a number/.test(detail))
    return [["Every comma ends a number", { delimiter: "comma" }]];
  const marked = detail.match(/could be (\S+) or (\S+)\. Set decimal to point for the first/);
  if (marked) return ["point", "comma"].map((decimal, index) => [`It is ${marked[index + 1]}`, { decimal }]);
  if (/Set dates to dmy or mdy/.test(detail))
    return [
      ["Day first", { dates: "dmy" }],
      ["Month first", { dates: "mdy" }],
    ];
  return null;
}

/** From pairs of a label and the settings that it stands for. */
export const answerButtons = (choices, settle) =>
  html(
    "div",
    { class: "answers", role: "group", "aria-label": "What is meant" },
    choices.map(([label, settings]) => button(label, () => settle(settings))),
  );
