// One version of a study, in one scenario: a card for each input, and the code that reads it.

import { BASE, json } from "../api.js";
import { codeCard } from "../code.js";
import { button, card, facts, fill, html, notice, options, quiet } from "../dom.js";
import { localTime } from "../format.js";
import { currentKey } from "../key.js";
import { heading } from "../registry.js";
import { STUDY_LANGUAGES } from "../snippets/study.js";
import { pictureOf } from "./pictures.js";

export async function studyPanel(query, signal) {
  const path = `v1/studies/${encodeURIComponent(query.get("name"))}`;
  const latest = await json(path, { signal });
  const pinned = `?${new URLSearchParams({ version: query.get("version") ?? latest.version })}`;
  const [study, overview] = await Promise.all([
    query.has("version") ? json(path + pinned, { signal }) : latest,
    json(`${path}/inputs${pinned}`, { signal }),
  ]);
  const { name, version, digest } = study;
  const scenario = query.get("scenario") ?? "";
  const scenarios = Object.keys(study.scenarios ?? {});
  const known = !scenario || scenarios.includes(scenario);
  const choice = (field, label, pairs, chosen) => {
    const onchange = ({ target }) => {
      location.hash = new URLSearchParams({
        view: "studies",
        ...Object.fromEntries(query),
        [field]: target.value,
      });
    };
    return html("select", { id: `study-${field}`, "aria-label": label, onchange }, options(pairs, chosen));
  };
  const versions = Array.from({ length: latest.version }, (_, older) => [
    latest.version - older,
    `${latest.version - older}${older ? "" : " (latest)"}`,
  ]);
  const names = [["", "none"], ...[...scenarios, ...(known ? [] : [scenario])].map((each) => [each, each])];
  const top = [
    heading(name, study.description),
    html(
      "div",
      { class: "card" },
      facts([
        ["Version", choice("version", "Version", versions, version)],
        names.length > 1 && ["Scenario", choice("scenario", "Scenario", names, scenario)],
        ["Seed", String(study.seed)],
        ["Generator", study.generator],
        ["Registered", localTime(study.created)],
      ]),
    ),
  ];
  if (!known)
    return [top, notice("bad", `Version ${version} has no scenario “${scenario}”. Choose another.`)];

  // A scenario's entries come after the base inputs, and so replace them.
  const entries = overview.inputs.filter((entry) => !entry.scenario || entry.scenario === scenario);
  const inputs = [...new Map(entries.map((entry) => [entry.input, entry])).values()];
  const read = (input, count) => {
    const fields = new URLSearchParams({ version, digest, scenario, count });
    return json(`${path}/inputs/${encodeURIComponent(input)}?${fields}`, { signal });
  };
  const code = inputCode(inputs, {
    url: BASE.slice(0, -1),
    name,
    version,
    scenario,
    keyed: Boolean(currentKey()),
  });
  const cards = inputs.map((entry, index) =>
    inputCard(
      entry,
      () => pictureOf(entry, (count) => read(entry.input, count), signal),
      () => code.choose(index),
    ),
  );
  return [top, html("div", { class: "inputs" }, cards), code.element];
}

/** The picture is fetched once the card is near the screen, since a study may have a thousand inputs. */
function inputCard({ input, scenario, description }, picture, showCode) {
  const body = html("div", { class: "stack", "aria-busy": "true" });
  const controls = [
    scenario && html("span", { class: "badge caution" }, "Changed by the scenario"),
    button("Code", showCode, { "aria-label": `Code for ${input}` }),
  ];
  const element = card(input, controls, description && quiet(description), body);
  const observer = new IntersectionObserver(
    async (changes) => {
      if (!changes.some(({ isIntersecting }) => isIntersecting)) return;
      observer.disconnect();
      fill(body, await picture().catch((error) => notice("bad", error.message))).ariaBusy = "false";
    },
    { rootMargin: "100%" },
  );
  observer.observe(element);
  return element;
}

function inputCode(inputs, study) {
  const show = () => code.show({ ...study, ...inputs[select.value], scenario: study.scenario });
  const select = html(
    "select",
    { onchange: show },
    options(inputs.map(({ input }, index) => [index, input])),
  );
  const label = html("label", { class: "check" }, "Input", select);
  const code = codeCard("study", "Read it in your model", STUDY_LANGUAGES, label);
  show();
  return {
    element: code.element,
    choose(index) {
      select.value = index;
      show();
      code.element.scrollIntoView();
      select.focus({ preventScroll: true });
    },
  };
}
