// From a file's columns and the user's choices to the request for a fit.

import { Problem } from "../api.js";
import { entriesOf, rowsOf } from "../columns.js";

export const SECONDS_IN = { minutes: 60, seconds: 1, hours: 3600, days: 86_400 };
const CENSORING = /^(is[ _]?)?(censor|zensiert)/i;
const COUNTER = /^(id|no|nr|row|index|#)\.?$|[ _](id|no|nr)\.?$/i;
const TRUE = /^(1|true|yes|wahr|ja)$/i;

export const marksOf = (column) => [...new Set(entriesOf(column))].map(String).sort();

/** Those that could say which values are censored: they hold at most two marks. */
export const markColumns = (columns, chosen) =>
  columns.filter((column) => column !== chosen && new Set(entriesOf(column)).size <= 2);

export const usualMark = (column) =>
  marksOf(column).find((mark) => TRUE.test(mark)) ?? marksOf(column).at(-1);

/** The first choices for a column, or for the one that looks most like observations. */
export function openingChoices(columns, name) {
  const likely = columns.filter((column) => !CENSORING.test(column.name) && !COUNTER.test(column.name));
  const column =
    columns.find((each) => each.name === name) ??
    likely.find(({ values }) => values) ??
    likely.find(({ kind }) => kind === "timestamp") ??
    likely[0] ??
    columns[0];
  const marks = column.values && markColumns(columns, column).find((each) => CENSORING.test(each.name));
  return {
    column: column.name,
    arrivals: column.kind === "timestamp",
    // A column of nothing but 0 marks no value.
    ...(marks &&
      marksOf(marks).some((mark) => TRUE.test(mark)) && { censored: marks.name, mark: usualMark(marks) }),
  };
}

/** The route's `path` and `body`, and the `unit` of any times in it. */
export function fitRequest(columns, choices) {
  const { column: name, arrivals, unit = "minutes", censored, mark, ...settings } = choices;
  const column = columns.find((each) => each.name === name);
  if (column.kind === "text") return { path: "v1/fit", body: { labels: column.texts } };
  if (column.kind === "timestamp")
    return { path: "v1/fit/arrivals", body: { timestamps: column.texts, unit, ...settings }, unit };
  const timed = column.kind === "duration";
  const values = timed ? column.values.map((seconds) => seconds / SECONDS_IN[unit]) : column.values;
  if (arrivals) return { path: "v1/fit/arrivals", body: { times: values, ...settings }, unit: timed && unit };
  const marks = columns.find((each) => each.name === censored);
  const body = {
    ...settings,
    data: values,
    // Whole minutes are rounded times, never counts.
    ...(timed && values.every(Number.isInteger) && { whole_numbers: "measurements" }),
    censored: marks && flags(column, marks, mark),
    candidates: settings.candidates?.split(/[,;]/).filter((name) => name.trim()),
  };
  return { path: "v1/fit", body, unit: timed && unit };
}

/** Lined up by row, since either column may have gaps. A column with one mark leaves the other rows blank. */
function flags(column, marks, mark) {
  const byRow = new Map(rowsOf(marks).map((row, index) => [row, String(entriesOf(marks)[index])]));
  const rows = rowsOf(column);
  const unmarked = rows.filter((row) => !byRow.has(row)).length;
  if (unmarked && marksOf(marks).length > 1) {
    const detail = `“${marks.name}” is empty beside ${unmarked} of the values. Fill in every row.`;
    throw new Problem({ detail, errors: [{ pointer: "/censored", detail }] });
  }
  return rows.map((row) => Number(byRow.get(row) === mark));
}
