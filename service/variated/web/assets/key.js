// The API key. It lives in this tab's session storage, and leaves it only in an Authorization header.

import { byId } from "./dom.js";

const STORED_AS = "variated.key";
let key = inStorage((storage) => storage.getItem(STORED_AS));
let asking = null;

export const currentKey = () => key;

export function offerToForgetKey() {
  byId("forget-key").hidden = !key;
  byId("forget-key").onclick = () => {
    inStorage((storage) => storage.removeItem(STORED_AS));
    location.reload();
  };
}

/** Resolves once there is a key other than the refused one to try. Requests refused together share one form. */
export async function replaceKey(refused, reason) {
  if (key !== refused) return;
  asking ??= ask(refused ? reason : "");
  await asking;
}

function ask(reason) {
  const form = byId("unlock");
  byId("key-fault").textContent = reason;
  byId("key").ariaInvalid = String(Boolean(reason));
  form.hidden = false;
  byId("key").focus();
  return new Promise((resolve) => {
    form.onsubmit = (event) => {
      event.preventDefault();
      key = byId("key").value.trim();
      inStorage((storage) => storage.setItem(STORED_AS, key));
      form.reset();
      form.hidden = true;
      asking = null;
      offerToForgetKey();
      resolve();
    };
  });
}

/** Where the browser forbids storage, the key lasts until the page is left. */
function inStorage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null;
  }
}
