// Ways to take a view's values along: as a link, a file or code.

import { BASE } from "./api.js";
import { codeCard } from "./code.js";
import { fill, notice } from "./dom.js";
import { currentKey } from "./key.js";
import { c } from "./snippets/c.js";
import { curl } from "./snippets/curl.js";
import { java } from "./snippets/java.js";
import { python } from "./snippets/python.js";
import { r } from "./snippets/r.js";
import { copyButton, downloadControls } from "./taking.js";

const LANGUAGES = { curl, C: c, Java: java, R: r, Python: python };

/**
 * For values from the route at `path`. Returns a function that takes what is on show, as
 * { recipe, count, name, fragment }, or null while the form says something else.
 */
export function sharingPanel(view, path) {
  let shown = null;
  const code = codeCard(view.id, "The same numbers in your program", LANGUAGES);
  const failed = (error) => fill(view.querySelector(".problem"), notice("bad", error.message));
  const controls = [
    copyButton("Copy link", () => BASE + shown.fragment),
    ...downloadControls(() => ({ ...shown, path, body: shown.recipe }), failed),
  ];
  fill(view.querySelector(".heading .actions"), controls);
  view.querySelector(".panels").append(code.element);

  return (values) => {
    shown = values;
    for (const control of controls) control.disabled = !values;
    code.show(values && { ...values, url: BASE + path, keyed: Boolean(currentKey()) });
  };
}
