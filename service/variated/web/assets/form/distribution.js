// The editor of one distribution object, built from its entry in /v1/distributions.

import { button, html } from "../dom.js";
import { entryNamed, isObject, toText } from "../draft.js";
import { activeGroup, alternativeSwitch } from "./alternatives.js";
import {
  choiceField,
  faultSlot,
  folded,
  inside,
  nested,
  pairs,
  pointerTo,
  selectField,
  strayFields,
  textField,
} from "./fields.js";
import { labelsField, listField } from "./list.js";
import { ROUNDING, TRUNCATION } from "./settings.js";
import { slider } from "./slider.js";

/** The editor of `parent.holder[name]`. `chosen` is called when another distribution is picked. */
export function distributionEditor(parent, name, chosen) {
  if (!isObject(parent.holder[name])) parent.holder[name] = { name: toText(parent.holder[name]) };
  const place = inside(parent, name);
  const { distributions } = place.form;
  const entry = entryNamed(distributions, place.holder.name);
  const names = (wanted) => distributions.filter(wanted).map((each) => each.name);
  const groups = {
    Continuous: names((each) => !each.discrete && !isCompound(each)),
    Discrete: names((each) => each.discrete && !isCompound(each)),
    "Made of other distributions": names(isCompound),
  };
  const choose = (distribution) => {
    parent.holder[name] = structuredClone(entryNamed(distributions, distribution).example);
    chosen?.();
  };
  const { parameters, shown } = entry ? parameterFields(place, entry) : { parameters: [], shown: [] };
  const modifiers = Object.keys({ ...TRUNCATION, ...ROUNDING });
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
    modifierFields(place, "Truncation and shift", TRUNCATION),
    modifierFields(place, "Rounding and clamps", ROUNDING),
  );
}

function modifierFields(place, title, specs) {
  const fields = Object.values(specs).map((spec) => (spec.choices ? choiceField : textField)(place, spec));
  return folded(place, title, Object.keys(specs), pairs(fields));
}

const isCompound = (distribution) => distribution.parameters.some(({ type }) => type === "distribution");

/** In the order of the distribution's example, which is the order in which people write them. */
function parameterFields(place, entry) {
  const { alternatives, example } = entry;
  const active = activeGroup(alternatives, place.holder);
  const alternative = (name) => alternatives.flat().includes(name);
  const order = [...Object.keys(example), ...entry.parameters.map(({ name }) => name)];
  const rank = ({ name }) =>
    order.findIndex((other) => other === name || (alternative(name) && alternative(other)));
  const specs = entry.parameters
    .filter(({ name }) => !alternative(name) || active.includes(name))
    .sort((a, b) => rank(a) - rank(b) || active.indexOf(a.name) - active.indexOf(b.name));
  const parameters = specs.map((spec) => [
    spec.name === active[0] && alternativeSwitch(place, entry, active),
    spec.type === "distribution" ? componentsField(place, spec, example) : parameterField(place, spec),
  ]);
  return { parameters, shown: specs.map(({ name }) => name) };
}

function parameterField(place, spec) {
  if (spec.type === "string") return spec.depth ? labelsField(place, spec) : textField(place, spec);
  return spec.depth ? listField(place, spec) : textField(place, spec, (input) => slider(input, spec));
}

/** A distribution, or a list of them. Lists of the same length, such as weights, keep in step with it. */
function componentsField(place, { name, depth }, example) {
  if (depth === 0) return nested(name, distributionEditor(place, name));
  const distributions = (place.holder[name] = [place.holder[name] ?? []].flat());
  const pointer = pointerTo(place, name);
  const edit = (change) => () => {
    const inStep = Object.values(place.holder).filter(
      (list) => Array.isArray(list) && list.length === distributions.length,
    );
    inStep.forEach(change);
    place.form.rebuild(`${pointer}:add`);
  };
  const another = () => structuredClone(distributions.at(-1) ?? example[name][0]);
  const add = edit((list) => list.push(list === distributions ? another() : 1));
  const noun = name.replace(/s$/, "");
  return html(
    "div",
    { class: "stack" },
    distributions.map((_, index) => {
      const title = `${noun} ${index + 1}`;
      const remove = button(
        "Remove",
        edit((list) => list.splice(index, 1)),
        { class: "remove", "aria-label": `Remove ${title}` },
      );
      return nested(
        title,
        distributions.length > 1 && remove,
        distributionEditor(inside(place, name), String(index)),
      );
    }),
    button(`Add a ${noun}`, add, { id: `${pointer}:add` }),
    faultSlot(pointer),
  );
}
