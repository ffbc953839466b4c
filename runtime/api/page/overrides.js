// The variables, the urgent message and the screen's power.

import { call } from "./api.js";
import { announce, attempt, fill, make, onSubmit, pick, setText } from "./dom.js";

const variables = pick("#variables", HTMLFormElement);
const message = pick("#message", HTMLFormElement);
const messageText = pick("#message-text", HTMLTextAreaElement);
const currentMessage = pick("#current-message", HTMLElement);
const power = pick("#power", HTMLElement);

/** @param {Element} within */
function inputsIn(within) {
  return Array.from(within.querySelectorAll("input"));
}

/** @param {string} name */
function variableField(name) {
  const label = name.charAt(0).toUpperCase() + name.slice(1).replace(/_/g, " ");
  return make("label", {}, label, make("input", { "data-name": name, autocomplete: "off" }));
}

/** @param {import("./status.js").Status} status */
export async function showOverrides(status) {
  currentMessage.hidden = status.message === null;
  setText(pick("p", HTMLElement, currentMessage), status.message || "");
  for (const choice of inputsIn(power)) {
    choice.checked = choice.value === status.power;
  }

  // A field's default value is the sign's, so one that differs has been typed and is left alone.
  /** @type {Record<string, {value: string}>} */
  const all = await call("GET", "variables");
  variables.hidden = Object.keys(all).length === 0;
  fill(pick("div", HTMLElement, variables), Object.keys(all), variableField);
  for (const field of inputsIn(variables)) {
    const value = all[field.dataset.name || ""].value.replace(/[\r\n]/g, " ");
    if (field.value === field.defaultValue && field.value !== value) {
      field.value = value;
    }
    field.defaultValue = value;
  }
}

onSubmit(variables, async () => {
  const edited = inputsIn(variables).filter((field) => field.value !== field.defaultValue);
  const values = Object.fromEntries(edited.map((field) => [field.dataset.name, field.value]));
  await call("PATCH", "variables?keep=true", values);
  announce("Saved.");
});

onSubmit(message, async () => {
  const seconds = Number(pick("#message-time", HTMLSelectElement).value);
  await call("PUT", "message", { text: messageText.value, seconds });
  message.reset();
  announce("The message is on screen.");
});

pick("button", HTMLButtonElement, currentMessage).addEventListener("click", () =>
  attempt(message, async () => {
    await call("DELETE", "message");
    messageText.focus();
    announce("The message has ended.");
  }),
);

for (const choice of inputsIn(power)) {
  choice.addEventListener("change", () =>
    attempt(power, () => call("PUT", "power", { power: choice.value })),
  );
}
