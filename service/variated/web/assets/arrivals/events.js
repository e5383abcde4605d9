// Draws the arrivals that a chart shows.

import { json } from "../api.js";
import { ratePlot } from "../charts/rates.js";
import { counted, grouped, rounded } from "../format.js";

const MOST_EVENTS = 100_000;

function expecting({ expected }) {
  if (expected === null) return ". The rate changes too often to be drawn.";
  return `, where ${expected < 1e4 ? rounded(expected, 4) : grouped(Math.round(expected))} are expected.`;
}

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
  const window = `from ${rounded(start, 7)} to ${rounded(last, 7)}`;
  const note = `${cut ? "The first " : ""}${counted(values.length, "arrival")} ${window}${expecting(plot)}`;
  return { recipe, values, warnings, plot, note };
}
