// Shows what is on screen, and what is wrong.

import { send } from "./api.js";
import { fill, make, pick, sentence, setText } from "./dom.js";

/**
 * @typedef {{
 *   problems: string[], screens: {on: boolean}[], counts: {frames: number},
 *   message: string | null, power: string
 * }} Status
 */

const health = pick("#health", HTMLElement);
const screenshot = pick("#screenshot", HTMLImageElement);

/**
 * The place in the layout is for its author, so it comes last and small.
 * @param {string} problem
 */
function problemRow(problem) {
  const parts = /^(?:\S*\/)?([^/]*?):(\d+):\d+: (.*)$/s.exec(problem);
  return parts
    ? make("li", {}, sentence(parts[3]), make("small", {}, `${parts[1]}, line ${parts[2]}`))
    : make("li", {}, sentence(problem));
}

export function showNoAnswer() {
  setText(health, "The sign does not answer. Check that it is on, and that you are on its network.");
  health.classList.add("troubled");
  screenshot.hidden = true;
}

/** @param {Status} status */
export function showStatus({ problems, screens }) {
  const words = [];
  if (screens.length > 0 && screens.every((one) => !one.on)) {
    words.push("The screen is off.");
  }
  if (problems.length === 0) {
    words.push("All is well.");
  } else {
    words.push(problems.length === 1 ? "There is a problem." : `There are ${problems.length} problems.`);
  }
  setText(health, words.join(" "));
  health.classList.toggle("troubled", problems.length > 0);
  fill(pick("#problems", HTMLElement), problems, problemRow);
}

/**
 * @param {Blob} picture
 * @param {string} frame
 */
function showPicture(picture, frame) {
  URL.revokeObjectURL(screenshot.src);
  screenshot.src = URL.createObjectURL(picture);
  screenshot.dataset.frame = frame;
  screenshot.hidden = false;
}

/**
 * The sign paints a screenshot anew, so it is asked only when its picture has changed.
 * @param {Status} status
 */
export async function showScreenshot({ counts, screens }) {
  const frame = JSON.stringify([counts.frames, screens]);
  if (screens.length === 0) {
    screenshot.hidden = true;
  } else if (screenshot.hidden || frame !== screenshot.dataset.frame) {
    showPicture(await send("GET", "screenshot?width=720"), frame);
  }
}
