// Keeps the page up to date while it is visible. Each other file sees to one part of it.

import { resumePairing, showAccess, showEntry } from "./access.js";
import { ApiError, call, hasToken, setToken } from "./api.js";
import { showFiles } from "./data_files.js";
import { pick, setText } from "./dom.js";
import { showOverrides } from "./overrides.js";
import { showPlaylists } from "./playlists.js";
import { showNoAnswer, showScreenshot, showStatus } from "./status.js";

const REFRESH_MS = 4000;

const entry = pick("#entry", HTMLElement);
const controls = pick("#controls", HTMLElement);
const link = pick("#link", HTMLElement);

/** @param {boolean} isSignedIn */
function showMain(isSignedIn) {
  const hasJustEntered = isSignedIn && !entry.hidden;
  entry.hidden = isSignedIn;
  controls.hidden = !isSignedIn;
  if (hasJustEntered) {
    pick("#now-title", HTMLElement).focus();
  }
}

async function refresh() {
  const pairing = await call("GET", "pairing");
  await resumePairing(pairing);
  if (!hasToken()) {
    showMain(false);
    showEntry(pairing);
    return;
  }
  const status = await call("GET", "status");
  showStatus(status);
  showMain(true);
  await Promise.all([showPlaylists(), showFiles(), showOverrides(status), showAccess(pairing)]);
  await showScreenshot(status);
}

// An answer with an error is no fault of the link. The status lists its cause among the problems.
async function refreshAndReport() {
  let isLive = true;
  try {
    await refresh();
  } catch (failure) {
    if (!(failure instanceof ApiError)) {
      throw failure;
    }
    isLive = failure.status !== 0;
    if (failure.status === 401) {
      setToken(null);
      refreshSoon();
    }
  }
  if (!isLive) {
    showNoAnswer();
  }
  link.classList.toggle("live", isLive);
  setText(link, isLive ? "connected" : "no answer");
}

let timer = 0;
let isRefreshing = false;
let isWanted = false;

function refreshSoon() {
  isWanted = true;
  if (isRefreshing || document.hidden) {
    return;
  }
  clearTimeout(timer);
  isRefreshing = true;
  isWanted = false;
  refreshAndReport().finally(() => {
    isRefreshing = false;
    timer = window.setTimeout(refreshSoon, isWanted ? 0 : REFRESH_MS);
  });
}

setText(pick("#host", HTMLElement), location.hostname);
document.addEventListener("sign-changed", refreshSoon);
document.addEventListener("visibilitychange", refreshSoon);
refreshSoon();
