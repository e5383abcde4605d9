// Draws the arrivals that a chart shows.

import { json } from "../api.js";
import { ratePlot } from "../charts/rates.js";
import { counted, grouped, rounded } from "../format.js";

const MOST_EVENTS = 100_000;

/** Those in the request's window, or in one cycle if it gives no end. The recipe gives exactly these. */
export async function drawEvents(request, signal) {
  const draw = (body) => json("v1/arrivals", { body, signal });
  const { count: none, ...settled } = (await draw({ ...request, count: 0 })).recipe;
  const { times, start = times[0] } = settled;
  const end = settled.end ?? (settled.cyclic ? start + (times.at(-1) - times[0]) : times.at(-1));
  const count = Math.min(request.count ?? Infinity, MOST_EVENTS);
  // The first response's revision is that of no events.
  const { recipe, values, warnings } = await draw({ ...settled, revision: request.revision, end, count });
  const cut = values.length === count;
  if (!cut) delete recipe.count;
  const last = cut ? (values.at(-1) ?? start) : end;
  const plot = ratePlot(recipe, start, last, values);
  const note = [
    `${cut ? "The first " : ""}${counted(values.length, "arrival")} from ${rounded(start, 7)} to ${rounded(last, 7)}`,
    plot.expected === null
      ? ". The rate changes too often to be drawn."
      : `, where ${plot.expected < 1e4 ? rounded(plot.expected, 4) : grouped(Math.round(plot.expected))} are expected.`,
  ].join("");
  return { recipe, values, warnings, plot, note };
}
