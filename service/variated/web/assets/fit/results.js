// What a fit found: the recommendation, the chosen fit's plots, and the ways to take it along.

import { json, latestOnly } from "../api.js";
import { exploringArrivals } from "../arrivals/view.js";
import { chart, legend } from "../charts/chart.js";
import { fittedRatesPlot, labelsPlot, quantilePlot } from "../charts/observed.js";
import { announce, card, cautions, facts, fill, html, notice, quiet } from "../dom.js";
import { exploring } from "../explore/view.js";
import { counted, distributionText, grouped, rounded } from "../format.js";
import { studyInput } from "../snippets/toml.js";
import { copyButton } from "../taking.js";
import { densityPlot, rankingCard } from "./ranking.js";
import { SECONDS_IN } from "./request.js";

/** `origin` has the names of the `column` and any `file`, and the `unit` of times. */
export function fitResults(response, origin) {
  const { count, kind, fits, recommended, recommended_fit: best } = response;
  const table = { title: "the data’s own table", distribution: recommended };
  const shown = html("div", { class: "stack chosen" });
  const nextSignal = latestOnly();

  async function choose(fit) {
    const signal = nextSignal();
    try {
      const plots = kind === "labels" ? chart(labelsPlot(recommended)) : await plotsOf(response, fit, signal);
      const { distribution } = fit;
      const title = `${fit === (fits[best] ?? table) ? "Recommended" : "Chosen"}: ${fit.title}`;
      const actions = taking(exploring(distribution), origin, count, { distribution });
      fill(
        shown,
        card(title, actions, html("p", { class: "stated" }, distributionText(distribution)), plots),
      );
    } catch (error) {
      if (!signal.aborted) fill(shown, notice("bad", error.message));
    }
  }

  choose(fits[best] ?? table);
  announce(`${counted(count, "value")} fitted. Recommended: ${(fits[best] ?? table).title}.`);
  return [
    overview(origin, response.warnings, [
      ["Taken as", `${grouped(count)} ${kind}`],
      response.mean !== undefined && ["Mean", rounded(response.mean)],
      response.sd !== undefined && ["Std. dev.", rounded(response.sd)],
      response.resolution && ["Rounded to", rounded(response.resolution)],
      response.zeros && ["Zeros", grouped(response.zeros)],
      response.censored && ["Censored", grouped(response.censored)],
    ]),
    shown,
    kind !== "labels" && rankingCard(response, best === undefined && table, choose),
  ];
}

/** The response has curves for the leading fits only. */
async function plotsOf(response, fit, signal) {
  const { plot, kind, censored } = response;
  const evaluate = async (name, at) =>
    (await json(`v1/${name}`, { body: { distribution: fit.distribution, at }, signal })).values;
  const isTable = !response.fits.includes(fit);
  const [density, quantiles] = await Promise.all([
    fit.density ?? (isTable ? [] : evaluate("pdf", plot.x)),
    fit.quantiles ?? evaluate("quantile", plot.levels),
  ]);
  const figure = (title, entries, drawn, note) =>
    html(
      "figure",
      { class: "stack" },
      html("figcaption", { class: "card-head" }, html("strong", {}, title), legend(...entries)),
      chart(drawn),
      quiet(note),
    );
  const counts = kind === "counts";
  return html(
    "div",
    { class: "columns" },
    figure(
      counts ? "Probability mass" : "Density",
      [["bars", "Data"], !isTable && [counts ? "dots" : "line", "Fit"]],
      densityPlot(response, density),
      censored && "The bars allow for censoring, by Kaplan and Meier’s estimate.",
    ),
    figure(
      "Q–Q plot",
      [
        ["points", "Data"],
        ["line", "Perfect fit"],
      ],
      quantilePlot(plot, quantiles),
      "The fit’s quantiles across, the data’s up. Dots above the line are larger than the fit expects.",
    ),
  );
}

export function rateResults(response, origin) {
  const { arrivals, count, step, period, dispersion } = response;
  const { unit } = origin;
  const span = (length) => `${rounded(length)} ${unit || ""}`;
  const actions = taking(exploringArrivals(arrivals), origin, count, { arrivals });
  announce(`Rates fitted to ${counted(count, "arrival")}.`);
  return [
    overview(origin, response.warnings, [
      ["Taken as", counted(count, "arrival")],
      ["Each rate holds for", span(step)],
      ["Repeats after", period ? span(period) : "never"],
      response.origin && ["Time 0", response.origin.replace("T", " ")],
      dispersion !== undefined && ["Variance over mean", `${rounded(dispersion, 3)} (Poisson has 1)`],
    ]),
    card(
      `Arrivals per ${unit ? unit.slice(0, -1) : "unit of time"}`,
      actions,
      chart(fittedRatesPlot(response, SECONDS_IN.days / SECONDS_IN[unit])),
    ),
  ];
}

const overview = ({ column, unit }, warnings, pairs) => [
  html("div", { class: "card" }, facts([["Column", column], unit && ["Unit", unit], ...pairs])),
  warnings.length && html("div", { class: "warnings" }, cautions(warnings)),
];

function taking(href, { column, file, unit }, count, input) {
  const source = file ? ` from ${file}` : "";
  const description = `Fitted to ${counted(count, "value")}${source}${unit ? `, in ${unit}` : ""}.`;
  return html(
    "div",
    { class: "actions" },
    html("a", { class: "button", href }, "Open in the explorer"),
    copyButton("Copy as a study input", () => studyInput(column, { description, ...input }), {
      class: "primary",
    }),
  );
}
