// Asks for each change of the screen in turn. It shows them, and sends the input back.

import { fill, make, pick } from "./dom.js";
import { showSavedProblems } from "./editor.js";

/**
 * @typedef {[number, number, number, number]} Rect
 * @typedef {{name: string, placement: string, plane: number | null, why: string}} Layer
 * @typedef {import("./problems.js").Problem} Problem
 * @typedef {{
 *   version: number, size: [number, number] | null, rotation: number, title: string,
 *   board: string, boards: string[], mode: string, planes_available: number,
 *   time: string, zone: string, patches: {rect: Rect, png: string}[], damage: Rect[],
 *   plan: {planes: {index: number, dst: Rect}[], layers: Layer[]} | null,
 *   counts: {frames: number, pixels_presented: number, pixels_in_full: number},
 *   problems: Problem[], refused: boolean
 * }} Frame
 */

const PLANE_COLOURS = ["#38bdf8", "#a3e635", "#fbbf24", "#c084fc", "#fb7185", "#2dd4bf"];
const FLASH_MS = 450;

const panel = pick("#screen", HTMLCanvasElement);
const marks = pick("#marks", HTMLCanvasElement);
const board = pick("#board", HTMLSelectElement);
const time = pick("#time", HTMLInputElement);
const outlines = pick("#outlines", HTMLInputElement);
const flashing = pick("#flashes", HTMLInputElement);

/** @type {{index: number, dst: Rect}[]} */
let planes = [];
/** @type {{rect: Rect, at: number}[]} */
let flashes = [];
let timeIsBeingEdited = false;
let marksAreDue = false;
let requests = Promise.resolve();

/** @param {HTMLCanvasElement} canvas */
function contextOf(canvas) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}

/**
 * Requests go one after another, so that a release never overtakes its press.
 * @param {string} path
 * @param {object} body
 */
function send(path, body) {
  const post = () => fetch(path, { method: "POST", body: JSON.stringify(body) });
  requests = requests.then(post).then(
    () => undefined,
    () => showLink(false)
  );
}

/** @param {boolean} live */
function showLink(live) {
  fill("#link", live ? "live" : "not running");
  pick("#link", HTMLElement).classList.toggle("live", live);
}

/** @param {number} index */
function colourOf(index) {
  return PLANE_COLOURS[planes.findIndex((plane) => plane.index === index) % PLANE_COLOURS.length];
}

/** @param {Frame} frame */
async function showScreen({ size, patches, rotation }) {
  const images = await Promise.all(
    patches.map(async ({ png }) => {
      const image = new Image();
      image.src = `data:image/png;base64,${png}`;
      await image.decode();
      return image;
    })
  );
  if (!size) {
    return;
  }
  const [width, height] = size;
  if (panel.width !== width || panel.height !== height) {
    panel.width = marks.width = width;
    panel.height = marks.height = height;
  }
  const [across, down] = rotation % 180 === 0 ? [width, height] : [height, width];
  const shape = { width, height, across, down, turn: `${-rotation}deg` };
  for (const [name, value] of Object.entries(shape)) {
    pick("#bezel", HTMLElement).style.setProperty(`--${name}`, `${value}`);
  }
  patches.forEach(({ rect }, index) => contextOf(panel).drawImage(images[index], rect[0], rect[1]));
}

function drawMarks() {
  const context = contextOf(marks);
  const pixel = marks.width / Math.max(marks.offsetWidth, 1);
  const now = performance.now();
  context.clearRect(0, 0, marks.width, marks.height);

  flashes = flashing.checked ? flashes.filter(({ at }) => now - at < FLASH_MS) : [];
  for (const { rect, at } of flashes) {
    context.fillStyle = `rgb(255 0 160 / ${0.45 * (1 - (now - at) / FLASH_MS)})`;
    context.fillRect(...rect);
  }

  context.font = `600 ${11 * pixel}px system-ui`;
  context.lineWidth = 2 * pixel;
  for (const { index, dst } of outlines.checked ? planes : []) {
    const [x, y, width, height] = dst;
    context.strokeStyle = context.fillStyle = colourOf(index);
    context.strokeRect(x + pixel, y + pixel, width - 2 * pixel, height - 2 * pixel);
    context.fillRect(x, y, 22 * pixel, 17 * pixel);
    context.fillStyle = "black";
    context.fillText(`${index}`, x + 7 * pixel, y + 13 * pixel);
  }
  marksAreDue = false;
  if (flashes.length > 0) {
    askForMarks();
  }
}

