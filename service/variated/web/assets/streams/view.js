// The streams view: the registered streams, beside the one that the address names.

import { BASE, json, latestOnly } from "../api.js";
import { byId, fill, html, notice } from "../dom.js";
import { counted } from "../format.js";
import { currentKey } from "../key.js";
import { program } from "../snippets/literals.js";
import { streamPanel } from "./stream.js";

const PAGE = 50;
const TYPING_PAUSE_MS = 200;

export function streamsView() {
  const list = byId("stream-list");
  const more = byId("more-streams");
  const nextListSignal = latestOnly();
  const nextStreamSignal = latestOnly();
  let chosen = null;
  let timer;

  byId("prefix").oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(listStreams, TYPING_PAUSE_MS);
  };
  // A click on the view that is already shown changes no address, but should still refresh the list.
  byId("streams-link").onclick = () => listStreams();

  async function listStreams(after = "") {
    const signal = nextListSignal();
    const prefix = byId("prefix").value.trim();
    try {
      const { streams, next } = await json(
        `v1/streams?${new URLSearchParams({ prefix, after, limit: PAGE })}`,
        { signal },
      );
      const items = streams.map(item);
      fill(list, after && [...list.children], items);
      if (after) items[0]?.firstChild.focus();
      more.hidden = next === undefined;
      more.onclick = () => listStreams(next);
      fill(byId("prefix-fault"));
      fill(
        byId("stream-count"),
        `${more.hidden ? "" : "The first "}${counted(list.children.length, "stream")}`,
      );
      markChosen();
    } catch (error) {
      if (!signal.aborted) fill(byId("prefix-fault"), error.message);
    }
  }

  function markChosen() {
    for (const link of list.querySelectorAll("a"))
      link.ariaCurrent = link.firstChild.textContent === chosen ? "true" : null;
  }

  async function showStream() {
    const signal = nextStreamSignal();
    try {
      fill(byId("stream"), chosen ? await streamPanel(chosen, signal) : introduction());
      if (chosen) byId("stream").querySelector("h1").focus();
    } catch (error) {
      if (!signal.aborted)
        fill(
          byId("stream"),
          html("h1", {}, chosen),
          html("div", { role: "alert" }, notice("bad", error.message)),
        );
    }
  }

  return (query) => {
    chosen = query.get("name");
    document.title = `${chosen ?? "Streams"} · variated`;
    if (!chosen || !list.children.length) listStreams();
    markChosen();
    showStream();
  };
}

const item = ({ name, generator, draws }) =>
  html(
    "li",
    {},
    html(
      "a",
      { href: `#${new URLSearchParams({ view: "streams", name })}` },
      html("strong", {}, name),
      html("span", { class: "quiet" }, `${generator} · ${counted(draws, "draw")}`),
    ),
  );

const introduction = () => [
  html(
    "div",
    {},
    html("h1", {}, "Streams"),
    html(
      "p",
      { class: "definition" },
      "A registered stream has a name, a cursor, and a ledger from which any draw can be replayed.",
    ),
  ),
  html(
    "section",
    { class: "card stack" },
    html("h2", {}, "Choose a stream, or register one"),
    html("pre", { tabindex: 0, role: "group", "aria-label": "Commands" }, registering()),
  ),
];

function registering() {
  const start = `curl${currentKey() ? ' -H "Authorization: Bearer $VARIATED_KEY"' : ""} '${BASE}v1/streams/arrivals`;
  return program(
    `${start}' -X PUT -d '{"seed": 42}'`,
    `${start}/variates' \\`,
    `  -d '{"distribution": {"name": "exponential", "mean": 2}, "count": 100}'`,
  );
}
