// A card of code, with a choice of language.

import { card, fill, html, segment } from "./dom.js";
import { copyButton } from "./taking.js";

/** `languages` maps names to functions that write code. `show` takes what they are given, or null for none. */
export function codeCard(id, title, languages, ...above) {
  let language = Object.keys(languages)[0];
  let subject = null;
  const snippet = html("pre", { class: "snippet", tabindex: 0, role: "group", "aria-label": "Code" });
  const choice = (name) =>
    segment(name, {
      name: `${id}-language`,
      checked: name === language,
      onchange() {
        language = name;
        show(subject);
      },
    });
  const controls = [
    html(
      "div",
      { class: "segments", role: "radiogroup", "aria-label": "Language" },
      Object.keys(languages).map(choice),
    ),
    copyButton("Copy code", () => snippet.textContent),
  ];
  const element = card(title, controls, above, snippet);
  element.classList.add("code");

  function show(given) {
    subject = given;
    for (const control of element.querySelectorAll("button, input")) control.disabled = !given;
    if (given) fill(snippet, languages[language](given));
  }

  return { element, show };
}
