// The editor of one distribution object, built from its entry in /v1/distributions.

import { button, html, segment } from "../dom.js";
import { entryNamed, isBlank, isObject, toText } from "../draft.js";
import {
  faultSlot,
  folded,
  inside,
  pairs,
  parameterField,
  pointerTo,
  selectField,
  strayFields,
  textField,
} from "./fields.js";
import { MODIFIERS } from "./settings.js";

/** The editor of `parent.holder[name]`. `chosen` is called when another law is picked. */
export function lawEditor(parent, name, chosen) {
  if (!isObject(parent.holder[name])) parent.holder[name] = { name: toText(parent.holder[name]) };
  const place = inside(parent, name);
  const { laws } = place.form;
  const entry = entryNamed(laws, place.holder.name);
  const names = (discrete) =>
    laws.filter((law) => law.discrete === discrete && !isCompound(law)).map((law) => law.name);
  const groups = {
    Continuous: names(false),
    Discrete: names(true),
    "Made of other laws": laws.filter(isCompound).map((law) => law.name),
  };
  const choose = (law) => {
    parent.holder[name] = structuredClone(entryNamed(laws, law).example);
    chosen?.();
  };
  const { parameters, shown } = entry ? parameterFields(place, entry) : { parameters: [], shown: [] };
  const modifiers = Object.keys(MODIFIERS);
  return html(
    "div",
    { class: "stack" },
    selectField(
      place,
      { name: "name", label: "distribution" },
      groups,
      entry?.name ?? toText(place.holder.name),
      choose,
    ),
    parameters,
    strayFields(place, ["name", ...shown, ...modifiers]),
    faultSlot(place.pointer),
    folded(
      place,
      "Truncation and shift",
      modifiers,
      pairs(Object.values(MODIFIERS).map((spec) => textField(place, spec))),
    ),
  );
}

const isCompound = (law) => law.parameters.some(({ type }) => type === "distribution");

/** In the order of the law's example, which is the order in which people write them. */
function parameterFields(place, entry) {
  const { alternatives, example } = entry;
  const given = (group) => group.some((name) => name in place.holder);
  const active = alternatives.find(given) ?? alternatives[0] ?? [];
  const alternative = (name) => alternatives.flat().includes(name);
  const order = [...Object.keys(example), ...entry.parameters.map(({ name }) => name)];
  const rank = ({ name }) =>
    order.findIndex((other) => other === name || (alternative(name) && alternative(other)));
  const specs = entry.parameters
    .filter(({ name }) => !alternative(name) || active.includes(name))
    .sort((a, b) => rank(a) - rank(b));
  const parameters = specs.map((spec) => [
    spec.name === active[0] && alternativeSwitch(place, entry, active),
    spec.type === "distribution" ? lawsField(place, spec, example) : parameterField(place, spec),
  ]);
  return { parameters, shown: specs.map(({ name }) => name) };
}

function alternativeSwitch(place, entry, active) {
  const choose = (group) => {
    const values = active.map((name) => place.holder[name]);
    for (const name of entry.alternatives.flat()) delete place.holder[name];
    group.forEach((name, index) => {
      const spec = entry.parameters.find((parameter) => parameter.name === name);
      place.holder[name] =
        [values[index], entry.example[name], 0.5, 1].find((value) => allows(spec, value)) ?? "";
    });
    place.form.rebuild();
  };
  const name = `${place.pointer}:alternative`;
  return html(
    "div",
    { class: "segments", role: "radiogroup", "aria-label": "Parameters to give" },
    entry.alternatives.map((group, index) =>
      segment(group.join(", "), {
        name,
        id: name + index,
        checked: group === active,
        onchange: () => choose(group),
      }),
    ),
  );
}

function allows(spec, value) {
  if (isBlank(value) || (spec.type === "integer" && !Number.isInteger(value))) return false;
  return !(
    value < spec.minimum ||
    value <= spec.exclusive_minimum ||
    value > spec.maximum ||
    value >= spec.exclusive_maximum
  );
}

export const nested = (title, ...children) =>
  html("fieldset", { class: "nested" }, html("legend", {}, title), children);

/** A parameter that is a law, or a list of laws. Lists of the same length, such as weights, keep in step with it. */
function lawsField(place, { name, depth }, example) {
  if (depth === 0) return nested(name, lawEditor(place, name));
  const laws = (place.holder[name] = [place.holder[name] ?? []].flat());
  const pointer = pointerTo(place, name);
  const edit = (change) => () => {
    const inStep = Object.values(place.holder).filter(
      (list) => Array.isArray(list) && list.length === laws.length,
    );
    inStep.forEach(change);
    place.form.rebuild(`${pointer}:add`);
  };
  const add = edit((list) => list.push(list === laws ? structuredClone(laws.at(-1) ?? example[name][0]) : 1));
  const noun = name.replace(/s$/, "");
  return html(
    "div",
    { class: "stack" },
    laws.map((_, index) => {
      const title = `${noun} ${index + 1}`;
      const remove = button(
        "Remove",
        edit((list) => list.splice(index, 1)),
        { class: "remove", "aria-label": `Remove ${title}` },
      );
      return nested(title, laws.length > 1 && remove, lawEditor(inside(place, name), String(index)));
    }),
    button(`Add a ${noun}`, add, { id: `${pointer}:add` }),
    faultSlot(pointer),
  );
}
