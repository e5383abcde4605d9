// Plots of observations: bars with a fit over them, a Q–Q plot, labels' shares, and a log's rates.

import { svg } from "../dom.js";
import { grouped, percent, rounded } from "../format.js";
import { bar, curve, edge, labelTicks, spikeMarks } from "./marks.js";
import { linearScale, padded } from "./scales.js";

// A density that rises further than this above the bars, as at a pole, would flatten them.
const TALLEST_PEAK = 1.5;
const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/** `fitted` is a list of points: a curve, or dots if the data are `whole`. */
export function barsPlot({ label, edges, heights, whole, fitted = [], spikes = [] }) {
  const bins = heights.map((height, index) => {
    const [from, to] = edges.slice(index, index + 2);
    return { from, to, middle: from / 2 + to / 2, height, index };
  });
  const tallest = heights.reduce((a, b) => Math.max(a, b));
  const peak = Math.min(Math.max(0, ...fitted.map(([, value]) => value)), TALLEST_PEAK * tallest);
  const places = [edges[0], edges.at(-1), ...spikes.map(({ middle }) => middle)];
  const domain = padded(Math.min(...places), Math.max(...places));
  const top = (spikes.length ? 1.25 : 1.05) * Math.max(tallest, peak) || 1;
  return {
    label,
    domain,
    bins,
    whole,
    yScale: (pixels, ticks) => linearScale([0, top], pixels, ticks),
    marks: (x, y) => [
      bins.filter(({ height }) => height).map(({ from, to, height }) => bar(x(from), x(to), y(height), y(0))),
      whole
        ? fitted.map(([at, value]) => svg("circle", { class: "mass", cx: x(at), cy: y(value), r: 3 }))
        : curve(fitted, x, y),
      spikeMarks(spikes, domain, x, y),
    ],
    reading: (bin) => [
      whole && bin.to - bin.from === 1
        ? `x = ${bin.middle}`
        : `${edge(bin.from, bin)} to ${edge(bin.to, bin)}`,
      `${percent(bin.height * (bin.to - bin.from))} of the values`,
    ],
  };
}

/** The same without axes, small enough for a table's row. */
export function thumbnail({ domain, yScale, marks }) {
  const [width, height] = [112, 40];
  const y = yScale([height, 0], 1);
  const bounded = (value) => Math.max(y(value), -height);
  const drawn = marks(linearScale(domain, [0, width], 1), bounded);
  return svg("svg", { class: "chart thumbnail", width, height, "aria-hidden": "true" }, drawn);
}

/** Each of the data's quantiles against the fit's, on one scale, so that a perfect fit is the diagonal. */
export function quantilePlot({ levels, quantiles: observed }, fitted) {
  const bins = levels
    .map((level, index) => ({ level, middle: fitted[index], observed: observed[index] }))
    .filter(({ middle }) => Math.abs(middle) < Number.MAX_VALUE);
  const all = [...observed, ...bins.map(({ middle }) => middle)];
  const [least, most] = [Math.min(...all), Math.max(...all)];
  const domain = most > least ? padded(least, most) : [least - 1, most + 1];
  const dot = (bin, x, y) =>
    svg("circle", { class: "point", cx: x(bin.middle), cy: y(bin.observed), r: 2.5 });
  return {
    label: "The data's quantiles against the fit's.",
    domain,
    bins,
    yScale: (pixels, ticks) => linearScale(domain, pixels, ticks),
    marks(x, y) {
      const diagonal = domain.map((end) => [end, end]);
      return [curve(diagonal, x, y), bins.map((bin) => dot(bin, x, y))];
    },
    reading: (bin) => [
      `${percent(bin.level)} lie below`,
      `Data: ${rounded(bin.observed)}`,
      `Fit: ${rounded(bin.middle)}`,
    ],
  };
}

export function labelsPlot({ labels, weights }) {
  const total = weights.reduce((a, b) => a + b);
  const edges = [-0.5, ...labels.map((_, position) => position + 0.5)];
  return {
    ...barsPlot({ label: "Each label's share.", edges, heights: weights.map((weight) => weight / total) }),
    xTicks: labelTicks(labels, [...labels.keys()]),
    reading: ({ index, height }) => [labels[index], `Seen: ${grouped(weights[index])}`, percent(height)],
  };
}

/** A fitted table of rates. One that repeats daily or weekly from midnight is labelled by the clock. */
export function fittedRatesPlot({ arrivals: { times, rates }, counts, observed, period, origin }, unitsADay) {
  const days = origin && period / unitsADay;
  const clocked = days === 1 || days === 7;
  const clock = (time) => {
    const minutes = Math.round((1440 * time) / unitsADay);
    const hour = days === 7 ? Math.floor(minutes / 60) % 24 : Math.floor(minutes / 60);
    const hands = [hour, minutes % 60].map((hand) => String(hand).padStart(2, "0")).join(":");
    return days === 7 ? `${DAYS[Math.floor(minutes / 1440) % 7]} ${hands}` : hands;
  };
  const ticks = (characters) => {
    const count = days === 7 ? 7 : characters > 70 ? 8 : 4;
    const values = Array.from({ length: count }, (_, index) => (index * period) / count);
    return values.map((value) => ({ value, label: days === 7 ? clock(value).slice(0, 3) : clock(value) }));
  };
  return {
    ...barsPlot({ label: "The rate of arrivals in each stretch.", edges: times, heights: rates }),
    xTicks: clocked && ticks,
    reading: (bin) => [
      [bin.from, bin.to].map((time) => (clocked ? clock(time) : edge(time, bin))).join(" to "),
      `Rate: ${rounded(bin.height, 4)}`,
      `Arrivals: ${grouped(counts[bin.index])}`,
      `Time observed: ${rounded(observed[bin.index])}`,
    ],
  };
}
