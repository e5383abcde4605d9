// A draw from the ledger, made again. The cursor does not move.

import { send } from "../api.js";
import { fill, html, notice } from "../dom.js";
import { concise } from "../draft.js";
import { counted } from "../format.js";
import { toQuery } from "../query.js";
import { downloadControls } from "../taking.js";

const SHOWN = 20;

export function replayPanel(streamPath, stream, { draw, recipe }) {
  const path = `${streamPath}/draws/${draw}`;
  const caption = html("p", { class: "quiet", role: "status" }, "Replaying…");
  const values = html("ol", { class: "values" });
  const failure = html("div", { role: "alert" });
  const failed = (error) => fill(failure, notice("bad", error.message));
  const file = { path, count: recipe.count, name: `${stream.name}-${draw}` };

  firstLines(`${path}.txt`).then(
    (lines) => {
      fill(
        values,
        lines.map((line) => html("li", {}, line)),
      );
      fill(
        caption,
        lines.length < recipe.count ? `The first ${lines.length} of ` : "",
        `${counted(recipe.count, "value")}, replayed.`,
      );
    },
    (error) => {
      fill(caption);
      failed(error);
    },
  );
  const explore = html(
    "a",
    { class: "button", href: `#${toQuery(concise(recipe))}` },
    "Open in the explorer",
  );
  return html(
    "div",
    { class: "stack" },
    caption,
    values,
    failure,
    html(
      "div",
      { class: "actions" },
      explore,
      downloadControls(() => file, failed),
    ),
  );
}

/** Stops reading once it has enough, since a draw may hold a billion values. */
async function firstLines(path) {
  const reader = (await send(path)).body.pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  for (;;) {
    const { value = "", done } = await reader.read();
    text += value;
    const lines = text.split("\n", SHOWN + 1);
    if (done || lines.length > SHOWN) {
      await reader.cancel();
      return lines.slice(0, SHOWN).filter(Boolean);
    }
  }
}
