// Builds elements. Strings become text nodes, and are never read as markup.

/** @typedef {Node | string | false} Child */

/**
 * @template {Element} Parent
 * @param {Parent} parent
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
export function fill(parent, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) parent.setAttribute(name, `${value}`);
  parent.replaceChildren(...children.filter((child) => child !== false));
  return parent;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
export function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/** @param {string} id */
export function part(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * Leaves the part alone if it would look the same, which keeps its focus and scrolling.
 * @param {string} id
 * @param {Child[]} children
 */
export function show(id, ...children) {
  const fresh = fill(/** @type {Element} */ (part(id).cloneNode()), {}, children);
  if (!fresh.isEqualNode(part(id))) part(id).replaceChildren(...fresh.childNodes);
}

/** @param {string} text */
export function hint(text) {
  return html("p", { class: "hint" }, text);
}

/**
 * A button that looks `word` up.
 * @param {string} word
 * @param {boolean} isCurrent
 */
export function link(word, isCurrent = false) {
  const attributes = { class: "link", dir: "auto", "aria-current": `${isCurrent}` };
  return html("button", { ...attributes, "data-word": word }, word || "∅");
}

/**
 * @param {number} count
 * @param {string} one
 * @param {string} many
 */
export function counted(count, one, many = `${one}s`) {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

/**
 * The way that `text` runs. Glosses are Latin, so `dir="auto"` cannot be left to judge them both.
 * @param {string} text
 */
export function direction(text) {
  return html("p", { dir: "auto" }, text).matches(":dir(rtl)") ? "rtl" : "ltr";
}
