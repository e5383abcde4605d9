// Controls, each bound to one field of the draft.
//
// They work at a `place`: the object that holds the field, its JSON pointer, and the form. A control's id
// is its field's pointer, which is how an error finds it and how focus survives a rebuild.

import { html } from "../dom.js";
import { fromText, isBlank, toText } from "../draft.js";
import { slider } from "./slider.js";
import { typeAhead } from "./typeahead.js";

export const pointerTo = (place, name) =>
  `${place.pointer}/${name.replaceAll("~", "~0").replaceAll("/", "~1")}`;

export const inside = (place, name) => ({
  ...place,
  holder: place.holder[name],
  pointer: pointerTo(place, name),
});

export const faultSlot = (pointer) => html("p", { id: `${pointer}:fault`, class: "fault" });

const wiring = (id) => ({ id, "aria-describedby": `${id}:fault ${id}:hint` });

const hint = (id, text) => html("p", { id: `${id}:hint`, class: "hint" }, text);

function field(id, label, controls, description) {
  return html(
    "div",
    { class: "field" },
    html("label", { for: id }, label),
    html("div", { class: "controls" }, controls),
    faultSlot(id),
    hint(id, description),
  );
}

const LAYOUT_HINTS = ["", "Put commas or spaces between entries.", "Write one row a line."];

/** A number, text, list or matrix. `beside` makes a further control from the input. */
export function textField(place, spec, beside) {
  const id = pointerTo(place, spec.name);
  const input = html(spec.depth ? "textarea" : "input", {
    ...wiring(id),
    rows: spec.depth || undefined,
    placeholder: spec.placeholder ?? spec.default,
    "aria-required": spec.required && "true",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    oninput(event) {
      place.holder[spec.name] = fromText(input.value, spec);
      place.form.changed(event.detail === "dragging" ? "dragging" : "typing");
    },
  });
  input.value = toText(place.holder[spec.name]);
  const telling = spec.description && spec.description !== `The ${spec.name}.`;
  const description = telling && `${spec.description} ${LAYOUT_HINTS[spec.depth ?? 0]}`;
  return field(id, spec.name, [input, beside?.(input)], description);
}

export function parameterField(place, spec) {
  const scalar = spec.depth === 0 && spec.type !== "string";
  return textField(place, spec, scalar ? (input) => slider(input, spec) : undefined);
}

/** Text fields for whatever a link brought that has no control, so that it can be seen and cleared. */
export const strayFields = (place, known) =>
  Object.keys(place.holder)
    .filter((name) => !known.includes(name) && !isBlank(place.holder[name]))
    .map((name) => textField(place, { name }));

/** `groups` maps headings to names. Choosing one rebuilds the form, after `choose` has changed the draft. */
export function selectField(place, { name, label = name, description }, groups, chosen, choose) {
  const id = pointerTo(place, name);
  const onchange = (event) => {
    choose(event.target.value);
    place.form.rebuild();
  };
  return field(
    id,
    label,
    html("select", { ...wiring(id), onchange, onkeypress: typeAhead }, options(groups, chosen)),
    description,
  );
}

function options(groups, chosen) {
  const option = (name) => html("option", { value: name, selected: name === chosen }, name);
  const listed = Object.values(groups).some((names) => names.includes(chosen));
  return [
    !listed && option(chosen),
    Object.entries(groups).map(
      ([label, names]) => names.length && html("optgroup", { label }, names.map(option)),
    ),
  ];
}

export function checkField(place, { name, description }) {
  const value = place.holder[name] || false;
  if (typeof value !== "boolean") return textField(place, { name, description });
  const id = pointerTo(place, name);
  const onchange = (event) => {
    place.holder[name] = event.target.checked || "";
    place.form.changed();
  };
  const box = html("input", { ...wiring(id), type: "checkbox", checked: value, onchange });
  return html(
    "div",
    { class: "field" },
    html("label", { class: "check" }, box, name),
    faultSlot(id),
    hint(id, description),
  );
}

/** A section that starts folded unless one of the named fields is in use. */
export function folded(place, title, names, ...children) {
  const open = names.some((name) => !isBlank(place.holder[name]));
  const id = `${place.pointer}:${title.replaceAll(" ", "-")}`;
  return html("details", { id, open }, html("summary", {}, title), html("div", { class: "stack" }, children));
}

export const pairs = (...fields) => html("div", { class: "pairs" }, fields);
