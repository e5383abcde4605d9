// The arrivals view: a table of rates, and the events of a Poisson process that follows it.

import { remember } from "../address.js";
import { Chart } from "../charts/chart.js";
import { announce, byId, cautions, fill, html } from "../dom.js";
import { concise } from "../draft.js";
import {
  checkField,
  choiceField,
  pairs,
  section,
  strayFields,
  switchField,
  textField,
} from "../form/fields.js";
import { Form } from "../form/form.js";
import { generatorFields, seedField } from "../form/generator.js";
import { listField } from "../form/list.js";
import { named, SETTINGS } from "../form/settings.js";
import { tidy } from "../format.js";
import { fieldsOf, toQuery } from "../query.js";
import { sharingPanel } from "../sharing.js";
import { studyInput } from "../snippets/toml.js";
import { copyButton } from "../taking.js";
import { drawEvents } from "./events.js";

const OPENING = { step: 60, rates: [0.2, 0.9, 1.6, 1.1, 0.6, 1.3, 0.8, 0.3], seed: 42 };
const LISTED = 12;
const TABLE = named({
  rates: { depth: 1, description: "Arrivals per unit of time." },
  step: { description: "How long each rate holds." },
  times: { depth: 1, description: "Where the rate changes, from the first time to the last." },
  interpolation: {
    type: "string",
    choices: [
      ["step", "step: a rate between times"],
      ["linear", "linear: a rate at each time"],
    ],
  },
  cyclic: { description: "Repeat the table for ever." },
  start: { placeholder: "first time" },
  end: { placeholder: "last time" },
});
const DRAW = [
  "seed",
  "generator",
  "state",
  "lcg",
  "stream",
  "stream_name",
  "substream",
  "offset",
  "antithetic",
  "revision",
];

/** The address at which this view opens a table of rates. */
export const exploringArrivals = (recipe) =>
  `#${toQuery({ view: "arrivals", seed: OPENING.seed, ...recipe })}`;

export function arrivalsView(catalogues) {
  const chart = new Chart(byId("rate"));
  const offer = sharingPanel(byId("arrivals"), "v1/arrivals");
  const keep = (request) => remember("arrivals", "Arrivals", toQuery({ view: "arrivals", ...request }));
  const form = new Form(byId("rate-table"), {
    prefix: "arrivals",
    catalogues,
    fields,
    results: byId("events"),
    problem: byId("arrivals-problem"),
    async ask(request, signal) {
      const drawn = await drawEvents(request, signal);
      return () => show(request, drawn);
    },
    refused(request) {
      fill(byId("arrivals-warnings"));
      fill(byId("rate-actions"));
      offer(null);
      keep(request);
    },
  });

  function show(request, { recipe: settled, values, warnings, plot, note }) {
    const recipe = concise(settled);
    if (!request.revision) delete recipe.revision;
    const given = Object.keys(TABLE).filter((name) => name in request);
    const arrivals = Object.fromEntries(given.map((name) => [name, settled[name] ?? Number(request[name])]));
    chart.show(plot);
    fill(byId("arrivals-warnings"), cautions(warnings));
    fill(byId("rate-note"), note);
    fill(
      byId("rate-actions"),
      copyButton("Copy as a study input", () => studyInput("arrivals", { arrivals })),
    );
    fill(
      byId("first-events"),
      values.slice(0, LISTED).map((time) => html("li", {}, String(time))),
    );
    offer({
      recipe,
      count: values.length,
      name: "arrivals",
      fragment: keep({ ...request, seed: recipe.seed }),
    });
    announce(note);
  }

  return (query) => {
    offer(null);
    const draft = fieldsOf(query, Object.values({ ...SETTINGS, ...TABLE }));
    form.load(Object.keys(draft).length ? draft : structuredClone(OPENING));
  };
}

function fields(place) {
  const { holder: draft, form } = place;
  const even = !("times" in draft);
  const choose = () => {
    Object.assign(draft, even ? { times: timesOf(draft) } : { step: stepOf(draft) });
    delete draft[even ? "step" : "times"];
    form.rebuild();
  };
  const table = Object.keys(TABLE).filter((name) => even || name !== "step");
  return [
    section(
      "Rates",
      html(
        "div",
        { class: "stack" },
        listField(place, TABLE.rates),
        switchField(place, "Stretches", ["Equal steps", "Given times"], even ? 0 : 1, choose),
        even ? textField(place, TABLE.step) : listField(place, TABLE.times),
        choiceField(place, TABLE.interpolation),
        checkField(place, TABLE.cyclic),
        pairs(textField(place, TABLE.start), textField(place, TABLE.end)),
        strayFields(place, [...table, ...DRAW]),
      ),
    ),
    section("Sample", seedField(place), generatorFields(place)),
  ];
}

function timesOf({ step, rates, interpolation }) {
  if (!(step > 0) || !Array.isArray(rates)) return "";
  return Array.from({ length: rates.length + (interpolation !== "linear") }, (_, index) =>
    tidy(index * step),
  );
}

/** Blank unless one step gives the same times. */
function stepOf({ times }) {
  const even = Array.isArray(times) && times.every((time, index) => tidy(index * times[1]) === time);
  return even ? times[1] : "";
}
