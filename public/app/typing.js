// Text that is in a field, but not yet in the document. A field reports its text when it is left or Enter is pressed.

/** @type {HTMLElement | undefined} */
let uncommitted;

addEventListener(
  "input",
  ({ target }) => {
    // The editor reports every keystroke.
    if (target instanceof HTMLElement && target.matches("input, textarea:not(.editor *)")) uncommitted = target;
  },
  true,
);
addEventListener("change", () => (uncommitted = undefined), true);

export const hasUncommittedText = () => uncommitted === document.activeElement;

export function commitText() {
  if (hasUncommittedText()) uncommitted?.dispatchEvent(new Event("change", { bubbles: true }));
}
