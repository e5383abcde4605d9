// A picture of each kind of input. `read(count)` gives its first values in replication 0, and its recipe.

import { drawEvents } from "../arrivals/events.js";
import { exploringArrivals } from "../arrivals/view.js";
import { chart, legend } from "../charts/chart.js";
import { barsPlot } from "../charts/observed.js";
import { histogramPlot, histogramWords } from "../charts/plots.js";
import { cautions, html, quiet } from "../dom.js";
import { concise } from "../draft.js";
import { sample } from "../explore/sample.js";
import { counted, distributionText, grouped, rounded } from "../format.js";
import { toQuery } from "../query.js";

const COUNT = 2000;
const MOST_COLUMNS = 8;
const MOST_VALUES = 200_000;
const BARS = 30;

export const pictureOf = (entry, read, signal) =>
  ({ distribution: variates, arrivals, columns, vector })[entry.kind](entry, read, signal);

async function variates(entry, read, signal) {
  const { recipe, warnings } = await read(0);
  return [cautions(warnings), await histogram(entry, { ...concise(recipe), count: COUNT }, signal)];
}

async function arrivals({ ends }, read, signal) {
  const { count, ...recipe } = concise((await read(0)).recipe);
  const { plot, note } = await drawEvents(recipe, signal);
  return figure(
    `${note} ${ends ? "Then they end." : "The table then repeats."}`,
    plot,
    [
      ["bars", "Replication 0"],
      ["line", "Rate"],
    ],
    exploringArrivals(recipe),
  );
}

/** Each column's distribution by itself: the picture does not show how they depend on one another. */
async function columns(entry, read, signal) {
  const { recipe, warnings, achieved_correlation: achieved } = await read(0);
  const { generator, seed } = recipe;
  const figures = entry.columns.slice(0, MOST_COLUMNS).map((column, index) => {
    const { distribution, stream } = recipe.columns[index];
    return histogram(column, concise({ distribution, count: COUNT, generator, seed, stream }), signal);
  });
  const correlation = achieved ?? recipe.correlation;
  const dependence =
    correlation &&
    (entry.width === 2
      ? ` with Spearman’s correlation ${rounded(correlation[0][1], 3)}`
      : ", which are correlated");
  return [
    quiet(
      `Rows of ${counted(entry.width, "column")}`,
      dependence,
      ". Each is sampled alone here.",
      leftOut(entry),
    ),
    cautions(warnings),
    html("div", { class: "columns" }, await Promise.all(figures)),
  ];
}

async function vector(entry, read) {
  const rows = Math.max(Math.min(COUNT, Math.floor(MOST_VALUES / entry.width)), 1);
  const figures = (await read(rows)).columns.slice(0, MOST_COLUMNS).map(({ name, values }, index) => {
    const plot = barsPlot({ ...tallied(values), label: `Histogram of ${counted(values.length, "value")}.` });
    return figure([html("strong", {}, name), moments(entry.columns[index])], plot, [
      ["bars", "Replication 0"],
    ]);
  });
  return [
    quiet(`${entry.vector}, in rows of ${grouped(entry.width)}.`, leftOut(entry)),
    html("div", { class: "columns" }, figures),
  ];
}

async function histogram(entry, recipe, signal) {
  const drawn = await sample(recipe, signal);
  const caption = [
    entry.name && html("strong", {}, `${entry.name}: `),
    distributionText(recipe.distribution),
    !entry.labels && moments(entry),
  ];
  return figure(caption, histogramPlot(drawn, false), histogramWords(drawn).entries, `#${toQuery(recipe)}`);
}

const moments = ({ mean, sd }) =>
  mean !== undefined &&
  ` · mean\u00a0${rounded(mean, 4)}${sd === undefined ? "" : `, sd\u00a0${rounded(sd, 4)}`}`;

const leftOut = ({ width }) => width > MOST_COLUMNS && ` The first ${MOST_COLUMNS} are shown.`;

const figure = (caption, plot, entries, href) =>
  html(
    "figure",
    { class: "stack" },
    html("figcaption", {}, caption),
    chart(plot),
    html(
      "div",
      { class: "card-head" },
      legend(...entries),
      href && html("a", { href }, "Open in the explorer"),
    ),
  );

/** Whole numbers get bars that each hold equally many of them. */
function tallied(values) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const whole = values.every(Number.isInteger) || least === most;
  const width = whole ? Math.ceil((most - least + 1) / BARS) : (most - least) / BARS;
  const low = whole ? least - 0.5 : least;
  const heights = Array(whole ? Math.ceil((most - low) / width) : BARS).fill(0);
  for (const value of values)
    heights[Math.min(Math.floor((value - low) / width), heights.length - 1)] += 1 / values.length / width;
  return { edges: [low, ...heights.map((_, index) => low + (index + 1) * width)], heights, whole };
}
