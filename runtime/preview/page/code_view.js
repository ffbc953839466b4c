// A text area with line numbers, colours and faults. The browser does all of the editing, in a text
// area whose letters are transparent. What is seen is a copy of its lines, which lies beneath it.

import { fill, make, pick } from "./dom.js";
import { splitAtFault } from "./problems.js";

/** @typedef {import("./problems.js").Problem} Problem */

const INDENT = "  ";
const YAML_TOKEN = new RegExp(
  [
    /(?<comment>(?:^|\s)#.*)/,
    /(?<key>[\w-]+(?=:(?:\s|$)))/,
    /(?<quoted>"(?:[^"\\]|\\.)*"|\B'[^']*')/,
    /(?<number>\b(?:\d[\w.:%-]*|true\b|false\b))/,
    /(?<mark>[[\]{},]|(?:^|\s)-(?=\s|$))/,
  ]
    .map((part) => part.source)
    .join("|"),
  "g"
);

const area = pick("#code", HTMLTextAreaElement);
const copy = pick("#lines", HTMLElement);

/** @type {Problem[]} */
let faults = [];
/** @type {string[]} says for each line of the copy what it was made from */
let drawn = [];
let isYaml = true;
let tabLeaves = false;

/**
 * @param {string} kind
 * @param {(string | Node)[]} children
 */
function span(kind, ...children) {
  const element = make("span", ...children);
  element.className = kind;
  return element;
}

/** @param {string} text */
function coloured(text) {
  const parts = [];
  let end = 0;
  for (let match; isYaml && (match = YAML_TOKEN.exec(text)); end = YAML_TOKEN.lastIndex) {
    const groups = match.groups || {};
    const kind = Object.keys(groups).find((name) => groups[name]) || "";
    const pieces = kind === "quoted" ? match[0].split(/(\{\{.*?\}\})/) : [match[0]];
    const inner = pieces.map((piece, index) => (index % 2 ? span("expression", piece) : piece));
    parts.push(text.slice(end, match.index), span(kind, ...inner));
  }
  return [...parts, text.slice(end)];
}

/**
 * @param {string} text
 * @param {Problem | undefined} fault
 */
function lineElement(text, fault) {
  if (!fault) {
    return make("div", ...coloured(text));
  }
  const [before, wrong, after] = splitAtFault(text, fault.column);
  const line = make("div", ...coloured(before), span("fault", wrong), ...coloured(after));
  line.dataset.message = fault.message;
  return line;
}

// Only the lines between the first and the last that differ are made again.
function draw() {
  const lines = area.value.split("\n");
  const faultAt = new Map([...faults].reverse().map((fault) => [fault.line - 1, fault]));
  const wanted = lines.map((text, index) => JSON.stringify([text, isYaml, faultAt.get(index)]));
  const shared = Math.min(wanted.length, drawn.length);
  let first = 0;
  let last = 0;
  while (first < shared && wanted[first] === drawn[first]) {
    first += 1;
  }
  while (first + last < shared && wanted[wanted.length - 1 - last] === drawn[drawn.length - 1 - last]) {
    last += 1;
  }
  [...copy.children].slice(first, drawn.length - last).forEach((line) => line.remove());
  const fresh = document.createDocumentFragment();
  for (let index = first; index < wanted.length - last; index += 1) {
    fresh.append(lineElement(lines[index], faultAt.get(index)));
  }
  copy.insertBefore(fresh, copy.children[first] || null);
  drawn = wanted;
  area.setAttribute("aria-invalid", `${faults.length > 0}`);
  followCaret();
}

/** Both count from 1, as a problem's do. */
export function caret() {
  const lines = area.value.slice(0, area.selectionStart).split("\n");
  return { line: lines.length, column: [...lines[lines.length - 1]].length + 1 };
}

function followCaret() {
  const { line, column } = caret();
  copy.querySelectorAll(".current").forEach((old) => old.classList.remove("current"));
  copy.children[line - 1].classList.add("current");
  fill("#caret", `Line ${line}, column ${column}`);
  fill("#at-caret", faults.filter((fault) => fault.line === line).map(({ message }) => message).join(". "));
}

/**
 * Unlike a change of the area's value, this can be undone.
 * @param {number} start
 * @param {number} end
 * @param {string} text
 */
