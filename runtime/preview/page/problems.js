// The list of problems, each with its place and the text of its line.

import { fill, make, pick } from "./dom.js";

/** @typedef {{file: string, line: number, column: number, message: string, source: string}} Problem */

/**
 * Splits a line into what is before a fault, the fault, and the rest. Columns count characters.
 * @param {string} line
 * @param {number} column
 */
export function splitAtFault(line, column) {
  const characters = [...line];
  const rest = characters.slice(column - 1).join("");
  const fault = rest.split(/[,}\]]|: /)[0] || rest.slice(0, 1);
  return [characters.slice(0, column - 1).join(""), fault, rest.slice(fault.length)];
}

/**
 * @param {Problem} problem
 * @param {number} index
 * @param {string | undefined} label is the file's name in the editor, if that can open it
 */
function problemItem({ file, line, column, message, source }, index, label) {
  const place = make(label ? "button" : "b", `${label || file}:${line}:${column}`);
  place.dataset.index = `${index}`;
  const [before, fault, after] = splitAtFault(source, column);
  const code = make("pre", `${line}  ${before}`, make("mark", fault), after);
  return make("li", file ? place : "", message, source ? code : "");
}

/**
 * A screen reader is told only the first problem, since the list changes as the author types.
 * @param {string} heading
 * @param {Problem[]} problems
 * @param {(file: string) => string | undefined} labelOf
 */
export function showProblems(heading, problems, labelOf) {
  fill("#problems h2", heading);
  fill("#problems ol", ...problems.map((one, index) => problemItem(one, index, labelOf(one.file))));
  pick("#problems", HTMLElement).hidden = problems.length === 0;

  const [first] = problems;
  const count = problems.length === 1 ? "1 problem." : `${problems.length} problems.`;
  const place = first && first.file ? ` Line ${first.line}:` : "";
  fill("#summary", first ? `${count}${place} ${first.message}` : "No problems.");
}

/** @param {(index: number) => void} choose is called when the place of a problem is pressed */
export function onProblemChosen(choose) {
  pick("#problems", HTMLElement).addEventListener("click", ({ target }) => {
    if (target instanceof HTMLButtonElement) {
      choose(Number(target.dataset.index));
    }
  });
}
