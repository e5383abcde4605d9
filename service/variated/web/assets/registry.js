// What the views of streams and studies share: a list of names, beside the one that the address asks for.

import { BASE, json, latestOnly } from "./api.js";
import { button, byId, card, fill, html, notice } from "./dom.js";
import { grouped } from "./format.js";
import { currentKey } from "./key.js";

const PAGE = 50;
const TYPING_PAUSE_MS = 200;

/**
 * `view` is the plural of `noun`, and names the route. `detail(entry)` is a line about each in the list,
 * `panel(query, signal)` shows the chosen one, and `introduction()` stands in while there is none.
 */
export function registryView({ view, noun, detail, panel, introduction }) {
  const title = view[0].toUpperCase() + view.slice(1);
  const list = html("ul", { id: `${noun}-list`, class: "name-list" });
  const count = html("p", { id: `${noun}-count`, class: "quiet", role: "status" });
  const fault = html("p", { id: `${noun}-fault`, class: "fault", role: "alert" });
  const more = button(`More ${view}`, undefined, { hidden: true });
  const shown = html("div", { id: noun, class: "results" });
  const nextListSignal = latestOnly();
  const nextPanelSignal = latestOnly();
  let chosen = null;
  let timer;
  const prefix = html("input", {
    id: `${noun}-prefix`,
    type: "search",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    "aria-describedby": fault.id,
    oninput() {
      clearTimeout(timer);
      timer = setTimeout(listNames, TYPING_PAUSE_MS);
    },
  });
  const label = html("label", { for: prefix.id }, `${title} whose name starts with`);
  const search = html("div", { class: "field" }, label, prefix, fault);
  const sidebar = { class: "card sidebar", "aria-label": `Registered ${view}` };
  fill(byId(view), html("section", sidebar, search, list, count, more), shown);
  // A click on the view that is already shown changes no address, but should still refresh the list.
  byId(`${view}-link`).onclick = () => listNames();

  function item(entry) {
    const href = `#${new URLSearchParams({ view, name: entry.name })}`;
    const texts = [html("strong", {}, entry.name), html("span", { class: "quiet" }, detail(entry))];
    return html("li", {}, html("a", { href }, texts));
  }

  async function listNames(after = "") {
    const signal = nextListSignal();
    const query = new URLSearchParams({ prefix: prefix.value.trim(), after, limit: PAGE });
    try {
      const { [view]: entries, next } = await json(`v1/${view}?${query}`, { signal });
      const items = entries.map(item);
      fill(list, after && [...list.children], items);
      if (after) items[0]?.firstChild.focus();
      more.hidden = next === undefined;
      more.onclick = () => listNames(next);
      fill(fault);
      const { length } = list.children;
      fill(count, `${more.hidden ? "" : "The first "}${grouped(length)} ${length === 1 ? noun : view}`);
      markChosen();
    } catch (error) {
      if (!signal.aborted) fill(fault, error.message);
    }
  }

  function markChosen() {
    for (const link of list.querySelectorAll("a"))
      link.ariaCurrent = link.firstChild.textContent === chosen ? "true" : null;
  }

  async function showPanel(query) {
    const signal = nextPanelSignal();
    const focused = shown.contains(document.activeElement) && document.activeElement.id;
    try {
      fill(shown, chosen ? await panel(query, signal) : introduction());
      if (chosen) (byId(focused) ?? shown.querySelector("h1")).focus();
    } catch (error) {
      if (!signal.aborted)
        fill(shown, heading(chosen), html("div", { role: "alert" }, notice("bad", error.message)));
    }
  }

  return (query) => {
    chosen = query.get("name");
    document.title = `${chosen ?? title} · variated`;
    if (!chosen || !list.children.length) listNames();
    markChosen();
    showPanel(query);
  };
}

export const heading = (title, description) =>
  html("div", {}, html("h1", { tabindex: -1 }, title), html("p", { class: "definition" }, description));

export const commandsCard = (title, commands) =>
  card(title, null, html("pre", { tabindex: 0, role: "group", "aria-label": "Commands" }, commands));

/** The start of a curl command for a path of this server. */
export function curlTo(path, flags = "") {
  const key = currentKey() ? ' -H "Authorization: Bearer $VARIATED_KEY"' : "";
  return `curl${flags}${key} '${(BASE + path).replaceAll("'", "%27")}'`;
}
