// A view's state is kept in the address, after the #, which no server or proxy gets to log.

import { byId } from "./dom.js";

export function remember(view, title, query) {
  const fragment = `#${query}`;
  byId(`${view}-link`).href = fragment;
  if (byId(view).hidden) return fragment;
  document.title = `${title} · variated`;
  try {
    history.replaceState(null, "", fragment);
  } catch {
    // Safari limits how often the address may change. The next edit catches up.
  }
  return fragment;
}
