// The form in which one item gets its duration, its place and its schedule.

import { call } from "./api.js";
import { announce, attempt, make, onSubmit, pick } from "./dom.js";
import { ALWAYS, DAYS, dayName, scheduleOf, whenOf } from "./schedule.js";

/**
 * @typedef {{
 *   name: string, position: number, duration: number | null, when: unknown, kind: string,
 *   pages: number, length: number | null, scheduled_now: boolean, revision: string
 * }} Item
 */

const dialog = pick("#item", HTMLDialogElement);
const form = pick("form", HTMLFormElement, dialog);
const [duration, position, firstDay, lastDay, start, end] = [
  "#duration", "#position", "#first-day", "#last-day", "#start-time", "#end-time",
].map((selector) => pick(selector, HTMLInputElement));
const days = DAYS.map((day) => make("input", { type: "checkbox", value: day }));
pick("#days", HTMLElement).append(
  ...days.map((box) => make("label", {}, box, make("span", {}, dayName(box.value)))),
);

let edited = { path: "", name: "", schedule: "", onRemoved: () => {} };

function scheduleInForm() {
  return {
    firstDay: firstDay.value,
    lastDay: lastDay.value,
    days: days.filter((box) => box.checked).map((box) => box.value),
    start: start.value,
    end: end.value,
  };
}

/**
 * @param {Item} item
 * @param {{path: string, count: number, signTime: string, onRemoved: () => void}} context
 */
export function editItem(item, { path, count, signTime, onRemoved }) {
  const known = scheduleOf(item.when);
  const schedule = known || ALWAYS;
  pick("#item-name", HTMLElement).textContent = item.name;
  pick("#duration-label", HTMLElement).textContent = item.pages > 1 ? "Seconds a page" : "Seconds";
  pick("#other-schedule", HTMLElement).hidden = known !== null;
  pick("#sign-time", HTMLElement).textContent = `Leave a field empty for no limit. ${signTime}`;
  pick(".error", HTMLElement, form).textContent = "";

  duration.value = item.duration === null ? "" : String(item.duration);
  duration.placeholder = item.kind === "video" ? "To its end" : "As usual";
  position.max = String(count);
  position.value = String(item.position);
  firstDay.value = schedule.firstDay;
  lastDay.value = schedule.lastDay;
  start.value = schedule.start;
  end.value = schedule.end;
  for (const box of days) {
    box.checked = schedule.days.includes(box.value);
  }
  edited = { path, name: item.name, schedule: JSON.stringify(scheduleInForm()), onRemoved };
  dialog.showModal();
}

onSubmit(form, async () => {
  const schedule = scheduleInForm();
  await call("PATCH", edited.path, {
    duration: duration.value === "" ? null : Number(duration.value),
    position: Number(position.value),
    ...(JSON.stringify(schedule) === edited.schedule ? {} : { when: whenOf(schedule) }),
  });
  dialog.close();
  announce(`Saved ${edited.name}.`);
});

pick("#close-item", HTMLButtonElement).addEventListener("click", () => dialog.close());

pick("#remove-item", HTMLButtonElement).addEventListener("click", () => {
  if (confirm(`Remove ${edited.name} from the sign?`)) {
    attempt(form, async () => {
      await call("DELETE", edited.path);
      dialog.close();
      edited.onRemoved();
      announce(`Removed ${edited.name}.`);
    });
  }
});
