import { generated, instances } from "../instances.js";
import { coverProgram } from "../peers/programs.js";
import { SOLVERS, solveWith } from "../peers/solvers.js";
import { natively } from "../product.js";
import { expect, geometricMean, rounded, row, sum, table } from "../report.js";

/** @param {import("../main.js").Bench} bench */
export async function identify({ product, data, sample, peerSeconds }) {
  const [tables, peers] = [instances(data, "identify/random"), peerSeconds ? SOLVERS : []];
  const compared = sample(tables, 3);
  const header = peers.map((peer) => `Times as fast as ${peer} (${compared.length} tables)`);
  table(`Identify: ${tables.length} random tables`, [
    "Costs",
    "Browser, all",
    "Browser, slowest",
    "Native, all",
    ...header,
  ]);
  for (const unweighted of [false, true]) {
    const [times, native, timings] = [
      /** @type {number[]} */ ([]),
      /** @type {number[]} */ ([]),
      peers.map(() => /** @type {[number, boolean][]} */ ([])),
    ];
    for (const instance of tables) {
      const job = /** @type {const} */ ({ task: "identify", file: instance.path, options: { unweighted } });
      const { status, cost, seconds } = await product.solve(job);
      expect(
        status === "optimal" && cost === Number((unweighted ? instance.fewest_tests : instance.lowest_cost) ?? cost),
        instance.file,
      );
      times.push(seconds);
      native.push(natively(job).seconds);
      for (const [place, peer] of compared.includes(instance) ? peers.entries() : []) {
        const timing = solveWith(peer, coverProgram(instance.path, unweighted), peerSeconds, -cost);
        timings[place].push([timing.seconds / seconds, timing.timedOut]);
      }
    }
    const ratio = (/** @type {[number, boolean][]} */ runs) => {
      const timeOuts = runs.filter((run) => run[1]).length;
      return `${timeOuts ? "≥" : ""}${rounded(geometricMean(runs.map((run) => run[0])))}${timeOuts ? ` (${timeOuts} timed out)` : ""}`;
    };
    row([
      unweighted ? "unweighted" : "weighted",
      rounded(sum(times)),
      rounded(Math.max(...times)),
      rounded(sum(native)),
      ...timings.map(ratio),
    ]);
  }

  table("Identify: real and large tables, unweighted, at most 5 s each", [
    "Table",
    "Tests",
    "Bound",
    "Browser",
    "With reading",
    "MB",
  ]);
  const large = [
    [8000, 25],
    [500, 20000],
  ].map(([items, tests]) =>
    generated(`${items}x${tests}.csv`, `identify --items ${items} --tests ${tests} --density 0.5`),
  );
  for (const {
    file,
    path,
    options: flags = "",
    fewest_tests: fewest,
  } of /** @type {import("../instances.js").Instance[]} */ ([...instances(data, "identify/real"), ...large])) {
    const options = {
      unweighted: true,
      items: flags.includes("columns") ? "columns" : "rows",
      missing: /--missing=(\S+)/.exec(flags)?.[1] ?? "",
    };
    const started = performance.now();
    const {
      cost,
      lower_bound: bound,
      seconds,
      megabytes,
    } = await product.solve({ task: "identify", file: path, options, seconds: 5 }, 4, true);
    expect(!fewest || (cost === Number(fewest) && bound === cost), file);
    row([file, cost, bound, rounded(seconds), rounded((performance.now() - started) / 1000), megabytes]);
  }
}
