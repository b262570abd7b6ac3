// Brings a table's cells up to date in place, so that a field keeps its focus and a redraw fits in a frame.
import { neighbour } from "./table-keys.js";
import { commitText } from "./typing.js";

/**
 * @typedef {object} Cell
 * @property {"text" | "button" | "amount" | "field" | "choice" | "remove" | "menu" | "heading" | "group"} kind
 * @property {number} column
 * @property {string} text
 * @property {string} class
 * @property {string} label for a control; for a heading, how it is sorted
 * @property {string} title for a menu, its column's name; for a shortened text, the whole
 * @property {string[]} options for a choice; for a field, its placeholder
 * @property {number} width in pixels, or 0
 */
/** @typedef {{ key: number, index: number, selected: boolean, cells: Cell[] }} Row */
/** @typedef {{ head: Row, rows: Row[], above: number, below: number }} Drawing */
/** @typedef {"pick" | "edit" | "sort" | "paste" | "insert" | "remove" | "menu"} Action */
/** @typedef {(action: Action, key: number, column: number, text: string) => void} Listener */

const CONTROLS = {
  text: "",
  group: "",
  button: "button",
  heading: "button",
  remove: "button",
  amount: "input",
  field: "input",
  choice: "select",
  menu: "select",
};

/** What each cell was last drawn from. @type {WeakMap<Element, Cell>} */
const drawn = new WeakMap();

/** @param {Cell} cell */
function createCell({ kind }) {
  const element = document.createElement(["heading", "menu", "group"].includes(kind) ? "th" : "td");
  if (kind === "heading" || kind === "menu") element.scope = "col";
  if (CONTROLS[kind]) {
    const control = element.appendChild(document.createElement(CONTROLS[kind]));
    if (CONTROLS[kind] !== "select") control.setAttribute("type", CONTROLS[kind] === "input" ? "text" : "button");
    if (kind === "amount") control.inputMode = "decimal";
    if (kind === "button") control.className = "link";
    // The Tab key goes from field to field, and the arrow keys reach this.
    if (kind === "remove") Object.assign(control, { className: "dismiss removes", tabIndex: -1 });
  }
  if (kind === "menu") element.append(document.createElement("span"));
  return element;
}

/**
 * @param {HTMLTableCellElement} element
 * @param {Cell} cell
 * @param {Row} row
 */
function fillCell(element, cell, row) {
  const before = drawn.get(element);
  const control = /** @type {HTMLInputElement} */ (element.firstElementChild ?? element);
  drawn.set(element, cell);
  if (before?.class !== cell.class) element.className = cell.class;
  if ((before?.width ?? 0) !== cell.width) element.style.width = cell.width ? `${cell.width}px` : "";
  if (cell.kind === "button") control.setAttribute("aria-pressed", String(row.selected));
  if (cell.kind === "field") {
    Object.assign(control, { placeholder: cell.options[0], ariaInvalid: String(cell.class === "faulty") });
  }
  if (CONTROLS[cell.kind] === "select" && String(before?.options) !== String(cell.options)) {
    control.replaceChildren(...cell.options.map((option) => new Option(option)));
    control.value = cell.text;
  }
  if ((before?.label ?? "") !== cell.label) {
    if (cell.kind === "heading") element.setAttribute("aria-sort", cell.label || "none");
    else control.setAttribute("aria-label", cell.label);
  }
  if (cell.kind === "menu") element.children[1].textContent = cell.title;
  if (before?.text === cell.text && before.title === cell.title) return;
  // A number that is cut off would be another number.
  if (cell.kind === "amount") control.style.minWidth = cell.text.length > 4 ? `${cell.text.length + 2}ch` : "";
  if (control.matches("input, select")) control.value = cell.text;
  else control.textContent = cell.text;
  element.title = cell.title || (cell.text.length > 8 ? cell.text : "");
}

/**
 * @param {HTMLTableRowElement} element
 * @param {Row} row
 */
