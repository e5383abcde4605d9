// Shows a study.

import { Chart } from "../charts/chart.js";
import { cdfPlot, histogramPlot } from "../charts/plots.js";
import { announce, byId, fill, html, notice } from "../dom.js";
import { entryNamed } from "../draft.js";
import { counted, parameterText } from "../format.js";
import { fitReport, histogramNote, momentsTable, verdict } from "./report.js";

const WORDS = {
  density: { title: "Density", legend: "Exact pdf", mark: "line" },
  atoms: { title: "Probability mass", legend: "Exact mass", mark: "dots" },
  groups: { title: "Probability in each bin", legend: "Exact mass", mark: "dots" },
};

export function resultsPanel(laws) {
  const density = new Chart(byId("density"));
  const cdf = new Chart(byId("cdf"));

  return (study, { truncation }) => {
    const { summary } = study;
    const law = summary.recipe.distribution;
    const { title, legend, mark } = WORDS[study.kind];
    const histogram = histogramPlot(study, byId("log-axis").checked);
    byId("study").hidden = false;
    fill(byId("law-name"), law.name, " ", html("small", {}, parameterText(law)));
    fill(byId("law-definition"), typeset(entryNamed(laws, law.name)?.description ?? ""));
    fill(
      byId("warnings"),
      summary.warnings?.map((warning) => notice("caution", warning)),
    );
    fill(byId("density-title"), title);
    fill(byId("density-legend"), legend).className = mark;
    fill(byId("density-note"), histogramNote(study, histogram.clipped, truncation));
    fill(byId("moments"), momentsTable(summary));
    fill(byId("fit"), fitReport(summary));
    density.show(histogram);
    cdf.show(cdfPlot(study));
    announce(`${counted(summary.count, "value")} from ${law.name}. Fit: ${verdict(summary.fit).title}.`);
  };
}

/** Raises the exponents in a law's definition: `^(…)`, with one level of brackets inside, or `^−word`. */
function typeset(definition) {
  const parts = definition.replaceAll("`", "").split(/\^(\((?:[^()]|\([^()]*\))*\)|−?[\w|]+)/);
  return parts.map((part, index) => (index % 2 ? html("sup", {}, part.replace(/^\((.*)\)$/, "$1")) : part));
}
