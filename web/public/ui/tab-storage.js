// What the page keeps until its tab is closed, or only until a reload if the browser allows no more.

/** @type {Map<string, string | null>} */
const items = new Map();

/** @param {string} name */
export function recall(name) {
  try {
    return JSON.parse((items.has(name) ? items.get(name) : sessionStorage.getItem(name)) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {string} name
 * @param {unknown} value Null forgets it.
 */
export function keep(name, value) {
  const text = value === null ? null : JSON.stringify(value);
  items.set(name, text);
  try {
    if (text === null) sessionStorage.removeItem(name);
    else sessionStorage.setItem(name, text);
  } catch {
    // The browser blocks site data, or has no room.
  }
}
