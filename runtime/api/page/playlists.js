// A card for each playlist, with its items and the uploads that are on their way.

import { call, pathOf, send } from "./api.js";
import { announce, attempt, button, fill, make, pick, sentence, setText, sizeInWords } from "./dom.js";
import { editItem } from "./item_dialog.js";
import { hasEnded, scheduleInWords } from "./schedule.js";
import { fileChooser, upload } from "./upload.js";

/**
 * @typedef {import("./item_dialog.js").Item} Item
 * @typedef {{
 *   playlists: {name: string, in_layout: boolean}[], room: number, largest_upload: number,
 *   local_time: string, timezone: string, clock_is_set: boolean
 * }} Overview
 */

/** @type {Map<string, string>} The address of each thumbnail, by its item's revision. */
const thumbnails = new Map();

// Files go one at a time, so that they keep the order in which they were chosen.
let uploads = Promise.resolve();

/** @param {Item} item */
function itemInWords({ kind, pages, duration, length, when }) {
  const seconds = duration || length;
  const kindInWords = { picture: "Picture", video: "Video" }[kind] || "PDF";
  return [
    pages > 1 ? `PDF, ${pages} pages` : kindInWords,
    ...(seconds ? [`${Math.round(seconds * 10) / 10} s${pages > 1 ? " each" : ""}`] : []),
    ...scheduleInWords(when),
  ].join(" · ");
}

/**
 * A phone gives the same name to every photo that it takes for a page.
 * @param {string} typed
 * @param {Item[]} items
 */
function unusedName(typed, items) {
  const name = typed.replace(/[/\\\p{Cc}]/gu, " ");
  let unused = name;
  for (let count = 2; items.some((item) => item.name === unused); count += 1) {
    unused = name.replace(/(\.[^.]*)?$/, ` (${count})$1`);
  }
  return unused;
}

class PlaylistCard {
  /** @param {string} name */
  constructor(name) {
    this.name = name;
    this.signTime = "";
    this.title = make("h2", { id: `playlist-${name}` });
    this.warning = make("p", { class: "warning", hidden: "" });
    this.items = make("ol", { class: "rows items" });
    this.pending = make("ul", { class: "rows uploads", "aria-label": "Uploads" });
    this.hint = make("p", { class: "hint" });
    const chooser = fileChooser(
      { multiple: "", accept: "image/*,video/*,application/pdf,.heic,.mkv" },
      (files) => this.addFiles(files),
    );
    this.add = button({ class: "primary" }, "Add photos, videos or PDFs", () => chooser.click());
    this.element = make(
      "section",
      { class: "card", "aria-labelledby": this.title.id },
      ...[this.title, this.warning, this.items, this.pending],
      ...[make("p", { class: "error", role: "alert" }), this.add, chooser, this.hint],
    );
    this.takeDroppedFiles();
  }

  takeDroppedFiles() {
    this.element.addEventListener("dragover", (event) => {
      event.preventDefault();
      this.element.classList.add("dropping");
    });
    this.element.addEventListener("dragleave", () => this.element.classList.remove("dropping"));
    this.element.addEventListener("drop", (event) => {
      event.preventDefault();
      this.element.classList.remove("dropping");
      this.addFiles(Array.from(event.dataTransfer ? event.dataTransfer.files : []));
    });
  }

  /** @param {string[]} more */
  path(...more) {
    return pathOf("playlists", this.name, ...more);
  }

  /**
   * @param {Overview} overview
   * @param {boolean} isInLayout
   */
  async show(overview, isInLayout) {
    const { playlists, room, local_time: time, timezone } = overview;
    setText(this.title, playlists.length > 1 ? `Playlist ${this.name}` : "Playlist");
    this.signTime = `The sign's clock says ${time.slice(0, 16).replace("T", " ")} (${timezone}).`;

    /** @type {Item[]} */
    const items = (await call("GET", this.path())).items;
    const waitsForClock = !overview.clock_is_set && items.some((item) => item.when !== null);
    this.warning.hidden = isInLayout && !waitsForClock;
    setText(
      this.warning,
      isInLayout
        ? "The sign does not know the time yet, so what has a schedule does not play."
        : "The sign's layout does not play this list.",
    );
    const advice = items.length > 0 ? "Choose an item to set when it plays." : "Nothing is here yet.";
    setText(this.hint, `${advice} There is room for ${sizeInWords(room)}.`);
    fill(this.items, items, (item) => this.itemRow(item, items.length, time.slice(0, 10)));
  }

