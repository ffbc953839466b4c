// Pairs this browser or takes the sign's token, and lists the browsers that are paired.

import { ApiError, call, pathOf, setToken } from "./api.js";
import { announce, attempt, button, fill, make, onSubmit, pick, setText } from "./dom.js";

/**
 * @typedef {{enabled: boolean, open: boolean}} Pairing
 * @typedef {{id: string, name: string, paired: string, current: boolean}} Browser
 */

/** @type {Intl.DateTimeFormatOptions} */
const DAY_FORMAT = { day: "numeric", month: "short", year: "numeric" };

const pairForm = pick("#pair", HTMLFormElement);
const signInForm = pick("#sign-in", HTMLFormElement);
const code = pick("#code", HTMLInputElement);
const browserName = pick("#browser-name", HTMLInputElement);
const token = pick("#token", HTMLInputElement);
const card = pick("#access", HTMLElement);
const showCode = pick("#show-code", HTMLButtonElement);
const signOut = pick("#sign-out", HTMLButtonElement);
let isCodeShown = false;

let hasResumed = false;

/**
 * Once for each visit, this renews the cookie, and gets the token back from it.
 * @param {Pairing} pairing
 */
export async function resumePairing({ enabled }) {
  if (enabled && !hasResumed) {
    hasResumed = true;
    const answer = await call("POST", "browsers/resume").catch(() => null);
    if (answer) {
      setToken(answer.token);
    }
  }
}

/** @param {Pairing} pairing */
export function showEntry({ enabled, open }) {
  pairForm.hidden = !enabled;
  signInForm.hidden = enabled;
  setText(
    pick("#pair-hint", HTMLElement),
    open
      ? "Look at the sign, and enter the code that it shows."
      : "This sign has an owner. On a device that is paired, choose “Pair another device”.",
  );
}

/**
 * @param {Browser} browser
 * @param {boolean} isLast
 */
function revoke({ id, name, current }, isLast) {
  const warning = isLast ? " The sign will then show a pairing code to everyone who sees it." : "";
  if (confirm(`Remove ${name}, which is ${current ? "this" : "another"} device?${warning}`)) {
    attempt(card, async () => {
      await call("DELETE", pathOf("browsers", id));
      announce(`Removed ${name}.`);
      pick("#access-title", HTMLElement).focus();
    });
  }
}

/** @param {Pairing} pairing */
export async function showAccess({ enabled, open }) {
  isCodeShown = open;
  showCode.hidden = !enabled;
  signOut.hidden = enabled;
  setText(showCode, open ? "Hide the code" : "Pair another device");

  /** @type {Browser[]} */
  const browsers = enabled ? (await call("GET", "browsers")).browsers : [];
  fill(pick("ul", HTMLElement, card), browsers, (browser) => {
    const day = new Date(browser.paired).toLocaleDateString([], DAY_FORMAT);
    const note = `${browser.current ? "This device, paired" : "Paired"} on ${day}`;
    return make(
      "li",
      {},
      make("span", { class: "text" }, browser.name, make("small", {}, note)),
      button({ class: "quiet-danger", "aria-label": `Remove ${browser.name}` }, "Remove", () =>
        revoke(browser, browsers.length === 1),
      ),
    );
  });
}

const device = /iPhone|iPad|Android|Windows|Mac|Linux/g;
const kinds = navigator.userAgent.match(device) || ["Browser"];
browserName.defaultValue = kinds.some((kind) => kind === "Android") ? "Android" : kinds[0];

onSubmit(pairForm, async () => {
  setToken((await call("POST", "browsers", { code: code.value, name: browserName.value })).token);
  pairForm.reset();
});

onSubmit(signInForm, async () => {
  setToken(token.value.trim());
  try {
    await call("GET", "status");
    signInForm.reset();
  } catch (failure) {
    setToken(null);
    const isUnanswered = failure instanceof ApiError && failure.status !== 401;
    throw isUnanswered ? failure : new Error("that is not this sign's token");
  }
});

showCode.addEventListener("click", () =>
  attempt(card, async () => {
    const wasShown = isCodeShown;
    await call(wasShown ? "DELETE" : "PUT", "pairing");
    const isCovered = (await call("GET", "status")).message !== null;
    const shown = isCovered ? "End the urgent message to see the code." : "The sign shows a code for ten minutes.";
    announce(wasShown ? "The code is gone." : shown);
  }),
);

signOut.addEventListener("click", () => attempt(card, async () => setToken(null)));
