// Downloads and replaces the data files that the layout offers.

import { call, pathOf, send } from "./api.js";
import { announce, attempt, button, fill, make, pick } from "./dom.js";
import { fileChooser, upload } from "./upload.js";

/** @typedef {{name: string, file: string, rows: number, replaced: boolean}} OfferedFile */

const card = pick("#files", HTMLElement);

/** @param {OfferedFile} offered */
async function download({ name, file }) {
  const content = await send("GET", pathOf("files", name));
  const isWorkbook = (await content.slice(0, 2).text()) === "PK";
  const link = make("a", {
    href: URL.createObjectURL(content),
    download: isWorkbook ? file.replace(/\.[ct]sv$/i, ".xlsx") : file.replace(/\.(xls[xm]|ods)$/i, ".csv"),
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/**
 * @param {OfferedFile} offered
 * @param {File} file
 * @param {number} largest
 * @param {HTMLProgressElement} bar
 */
async function replace(offered, file, largest, bar) {
  bar.value = 0;
  bar.hidden = false;
  const { room } = await call("GET", "playlists");
  await upload(pathOf("files", offered.name), file, { largest_upload: largest, room }, bar);
  announce(`Replaced ${offered.file}.`);
}

/**
 * @param {OfferedFile} offered
 * @param {number} largest
 */
function fileRow(offered, largest) {
  const { name, file, rows, replaced } = offered;
  const count = rows === 0 ? make("em", {}, "no rows") : `${rows} ${rows === 1 ? "row" : "rows"}`;
  const note = make("small", {}, replaced ? "Your upload, with " : "The original, with ", count);
  const row = make("li");
  const bar = make("progress", { hidden: "", "aria-label": `Uploading ${file}` });
  const chooser = fileChooser({}, ([chosen]) =>
    attempt(row, () => replace(offered, chosen, largest, bar).finally(() => (bar.hidden = true))),
  );
  /** @type {(label: string, action: () => void) => HTMLButtonElement} */
  const control = (label, action) =>
    button({ "aria-label": `${label} ${file}`, "data-key": `${label} ${name}` }, label, action);
  const restore = control("Restore", () => {
    if (confirm(`Discard your upload, and return to the original ${file}?`)) {
      attempt(row, () => call("DELETE", pathOf("files", name)));
    }
  });
  restore.hidden = !replaced;

  row.append(
    make("span", { class: "text wide" }, file, note),
    control("Download", () => attempt(row, () => download(offered))),
    control("Replace", () => chooser.click()),
    restore,
    chooser,
    bar,
    make("p", { class: "error", role: "alert" }),
  );
  return row;
}

export async function showFiles() {
  /** @type {{files: OfferedFile[], largest_upload: number}} */
  const { files, largest_upload: largest } = await call("GET", "files");
  card.hidden = files.length === 0;
  fill(pick("ul", HTMLElement, card), files, (offered) => fileRow(offered, largest));
}
