// Keeps the author's drafts, has them checked, saves them, and follows the files on disk.

import * as view from "./code_view.js";
import { fill, make, pick } from "./dom.js";
import { onProblemChosen, showProblems } from "./problems.js";

/**
 * @typedef {import("./problems.js").Problem} Problem
 * @typedef {{name: string, label: string, revision: string, refusal: string}} Listed
 * @typedef {{text: string, revision: string, refusal: string}} Stored
 * @typedef {object} OpenFile
 * @property {string} name
 * @property {string} label
 * @property {Stored} stored is the file as the disk last had it
 * @property {string} text is the draft
 * @property {boolean} inConflict says that the disk changed while the draft had changes of its own
 * @property {{line: number, column: number}} caret
 */

const CHECK_DELAY_MS = 400;
const POLL_MS = 1000;

const chooser = pick("#file", HTMLSelectElement);
const editing = pick("#editing", HTMLInputElement);

/** @type {Map<string, OpenFile>} */
let files = new Map();
/** @type {OpenFile | undefined} */
let current;
/** @type {{problems: Problem[], refused: boolean}} */
let saved = { problems: [], refused: false };
/** @type {Problem[]} */
let draftProblems = [];
let key = "";
let listingFailure = "";
let actionFailure = "";
let checkTimer = 0;
let work = Promise.resolve();

/**
 * Tasks run one after another, so that a listing from before a save is never taken for a change.
 * @param {() => Promise<void>} task
 */
function enqueue(task) {
  work = work.then(task).then(render);
  return work;
}

/** @param {unknown} error */
function causeOf(error) {
  return error instanceof TypeError ? "the preview is not running" : /** @type {Error} */ (error).message;
}

/**
 * @param {string} action
 * @param {object} [body]
 */
function post(action, body) {
  const request = { method: "POST", headers: { "X-Editor-Key": key }, body: JSON.stringify(body) };
  return fetch(`editor/${action}`, request);
}

/** @param {Response} response */
async function answerIn(response) {
  const answer = await response.json();
  if (!response.ok) {
    throw new Error(answer.error);
  }
  return answer;
}

async function renewKey() {
  ({ key } = await answerIn(await post("key")));
}

/**
 * The preview has a new key each time it is started.
 * @param {string} action
 * @param {object} body
 */
async function ask(action, body) {
  const response = key ? await post(action, body) : undefined;
  if (response && response.status !== 401) {
    return answerIn(response);
  }
  await renewKey();
  return answerIn(await post(action, body));
}

/** @param {OpenFile} file */
function isChanged(file) {
  return file.text !== file.stored.text;
}

function changedFiles() {
  return [...files.values()].filter(isChanged);
}

function shownProblems() {
  return changedFiles().length > 0 ? draftProblems : saved.problems;
}

function renderProblems() {
  const problems = shownProblems();
  const lead = saved.refused ? "The saved file has a mistake. The last good picture stays." : "Problems";
  const heading = problems === draftProblems ? "Problems, with the unsaved changes" : lead;
  showProblems(heading, problems, (name) => (files.get(name) || { label: undefined }).label);
}

function notice() {
  if (listingFailure) {
    return `Nothing can be opened or saved, because ${listingFailure}.`;
  }
  if (current && current.inConflict) {
    const change = current.stored.revision ? "changed on disk" : "been deleted";
    return `${current.label} has ${change} since you began to edit it.`;
  }
  const refusal = current && current.stored.refusal;
  return actionFailure || (current && refusal ? `${current.label} cannot be edited here: ${refusal}.` : "");
}

function renderControls() {
  const options = [...files.values()].map((file) => {
    const note = isChanged(file) ? " (unsaved)" : file.stored.revision ? "" : " (new)";
    return Object.assign(make("option", file.label + note), { value: file.name });
  });
  fill("#file", ...options);
  chooser.value = current ? current.name : "";

  const count = changedFiles().length;
  const isSaved = current && current.stored.revision;
  fill("#state", count > 1 ? `${count} files unsaved` : count > 0 ? "Unsaved" : isSaved ? "Saved" : "");
  pick("#state", HTMLElement).classList.toggle("unsaved", count > 0);
  pick("#save", HTMLElement).setAttribute("aria-disabled", `${count === 0}`);
  pick("#revert", HTMLElement).setAttribute("aria-disabled", `${!current || !isChanged(current)}`);
  pick("#conflict", HTMLElement).hidden = !current || !current.inConflict;
  fill("#notice", notice());
}

function renderFaults() {
  const name = current && current.name;
  view.showFaults(shownProblems().filter(({ file }) => file === name));
}

function render() {
  renderControls();
  renderProblems();
  renderFaults();
}

/** @param {OpenFile} file */
function open(file) {
  if (current) {
    current.caret = view.caret();
  }
  const isOther = current !== file;
  current = file;
  view.showText(file.name, file.text, !file.stored.refusal);
  if (isOther) {
    view.moveCaret(file.caret.line, file.caret.column);
  }
  render();
}

/**
 * A draft with no changes follows the disk. One with changes is never replaced unasked.
 * @param {Listed} listed
 */
