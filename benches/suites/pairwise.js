import { instances } from "../instances.js";
import { conclude, expect, geometricMean, rounded, row, table } from "../report.js";

/** @param {import("../main.js").Bench} bench */
export async function splotSuites({ product, data, sample }) {
  table("Pairwise: small models, 2 s each", [
    "Model",
    "Products",
    "Bound",
    "Seconds",
    "Best known",
    "YASA (published)",
  ]);
  const models = sample(instances(data, "pairwise/splot-suites"), 6);
  let reached = 0;
  for (const { file, path, best_known: best = "", yasa = "" } of models) {
    const { products, lower_bound: bound, seconds } = await product.solve({ task: "pairwise", file: path, seconds: 2 });
    expect(bound <= Number(best || Infinity), `the bound for ${file}`);
    row([file, products.length, bound, rounded(seconds), best, yasa]);
    reached += Number(products.length <= Number(best));
  }
  if (data) conclude(`${reached} of ${models.length} suites are as small as the best known, or smaller.`);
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
