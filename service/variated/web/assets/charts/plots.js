// The two plots of a study: the histogram under the exact law, and the two distribution functions.

import { svg } from "../dom.js";
import { counted, digitsFor, grouped, rounded } from "../format.js";
import { curve } from "./chart.js";
import { linearScale, logScale } from "./scales.js";

// A density that rises further than this above the bins, as at a pole, would flatten them.
const TALLEST_PEAK = 1.6;
const WIDEST_BAR = 56;

function common({ domain, bins, kind }) {
  const whole = kind === "atoms" && bins.every(({ middle }) => Number.isInteger(middle));
  return { domain, bins, whole };
}

const edge = (value, { from, to }) => rounded(value, digitsFor(value, to - from) + 2);

export function histogramPlot(study, logarithmic) {
  const { summary, bins, kind, pdf } = study;
  const height = (bin, amount) =>
    kind === "density" ? Math.min(amount / (bin.to - bin.from), 1e307) : amount;
  const heights = bins
    .flatMap((bin) => [height(bin, bin.share), height(bin, bin.mass)])
    .filter((value) => value > 0);
  const peak = pdf ? Math.max(...pdf.map(([, value]) => value)) : 0;
  const tallest = heights.length ? Math.max(...heights) : Math.min(peak, 1e307) || 1;
  const clipped = peak > TALLEST_PEAK * tallest;
  const top = clipped ? 1.2 * tallest : Math.max(peak, tallest);
  const single = height(bins[0], 1 / (summary.count || 1));
  const least = Math.max(Math.min(top / 10, ...heights), Math.min(single, top) / 10) / 2;
  return {
    ...common(study),
    clipped,
    label: `Histogram of ${counted(summary.count, "value")} under the exact law.`,
    yScale: (pixels, ticks) =>
      logarithmic ? logScale([least, 1.5 * top], pixels, ticks) : linearScale([0, 1.05 * top], pixels, ticks),
    marks(x, y) {
      const gaps = bins.slice(1).map((bin, index) => x(bin.middle) - x(bins[index].middle));
      const room = kind === "atoms" ? Math.min(WIDEST_BAR / 0.7, ...gaps) : x(bins[0].to) - x(bins[0].from);
      const width = kind === "atoms" ? Math.max(0.7 * room, 1.5) : room;
      const bars = bins
        .filter(({ held }) => held)
        .map((bin) => {
          const roof = y(height(bin, bin.share));
          return svg("rect", {
            class: "bar",
            x: x(bin.middle) - width / 2,
            y: roof,
            width,
            height: y(0) - roof,
          });
        });
      const dot = (bin) =>
        svg("circle", { class: "mass", cx: x(bin.middle), cy: y(bin.mass), r: radius(room) });
      return [bars, pdf ? curve(pdf, x, y) : bins.filter(({ mass }) => mass).map(dot)];
    },
    reading: (bin) => [
      kind === "atoms" ? `x = ${bin.middle}` : `${edge(bin.from, bin)} to ${edge(bin.to, bin)}`,
      `Drawn: ${grouped(bin.held)}`,
      `Expected: ${(bin.mass * summary.count).toLocaleString("en-US", { maximumFractionDigits: 1 })}`,
    ],
  };
}

export function cdfPlot(study) {
  const { summary, bins, kind, cdf } = study;
  const place = (bin) => (kind === "atoms" ? bin.middle : bin.to);
  return {
    ...common(study),
    place,
    label: "The exact distribution function, with the sample's at each bin.",
    yScale: (pixels, ticks) => linearScale([0, 1], pixels, Math.max(ticks, 4)),
    marks(x, y) {
      const r = radius((x(bins.at(-1).to) - x(bins[0].from)) / bins.length);
      const dot = (bin) => svg("circle", { class: "point", cx: x(place(bin)), cy: y(bin.shareSoFar), r });
      return [curve(cdf, x, y), summary.count && bins.map(dot)];
    },
    reading: (bin) => [
      `Up to ${kind === "atoms" ? bin.middle : edge(bin.to, bin)}`,
      `Sample: ${rounded(bin.shareSoFar, 4)}`,
      `Exact: ${rounded(bin.massSoFar, 4)}`,
    ],
  };
}

const radius = (room) => Math.min(Math.max(room / 3, 2), 4.5);
