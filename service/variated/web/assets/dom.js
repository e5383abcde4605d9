// Builds elements. Strings only ever become text nodes, so nothing from a user or the server is markup.

export const byId = (id) => document.getElementById(id);

export const html = (tag, attributes, ...children) =>
  dressed(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  dressed(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Replace an element's children. Lists are flattened, and anything falsy is left out. */
export function fill(element, ...children) {
  element.replaceChildren();
  for (const child of children.flat(Infinity)) if (child) element.append(child);
  return element;
}

export const button = (label, onclick, attributes) =>
  html("button", { type: "button", onclick, ...attributes }, label);

export const notice = (kind, ...children) => html("p", { class: `notice ${kind}` }, children);

export const cautions = (warnings = []) => warnings.map((warning) => notice("caution", warning));

export const quiet = (...children) => html("p", { class: "quiet" }, children);

/** A card under its title, with any controls beside that. */
export const card = (title, controls, ...children) =>
  html(
    "section",
    { class: "card stack", "aria-label": title },
    html("div", { class: "card-head" }, html("h2", {}, title), controls),
    children,
  );

/** The options of a select, from pairs of a value and its text. */
export const options = (pairs, chosen) =>
  pairs.map(([value, text]) => html("option", { value, selected: String(value) === String(chosen) }, text));

/** A description list, from pairs of a term and its value. */
export const facts = (pairs) =>
  html(
    "dl",
    { class: "facts" },
    pairs
      .filter(Boolean)
      .map(([term, value]) => html("div", {}, html("dt", {}, term), html("dd", {}, value))),
  );

/** A radio button, drawn as one segment of a switch. */
export const segment = (label, attributes) =>
  html("label", {}, html("input", { type: "radio", ...attributes }), label);

/** Say something to a screen reader. */
export function announce(text) {
  byId("announcement").textContent = text;
}

function dressed(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element[name] = value;
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value !== undefined) element.setAttribute(name, value);
  }
  return fill(element, children);
}