async function refreshed({ name, label, revision, refusal }) {
  const known = files.get(name);
  if (known && known.stored.revision === revision && known.stored.refusal === refusal) {
    return known;
  }
  /** @type {Stored} */
  const stored = await ask("read", { name });
  if (!known) {
    return { name, label, stored, text: stored.text, inConflict: false, caret: { line: 1, column: 1 } };
  }
  const hasOtherText = stored.text !== known.stored.text;
  known.text = isChanged(known) ? known.text : stored.text;
  known.stored = stored;
  known.inConflict = isChanged(known) && (known.inConflict || hasOtherText);
  if (known === current) {
    open(known);
  }
  if (hasOtherText) {
    scheduleCheck();
  }
  return known;
}

// A file that the layout no longer names stays for as long as it has unsaved changes.
async function followDisk() {
  try {
    /** @type {{files: Listed[]}} */
    const listing = await ask("list", {});
    const unlisted = changedFiles()
      .filter((file) => listing.files.every(({ name }) => name !== file.name))
      .map(({ name, label }) => ({ name, label, revision: "unknown", refusal: "" }));
    const found = [];
    for (const listed of [...listing.files, ...unlisted]) {
      found.push(await refreshed(listed));
    }
    files = new Map([...found, ...changedFiles()].map((file) => [file.name, file]));
    listingFailure = "";
    if (!current || !files.has(current.name)) {
      open(found[0]);
    }
  } catch (error) {
    listingFailure = causeOf(error);
  }
}

async function check() {
  const drafts = () => Object.fromEntries(changedFiles().map(({ name, text }) => [name, text]));
  const sent = drafts();
  try {
    const { problems } = await ask("check", sent);
    draftProblems = JSON.stringify(sent) === JSON.stringify(drafts()) ? problems : draftProblems;
    await followDisk();
  } catch (error) {
    actionFailure = `The changes cannot be checked: ${causeOf(error)}.`;
  }
}

function scheduleCheck() {
  clearTimeout(checkTimer);
  checkTimer = setTimeout(() => enqueue(check), CHECK_DELAY_MS);
}

// The layout comes last, so that the files that it names are there when it is loaded.
async function saveAll() {
  await followDisk();
  actionFailure = "";
  for (const file of changedFiles().reverse()) {
    const { name, text } = file;
    try {
      if (!file.inConflict) {
        const { revision } = await ask("save", { name, text, revision: file.stored.revision });
        file.stored = { text, revision, refusal: "" };
      }
    } catch (error) {
      actionFailure = `${file.label} was not saved: ${causeOf(error)}.`;
    }
  }
  const undecided = changedFiles().find((file) => file.inConflict);
  if (undecided) {
    open(undecided);
  }
}

function revert() {
  if (current && isChanged(current)) {
    view.showText(current.name, current.text, true);
    view.replaceText(current.stored.text);
    open(current);
  }
}

/** @param {Problem | undefined} problem */
function goTo(problem) {
  const file = problem && files.get(problem.file);
  if (problem && file) {
    editing.checked = true;
    open(file);
    view.focusText();
    view.moveCaret(problem.line, problem.column);
  }
}

function goToNextProblem() {
  const { line, column } = view.caret();
  const problems = shownProblems().filter(({ file }) => files.has(file));
  const here = problems.map(
    (one) => files.get(one.file) === current && one.line === line && one.column === column
  );
  goTo(problems[(here.lastIndexOf(true) + 1) % problems.length]);
}

/**
 * @param {Problem[]} problems are those of the running sign
 * @param {boolean} refused says that the saved layout could not be loaded
 */
export function showSavedProblems(problems, refused) {
  if (JSON.stringify({ problems, refused }) !== JSON.stringify(saved)) {
    saved = { problems, refused };
    render();
  }
}

function poll() {
  enqueue(followDisk).then(() => setTimeout(poll, POLL_MS));
}

view.onEdit((text) => {
  if (current) {
    draftProblems = shownProblems();
    current.text = text;
    current.inConflict = current.inConflict && isChanged(current);
    actionFailure = "";
    renderControls();
    scheduleCheck();
  }
});

onProblemChosen((index) => goTo(shownProblems()[index]));
chooser.addEventListener("change", () => open(/** @type {OpenFile} */ (files.get(chooser.value))));
pick("#save", HTMLElement).addEventListener("click", () => enqueue(saveAll));
pick("#revert", HTMLElement).addEventListener("click", revert);
pick("#theirs", HTMLElement).addEventListener("click", revert);
pick("#mine", HTMLElement).addEventListener("click", () => {
  /** @type {OpenFile} */ (current).inConflict = false;
  view.focusText();
  enqueue(saveAll);
});

document.addEventListener("keydown", (event) => {
  if ((event.ctrlKey || event.metaKey) && !event.altKey && event.key.toLowerCase() === "s") {
    event.preventDefault();
    enqueue(saveAll);
  } else if (event.key === "F8") {
    event.preventDefault();
    goToNextProblem();
  }
});

window.addEventListener("beforeunload", (event) => {
  if (changedFiles().length > 0) {
    event.preventDefault();
  }
});

poll();
