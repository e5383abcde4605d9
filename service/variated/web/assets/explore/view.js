// The explore view: after each edit, studies the draft and shows the outcome.

import { json, latestOnly } from "../api.js";
import { button, byId, fill, html, notice } from "../dom.js";
import { concise, entryNamed, pruned } from "../draft.js";
import { RecipeForm } from "../form/form.js";
import { fromQuery, toQuery } from "../query.js";
import { resultsPanel } from "./results.js";
import { sharingPanel } from "./sharing.js";
import { study } from "./study.js";

const PAUSES_MS = { typing: 250, dragging: 90 };
const OPENING = { law: "gamma", count: 10_000, seed: 42 };

export function exploreView(catalogues) {
  const form = new RecipeForm(byId("recipe"), catalogues, changed);
  const showResults = resultsPanel(catalogues.laws);
  const offer = sharingPanel((error) => fill(byId("problem"), notice("bad", error.message)));
  const nextSignal = latestOnly();
  let timer = null;
  let show = null;
  byId("log-axis").onchange = () => show?.();

  /** Typing waits for a pause, but a drag is followed as it goes. */
  function changed(manner) {
    byId("study").ariaBusy = "true";
    if (manner === "dragging" && timer) return;
    clearTimeout(timer);
    timer = setTimeout(refresh, PAUSES_MS[manner] ?? 0);
  }

  async function refresh() {
    timer = null;
    const signal = nextSignal();
    const request = pruned(form.draft);
    const [described, studied] = await Promise.allSettled([
      json("v1/describe", { body: { distribution: request.distribution }, signal }),
      study(request, signal),
    ]);
    if (signal.aborted) return;
    if (described.value) form.offerMethods(described.value.methods);
    show = studied.value
      ? () => succeeded(request, studied.value, described.value ?? {})
      : () => failed(request, studied.reason);
    show();
    byId("study").classList.toggle("stale", !studied.value);
    byId("study").ariaBusy = String(timer !== null);
  }

  function succeeded(request, outcome, description) {
    form.showFaults([]);
    fill(byId("problem"));
    showResults(outcome, description);
    // The reply has the seed that a blank field left to the server, but a number for the stream's name.
    const { bins, range, ...recipe } = concise(outcome.summary.recipe);
    if (request.stream_name) Object.assign(recipe, { stream: undefined, stream_name: request.stream_name });
    offer({ recipe: pruned(recipe), fragment: remember({ ...request, seed: recipe.seed }) });
  }

  function failed(request, error) {
    const faults = error.faults ?? [{ pointer: "", detail: error.message }];
    const general = form.showFaults(faults).length > 0;
    const stale = byId("study").hidden ? "" : " The results are from before this change.";
    const content = general
      ? [error.message + stale, button("Try again", () => changed())]
      : [
          `A field is not valid.${stale}`,
          html("span", { class: "unseen" }, error.message),
          button("Go to the field", goToFault),
        ];
    fill(byId("problem"), notice("bad", content));
    fill(byId("warnings"));
    offer(null);
    remember(request);
  }

  function goToFault() {
    const fault = byId("recipe").querySelector(".fault:not(:empty)");
    fault?.parentElement.querySelector("input, textarea, select").focus();
  }

  /** Keeps the state in the address, after the #, which no server or proxy gets to log. */
  function remember(request) {
    const fragment = `#${toQuery({ ...request, axis: byId("log-axis").checked ? "log" : "" })}`;
    byId("explore-link").href = fragment;
    if (byId("explore").hidden) return fragment;
    document.title = `${request.distribution.name} · variated`;
    try {
      history.replaceState(null, "", fragment);
    } catch {
      // Safari limits how often the address may change. The next edit catches up.
    }
    return fragment;
  }

  return (query) => {
    byId("log-axis").checked = query.get("axis") === "log";
    query.delete("axis");
    offer(null);
    form.load(opening(query, catalogues.laws));
  };
}

/** The draft in a link. One that gives a law's name alone, or nothing, opens an example. */
function opening(query, laws) {
  const { law, ...settings } = OPENING;
  const bare = [...query.keys()].every((field) => field === "distribution");
  const entry = bare && entryNamed(laws, query.get("distribution") ?? law);
  return entry ? { distribution: structuredClone(entry.example), ...settings } : fromQuery(query, laws);
}
