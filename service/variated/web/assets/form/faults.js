// Puts each of the server's complaints beside the field that it points to.

import { byId } from "../dom.js";

/** Replaces those shown before. Returns the faults that belong to no field. */
export function showFaults(form, prefix, faults) {
  for (const slot of form.querySelectorAll(".fault")) slot.textContent = "";
  for (const control of form.querySelectorAll("[aria-invalid]")) control.removeAttribute("aria-invalid");
  return faults.filter((fault) => !showFault(prefix, fault));
}

/** A fault in one entry of a list, or in a field without a control, goes to whatever encloses it. */
function showFault(prefix, { pointer, detail }) {
  for (let at = pointer; at; at = at.slice(0, at.lastIndexOf("/"))) {
    const slot = byId(`${prefix}${at}:fault`);
    if (!slot) continue;
    const entry = pointer.slice(at.length).match(/^\/(\d+)(?:\/(\d+))?$/);
    const where =
      entry && (entry[2] ? `Row ${+entry[1] + 1}, entry ${+entry[2] + 1}: ` : `Entry ${+entry[1] + 1}: `);
    slot.append(slot.textContent && " ", where ?? "", detail);
    byId(prefix + at)?.setAttribute("aria-invalid", "true");
    for (let part = slot; (part = part.parentElement.closest("details"));) part.open = true;
    return true;
  }
  return false;
}
