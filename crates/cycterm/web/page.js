// The settings, the search and the downloads.

import { Refusal, describe, element, lines, post } from "./api.js";
import { asking, mode, problem, question, questionToSend, rules, setQuestion, setReading, setRules, settings, showError } from "./editor.js";
import "./playground.js";

/** @typedef {{answer: string, seconds: number, warnings: string[], certificate_text: string | null, protocol?: boolean, text: string, summary: string, html: string, latex: string, coq: string | null, coq_statement: string | null, coq_error: string | null}} Result */
/** @typedef {{name: string, rules: string}} Example */

const form = element("form", HTMLFormElement);
const examples = element("examples", HTMLSelectElement);
const strategy = element("strategy", HTMLSelectElement);
const timeout = element("timeout", HTMLInputElement);
const cancel = element("cancel", HTMLButtonElement);
const link = element("link", HTMLAnchorElement);
const proof = element("proof", HTMLDivElement);
const downloads = element("downloads", HTMLDivElement);
const progress = element("progress", HTMLProgressElement);
const progressText = element("progress-text", HTMLParagraphElement);

/** @type {{max_timeout: number, strategies: Record<string, string[]>, examples: Example[], protocols: Example[]}} */
const info = await (await fetch("api/info")).json();
/** @type {AbortController | null} */
let search = null;

/**
 * @param {string} answer
 * @param {string} message
 */
function announce(answer, message) {
  Object.assign(element("answer", HTMLElement), { textContent: answer, className: answer });
  element("message", HTMLSpanElement).replaceChildren(message);
  proof.replaceChildren();
  downloads.hidden = true;
}

/**
 * @param {string} name
 * @param {string} text
 */
function save(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {string} id the button that saves the file
 * @param {string} name
 * @param {string | null} text
 */
function offer(id, name, text) {
  Object.assign(element(id, HTMLButtonElement), { disabled: text === null, onclick: () => save(name, text ?? "") });
}

/** @param {Result} result */
function showResult(result) {
  const meanings = result.protocol ? { YES: "It stabilises.", NO: "It does not stabilise." } : { YES: "It terminates.", NO: "It can run for ever." };
  const meaning = meanings[/** @type {"YES" | "NO"} */ (result.answer)];
  const found = meaning ? `${meaning} Proved and checked in` : "No proof either way after";
  // Doubts about the rules head the proof, just below.
  const others = result.warnings.filter((warning) => !result.text.includes(`Warning: ${warning}`));
  announce(result.answer, [`${found} ${result.seconds.toFixed(2)} s.`, ...others].join(" Warning: "));
  // The server has escaped the symbols.
  proof.innerHTML = result.summary;
  downloads.hidden = result.certificate_text === null;
  offer("save-certificate", "certificate.json", result.certificate_text);
  offer("save-html", "proof.html", result.html);
  offer("save-latex", "proof.tex", result.latex);
  // The statement looks for its proof under this name.
  offer("save-coq", "answer.v", result.coq);
  offer("save-coq-statement", "statement.v", result.coq_statement);
  element("no-coq", HTMLSpanElement).replaceChildren(result.coq_error ? `There is no Coq file, since ${result.coq_error}.` : "");
}

/** @param {AbortController | null} next the search that runs from now on, if any */
function setSearch(next) {
  search?.abort();
  search = next;
  cancel.disabled = element("running", HTMLDivElement).hidden = next === null;
}

async function prove() {
  const own = new AbortController();
  setSearch(own);
  announce("", "Searching…");
  Object.assign(progress, { value: 0, max: timeout.valueAsNumber });
  progressText.replaceChildren();
  const request = { ...problem(), strategy: strategy.value ? [strategy.value] : [], timeout: timeout.valueAsNumber };
  const isProtocol = document.body.classList.contains("protocol");
  try {
    if (isProtocol && !/^\d*$/.test(question().size ?? "")) throw new Refusal({ error: "the size must be a whole number, or empty for all sizes" });
    for await (const line of lines(await post("prove", { ...request, ...(isProtocol ? questionToSend() : {}) }, own.signal))) {
      const reply = JSON.parse(line);
      if (reply.error) throw new Refusal(reply);
      if (reply.answer) {
        showResult(reply);
      } else {
        progress.value = reply.seconds;
        progressText.replaceChildren(`${reply.seconds.toFixed(1)} of ${request.timeout} s.${isProtocol ? "" : ` Rules left: ${reply.rules_left}.`}`);
      }
    }
  } catch (error) {
    if (own.signal.aborted) return;
    const isInRules = error instanceof Refusal && error.line !== undefined;
    announce("", isInRules ? `The ${isProtocol ? "protocol has" : "rules have"} an error.` : `No answer: ${describe(error)}`);
    if (isInRules) showError(error, true);
  }
  if (search === own) setSearch(null);
}

/** @param {string} [wanted] */
function listStrategies(wanted = strategy.value) {
  const names = info.strategies[mode.value];
  strategy.replaceChildren(new Option("all", ""), ...names.map((name) => new Option(name)));
  strategy.value = names.includes(wanted) ? wanted : "";
}

function updateLink() {
  link.hash = new URLSearchParams({ rules: rules.value, mode: mode.value, strategy: strategy.value, timeout: timeout.value, ...question(), ...problem().reading }).toString();
}

function loadLink() {
  const values = new URLSearchParams(location.hash.slice(1));
  const before = JSON.stringify([problem(), question()]);
  mode.value = values.get("mode") === "string" ? "string" : "cycle";
  listStrategies(values.get("strategy") ?? "");
  timeout.value = String(Math.min(Number(values.get("timeout")) || 10, info.max_timeout));
  setReading(values);
  setQuestion(values);
  const text = values.get("rules") ?? rules.defaultValue;
  if (text !== rules.value || JSON.stringify([problem(), question()]) !== before) setRules(text);
}

timeout.max = String(info.max_timeout);
for (const [label, group] of Object.entries({ "Rewrite rules": info.examples, "Ring protocols": info.protocols })) {
  const options = group.map((example) => new Option(example.name, example.rules));
  examples.appendChild(Object.assign(document.createElement("optgroup"), { label })).append(...options);
}
examples.addEventListener("change", () => {
  if (!examples.value) return;
  setReading(new URLSearchParams());
  setQuestion(new URLSearchParams());
  setRules(examples.value);
});
mode.addEventListener("input", () => listStrategies());
form.addEventListener("input", updateLink);
for (const source of [rules, mode, settings, asking]) {
  // An answer must never stand beside another problem than its own.
  source.addEventListener("input", () => {
    setSearch(null);
    announce("", "Press Prove.");
  });
}
form.addEventListener("submit", (event) => {
  event.preventDefault();
  prove();
});
rules.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});
cancel.addEventListener("click", () => {
  setSearch(null);
  announce("", "Cancelled.");
  element("prove", HTMLButtonElement).focus();
});
for (const button of document.querySelectorAll("[data-transformation]")) {
  const transformation = button.getAttribute("data-transformation");
  button.addEventListener("click", async () => {
    try {
      save(`${transformation}.srs`, (await (await post("transform", { rules: rules.value, reading: problem().reading, transformation })).json()).text);
    } catch (error) {
      showError(error, true);
    }
  });
}
window.addEventListener("hashchange", loadLink);
loadLink();
setRules(rules.value);
