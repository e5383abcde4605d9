// Where the observations come from: a file that is dropped or chosen, or pasted cells, and how they are read.

import { ambiguity, readColumns } from "../columns.js";
import { byId, fill, html } from "../dom.js";
import { choiceField, folded, pairs, textField } from "../form/fields.js";
import { Form } from "../form/form.js";

const choices = (...names) => [
  ["", "detect"],
  ...names.map((name) => (Array.isArray(name) ? name : [name, name])),
];
const READING = [
  { name: "delimiter", choices: choices("comma", "semicolon", "tab", "pipe", "space", "none") },
  { name: "decimal", choices: choices(["point", "point (1.5)"], ["comma", "comma (1,5)"]) },
  { name: "header", choices: choices("true", "false") },
  { name: "dates", choices: choices(["dmy", "day first"], ["mdy", "month first"], ["ymd", "year first"]) },
  { name: "sheet", type: "string", placeholder: "detect" },
  { name: "encoding", type: "string", placeholder: "detect" },
];

/** Calls `read` with the columns and the file's name, or with null while there are none. */
export function sourcePanel(read) {
  let content = null;
  const form = new Form(byId("reading"), {
    prefix: "reading",
    fields: (place) =>
      folded(
        place,
        "Read it another way",
        [],
        pairs(READING.map((spec) => (spec.choices ? choiceField : textField)(place, spec))),
      ),
    results: byId("file-notes"),
    problem: byId("file-problem"),
    async ask(settings, signal) {
      const table = content && (await readColumns(content, settings, signal));
      return () => {
        fill(
          byId("file-notes"),
          table?.notes.map((note) => html("li", {}, note)),
        );
        read(table?.columns ?? null, content?.name);
      };
    },
    clears: true,
    refused(_, error) {
      read(null);
      const question = ambiguity(error, (answer) => form.load({ ...form.draft, ...answer }));
      const message = question ? [html("span", {}, question.doubt), question.buttons] : error.message;
      fill(byId("file-problem"), html("div", { class: `notice ${question ? "caution" : "bad"}` }, message));
    },
  });

  /** Answers about one file say nothing of the next. */
  function take(given, manner) {
    content = given;
    if (given instanceof File) byId("pasted").value = "";
    byId("how-read").hidden = !given;
    fill(byId("file-name"), given?.name);
    form.load({});
    form.changed(manner);
  }

  byId("file").onchange = ({ target }) => {
    if (target.files.length) take(target.files[0]);
    // So that the same file can be chosen again once it is edited.
    target.value = "";
  };
  byId("pasted").oninput = ({ target }) => take(target.value.trim() ? target.value : null, "typing");
  acceptDrops(take);
  form.load({});
}

/** Anywhere on the page, since a file dropped beside the target would make the browser leave. */
function acceptDrops(take) {
  const hover = (over) => byId("drop").classList.toggle("over", over);
  const wanted = (event) => !byId("fit").hidden && event.dataTransfer.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!wanted(event)) return;
    event.preventDefault();
    hover(true);
  });
  addEventListener("dragleave", () => hover(false));
  addEventListener("drop", (event) => {
    if (!wanted(event)) return;
    event.preventDefault();
    hover(false);
    take(event.dataTransfer.files[0]);
  });
}
