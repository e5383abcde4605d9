// A summary in words and figures: the moments, the fit, and what the histogram leaves out.

import { facts, html } from "../dom.js";
import { counted, digitsFor, grouped, percent, rounded } from "../format.js";

const NOT_FINITE = "not finite";
const ROWS = [
  ["Mean", "mean", NOT_FINITE],
  ["Std. dev.", "sd", NOT_FINITE],
  ["Variance", "variance", NOT_FINITE],
  ["Least", "min", "−∞"],
  ["Greatest", "max", "∞"],
];

export function momentsTable({ sample, theory }) {
  // A law far from 0 needs more digits before its mean and ends differ at all.
  const digits = (name, value) =>
    ["sd", "variance"].includes(name) ? 5 : Math.max(5, digitsFor(value, sample.sd) + 2);
  const cell = (name, value, absent) =>
    html("td", {}, value === undefined ? absent : rounded(value, digits(name, value)));
  const heading = (text) => html("th", { scope: "col" }, text);
  return html(
    "table",
    { class: "figures" },
    html("thead", {}, html("tr", {}, html("td", {}), heading("Sample"), heading("Theory"))),
    html(
      "tbody",
      {},
      ROWS.map(([label, name, absent]) =>
        html(
          "tr",
          {},
          html("th", { scope: "row" }, label),
          cell(name, sample[name], "–"),
          cell(name, theory[name], absent),
        ),
      ),
    ),
  );
}

export function verdict(fit) {
  if (!fit)
    return {
      tone: "",
      title: "Not tested",
      meaning: "The test needs a larger sample, or a law with more outcomes.",
    };
  const p = fit.p_value;
  if (p < 0.001)
    return {
      tone: "bad",
      title: "Does not fit",
      meaning: "Fewer than 1 in 1,000 sound samples stray this far from the law.",
    };
  if (p > 0.999 && fit.df > 3)
    return {
      tone: "caution",
      title: "Too even",
      meaning: "Fewer than 1 in 1,000 random samples keep this close to the law.",
    };
  const meaning = `${rounded(100 * p, 2)}% of sound samples stray at least this far from the law.`;
  return p < 0.05
    ? { tone: "caution", title: "Unusual", meaning: `${meaning} Try another seed.` }
    : { tone: "good", title: "Consistent", meaning };
}

export function fitReport({ fit, next_offset, recipe, discrete }) {
  const shared = fit && !discrete && recipe.method === "inversion";
  const { tone, title, meaning } = verdict(fit);
  const p = fit && (fit.p_value < 1e-6 ? "p < 0.000001" : `p = ${rounded(fit.p_value, 3)}`);
  return [
    html(
      "p",
      { class: "verdict" },
      p && html("strong", {}, p),
      html("span", { class: `badge ${tone}` }, title),
    ),
    html(
      "p",
      { class: "quiet" },
      meaning,
      shared && " By inversion, p depends on the uniforms, not the law.",
    ),
    facts([
      fit && ["Pearson’s χ²", rounded(fit.statistic, 4)],
      fit && ["Degrees of freedom", String(fit.df)],
      ["Uniforms used", grouped(next_offset - recipe.offset)],
    ]),
  ];
}

export function histogramNote({ summary: { histogram, count, recipe }, kind }, clipped, truncation) {
  const beyond = (side, held, expected) =>
    held &&
    `${grouped(held)} ${side} (${rounded(expected, expected < 10 ? 2 : digitsFor(expected, 1))} expected)`;
  const outside = [
    beyond("below", histogram.below, histogram.expected_below),
    beyond("above", histogram.above, histogram.expected_above),
  ].filter(Boolean);
  const cuts = [
    ["below", truncation?.lower_tail],
    ["above", truncation?.upper_tail],
  ]
    .filter(([, mass]) => mass)
    .map(([side, mass]) => `${percent(mass)} ${side}`);
  return [
    `${counted(count, "value")}${"seed" in recipe ? ` from seed ${recipe.seed}` : ""}.`,
    outside.length && `Outside the bins: ${outside.join(" and ")}.`,
    kind === "groups" && count && "A bin may hold several outcomes.",
    clipped && "The density rises beyond the top of the chart.",
    cuts.length && `Truncation cuts off ${cuts.join(" and ")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
