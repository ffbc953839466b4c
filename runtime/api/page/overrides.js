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

/**
 * The value that the layout gives a variable tells its kind.
 * @param {string[]} variable its name, and that value
 */
function variableField([name, first]) {
  const label = name.charAt(0).toUpperCase() + name.slice(1).replace(/_/g, " ");
  const field = make("input", { "data-name": name, autocomplete: "off" });
  if (first === "true" || first === "false") {
    field.type = "checkbox";
    return make("label", { class: "switch" }, label, field);
  }
  field.classList.toggle("number", /^-?\d+(\.\d+)?$/.test(first));
  return make("label", {}, label, field);
}

/**
 * Many phones have only a comma for the decimals of a number.
 * @param {HTMLInputElement} field
 */
function valueIn(field) {
  if (field.type === "checkbox") {
    return String(field.checked);
  }
  const isNumber = field.classList.contains("number");
  return isNumber ? field.value.replace(/^(-?\d+),(\d\d?)$/, "$1.$2") : field.value;
}

/** @param {HTMLInputElement} field */
function isEdited(field) {
  return field.dataset.saved !== undefined && valueIn(field) !== field.dataset.saved;
}

/**
 * What the owner is typing is left alone.
 * @param {HTMLInputElement} field
 * @param {string} value
 */
function showValue(field, value) {
  const wasEdited = isEdited(field);
  field.dataset.saved = field.type === "checkbox" ? String(value === "true") : value;
  if (!wasEdited && isEdited(field)) {
    Object.assign(field, field.type === "checkbox" ? { checked: value === "true" } : { value });
  }
}

/** @param {import("./status.js").Status} status */
export async function showOverrides(status) {
  currentMessage.hidden = status.message === null;
  setText(pick("p", HTMLElement, currentMessage), status.message || "");
  for (const choice of inputsIn(power)) {
    choice.checked = choice.value === status.power;
  }

  /** @type {Record<string, {value: string, default: string}>} */
  const all = await call("GET", "variables");
  variables.hidden = Object.keys(all).length === 0;
  const declared = Object.keys(all).map((name) => [name, all[name].default]);
  fill(pick("div", HTMLElement, variables), declared, variableField);
  for (const field of inputsIn(variables)) {
    showValue(field, all[field.dataset.name || ""].value.replace(/[\r\n]/g, " "));
  }
}

onSubmit(variables, async () => {
  const edited = inputsIn(variables).filter(isEdited);
  const values = Object.fromEntries(edited.map((field) => [field.dataset.name, valueIn(field)]));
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
