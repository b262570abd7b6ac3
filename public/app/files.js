// Files into and out of the page.

const STYLES = [
  "fill",
  "fill-opacity",
  "stroke",
  "stroke-width",
  "stroke-dasharray",
  "stroke-linecap",
  "opacity",
  "font-size",
  "font-family",
  "font-weight",
  "text-anchor",
];
const PNG_SCALE = 2;

/**
 * @param {string} name
 * @param {BlobPart} content
 */
export function download(name, content) {
  const link = Object.assign(document.createElement("a"), {
    download: name,
    href: URL.createObjectURL(new Blob([content])),
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @param {Blob} file */
export const readFile = async (file) => new Uint8Array(await file.arrayBuffer());

/**
 * The UVL files in and below a folder, each named by its path from there.
 * @param {FileSystemDirectoryEntry} folder
 * @returns {Promise<File[]>}
 */
async function modelsIn(folder, path = "") {
  const reader = folder.createReader();
  const files = [];
  for (;;) {
    /** A reader gives its entries in batches. @type {FileSystemEntry[]} */
    const entries = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return files;
    for (const entry of entries.filter(({ name }) => !name.startsWith("."))) {
      if (entry.isDirectory) {
        files.push(...(await modelsIn(/** @type {FileSystemDirectoryEntry} */ (entry), `${path}${entry.name}/`)));
      } else if (/\.uvl$/i.test(entry.name)) {
        const found = /** @type {FileSystemFileEntry} */ (entry);
        files.push(new File([await new Promise((resolve, reject) => found.file(resolve, reject))], path + entry.name));
      }
    }
  }
}

/**
 * Must be called during the drop event, after which the browser empties `transfer`.
 * @param {DataTransfer} transfer
 * @returns {Promise<File[]>}
 */
export async function droppedFiles(transfer) {
  const items = [...transfer.items].filter((item) => item.kind === "file");
  const dropped = items.map((item) => ({ file: item.getAsFile(), entry: item.webkitGetAsEntry() }));
  const files = [];
  for (const { file, entry } of dropped) {
    if (entry?.isDirectory) {
      const path = dropped.length > 1 ? `${entry.name}/` : "";
      files.push(...(await modelsIn(/** @type {FileSystemDirectoryEntry} */ (entry), path)));
    } else if (file) {
      files.push(file);
    }
  }
  if (dropped.length > 0 && files.length === 0) throw new DOMException("no model", "NoModelError");
  return files;
}

/** @param {string} name */
export async function fetchExample(name) {
  const response = await fetch(new URL(`examples/${name}`, import.meta.url));
  if (!response.ok) throw new Error(`status ${response.status}`);
  return readFile(await response.blob());
}

/** @param {string} text */
export const copyText = async (text) => navigator.clipboard.writeText(text);

/**
 * A chart with the page's colours written into it, so that it looks the same anywhere.
 * @param {SVGSVGElement} chart
 */
function standalone(chart) {
  const copy = /** @type {SVGSVGElement} */ (chart.cloneNode(true));
  const copies = copy.querySelectorAll("*");
  chart.querySelectorAll("*").forEach((element, place) => {
    const style = getComputedStyle(element);
    for (const name of STYLES) copies[place].setAttribute(name, style.getPropertyValue(name));
  });
  return new Blob([new XMLSerializer().serializeToString(copy)], { type: "image/svg+xml" });
}

/**
 * @param {Element} frame holds the chart
 * @param {string} name ends in .svg or .png
 */
export async function downloadChart(frame, name) {
  const svg = standalone(/** @type {SVGSVGElement} */ (frame.querySelector("svg")));
  if (name.endsWith(".svg")) return download(name, svg);
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) });
  await image.decode();
  const canvas = new OffscreenCanvas(image.width * PNG_SCALE, image.height * PNG_SCALE);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  download(name, await canvas.convertToBlob());
}
