// What the page needs of the browser's layout and focus.

/** @param {string} path within the app's folder */
export const appAddress = (path) => new URL(path, import.meta.url).href;

export const cores = () => navigator.hardwareConcurrency;

/**
 * @param {Element} element
 * @param {(width: number, height: number) => void} hear
 * @returns {() => void} ends the watching
 */
export function watchSize(element, hear) {
  const observer = new ResizeObserver(() => hear(element.clientWidth, element.clientHeight));
  observer.observe(element);
  return () => observer.disconnect();
}

/** @returns {NodeListOf<HTMLDetailsElement>} */
const openMenus = () => document.querySelectorAll("details.menu[open]");

/** @param {HTMLDetailsElement} menu */
function close(menu) {
  if (menu.contains(document.activeElement)) menu.querySelector("summary")?.focus();
  menu.open = false;
}

/** Menus close on a choice, on Escape, and when the pointer or the focus goes elsewhere. */
export function closeMenusWhenLeft() {
  /** @param {Event} event */
  const leave = (event) => {
    for (const menu of openMenus()) if (!menu.contains(/** @type {Node} */ (event.target))) menu.open = false;
  };
  addEventListener("pointerdown", leave);
  addEventListener("focusin", leave);
  document.addEventListener("keydown", (event) => event.key === "Escape" && openMenus().forEach(close));
  addEventListener("click", (event) => {
    const target = /** @type {Element} */ (event.target);
    if (target.closest(".menu :is(button, a)") && !target.closest(".stays")) openMenus().forEach(close);
  });
}

/** The first click of a double click may bring another button under the pointer, which the user never meant. */
export function ignoreStrayClicks() {
  /** @type {Element | null} */
  let first = null;
  /** @param {MouseEvent} event */
  const check = (event) => {
    const button = /** @type {Element} */ (event.target).closest("button");
    if (event.detail < 2) first = button;
    else if (button && (button !== first || button.matches(".removes"))) event.stopPropagation();
  };
  addEventListener("click", check, true);
}
