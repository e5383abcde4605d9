// The fit view: from a file of observations to a distribution, or to a table of arrival rates.

import { json } from "../api.js";
import { byId, fill } from "../dom.js";
import { Form } from "../form/form.js";
import { fitFields } from "./form.js";
import { fitRequest, openingChoices } from "./request.js";
import { fitResults, rateResults } from "./results.js";
import { sourcePanel } from "./source.js";

export function fitView() {
  let source = null;
  const results = byId("fitted");
  const form = new Form(byId("fit-choices"), {
    prefix: "fit",
    fields: (place) => fitFields(place, source.columns),
    results,
    problem: byId("fit-problem"),
    async ask(choices, signal) {
      const { path, body, unit } = fitRequest(source.columns, choices);
      const response = await json(path, { body, signal });
      const origin = { column: choices.column, file: source.name, unit };
      return () => fill(results, (choices.arrivals ? rateResults : fitResults)(response, origin));
    },
    // A ranking for other data or choices must not stay on show.
    clears: true,
  });

  sourcePanel((columns, name) => {
    const column = source && source.name === name ? form.draft.column : undefined;
    source = columns && { columns, name };
    byId("fit-choices").hidden = !columns;
    byId("fit-introduction").hidden = Boolean(columns);
    fill(byId("fit-problem"));
    fill(results);
    if (columns) return form.load(openingChoices(columns, column));
    form.hold();
    results.ariaBusy = "false";
  });

  return () => {
    document.title = "Fit · variated";
  };
}
