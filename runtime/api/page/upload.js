// Chooses files, and sends one with a progress bar.

import { send } from "./api.js";
import { make, sizeInWords } from "./dom.js";

/**
 * An input that opens the device's chooser when it is clicked.
 * @param {Record<string, string>} attributes
 * @param {(files: File[]) => void} onChosen
 */
export function fileChooser(attributes, onChosen) {
  const input = make("input", { type: "file", hidden: "", ...attributes });
  input.addEventListener("change", () => {
    const files = Array.from(input.files || []);
    input.value = "";
    if (files.length > 0) {
      onChosen(files);
    }
  });
  return input;
}

let uploadCount = 0;

/**
 * A browser may not show an answer that comes before the whole file is sent, so the limits are
 * checked here first. The bar has no value while the sign checks the file.
 * @param {string} path
 * @param {File} file
 * @param {{largest_upload: number, room: number}} limits
 * @param {HTMLProgressElement} bar
 * @param {AbortSignal} [signal]
 */
export async function upload(path, file, limits, bar, signal) {
  if (file.size > limits.largest_upload) {
    throw new Error(`this file is larger than the limit of ${sizeInWords(limits.largest_upload)}`);
  }
  if (file.size > limits.room) {
    throw new Error(`the sign has room for only ${sizeInWords(limits.room)}; remove other files first`);
  }
  /** @param {number} share */
  const onProgress = (share) => (share < 1 ? (bar.value = share) : bar.removeAttribute("value"));
  uploadCount += 1;
  await send("PUT", path, file, { onProgress, signal }).finally(() => (uploadCount -= 1));
}

window.addEventListener("beforeunload", (event) => {
  if (uploadCount > 0) {
    event.preventDefault();
  }
});
