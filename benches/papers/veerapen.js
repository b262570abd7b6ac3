// Table 2 of Veerapen, Ochoa, Harman and Burke. Their table 1 is the part `ilp`.
import { instances } from "../instances.js";
import { natively } from "../product.js";
import { expect, rounded, row, table } from "../report.js";
import { NO_LIMIT, beside, compare, means, measure } from "./comparing.js";

/** The paper's sweeps took up to eight hours. One that is not done by this time is reported as far as it came. */
const SWEEP_SECONDS = 600;

/**
 * Points, hull vertices and seconds of the exact front; NSGA-II's points, those on the exact front, its seconds and
 * its hypervolume; the dichotomic scheme's points and hypervolume.
 * @type {Record<string, number[]>}
 */
const PUBLISHED = {
  "nrp1.txt": [465, 27, 24, 206, 29.6, 53, 95.4, 28, 86.9],
  "nrp2.txt": [4540, 70, 12217, 305, 1.67, 64, 74.1, 72, 51.1],
  "nrp3.txt": [6296, 172, 1748, 327, 1.8, 69, 81.0, 181, 96.7],
  "nrp4.txt": [13489, 195, 29264, 345, 1.77, 71, 73.5, 101, 90.1],
  "nrp5.txt": [2898, 264, 435, 324, 1.6, 66, 70.9, 301, 99.6],
  "nrp-e1.txt": [10331, 309, 3426, 348, 1.63, 79, 89.3, 201, 99.6],
  "nrp-e2.txt": [10572, 300, 5798, 345, 1.43, 76, 89.3, 131, 99.4],
  "nrp-g1.txt": [9280, 233, 1534, 358, 1.83, 79, 90.6, 224, 99.4],
  "nrp-g2.txt": [6393, 209, 1153, 335, 1.47, 76, 91.6, 201, 99.5],
  "nrp-m1.txt": [13773, 351, 7562, 341, 1.5, 81, 86.9, 132, 99.3],
  "nrp-m2.txt": [12933, 329, 8625, 341, 1.4, 78, 88.8, 111, 99.3],
  "motorola.csv": [36, 21, 0.05, 36, 34.1, 20, 99.9, 21, 98.8],
};

/** @typedef {{ file: string, path: string, points?: string, published: (number | undefined)[] }} Case */

/** @param {import("../main.js").Bench} bench */
export async function veerapen({ data, sample, quick }) {
  const motorola = data ? [{ file: "motorola.csv", path: `${data}/release/backlogs/motorola.csv` }] : [];
  const cases = sample([...instances(data, "release/fronts"), ...motorola], 2).map((instance) => ({
    ...instance,
    published: data ? PUBLISHED[instance.file] : [],
  }));
  approximate(cases);
  exact(cases, quick ? 2 : SWEEP_SECONDS);
}

/** @param {Case[]} cases */
function approximate(cases) {
  table("Veerapen et al., table 2: 30 runs of NSGA-II, and the dichotomic scheme in its mean time (published)", [
    "Instance",
    "NSGA-II: points",
    "On the exact front",
    "Seconds",
    "Hypervolume, %",
    "Dichotomic: points",
    "Hypervolume, %",
    "Cliff's delta, 95%",
  ]);
  for (const { file, path, published } of cases) {
    const methods = [file === "motorola.csv" ? "nsga2:generations=100" : "nsga2", "dichotomic"];
    const flags = ["--front", "--runs", "30", "--match-time", ...NO_LIMIT];
    const [found] = compare("release", [path], methods, flags, ["dichotomic"]);
    const [points, onFront, seconds, volume] = [
      "Points",
      "Points on the exact front",
      "Seconds",
      "Hypervolume, % of exact",
    ].map((name) => means(found, name));
    expect(onFront[1] === points[1], `the dichotomic scheme left the exact front of ${file}`);
    const interval = measure(found, "Hypervolume").pairs[0].cliffs_interval ?? [];
    row([
      file.replace(/\.\w+$/, ""),
      beside(Math.round(points[0]), published[3]),
      beside(rounded(onFront[0]), published[4]),
      beside(rounded(seconds[0]), published[5]),
      beside(volume[0].toFixed(1), published[6]?.toFixed(1)),
      beside(`${points[1]}${found.cut_short[1] ? "*" : ""}`, published[7]),
      beside(volume[1].toFixed(1), published[8]?.toFixed(1)),
      interval.map((end) => end.toFixed(2)).join(" to "),
    ]);
  }
}

/**
 * @param {Case[]} cases
 * @param {number} limit in seconds
 */
function exact(cases, limit) {
  table(`Veerapen et al., table 2: the exact front, and ε-constraint on one thread for up to ${limit} s (published)`, [
    "Instance",
    "Points",
    "Hull vertices",
    "ε-constraint: seconds",
    "Points reached",
  ]);
  for (const { file, path, points, published } of cases) {
    const job = /** @type {const} */ ({ task: "release", file: path, options: { front: true } });
    const whole = natively(job);
    const swept = natively({ ...job, options: { ...job.options, method: "epsilon" }, seconds: limit }, 1);
    const isDone = swept.status === "optimal";
    expect(whole.status === "optimal" && whole.front.length === Number(points ?? whole.front.length), file);
    expect(!isDone || JSON.stringify(swept.front) === JSON.stringify(whole.front), `ε-constraint on ${file}`);
    row([
      file.replace(/\.\w+$/, ""),
      beside(whole.front.length, published[0]),
      beside(whole.hull_vertices, published[1]),
      beside(isDone ? rounded(swept.seconds) : `≥${limit}`, published[2]),
      isDone ? "all" : swept.front.length,
    ]);
  }
}
