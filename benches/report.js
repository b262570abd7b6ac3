// Markdown tables, printed row by row so that a long run shows its progress.

/** @param {number} number with three significant digits */
export const rounded = (number) => Number(number.toPrecision(3)).toLocaleString("en", { maximumFractionDigits: 6 });

/** @param {number[]} numbers */
export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** @param {number[]} numbers */
export const geometricMean = (numbers) => Math.exp(sum(numbers.map(Math.log)) / numbers.length);

/** @param {(string | number)[]} cells */
export const row = (cells) => console.log(`| ${cells.join(" | ")} |`);

/**
 * @param {string} title
 * @param {string[]} header
 */
export function table(title, header) {
  console.log(`\n### ${title}\n`);
  row(header);
  row(header.map((_, column) => (column === 0 ? "---" : "--:")));
}

/** @param {string} text */
export const conclude = (text) => console.log(`\n${text}`);

/**
 * A wrong answer makes a time meaningless, so it fails the run.
 * @param {boolean} holds
 * @param {string} what
 */
export function expect(holds, what) {
  if (holds) return;
  console.error(`WRONG: ${what}`);
  process.exitCode = 1;
}
