// Moves among a table's fields as in a spreadsheet.

const CONTROL = "input, .removes";

/**
 * @param {Element} cell
 * @param {"previousElementSibling" | "nextElementSibling"} way
 */
function inColumn(cell, way) {
  const column = /** @type {HTMLTableCellElement} */ (cell).cellIndex;
  for (let row = cell.parentElement?.[way]; row; row = row[way]) {
    const control = row.children[column]?.querySelector(CONTROL);
    if (control) return control;
  }
}

/**
 * @param {Element} cell
 * @param {"previousElementSibling" | "nextElementSibling"} way
 */
function inRow(cell, way) {
  for (let other = cell[way]; other; other = other[way]) {
    const control = other.querySelector(CONTROL);
    if (control) return control;
  }
}

/**
 * The control that a key leads to. Left and right first move the caret to the end of the text.
 * @param {Element} cell
 * @param {KeyboardEvent} event
 * @param {boolean} entersDown whether Enter goes to the cell below
 */
export function neighbour(cell, event, entersDown) {
  const field = /** @type {HTMLInputElement} */ (event.target);
  const isPlain = !(event.shiftKey || event.altKey || event.ctrlKey || event.metaKey || event.isComposing);
  if (!isPlain || !field.matches(CONTROL)) return undefined;
  const key = event.key === "Enter" && entersDown ? "ArrowDown" : event.key;
  let control;
  if (key === "ArrowUp") control = inColumn(cell, "previousElementSibling");
  if (key === "ArrowDown") control = inColumn(cell, "nextElementSibling");
  if (key === "ArrowLeft" && !field.selectionEnd) control = inRow(cell, "previousElementSibling");
  if (key === "ArrowRight" && field.selectionStart === field.value.length) control = inRow(cell, "nextElementSibling");
  return /** @type {HTMLElement | undefined} */ (control);
}
