// Steps through the rings of a derivation. It listens on the document, so it also serves proofs
// that are put into the page later.
document.addEventListener("click", (event) => {
  const button = event.target instanceof Element ? event.target.closest("[data-move]") : null;
  const derivation = button?.closest(".derivation");
  if (!button || !derivation) return;
  const frames = [...derivation.querySelectorAll(".frame")];
  const shown = frames.findIndex((frame) => !frame.hasAttribute("hidden"));
  const next = (shown + Number(button.getAttribute("data-move")) + frames.length) % frames.length;
  frames.forEach((frame, index) => frame.toggleAttribute("hidden", index !== next));
  derivation.querySelectorAll("li").forEach((line, index) => {
    line.ariaCurrent = index === next ? "step" : null;
  });
  derivation.querySelector("output")?.replaceChildren(`${next + 1} of ${frames.length}`);
});
