// Comparisons of methods, on one file and on several.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { file, json, run } from "../support/command.js";
import { example } from "../support/data.js";

const nrp = (seed) => file(`nrp-${seed}.txt`, run("generate", "release", "nrp1", "--seed", String(seed)).stdout);
const measure = (comparison, name) => comparison.measures.find((measure) => measure.name === name);
const mean = (numbers) => numbers.reduce((sum, number) => sum + number) / numbers.length;

test("a comparison repeats whatever the number of threads", () => {
  const values = (threads) =>
    json("release", nrp(1), "--compare", "auto,grasp:restarts=1,hill-first", "--runs", "5", "--threads", threads)
      .measures[0].samples;
  assert.deepEqual(values("1"), values("3"));
  assert.deepEqual(
    values("1").map((sample) => sample.length),
    [1, 5, 5],
  );
});

test("each pair of methods is tested, and each run says when it found its best", () => {
  const flags = ["--compare", "auto,grasp,hill-first:restarts=1", "--runs", "12"];
  const result = json("release", nrp(1), ...flags);
  assert.deepEqual(
    measure(result, "Value").pairs.map((pair) => [
      pair.methods,
      pair.test,
      pair.significant,
      pair.cliffs_interval[0] > 0,
    ]),
    [
      [[0, 1], "sign", true, true],
      [[0, 2], "sign", true, true],
      [[1, 2], "Mann-Whitney", true, true],
    ],
  );
  const [all, toBest] = ["Seconds", "Seconds to the best"].map((name) => measure(result, name).samples.flat());
  assert.ok(toBest.every((seconds, place) => seconds > 0 && seconds <= all[place]));
  const [header, values] = run("release", nrp(1), ...flags, "--tsv")
    .stdout.split("\n")
    .map((line) => line.split("\t"));
  assert.equal(values[header.indexOf("auto sd")], "");
});

test("on several files, each gives what it gives alone, and the overall means are of theirs", () => {
  const paths = [1, 2, 3].map(nrp);
  const flags = ["--budget", "50%", "--compare", "greedy-ratio,grasp:restarts=1", "--runs", "4"];
  const result = json("release", ...paths, ...flags);
  const alone = paths.map((path) => json("release", path, ...flags).measures[0]);
  assert.deepEqual(
    result.files.map((own) => own.measures[0]),
    alone,
  );
  for (const method of [0, 1])
    assert.ok(Math.abs(result.measures[0].mean[method] - mean(alone.map((own) => own.mean[method]))) < 1e-9);
  const { stdout } = run("release", ...paths, ...flags);
  assert.match(stdout, /^15 of 15 runs of 2 methods on 3 files finished\./);
  assert.match(stdout, /nrp-3\.txt +Value.*\nAll files +Value/);

  const broken = run("release", paths[0], file("broken.txt", "1\n2\n3 x\n"), ...flags);
  assert.deepEqual([broken.status, /broken\.txt, line 3/.test(broken.stderr)], [2, true]);
  assert.equal(run("release", ...paths).status, 2);
});

test("a model takes the priorities of its name, in whatever order the files come", () => {
  const copy = (name, source) => file(name, readFileSync(example(source)));
  const [first, second] = ["a", "b"].map((stem) => [
    copy(`${stem}.csv`, "coffee-sales.csv"),
    copy(`${stem}.uvl`, "coffee-machine.uvl"),
  ]);
  const sizes = (comparison) => comparison.measures.slice(0, 7).map((own) => own.mean[0]);
  const weighted = sizes(json("pairwise", first[1], "--priorities", first[0], "--compare", "hinlp"));
  const plain = sizes(json("pairwise", first[1], "--compare", "hinlp"));
  assert.notDeepEqual(weighted, plain);
  const { files } = json("pairwise", ...first, ...second, example("coffee-machine.uvl"), "--compare", "hinlp");
  assert.deepEqual(files.map(sizes), [weighted, weighted, plain]);
});

test("the dichotomic scheme can be held to the time of NSGA-II, and hull vertices are counted", () => {
  const large = file("large.txt", run("generate", "release", "nrp5").stdout);
  const vertices = json("release", large, "--front").hull_vertices;
  const compare = (...flags) =>
    json(
      "release",
      large,
      "--front",
      "--compare",
      "dichotomic,nsga2:generations=0:population=4",
      "--runs",
      "2",
      "--time-limit",
      "600",
      ...flags,
    );
  const found = (result) => measure(result, "Vertices of the exact hull").mean[0];
  const [free, held] = [compare(), compare("--match-time")];
  assert.deepEqual([found(free), free.cut_short], [vertices, [0, 0]]);
  assert.deepEqual([found(held) < vertices, held.cut_short], [true, [1, 0]]);
  assert.match(run("release", large, "--front", "--compare", "nsga2", "--match-time").stderr, /compare both/);
});
