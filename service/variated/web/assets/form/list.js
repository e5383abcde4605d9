// Boxes for lists. Numbers go through the server's reader of files, so a paste means what it would in a file.

import { Problem } from "../api.js";
import { ambiguity, answerButtons, readColumns } from "../columns.js";
import { fill, html } from "../dom.js";
import { fromJson, toText } from "../draft.js";
import { counted } from "../format.js";
import { described, field, pointerTo, typed } from "./fields.js";

const ROUTINE_NOTE = /^(There is no header|The delimiter is|The numbers were read as one list)/;
const PREVIEWED = 4;
const MOST_OFFERED = 12;

/** A list or a matrix. The draft holds its text until the form asks for it to be read. */
export function listField(place, spec) {
  const { holder, form } = place;
  const id = pointerTo(place, spec.name);
  const outcome = html("div", { id: `${id}:reading`, class: "hint", role: "status" });
  const box = html("textarea", { ...typed(id, spec), rows: spec.depth, oninput: () => edited({}, "typing") });
  box.value = toText(holder[spec.name]).trimEnd();
  let answers = {};

  function edited(given, manner) {
    answers = given;
    // The line break keeps an unread `1,200` from passing for a plain list in a link.
    holder[spec.name] = box.value.trim() && `${box.value}\n`;
    form.changed(manner);
    if (!holder[spec.name]) fill(outcome);
  }

  function settle(answer) {
    box.focus();
    edited({ ...answers, ...answer });
  }

  form.readers.push(async (signal) => {
    const text = holder[spec.name];
    if (typeof text !== "string" || !text) return;
    try {
      const { value, notes } = await read(text, spec.depth, answers, signal);
      if (holder[spec.name] !== text) return;
      holder[spec.name] = value;
      fill(
        outcome,
        `Read as ${summary(value)}. `,
        notes.length && html("span", { class: "caution" }, notes.join(" ")),
      );
    } catch (error) {
      if (signal.aborted) throw error;
      const { doubt = error.message, buttons } = ambiguity(error, settle) ?? {};
      fill(outcome, buttons ?? (error.choices && answerButtons(error.choices, settle)));
      const pointer = id.slice(form.prefix.length);
      throw new Problem({ detail: doubt, errors: [{ pointer, detail: doubt }] });
    }
  });

  const layout = spec.depth > 1 ? "Write one row a line." : "Type or paste a list.";
  const element = field(id, spec.name, box, described(spec) && `${described(spec)} ${layout}`);
  element.lastChild.before(outcome);
  return element;
}

async function read(text, depth, { column, ...settings }, signal) {
  const literal = fromJson(text.trim());
  if (Array.isArray(literal)) return { value: literal, notes: [] };
  const { columns, notes } = await readColumns(text, settings, signal);
  const value = depth > 1 ? matrixOf(columns) : listOf(columns, column);
  const chosen =
    depth === 1 && columns.length > 1 && column !== "all" ? ["Other columns were left out."] : [];
  return { value, notes: [...chosen, ...notes.filter((note) => !ROUTINE_NOTE.test(note))] };
}

function listOf(columns, chosen) {
  const numeric = columns.filter(({ values }) => values);
  // Texts on a single line are slips among the numbers, and no column of names.
  if (numeric.every(({ values, missing }) => values.length + missing.length === 1)) requireNumbers(columns);
  if (chosen === "all") return matrixOf(numeric).flat();
  if (numeric.length === 1 || chosen !== undefined) return numeric[chosen ?? 0].values;
  const choices = numeric
    .slice(0, MOST_OFFERED)
    .map(({ name, values }, column) => [`${name}: ${preview(values)}`, { column }]);
  if (numeric.every(({ missing }) => !missing.length)) choices.push(["All, row by row", { column: "all" }]);
  throw Object.assign(new Error(`This has ${numeric.length} columns of numbers. Which is meant?`), {
    choices,
  });
}

function matrixOf(columns) {
  requireNumbers(columns);
  const short = columns.find(({ missing }) => missing.length);
  if (short) throw new Error(`Row ${short.missing[0] + 1} lacks a number. Give every row equally many.`);
  return columns[0].values.map((_, row) => columns.map(({ values }) => values[row]));
}

function requireNumbers(columns) {
  const texts = columns.find(({ texts }) => texts)?.texts;
  if (texts) throw new Error(`“${texts.find(isNaN) ?? texts[0]}” is not a number. Mend or remove it.`);
}

const preview = (values) => toText(values.slice(0, PREVIEWED)) + (values.length > PREVIEWED ? ", …" : "");

const summary = (value) =>
  Array.isArray(value[0])
    ? `${counted(value.length, "row")}, the first ${preview(value[0])}`
    : `${counted(value.length, "number")}: ${preview(value)}`;

/** Texts, one a line, so that they may hold commas. A single line is a list with commas or tabs. */
export function labelsField(place, spec) {
  const id = pointerTo(place, spec.name);
  const box = html("textarea", {
    ...typed(id, spec),
    rows: 3,
    oninput() {
      const separator = ["\n", "\t", ","].find((mark) => box.value.includes(mark)) ?? "\n";
      const labels = box.value.split(separator).map((label) => label.trim());
      place.holder[spec.name] = labels.filter(Boolean);
      place.form.changed("typing");
    },
  });
  box.value = [place.holder[spec.name] ?? []].flat().map(toText).join("\n");
  return field(id, spec.name, box, "One a line, in the order of the weights.");
}
