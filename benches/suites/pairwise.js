import { parse } from "node:path";
import { saveChart } from "../chart.js";
import { instances } from "../instances.js";
import { conclude, expect, geometricMean, rounded, row, table } from "../report.js";

const FEWEST_CHARTED_FEATURES = 300;
const SUITE_COLUMNS = ["Model", "Features", "Products", "Bound", "Seconds", "MB"];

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
  const [models, limit] = [sample(instances(data, "pairwise/splot"), 40), Math.min(2, seconds)];
  table(`Pairwise: proofs on all small models, ${limit} s each`, ["Models", "Proven optimal", "Share", "Longest run"]);
  let proven = 0;
  let longest = 0;
  for (const { path } of models) {
    const result = await product.solve({ task: "pairwise", file: path, seconds: limit });
    proven += Number(result.status === "optimal");
    longest = Math.max(longest, result.seconds);
  }
  row([models.length, proven, `${rounded((100 * proven) / models.length)}%`, rounded(longest)]);
}

/** @param {import("../main.js").Bench} bench */
export async function benchmarkModels({ product, data, sample, seconds, quick, charts }) {
  const limit = Math.min(60, seconds);
  table(`Pairwise: large models, leaves, ${limit} s each`, [
    ...SUITE_COLUMNS,
    "Best known (published)",
    "Its bound",
    "Sammy's seconds",
  ]);
  const models = instances(data, "pairwise/benchmark").filter((model) => !quick || Number(model.features) <= 2600);
  const ratios = [];
  const rows = [];
  let proven = 0;
  for (const {
    file,
    path,
    features,
    best_known: best = "",
    lower_bound: known = "",
    sammy_seconds: sammy = "",
    yasa_best: yasa = "",
  } of sample(models, 6)) {
    const found = await product.suite({
      task: "pairwise",
      file: path,
      options: { features: "leaves" },
      seconds: limit,
    });
    expect(found.bound <= Number(best || Infinity) && found.size >= Number(known), `the bound for ${file}`);
    row([file, features, found.size, found.bound, rounded(found.seconds), found.megabytes, best, known, sammy]);
    ratios.push(found.size / Number(best));
    proven += Number(found.size === found.bound);
    if (best && Number(features) >= FEWEST_CHARTED_FEATURES) {
      const sizes = [found.size, found.bound, Number(yasa)];
      const marks = sizes.map((size) => (size ? { value: size / Number(best) } : undefined));
      rows.push({ label: parse(file).name.replace(/-\d\d-\d\d.*/, ""), marks });
    }
  }
  const series = ["Shortlist's suite", "Shortlist's bound", "YASA's best suite, published"];
  saveChart(charts, "pairwise", { axis: "Products, relative to the smallest published suite", series, rows });
  conclude(`${proven} of ${ratios.length} are proven optimal.`);
  if (data) conclude(`The suites are ${geometricMean(ratios).toFixed(3)} times the best known by geometric mean.`);
}

/** @param {import("../main.js").Bench} bench */
export async function firstSuites({ product, data, quick }) {
  table("Pairwise: the first complete suite, leaves", ["Model", "Features", "Products", "Seconds", "MB"]);
  const isLarge = (/** @type {number} */ features) => features > 700 && (!quick || features < 1300);
  const models = instances(data, "pairwise/benchmark").filter((model) => isLarge(Number(model.features)));
  for (const { file, path, features } of models) {
    const found = await product.suite({ task: "pairwise", file: path, options: { features: "leaves" }, seconds: 0 });
    row([file, features, found.size, rounded(found.seconds), found.megabytes]);
  }
}

/** @param {import("../main.js").Bench} bench */
export async function featureTriples({ product, data, sample, seconds }) {
  const limit = Math.min(60, seconds);
  table(`Pairwise: triples of all features, ${limit} s each`, [
    ...SUITE_COLUMNS,
    "ScalableCA (published)",
    "CAmpactor (published)",
  ]);
  const models = sample(instances(data, "pairwise/triples"), 2);
  for (const { file, path, features, scalableca = "", campactor = "" } of models) {
    const found = await product.suite({ task: "pairwise", file: path, options: { strength: 3 }, seconds: limit });
    expect(found.bound <= Number(scalableca || Infinity), `the bound for ${file}`);
    row([file, features, found.size, found.bound, rounded(found.seconds), found.megabytes, scalableca, campactor]);
  }
}
