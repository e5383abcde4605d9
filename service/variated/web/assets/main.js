// Loads the catalogues, then shows the view that the address asks for.

import { json } from "./api.js";
import { button, byId, fill, notice } from "./dom.js";
import { exploreView } from "./explore/view.js";
import { offerToForgetKey } from "./key.js";
import { streamsView } from "./streams/view.js";

async function start() {
  offerToForgetKey();
  const [{ distributions }, { generators }] = await Promise.all([
    json("v1/distributions"),
    json("v1/generators"),
  ]);
  const views = { explore: exploreView({ laws: distributions, generators }), streams: streamsView() };

  function route() {
    const query = new URLSearchParams(location.hash.slice(1));
    const shown = query.get("view") === "streams" ? "streams" : "explore";
    query.delete("view");
    for (const name of Object.keys(views)) {
      byId(name).hidden = name !== shown;
      byId(`${name}-link`).ariaCurrent = name === shown ? "page" : null;
    }
    views[shown](query);
  }

  addEventListener("hashchange", route);
  route();
}

start().catch((error) => {
  fill(
    byId("failure"),
    notice(
      "bad",
      error.message,
      button("Try again", () => location.reload()),
    ),
  );
});
