// Helpers for the page's elements. All text is set as text, never as markup.

/**
 * @template {HTMLElement} T
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
export function pick(selector, type) {
  const found = document.querySelector(selector);
  if (!(found instanceof type)) {
    throw new Error(`the page has no ${selector}`);
  }
  return found;
}

/**
 * @param {string} tag
 * @param {(string | Node)[]} children
 */
export function make(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/**
 * Leaves what is the same alone, so that a selection in it survives.
 * @param {string} selector
 * @param {(string | Node)[]} children
 */
export function fill(selector, ...children) {
  const element = pick(selector, HTMLElement);
  const wanted = make("div", ...children);
  if (wanted.innerHTML !== element.innerHTML) {
    element.replaceChildren(...wanted.childNodes);
  }
}
