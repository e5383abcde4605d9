// The form that edits a draft.

import { byId, fill, html } from "../dom.js";
import { showFaults } from "./faults.js";
import { folded, pairs, textField } from "./fields.js";
import { generatorFields, seedField } from "./generator.js";
import { lawEditor } from "./law.js";
import { methodChoice, methodSettings, resetMethod } from "./method.js";
import { SETTINGS } from "./settings.js";

export class RecipeForm {
  methods = [];
  #element;
  #place;

  /** `changed` is called after each edit, with "typing" or "dragging" if more are likely to follow. */
  constructor(element, { laws, generators }, changed) {
    Object.assign(this, { laws, generators, changed });
    this.#element = element;
    element.onsubmit = (event) => event.preventDefault();
  }

  get draft() {
    return this.#place.holder;
  }

  load(draft) {
    this.#place = { form: this, holder: draft, pointer: "" };
    this.#build();
    this.changed();
  }

  /** After an edit that changes which fields there are. */
  rebuild(focus = document.activeElement.id) {
    const opened = [...this.#element.querySelectorAll("details[open]")].map(({ id }) => id);
    this.#build();
    for (const id of opened) byId(id)?.setAttribute("open", "");
    byId(focus)?.focus({ preventScroll: true });
    this.changed();
  }

  /** Changes the method's field alone, since the user may be typing in another. */
  offerMethods(methods) {
    if (JSON.stringify(methods) === JSON.stringify(this.methods)) return;
    this.methods = methods;
    const focused = document.activeElement === byId("/method");
    byId("/method").closest(".field").replaceWith(methodChoice(this.#place));
    if (focused) byId("/method").focus();
  }

  showFaults(faults) {
    return showFaults(this.#element, faults);
  }

  #build() {
    const place = this.#place;
    const lawChosen = () => {
      resetMethod(this.draft);
      delete this.draft.range;
    };
    const section = (title, ...fields) => html("section", { class: "stack" }, html("h2", {}, title), fields);
    fill(
      this.#element,
      section("Law", lawEditor(place, "distribution", lawChosen)),
      section(
        "Sample",
        textField(place, SETTINGS.count),
        seedField(place),
        methodChoice(place),
        methodSettings(place),
        generatorFields(place),
        folded(
          place,
          "Histogram",
          ["bins", "range"],
          pairs(textField(place, SETTINGS.bins), textField(place, SETTINGS.range)),
        ),
      ),
    );
  }
}
