// The text of the rules: it is read as the user types, and an error is shown at its place.

import { Refusal, describe, element, post } from "./api.js";

export const rules = element("rules", HTMLTextAreaElement);
export const mode = element("mode", HTMLSelectElement);
/** The box of the settings that say how the rules are read. */
export const settings = element("settings", HTMLDetailsElement);
const fields = [...settings.querySelectorAll("select"), ...settings.querySelectorAll("input")];
/** The row of the settings that say what is asked about a protocol. */
export const asking = element("asking", HTMLDivElement);
const questionFields = [...asking.querySelectorAll("select"), ...asking.querySelectorAll("input")];
const errorBox = element("error", HTMLDivElement);
const reading = element("reading", HTMLParagraphElement);
const PAUSE_MS = 300;
const CONTEXT = 30;
let timer = 0;

/**
 * The problem as requests state it.
 * @returns {{rules: string, mode: string, reading: Record<string, string>}}
 */
export function problem() {
  return { rules: rules.value, mode: mode.value, reading: chosenIn(fields) };
}

/**
 * @param {(HTMLSelectElement | HTMLInputElement)[]} group
 * @returns {Record<string, string>} the values that are not empty, by name
 */
function chosenIn(group) {
  return Object.fromEntries(group.map((field) => [field.name, field.value.trim()]).filter(([, value]) => value !== ""));
}

/** What is asked about a protocol, as a link states it. */
export function question() {
  return chosenIn(questionFields);
}

/** The same as requests state it, without a size that is no number. */
export function questionToSend() {
  const { size = "", ...assumptions } = question();
  return { ...assumptions, size: /^\d+$/.test(size) ? Number(size) : undefined };
}

/** @param {URLSearchParams} values the settings by name; any other is left to the text */
export function setQuestion(values) {
  for (const field of questionFields) field.value = values.get(field.name) ?? "";
}

/** @param {URLSearchParams} values the settings by name; any other becomes automatic */
export function setReading(values) {
  for (const field of fields) field.value = values.get(field.name) ?? "";
  settings.open ||= fields.some((field) => field.value !== "");
}

/**
 * Shows the cause under the editor, with the offending line if there is one.
 * @param {unknown} error
 * @param {boolean} [select] whether to move the caret there too
 */
export function showError(error, select = false) {
  errorBox.replaceChildren(describe(error));
  if (error instanceof Refusal && error.isAboutProtocol) document.body.classList.add("protocol");
  if (!(error instanceof Refusal) || !error.line || !error.column) return;
  const all = rules.value.split("\n");
  const characters = [...(all[error.line - 1] ?? "")];
  const at = error.column - 1;
  const mark = Object.assign(document.createElement("mark"), { textContent: characters[at] ?? " " });
  const excerpt = document.createElement("pre");
  excerpt.append(characters.slice(Math.max(0, at - CONTEXT), at).join(""), mark, characters.slice(at + 1, at + 2 * CONTEXT).join(""));
  errorBox.replaceChildren(`Line ${error.line}, column ${error.column}: ${error.message}`, excerpt);
  reading.replaceChildren();
  rules.ariaInvalid = "true";
  if (select) {
    const offset = [...all.slice(0, error.line - 1), characters.slice(0, at).join("")].join("\n").length;
    rules.focus();
    rules.setSelectionRange(offset, offset + (characters[at]?.length ?? 0));
  }
}

/** Says how the rules are read, or what is wrong with them. */
async function read() {
  const state = () => JSON.stringify([problem(), question()]);
  const before = state();
  const isCurrent = () => state() === before;
  try {
    /** @type {{rules: string[], symbols: string[], warnings: string[], protocol?: {states: number, moves: number, sizes: string, question: string}}} */
    const reply = await (await post("parse", { ...problem(), ...questionToSend() })).json();
    if (!isCurrent()) return;
    errorBox.replaceChildren();
    rules.ariaInvalid = "false";
    document.body.classList.toggle("protocol", reply.protocol !== undefined);
    if (reply.protocol) {
      const { states, moves, sizes, question: asked } = reply.protocol;
      reading.replaceChildren(`Read as a protocol for the sizes ${sizes} (${asked}). States: ${states}. Moves: ${moves}.`);
      return;
    }
    const symbols = reply.symbols.slice(0, 30).join(" ") + (reply.symbols.length > 30 ? " …" : "");
    const count = `${reply.rules.length} ${reply.rules.length === 1 ? "rule" : "rules"}`;
    reading.replaceChildren([`Read as ${count} over the symbols ${symbols}`, ...reply.warnings].join(". Warning: "));
  } catch (error) {
    if (isCurrent()) showError(error);
  }
}

/**
 * Replaces the rules, as if the user had typed them.
 * @param {string} text
 */
export function setRules(text) {
  rules.value = text;
  rules.dispatchEvent(new Event("input", { bubbles: true }));
}

for (const source of [rules, mode, settings, asking]) {
  source.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(read, PAUSE_MS);
  });
}

const file = element("file", HTMLInputElement);
file.addEventListener("change", async () => {
  const chosen = file.files?.[0];
  try {
    if (chosen) setRules((await (await post("decode", chosen)).json()).text);
  } catch (error) {
    showError(error);
  }
  file.value = "";
});
