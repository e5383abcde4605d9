// Choosing from a closed list by typing a name. The browser's own way would forget each letter,
// because every choice rebuilds the form and so replaces the list.

const MEMORY_MS = 1000;
let last = { id: "", text: "", time: 0 };

export function typeAhead(event) {
  if (!/^\w$/.test(event.key) || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  const select = event.currentTarget;
  const continued = last.id === select.id && Date.now() - last.time < MEMORY_MS;
  last = { id: select.id, text: (continued ? last.text : "") + event.key.toLowerCase(), time: Date.now() };
  const names = [...select.options].map(({ value }) => value);
  const match = names.sort().find((name) => name.startsWith(last.text));
  if (match === undefined || match === select.value) return;
  select.value = match;
  select.dispatchEvent(new Event("change"));
}
