// Draws the manual's charts: a row for each instance, a mark for each solver, and a logarithmic axis.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/**
 * A mark that is `atLeast` its value is hollow.
 * @typedef {{ value: number, atLeast?: boolean }} Mark
 * @typedef {{ label: string, marks: (Mark | undefined)[] }} Row one mark for each series
 * @typedef {{ axis: string, series: string[], rows: Row[] }} Chart
 */

const [WIDTH, LEFT, RIGHT, TOP, BOTTOM, ROW] = [720, 190, 36, 44, 46, 20];
const LETTER_WIDTH = 7;
/** Series differ in shape as well, for those who cannot tell the colours apart. */
const LOOKS = [
  { colour: "#0b62c4", shape: "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0z" },
  { colour: "#c2570c", shape: "M-4-4h8v8h-8z" },
  { colour: "#14805e", shape: "M0-5l5 9h-10z" },
  { colour: "#8a3fb8", shape: "M0-5.5l5.5 5.5-5.5 5.5-5.5-5.5z" },
];

/** @type {(x: number, y: number, anchor: string, words: string) => string} */
const text = (x, y, anchor, words) =>
  `<text x="${x}" y="${y + 4}" text-anchor="${anchor}">${words.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</text>`;

/** @type {(x: number, y: number, series: number, isHollow?: boolean) => string} */
function mark(x, y, series, isHollow) {
  const { colour, shape } = LOOKS[series];
  return `<path transform="translate(${x} ${y})" d="${shape}" stroke="${colour}" fill="${isHollow ? "#fff" : colour}"/>`;
}

/** Round numbers from just below the values to just above them. @param {number[]} values */
function ticksAround(values) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const digits = most / least > 100 ? [1] : most / least > 5 ? [1, 2, 5] : [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8];
  const ticks = [];
  for (let power = Math.floor(Math.log10(least)) - 1; power <= Math.log10(most) + 1; power++) {
    for (const digit of digits) ticks.push(Number(`${digit}e${power}`));
  }
  return ticks.slice(ticks.findIndex((tick) => tick >= least) - 1, ticks.findIndex((tick) => tick > most) + 1);
}

/** @param {Chart} chart */
export function svg({ axis, series, rows }) {
  const marks = rows.flatMap((row) => row.marks).filter((mark) => mark !== undefined);
  const ticks = ticksAround(marks.map(({ value }) => value));
  const span = Math.log(ticks[ticks.length - 1] / ticks[0]);
  const xOf = (/** @type {number} */ value) =>
    Math.round(LEFT + ((WIDTH - LEFT - RIGHT) * Math.log(value / ticks[0])) / span);
  const end = TOP + ROW * rows.length;
  const parts = [`<rect width="100%" height="100%" fill="#fff"/>`];
  let x = 20;
  for (const [place, name] of series.entries()) {
    parts.push(mark(x, 18, place), text(x + 10, 18, "start", name));
    x += 36 + LETTER_WIDTH * name.length;
  }
  for (const tick of ticks) {
    parts.push(`<path d="M${xOf(tick)} ${TOP - 4}V${end}" stroke="#d0d4da"/>`);
    parts.push(text(xOf(tick), end + 12, "middle", tick.toLocaleString("en", { maximumFractionDigits: 6 })));
  }
  const note = marks.some(({ atLeast }) => atLeast) ? ". Hollow: at least, after a time-out" : "";
  parts.push(text((LEFT + WIDTH - RIGHT) / 2, end + 32, "middle", axis + note));
  for (const [place, row] of rows.entries()) {
    const y = TOP + ROW * (place + 0.5);
    parts.push(text(LEFT - 10, y, "end", row.label), `<path d="M${LEFT} ${y}H${WIDTH - RIGHT}" stroke="#eceef1"/>`);
    // The first series is drawn last, and so on top.
    for (const [own, found] of [...row.marks.entries()].reverse()) {
      if (found) parts.push(mark(xOf(found.value), y, own, found.atLeast));
    }
  }
  const size = `width="${WIDTH}" height="${end + BOTTOM}" viewBox="0 0 ${WIDTH} ${end + BOTTOM}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12" fill="#1c2330">\n${parts.join("\n")}\n</svg>\n`;
}

/**
 * @param {string | undefined} folder none for no charts
 * @param {string} name
 * @param {Chart} chart
 */
export function saveChart(folder, name, chart) {
  if (!folder || !chart.rows.length) return;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `${name}.svg`), svg(chart));
}