  /**
   * @param {Item} item
   * @param {number} count
   * @param {string} today
   */
  itemRow(item, count, today) {
    const path = this.path("items", item.name);
    const details = make("small", {}, itemInWords(item));
    if (!item.scheduled_now) {
      details.append(make("em", {}, hasEnded(item.when, today) ? "Has ended" : "Not playing now"));
    }
    const open = button(
      { class: item.scheduled_now ? "item" : "item waiting", "data-key": `open ${item.name}` },
      "",
      () => editItem(item, { path, count, signTime: this.signTime, onRemoved: () => this.add.focus() }),
    );
    open.append(this.thumbnail(item), make("span", { class: "text" }, make("b", {}, item.name), details));
    return make("li", {}, open, this.mover(item, "up", count), this.mover(item, "down", count));
  }

  /** @param {Item} item */
  thumbnail({ name, revision }) {
    const picture = make("img", { alt: "", src: thumbnails.get(revision) || "data:," });
    if (!thumbnails.has(revision)) {
      const observer = new IntersectionObserver(async (entries) => {
        if (entries.some((entry) => entry.isIntersecting)) {
          observer.disconnect();
          picture.src = URL.createObjectURL(await send("GET", this.path("thumbnails", name)));
          thumbnails.set(revision, picture.src);
        }
      });
      observer.observe(picture);
    }
    return picture;
  }

  /**
   * A button at the end of the list is only marked as disabled, so that it keeps the focus.
   * @param {Item} item
   * @param {"up" | "down"} way
   * @param {number} count
   */
  mover({ name, position: current }, way, count) {
    const position = current + (way === "up" ? -1 : 1);
    const canMove = position >= 1 && position <= count;
    const attributes = {
      class: `move ${way}`,
      "aria-label": `Move ${name} ${way}`,
      "aria-disabled": String(!canMove),
      "data-key": `${way} ${name}`,
    };
    const move = async () => {
      await call("PATCH", this.path("items", name), { position });
      announce(`${name} is now ${position} of ${count}.`);
    };
    return button(attributes, "", () => canMove && attempt(this.element, move));
  }

  /** @param {File[]} files */
  addFiles(files) {
    for (const file of files) {
      const cancel = new AbortController();
      const bar = make("progress", { value: "0", "aria-label": `Uploading ${file.name}` });
      const error = make("p", { class: "error", role: "alert" });
      const row = make("li", {}, make("span", { class: "text" }, file.name));
      const close = button({}, "Cancel", () => {
        cancel.abort();
        row.remove();
        this.add.focus();
      });
      row.append(close, bar, error);
      this.pending.append(row);

      uploads = uploads.then(async () => {
        try {
          await this.sendFile(file, bar, cancel.signal);
          row.remove();
        } catch (failure) {
          bar.remove();
          close.textContent = "Dismiss";
          error.textContent = sentence(failure);
        }
        document.dispatchEvent(new Event("sign-changed"));
      });
    }
  }

  /**
   * @param {File} file
   * @param {HTMLProgressElement} bar
   * @param {AbortSignal} signal
   */
  async sendFile(file, bar, signal) {
    const [limits, { items }] = await Promise.all([call("GET", "playlists"), call("GET", this.path())]);
    const name = unusedName(file.name, items);
    if (!signal.aborted) {
      await upload(this.path("items", name), file, limits, bar, signal);
      announce(`Added ${name}.`);
    }
  }
}

/** @type {Map<string, PlaylistCard>} */
const cards = new Map();

export async function showPlaylists() {
  /** @type {Overview} */
  const overview = await call("GET", "playlists");
  for (const [name, card] of cards) {
    card.element.hidden = !overview.playlists.some((list) => list.name === name);
  }
  await Promise.all(
    overview.playlists.map(({ name, in_layout: isInLayout }) => {
      const card = cards.get(name) || new PlaylistCard(name);
      if (!cards.has(name)) {
        cards.set(name, card);
        pick("#playlists", HTMLElement).append(card.element);
      }
      return card.show(overview, isInLayout);
    }),
  );
}
