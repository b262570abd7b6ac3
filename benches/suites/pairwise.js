import { spawnSync } from "node:child_process";
import { instances } from "../instances.js";
import { commandLine, scratchFile } from "../product.js";
import { conclude, expect, geometricMean, rounded, row, table } from "../report.js";

/**
 * covertable's suite, audited by the product.
 * @param {string} path
 * @param {number} limit
 * @returns {{ text: string, size?: number }} a size only for a valid and complete suite
 */
function covertable(path, limit) {
  const { stdout, status, signal } = spawnSync("node", ["benches/peers/covertable.js", path], {
    encoding: "utf8",
    timeout: 1000 * limit,
  });
  if (status !== 0) return { text: signal ? `none in ${limit} s` : "failed" };
  const { seconds, size, csv } = JSON.parse(stdout);
  const audit = JSON.parse(commandLine(["coverage", path, scratchFile("suite.csv", csv), "--json"]));
  const whole = audit.invalid_products.length === 0 && audit.covered_pairs === audit.valid_pairs;
  return { text: `${size}${whole ? "" : " (incomplete)"} in ${rounded(seconds)} s`, size: whole ? size : undefined };
}

/** @param {import("../main.js").Bench} bench */
export async function splotSuites({ product, data, sample, peerSeconds }) {
  table("Pairwise: small models, 2 s each", [
    "Model",
    "Products",
    "Bound",
    "Seconds",
    "Best known",
    "YASA (published)",
    "covertable",
  ]);
  const [models, ratios] = [sample(instances(data, "pairwise/splot-suites"), 6), /** @type {number[]} */ ([])];
  let reached = 0;
  for (const { file, path, best_known: best = "", yasa = "" } of models) {
    const { products, lower_bound: bound, seconds } = await product.solve({ task: "pairwise", file: path, seconds: 2 });
    expect(bound <= Number(best || Infinity), `the bound for ${file}`);
    const peer = peerSeconds ? covertable(path, 2) : { text: "" };
    row([file, products.length, bound, rounded(seconds), best, yasa, peer.text]);
    reached += Number(products.length <= Number(best));
    if (peer.size) ratios.push(peer.size / products.length);
  }
  if (data) conclude(`${reached} of ${models.length} suites are as small as the best known, or smaller.`);
  if (ratios.length > 0)
    conclude(
      `covertable's ${ratios.length} complete suites are ${rounded(geometricMean(ratios))} times as large by geometric mean.`,
    );
}

/** @param {import("../main.js").Bench} bench */
export async function splotModels({ product, data, sample, seconds }) {
  const [models, limit] = [sample(instances(data, "pairwise/splot"), 40), Math.min(5, seconds)];
  table(`Pairwise: proofs on all small models, ${limit} s each`, ["Models", "Proven optimal", "Share"]);
  let proven = 0;
  for (const { path } of models)
    proven += Number((await product.solve({ task: "pairwise", file: path, seconds: limit })).status === "optimal");
  row([models.length, proven, `${rounded((100 * proven) / models.length)}%`]);
}

/** @param {import("../main.js").Bench} bench */
export async function benchmarkModels({ product, data, sample, seconds }) {
  const limit = Math.min(60, seconds);
  table(`Pairwise: large models, leaves, ${limit} s each`, [
    "Model",
    "Features",
    "Products",
    "Bound",
    "Best known (published)",
    "YASA (published)",
  ]);
  const ratios = [];
  for (const { file, path, features, best_known: best = "", yasa_best: yasa = "" } of sample(
    instances(data, "pairwise/benchmark").filter((model) => Number(model.features) <= 2600),
    6,
  )) {
    const { products, lower_bound: bound } = await product.solve({
      task: "pairwise",
      file: path,
      options: { features: "leaves" },
      seconds: limit,
    });
    expect(bound <= Number(best || Infinity), `the bound for ${file}`);
    row([file, features, products.length, bound, best, yasa]);
    ratios.push(products.length / Number(best));
  }
  if (data) conclude(`The suites are ${geometricMean(ratios).toFixed(3)} times the best known by geometric mean.`);
}

/** @param {import("../main.js").Bench} bench */
export async function firstSuites({ product, data, quick }) {
  table("Pairwise: the first complete suite, leaves", ["Model", "Features", "Products", "Seconds", "MB"]);
  const isLarge = (/** @type {number} */ features) => features > 700 && features < (quick ? 1300 : 7000);
  for (const { file, path, features } of instances(data, "pairwise/benchmark").filter((model) =>
    isLarge(Number(model.features)),
  )) {
    const { products, seconds, megabytes } = await product.solve(
      { task: "pairwise", file: path, options: { features: "leaves" }, seconds: 0 },
      4,
      true,
    );
    row([file, features, products.length, rounded(seconds), megabytes]);
  }
}
