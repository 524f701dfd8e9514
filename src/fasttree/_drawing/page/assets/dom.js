// Small helpers for the page's elements and words.

export const { document } = globalThis;

export function byId(id) {
  return document.getElementById(id);
}

/** Strings among the children become text, and are never parsed as HTML. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function formatted(number) {
  return number.toLocaleString("en");
}

export function counted(number, noun) {
  return `${formatted(number)} ${noun}${number === 1 ? "" : "s"}`;
}

export function shortened(text, length) {
  if (text.length <= length) return text;
  return Array.from(text.slice(0, 2 * length)).slice(0, length - 1).join("") + "\u2026";
}

export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}
