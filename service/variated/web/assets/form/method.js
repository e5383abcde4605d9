// The choice of method, and the settings of those that have some.

import { button } from "../dom.js";
import { entryNamed, isBlank, toText } from "../draft.js";
import { rounded } from "../format.js";
import { nested, selectField, textField } from "./fields.js";
import { distributionEditor } from "./distribution.js";
import { SETTINGS } from "./settings.js";

export function resetMethod(draft) {
  for (const name of ["method", "proposal", "bound", "cells", "skip"]) delete draft[name];
}

/** `place.form.methods` is what /v1/describe last said of the distribution. */
export function methodChoice(place) {
  const { holder: draft, form } = place;
  const method = entryNamed(form.methods, draft.method ?? "inversion");
  const native = form.methods.map(({ name }) => name);
  const named = (exact) => form.methods.filter((entry) => entry.exact === exact).map(({ name }) => name);
  const groups = {
    Exact: named(true),
    Approximate: named(false),
    "With a proposal": native.includes("rejection") ? [] : ["rejection"],
  };
  const choose = (name) => {
    resetMethod(draft);
    if (name !== "inversion") draft.method = name;
    if (name === "rejection" && !native.includes(name)) propose(draft);
  };
  const description = method && !draft.proposal ? traits(method) : "";
  return selectField(
    place,
    { name: "method", description },
    groups,
    method?.name ?? toText(draft.method ?? "inversion"),
    choose,
  );
}

export function methodSettings(place) {
  const { holder: draft, form } = place;
  const given = (name) => !isBlank(draft[name]);
  const toggle = () => {
    if (given("proposal")) for (const name of ["proposal", "bound"]) delete draft[name];
    else propose(draft);
    form.rebuild();
  };
  return [
    given("proposal") && nested("proposal", distributionEditor(place, "proposal")),
    (given("proposal") || given("bound")) && textField(place, SETTINGS.bound),
    (given("proposal") || draft.method === "rejection") &&
      button(given("proposal") ? "Remove the proposal" : "Use your own proposal", toggle, {
        id: "/proposal:toggle",
      }),
    (given("cells") || draft.method === "lookup_table") && textField(place, SETTINGS.cells),
    given("skip") && textField(place, SETTINGS.skip),
  ];
}

/** The distribution itself is the one proposal that is sure to cover it. */
function propose(draft) {
  Object.assign(draft, { proposal: structuredClone(draft.distribution), bound: 2 });
}

function traits({ exact, monotone, synchronized, uniforms }) {
  const cost = synchronized ? "one uniform" : `${rounded(uniforms, 3)} uniforms`;
  return `${exact ? "Exact" : "Approximate"}${monotone ? " and monotone" : ""}; ${cost} a variate.`;
}
