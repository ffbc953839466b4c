// Builds elements and reports outcomes. All text from the sign is set as text, never as markup.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} within
 * @returns {T}
 */
export function pick(selector, type, within = document) {
  const found = within.querySelector(selector);
  if (!(found instanceof type)) {
    throw new Error(`the page has no ${selector}`);
  }
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {(string | Node)[]} children
 */
export function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

/**
 * @param {Record<string, string>} attributes
 * @param {string} label
 * @param {() => void} onClick
 */
export function button(attributes, label, onClick) {
  const element = make("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", onClick);
  return element;
}

/**
 * A screen reader reads a live region again whenever it is set, so only a change is set.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

/** @type {WeakMap<Element, string>} */
const shownValues = new WeakMap();

/**
 * Fills a list, unless it shows these values already. The focus returns to the element that has
 * the same data-key.
 * @template T
 * @param {Element} list
 * @param {T[]} values
 * @param {(value: T) => Element} makeRow
 */
export function fill(list, values, makeRow) {
  if (shownValues.get(list) === JSON.stringify(values)) {
    return;
  }
  shownValues.set(list, JSON.stringify(values));
  const active = document.activeElement;
  const key = active && list.contains(active) ? active.getAttribute("data-key") : null;
  list.textContent = "";
  list.append(...values.map(makeRow));
  list.querySelectorAll("[data-key]").forEach((element) => {
    if (element instanceof HTMLElement && element.dataset.key === key) {
      element.focus();
    }
  });
}

/**
 * The sign's messages start in lower case, and have no full stop.
 * @param {unknown} message
 */
export function sentence(message) {
  const text = message instanceof Error ? message.message : String(message);
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.?]$/.test(text) ? "" : ".");
}

let announcementTimer = 0;

/** @param {string} text */
export function announce(text) {
  const place = pick("#announcement", HTMLElement);
  place.textContent = text;
  clearTimeout(announcementTimer);
  announcementTimer = window.setTimeout(() => (place.textContent = ""), 4000);
}

/**
 * Runs what the owner asked for, shows a failure in the .error of `place`, and has the page
 * brought up to date.
 * @param {Element} place
 * @param {() => Promise<unknown>} action
 */
export async function attempt(place, action) {
  const error = pick(":scope > .error", HTMLElement, place);
  error.textContent = "";
  try {
    await action();
  } catch (failure) {
    error.textContent = sentence(failure);
  }
  document.dispatchEvent(new Event("sign-changed"));
}

/**
 * @param {HTMLFormElement} form
 * @param {() => Promise<unknown>} action
 */
export function onSubmit(form, action) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    attempt(form, action);
  });
}

/** @param {number} bytes */
export function sizeInWords(bytes) {
  return bytes >= 1e9 ? `${(bytes / 1e9).toFixed(1)} GB` : `${Math.floor(bytes / 1e6)} MB`;
}