function replaceRange(start, end, text) {
  area.focus();
  area.setSelectionRange(start, end);
  document.execCommand(text ? "insertText" : "delete", false, text);
}

/** @param {number} offset */
function startOfLine(offset) {
  return area.value.slice(0, offset).lastIndexOf("\n") + 1;
}

/** @param {boolean} outward */
function indent(outward) {
  const { selectionStart: start, selectionEnd: end, value } = area;
  if (start === end && !outward) {
    replaceRange(start, end, isYaml ? INDENT : "\t");
    return;
  }
  const from = startOfLine(start);
  const to = `${value}\n`.indexOf("\n", Math.max(start, end - 1));
  const old = value.slice(from, to);
  const moved = outward ? old.replace(/^ {1,2}/gm, "") : old.replace(/^(?=.)/gm, INDENT);
  if (moved !== old) {
    replaceRange(from, to, moved);
    const caretAt = Math.max(from, start + moved.length - old.length);
    area.setSelectionRange(start === end ? caretAt : from, start === end ? caretAt : from + moved.length);
  }
}

function breakLine() {
  const before = area.value.slice(startOfLine(area.selectionStart), area.selectionStart);
  const opensBlock = isYaml && before.endsWith(":");
  const margin = (before.match(opensBlock ? /^[ -]*/ : /^ */) || [""])[0];
  const spaces = " ".repeat(margin.length) + (opensBlock ? INDENT : "");
  replaceRange(area.selectionStart, area.selectionEnd, `\n${spaces}`);
}

/**
 * @param {string} name
 * @param {string} text
 * @param {boolean} editable
 */
export function showText(name, text, editable) {
  isYaml = !/\.(csv|tsv|txt|ics|xml|rss|atom)$/i.test(name);
  area.readOnly = !editable;
  if (area.value !== text) {
    const { selectionStart, selectionEnd } = area;
    area.value = text;
    area.setSelectionRange(selectionStart, selectionEnd);
  }
  draw();
}

/** @param {string} text */
export function replaceText(text) {
  const { line, column } = caret();
  replaceRange(0, area.value.length, text);
  moveCaret(line, column);
}

/** @param {Problem[]} problems */
export function showFaults(problems) {
  if (JSON.stringify(problems) !== JSON.stringify(faults)) {
    faults = problems;
    draw();
  }
}

/**
 * @param {number} line
 * @param {number} column
 */
export function moveCaret(line, column) {
  const lines = area.value.split("\n").slice(0, line);
  const before = [...(lines.pop() || "")].slice(0, column - 1).join("");
  const offset = [...lines, before].join("\n").length;
  area.setSelectionRange(offset, offset);
  followCaret();
  const element = copy.children[lines.length];
  (element.querySelector(".fault") || element).scrollIntoView({ block: "center", inline: "nearest" });
}

export function focusText() {
  area.focus({ preventScroll: true });
}

/** @param {(text: string) => void} listener */
export function onEdit(listener) {
  area.addEventListener("input", () => listener(area.value));
}

// A fault is no longer marked once its line has moved or changed. The next check marks it again.
area.addEventListener("input", () => {
  const lines = area.value.split("\n");
  faults = faults.filter(({ line, source }) => (lines[line - 1] || "").startsWith(source));
  draw();
});

// Tab indents, so Escape must offer the keyboard a way out.
area.addEventListener("keydown", (event) => {
  const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey && !event.isComposing;
  if (isPlain && !area.readOnly && event.key === "Tab" && !tabLeaves) {
    event.preventDefault();
    indent(event.shiftKey);
  } else if (isPlain && !area.readOnly && event.key === "Enter") {
    event.preventDefault();
    breakLine();
  }
  tabLeaves = event.key === "Escape" || (tabLeaves && event.key === "Shift");
});

// After a paste the area scrolls by itself, before the copy has grown. That is handed to the scroller.
area.addEventListener("scroll", () => {
  pick("#scroller", HTMLElement).scrollBy(area.scrollLeft, area.scrollTop);
  area.scrollTo(0, 0);
});

// Whoever arrives with Tab, and presses it again, is only passing through.
area.addEventListener("focus", () => (tabLeaves = true));
area.addEventListener("click", () => (tabLeaves = false));
document.addEventListener("selectionchange", followCaret);

draw();
