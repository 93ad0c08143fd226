// The playground: the user types a word and rewrites it by hand.

import { describe, element, post } from "./api.js";
import { mode, problem, rules, settings } from "./editor.js";

/** @typedef {{at: number, length: number, rule: string, result: string}} Redex */
/** @typedef {{length: number, ring: string | null, redexes: Redex[], more: boolean}} Position */

const word = element("word", HTMLInputElement);
const undo = element("undo", HTMLButtonElement);
const status = element("play-status", HTMLParagraphElement);
const ring = element("ring", HTMLDivElement);
const buttons = element("redexes", HTMLDivElement);
/** The words before the current one. @type {string[]} */
const history = [];
let request = new AbortController();

/** @param {Redex} redex */
async function rewrite(redex) {
  history.push(word.value);
  word.value = redex.result;
  await refresh();
  (buttons.querySelector("button") ?? undo).focus({ preventScroll: true });
}

/**
 * @param {Redex | null} redex
 * @param {number} length
 */
function highlight(redex, length) {
  ring.querySelectorAll(".bead").forEach((bead, index) => {
    bead.classList.toggle("redex", redex !== null && (index - redex.at + length) % length < redex.length);
  });
}

/** @param {Position} position */
function show(position) {
  // The server has escaped the symbols in its picture.
  ring.innerHTML = position.ring ?? "";
  const choices = position.redexes.map((redex) => {
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: `${redex.rule} at ${redex.at + 1}` });
    const bead = ring.querySelector(`[data-at="${redex.at}"]:not(.clickable)`);
    bead?.classList.add("clickable");
    for (const target of bead ? [button, bead] : [button]) {
      target.addEventListener("click", () => rewrite(redex));
      for (const name of ["pointerenter", "focus"]) target.addEventListener(name, () => highlight(redex, position.length));
      for (const name of ["pointerleave", "blur"]) target.addEventListener(name, () => highlight(null, position.length));
    }
    return button;
  });
  buttons.replaceChildren(...choices);
  const found = choices.length === 0 ? "No rule applies." : `Redexes: ${position.more ? "over " : ""}${choices.length}.`;
  status.replaceChildren(`Steps taken: ${history.length}. ${found}`);
}

async function refresh() {
  request.abort();
  const { signal } = (request = new AbortController());
  undo.disabled = history.length === 0;
  buttons.replaceChildren();
  // The old ring stays in view while the next one loads, but must not take clicks.
  ring.inert = true;
  try {
    if (word.value.trim() === "") {
      [ring, status].forEach((part) => part.replaceChildren());
    } else {
      show(await (await post("redexes", { ...problem(), word: word.value }, signal)).json());
      ring.inert = false;
    }
  } catch (error) {
    if (signal.aborted) return;
    ring.replaceChildren();
    status.replaceChildren(describe(error));
  }
}

for (const source of [word, rules, mode, settings]) {
  source.addEventListener("input", () => {
    history.length = 0;
    refresh();
  });
}

undo.addEventListener("click", () => {
  word.value = history.pop() ?? word.value;
  refresh();
});
