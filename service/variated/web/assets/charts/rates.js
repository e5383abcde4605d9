// A table of arrival rates as a curve, over the rate at which events were drawn.

import { counted, grouped, rounded } from "../format.js";
import { bar, curve, edge } from "./marks.js";
import { linearScale, padded } from "./scales.js";

const BINS = 24;
const MOST_CORNERS = 4000;

/** The straight pieces of the rate between two times, or null if they are too many to draw. */
function piecesOf({ times, rates, interpolation, cyclic }, start, end) {
  const period = times.at(-1) - times[0];
  const first = cyclic ? Math.floor((start - times[0]) / period) : 0;
  const cycles = cyclic ? Math.ceil((end - times[0]) / period) - first : 1;
  if (cycles > 2 && cycles * times.length > MOST_CORNERS) return null;
  const piece = (shift, index) => {
    const [left, right] = [times[index] + shift, times[index + 1] + shift];
    const slope = interpolation === "linear" ? (rates[index + 1] - rates[index]) / (right - left) : 0;
    const at = (time) => rates[index] + slope * (time - left);
    return { from: Math.max(left, start), to: Math.min(right, end), at };
  };
  return Array.from({ length: cycles }, (_, cycle) =>
    times.slice(1).map((_, index) => piece((first + cycle) * period, index)),
  )
    .flat()
    .filter(({ from, to }) => from < to);
}

/** Bins end where the rate changes, if they can, so that none mixes two rates. */
function edgesOf(pieces, start, end) {
  const spans = pieces?.length && pieces.length <= 8 * BINS ? pieces : [{ from: start, to: end }];
  const lefts = spans.flatMap(({ from, to }) => {
    const parts = Math.round((BINS * (to - from)) / (end - start)) || 1;
    return Array.from({ length: parts }, (_, part) => from + ((to - from) * part) / parts);
  });
  return [...lefts, end];
}

function expectedIn(pieces, from, to) {
  return pieces.reduce((sum, piece) => {
    const [left, right] = [Math.max(piece.from, from), Math.min(piece.to, to)];
    return left < right ? sum + (right - left) * piece.at(left / 2 + right / 2) : sum;
  }, 0);
}

/** `events` are rising times, which are all that there are from `start` to `end`. */
export function ratePlot(table, start, end, events) {
  const pieces = piecesOf(table, start, end);
  const edges = edgesOf(pieces, start, end);
  let next = 0;
  const bins = edges.slice(1).map((to, index) => {
    const [from, first] = [edges[index], next];
    while (next < events.length && (events[next] < to || to === end)) next++;
    const expected = pieces && expectedIn(pieces, from, to);
    return { from, to, middle: from / 2 + to / 2, held: next - first, expected };
  });
  const points = pieces?.flatMap(({ from, to, at }) => [from, to].map((time) => [time, at(time)]));
  const height = ({ from, to, held }) => held / (to - from) || 0;
  const top = [...bins.map(height), ...(points ?? []).map(([, rate]) => rate)].reduce((a, b) =>
    Math.max(a, b),
  );
  return {
    label: `The rate of ${counted(events.length, "arrival")} over time, under the rate asked for.`,
    domain: end > start ? padded(start, end) : [start - 1, end + 1],
    bins,
    expected: pieces && expectedIn(pieces, start, end),
    yScale: (pixels, ticks) => linearScale([0, 1.05 * top || 1], pixels, ticks),
    marks: (x, y) => [
      bins.filter(({ held }) => held).map((bin) => bar(x(bin.from), x(bin.to), y(height(bin)), y(0))),
      points && curve(points, x, y),
    ],
    reading: (bin) => [
      `${edge(bin.from, bin)} to ${edge(bin.to, bin)}`,
      `Drawn: ${grouped(bin.held)}`,
      ...(pieces ? [`Expected: ${rounded(bin.expected, 4)}`] : []),
    ],
  };
}