function askForMarks() {
  if (!marksAreDue) {
    marksAreDue = true;
    requestAnimationFrame(drawMarks);
  }
}

/** @param {Layer} layer */
function layerItem({ name, placement, plane, why }) {
  const where = placement === "composed" ? `composed on ${plane}` : `plane ${plane}`;
  const item = make("li", make("span", plane === null ? "hidden" : where), make("b", name));
  if (placement !== "plane") {
    item.append(make("p", `Because ${why}.`));
  }
  if (plane !== null) {
    item.style.setProperty("--plane", colourOf(plane));
  }
  return item;
}

/** @param {Frame["counts"]} counts */
function showCounts({ frames, pixels_presented: sent, pixels_in_full: full }) {
  const share = full > 0 ? sent / full : 0;
  fill("#share", share.toLocaleString("en", { style: "percent", maximumSignificantDigits: 2 }));
  pick("#meter", HTMLMeterElement).value = share;
  fill("#frames", frames.toLocaleString("en"));
  fill("#sent", sent.toLocaleString("en"));
  fill("#full", full.toLocaleString("en"));
}

/** @param {Frame} frame */
function showFacts(frame) {
  planes = frame.plan ? frame.plan.planes : [];
  fill("#title", frame.title);
  fill("#board", ...frame.boards.map((name) => make("option", name)));
  if (document.activeElement !== board) {
    board.value = frame.board;
  }
  fill("#mode", `${frame.mode} · ${planes.length} of ${frame.planes_available} planes in use`);
  fill("#zone", frame.zone);
  if (!timeIsBeingEdited) {
    time.value = frame.time;
  }
  showCounts(frame.counts);
  fill("#layers", ...(frame.plan ? frame.plan.layers : []).map(layerItem).reverse());
  showSavedProblems(frame.problems, frame.refused);

  const isNew = (/** @type {Rect} */ old) => frame.damage.every((rect) => `${rect}` !== `${old}`);
  flashes = flashes.filter(({ rect }) => isNew(rect));
  flashes.push(...frame.damage.map((rect) => ({ rect, at: performance.now() })));
  askForMarks();
}

/** @param {number} known */
async function follow(known) {
  try {
    /** @type {Frame} */
    const frame = await (await fetch(`frame?known=${known}`)).json();
    await showScreen(frame);
    showFacts(frame);
    showLink(true);
    requestAnimationFrame(() => follow(frame.version));
  } catch (error) {
    showLink(false);
    setTimeout(() => follow(0), 1000);
  }
}

/**
 * @param {string} type
 * @param {Event} event
 * @param {object} more
 */
function sendInput(type, event, more = {}) {
  send("input", { type, x: 0, y: 0, time: event.timeStamp, ...more });
}

/**
 * Offsets are in the canvas's own orientation, which is the panel's.
 * @param {MouseEvent} event
 */
function sendPosition(event) {
  const position = { x: event.offsetX / panel.offsetWidth, y: event.offsetY / panel.offsetHeight };
  sendInput("touch", event, position);
}

panel.addEventListener("pointerdown", (event) => {
  panel.setPointerCapture(event.pointerId);
  sendPosition(event);
  sendInput("press", event);
});
panel.addEventListener("pointermove", (event) => event.buttons && sendPosition(event));
panel.addEventListener("pointerup", (event) => sendInput("release", event));
panel.addEventListener("pointercancel", (event) => sendInput("cancel", event));
panel.addEventListener("wheel", (event) => {
  event.preventDefault();
  sendPosition(event);
  sendInput("wheel", event, { y: Math.sign(event.deltaY) });
});
panel.addEventListener("keydown", (event) => {
  const text = new Map([["Enter", "\n"], ["Backspace", "\b"]]).get(event.key) || event.key;
  if ([...text].length === 1 && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    sendInput("key", event, { text });
  }
});

board.addEventListener("change", () => send("board", { board: board.value }));
time.addEventListener("focus", () => (timeIsBeingEdited = true));
pick("#clock", HTMLFormElement).addEventListener("submit", (event) => {
  event.preventDefault();
  timeIsBeingEdited = false;
  time.blur();
  send("time", { at: time.value });
});
pick("#now", HTMLButtonElement).addEventListener("click", () => {
  timeIsBeingEdited = false;
  send("time", { at: "" });
});
outlines.addEventListener("change", askForMarks);

follow(0);
