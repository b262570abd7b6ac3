// Right answers on the public benchmark data.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import test from "node:test";
import { json, run } from "../support/command.js";
import { answers, check, data, knownFront, spots, withData } from "../support/data.js";
import { PATIENCE_SECONDS, givenEnoughTime } from "../support/time.js";

const UNHURRIED = `--time-limit=${PATIENCE_SECONDS}`;

test("every published optimum is proven", withData, () => {
  for (const { file, percent, budget, value } of answers("release/optima.tsv")) {
    const plan = json("release", data(`release/xuan/${file}`), "--budget", `${percent}%`);
    assert.deepEqual(
      [plan.status, plan.budget, plan.value],
      ["optimal", Number(budget), Number(value)],
      `${file} at ${percent}%`,
    );
    check(plan, "release", data(`release/xuan/${file}`));
  }
});

test("every front is complete", withData, () => {
  for (const { file, points, sum_of_cost_times_value: known } of answers("release/fronts.tsv")) {
    const front = json("release", data(`release/xuan/${file}`), "--front");
    assert.deepEqual([front.status, front.front.length], ["optimal", Number(points)], file);
    if (known) assert.deepEqual(spots(front), knownFront(file.replace(".txt", "")), file);
    for (const { budget, value } of answers("release/optima.tsv").filter((row) => row.file === file)) {
      assert.equal(front.front.findLast((point) => point.cost <= budget).value, Number(value), file);
    }
  }
});

test("the real backlogs", withData, () => {
  for (const [name, points, budget, value] of [
    ["motorola", 73, "30%", 58],
    ["sagrado-100", 762, "30%", 1336],
    ["jira-export", 30, "20", 225],
  ]) {
    const file = data(`release/backlogs/${name}.csv`);
    assert.equal(json("release", file, "--front").front.length, points, name);
    for (const method of ["auto", "ilp"])
      assert.equal(json("release", file, "--budget", budget, "--method", method).value, value, name);
  }
  assert.deepEqual(json("release", data("release/backlogs/jira-export.csv"), "--budget", "20").requirements, [
    "SHOP-4",
    "SHOP-5",
    "SHOP-7",
    "SHOP-8",
  ]);
});

test("all SPLOT models are read and analysed rightly", withData, () => {
  for (const { file, ...known } of answers("pairwise/splot.tsv")) {
    const { features, products, core, dead, valid_pairs } = JSON.parse(
      run("inspect", data(`pairwise/splot/${file}`), UNHURRIED, "--json").stdout,
    );
    assert.deepEqual(
      [features, products, core.length, dead.length, valid_pairs].map(String),
      Object.values(known),
      file,
    );
  }
});

test("the UVL models match their published figures", withData, () => {
  for (const { file, ...known } of answers("pairwise/uvl.tsv")) {
    const found = json("inspect", data(`pairwise/uvl/${file}`), known.products ? UNHURRIED : "--time-limit=0");
    const figures = {
      features: found.features,
      products: found.products,
      core: found.core.length,
      dead: found.dead.length,
    };
    for (const [name, value] of Object.entries(known).filter(([, value]) => value))
      assert.equal(String(figures[name]), value, `${file}: ${name}`);
  }
});

test("UVL beyond the Boolean level is refused by name and line", withData, () => {
  const boolean = ["attributes02.uvl", "boolean02.uvl", "cardinality02.uvl"];
  for (const name of readdirSync(data("pairwise/uvl-language")).filter((name) => name.endsWith(".uvl"))) {
    const { status, stderr } = run("inspect", data(`pairwise/uvl-language/${name}`));
    if (boolean.includes(name)) assert.equal(status, 0, stderr);
    else assert.match(stderr, /line \d+: the .* is beyond UVL's Boolean level/);
  }
  assert.equal(json("inspect", data("pairwise/uvl-language/Pizzas-imports/Pizzas.uvl")).products, "42");
});

test("suites for the large models are valid, and no bound exceeds a known suite", withData, () => {
  for (const { file, best_known: best } of answers("pairwise/benchmark.tsv").filter(
    (row) => row.features <= 1300 && row.best_known < 1000,
  )) {
    const suite = json("pairwise", data(`pairwise/benchmark/${file}`), "--features", "leaves", "--time-limit", "1");
    assert.ok(suite.lower_bound <= Number(best), file);
    check(suite, "pairwise", data(`pairwise/benchmark/${file}`), "leaves");
  }
});

test("the front of the graph product line is exact", withData, () => {
  const { status, front } = json("pairwise", data("pairwise/gpl.xml"), "--front", UNHURRIED);
  assert.deepEqual(
    [status, front.map((point) => Math.round(point.coverage * 418))],
    ["optimal", [153, 278, 338, 378, 392, 401, 407, 412, 415, 416, 417, 418]],
  );
});

test("measured priorities", withData, async () => {
  const solve = (name, ...args) =>
    json(
      "pairwise",
      data(`pairwise/priorities/${name}.xml`),
      "--priorities",
      data(`pairwise/priorities/${name}.csv`),
      ...args,
    );
  const shares = (values) => values.slice(0, 2).map((share) => share.toFixed(6));
  for (const [name, pairs, best, greedy] of [
    ["wget", 447, ["0.503022", "0.751589"], "0.751589"],
    ["x264", 416, ["0.434164", "0.739379"], "0.739372"],
  ]) {
    const hinlp = solve(name, "--method", "hinlp", UNHURRIED);
    assert.deepEqual([hinlp.weighted_pairs, shares(hinlp.coverage)], [pairs, [best[0], greedy]], name);
    assert.equal(solve(name, "--size", "2", UNHURRIED).coverage[1].toFixed(6), best[1], name);
    const isAsShort = (seconds) =>
      solve(name, "--level", "95", "--time-limit", seconds).products.length <= hinlp.products_needed[95];
    assert.ok(await givenEnoughTime(isAsShort), name);
  }
  assert.match(
    solve("wget", "--method", "picpl").warnings.join(),
    /line 16: this product is invalid.*base is mandatory/,
  );
  assert.equal(solve("eclipse", "--method", "ppgs").coverage.at(-1), 1);
});

test("every random table's optimum is proven, with and without costs", withData, () => {
  for (const { file, fewest_tests: fewest, lowest_cost: lowest } of answers("identify/random.tsv")) {
    for (const [mode, cost] of [
      [[], lowest],
      [["unweighted"], fewest],
    ]) {
      const panel = json("identify", data(`identify/random/${file}`), ...mode.map((flag) => `--${flag}`));
      assert.deepEqual([panel.status, panel.cost], ["optimal", Number(cost)], file);
      check(panel, "identify", data(`identify/random/${file}`), ...mode);
    }
  }
});

test("every real table's optimum is proven", withData, () => {
  for (const row of answers("identify/real.tsv")) {
    for (const [redundancy, tests] of [
      ["1", row.fewest_tests],
      ["2", row.with_redundancy_2],
    ].filter(([, tests]) => tests)) {
      const panel = json(
        "identify",
        data(`identify/real/${row.file}`),
        ...row.options.split(" ").filter(Boolean),
        "--redundancy",
        redundancy,
      );
      assert.deepEqual(
        [panel.status, panel.cost, panel.inseparable_pairs],
        ["optimal", Number(tests), Number(row.inseparable_pairs)],
        row.file,
      );
    }
  }
});