function fillRow(element, row) {
  element.dataset.key = String(row.key);
  element.setAttribute("aria-rowindex", String(row.index));
  element.classList.toggle("selected", row.selected);
  const cells = [...element.cells];
  row.cells.forEach((cell, place) => {
    let own = cells[place];
    if (!own || drawn.get(own)?.kind !== cell.kind) {
      const fresh = createCell(cell);
      if (own) own.replaceWith(fresh);
      else element.append(fresh);
      own = fresh;
    }
    fillCell(own, cell, row);
  });
  for (const spare of cells.slice(row.cells.length)) spare.remove();
}

export class TableView {
  /** @type {Map<number, HTMLTableRowElement>} */
  #rows = new Map();
  #head;
  #body;
  #spacers;

  /**
   * @param {HTMLTableElement} table an empty one
   * @param {Listener} hear
   */
  constructor(table, hear) {
    this.#head = table.createTHead().insertRow();
    this.#body = table.createTBody();
    this.#spacers = [this.#body.insertRow(), this.#body.insertRow()];
    for (const spacer of this.#spacers) spacer.setAttribute("aria-hidden", "true");
    for (const type of ["click", "change", "paste", "keydown"]) {
      table.addEventListener(type, (event) => this.#tell(event, hear));
    }
  }

  /**
   * @param {Event} event
   * @param {Listener} hear
   */
  #tell(event, hear) {
    const target = /** @type {HTMLInputElement} */ (event.target);
    const element = target.closest("td, th");
    const cell = element && drawn.get(element);
    if (!cell || cell.column < 0) return;
    const key = Number(element.parentElement?.dataset.key);
    if (event instanceof KeyboardEvent) {
      const inserts = cell.kind === "field" && event.key === "Enter" && (event.ctrlKey || event.metaKey);
      const next = inserts ? undefined : neighbour(element, event, cell.kind === "field");
      if (inserts || next) event.preventDefault();
      next?.focus();
      if (next instanceof HTMLInputElement) next.select();
      if (inserts) {
        commitText();
        hear("insert", key, cell.column, "");
      }
    } else if (event instanceof ClipboardEvent) {
      const text = event.clipboardData?.getData("text/plain") ?? "";
      if (cell.kind !== "field" || !/[\t\n]/.test(text.trimEnd())) return;
      event.preventDefault();
      hear("paste", key, cell.column, text);
    } else if (event.type === "change") {
      const typed = target.value.trim();
      // An amount shows the old answer's until there is a new one, so a refused change does not linger.
      if (cell.kind === "field") drawn.set(element, { ...cell, text: typed });
      else target.value = cell.text;
      hear(cell.kind === "menu" ? "menu" : "edit", key, cell.column, typed);
    } else if (cell.kind === "remove") {
      if (target.matches("button")) hear("remove", key, cell.column, "");
    } else if (cell.kind === "heading") {
      hear("sort", key, cell.column, "");
    } else if (target.matches("button") || (!target.closest("input, select") && getSelection()?.isCollapsed)) {
      hear("pick", key, cell.column, "");
    }
  }

  /** @param {string} json a `Drawing` */
  draw(json) {
    const { head, rows, above, below } = /** @type {Drawing} */ (JSON.parse(json));
    fillRow(this.#head, head);
    this.#spacers[0].style.height = `${above}px`;
    this.#spacers[1].style.height = `${below}px`;
    const wanted = new Map(rows.map(({ key }) => [key, this.#rows.get(key) ?? document.createElement("tr")]));
    for (const [key, element] of this.#rows) if (!wanted.has(key)) element.remove();
    this.#rows = wanted;
    let last = this.#spacers[0];
    for (const row of rows) {
      const element = /** @type {HTMLTableRowElement} */ (wanted.get(row.key));
      fillRow(element, row);
      if (row.cells[0].kind === "group") element.cells[0].colSpan = head.cells.length;
      // Moving the row with the focus would lose it, so the others move around that one.
      if (element.contains(document.activeElement)) {
        while (last.nextElementSibling !== element) last.nextElementSibling?.remove();
      } else if (last.nextElementSibling !== element) {
        last.after(element);
      }
      last = element;
    }
  }
}
