// Ways to take a sample along: as a link, a file or code.

import { BASE } from "../api.js";
import { byId, fill, segment } from "../dom.js";
import { currentKey } from "../key.js";
import { c } from "../snippets/c.js";
import { curl } from "../snippets/curl.js";
import { java } from "../snippets/java.js";
import { python } from "../snippets/python.js";
import { r } from "../snippets/r.js";
import { copy, download } from "../taking.js";

const LANGUAGES = { curl, C: c, Java: java, R: r, Python: python };

/** Returns a function that takes the recipe and link on show, or null while the form says something else. */
export function sharingPanel(failed) {
  let language = "curl";
  let shown = null;

  function writeCode() {
    if (shown)
      fill(
        byId("snippet"),
        LANGUAGES[language]({ base: BASE, recipe: shown.recipe, keyed: Boolean(currentKey()) }),
      );
  }

  const choice = (name) =>
    segment(name, {
      name: "language",
      checked: name === language,
      onchange() {
        language = name;
        writeCode();
      },
    });
  fill(byId("languages"), Object.keys(LANGUAGES).map(choice));
  byId("copy").onclick = () => copy(byId("snippet").textContent, byId("copy"));
  byId("share").onclick = () => copy(BASE + shown.fragment, byId("share"));
  byId("download").onclick = () => {
    const { recipe } = shown;
    download({
      path: "v1/variates.csv",
      body: recipe,
      count: recipe.count,
      filename: `${recipe.distribution.name}.csv`,
    }).catch(failed);
  };

  return (sample) => {
    shown = sample;
    for (const control of [
      ...["copy", "share", "download"].map(byId),
      ...byId("languages").querySelectorAll("input"),
    ]) {
      control.disabled = !sample;
    }
    writeCode();
  };
}
