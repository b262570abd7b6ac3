// Parameter models on the command line: PICT's verdicts and options, ACTS's models, audits and exports.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { file, json, run } from "../support/command.js";
import { answers, checkTests, data, example, withData } from "../support/data.js";
import { givenEnoughTime } from "../support/time.js";

const checkout = example("web-checkout.pict");
const rows = (text) =>
  text
    .replace(/\n$/, "")
    .split("\n")
    .map((line) => line.split("\t"));

test("every listed PICT model gets PICT's verdict, and no more tests", withData, () => {
  for (const { file: name, strength, verdict, valid_tuples: valid, pict_tests: most } of answers(
    "parameters/pict.tsv",
  )) {
    const path = data(`parameters/pict/${name}`);
    const { status, stdout, stderr } = run("pict", path, `/o:${strength}`);
    if (verdict === "refused") {
      assert.ok([1, 2].includes(status) && stdout === "", name);
      assert.match(stderr, /line \d+|the file is empty|strength 2 takes/, name);
    } else {
      assert.equal(checkTests(stdout, path, strength), Number(valid), name);
      assert.ok(rows(stdout).length - 1 <= Number(most), `${name} at ${strength}`);
      // Only `pict` passes over the mistakes that PICT does.
      const strict = run("pairwise", path, "--strength", strength, "--time-limit", "0", "--json");
      if (strict.status === 0) assert.equal(JSON.parse(strict.stdout).valid_tuples, Number(valid), name);
      else assert.match(strict.stderr, /line \d+: .*(is an alias|ends in a separator|has no colon)/, name);
    }
  }
});

test("Cohen's models get valid suites below PICT's, and bounds below the best known", withData, () => {
  for (const { file: name, best_known_2: best, pict_tests_2: most } of answers("parameters/cohen.tsv")) {
    const path = data(`parameters/cohen/${name}`);
    const { stdout } = run("pict", path);
    const { valid_tuples: valid, lower_bound: bound } = json("pairwise", path, "--time-limit", "0.2");
    assert.equal(checkTests(stdout, path, 2), valid, name);
    assert.ok(rows(stdout).length - 1 <= Number(most) && bound <= Number(best), name);
  }
  const spins = data("parameters/cohen/spins.pict");
  const triples = json("pairwise", spins, "--strength", "3", "--time-limit", "1");
  assert.equal(checkTests(JSON.stringify(triples), spins, 3), triples.valid_tuples);
});

test("the competition's ACTS models have their known valid pairs", withData, () => {
  for (const { file: name, valid_tuples: valid, competition_best: best } of answers("parameters/acts.tsv")) {
    const result = json("pairwise", data(`parameters/acts/${name}`), "--time-limit", "0.2");
    assert.ok(result.valid_tuples === Number(valid) && result.lower_bound <= Number(best), name);
  }
});

test("pict prints the same on every run, unless it is asked not to", () => {
  const model = file("wide.txt", Array.from({ length: 9 }, (_, place) => `P${place}: a, b, c, d\n`).join(""));
  const [first, again, seeded] = [["--threads", "1"], ["--threads", "3"], []].map((flags) =>
    run(...flags, "pict", model, ...(flags.length ? [] : ["-R"])),
  );
  assert.equal(first.stdout, again.stdout);
  const seed = /^Used seed: (\d+)$/m.exec(seeded.stderr)[1];
  assert.equal(run("pict", model, `/r:${seed}`).stdout, seeded.stdout);
  assert.notEqual(run("pict", model, "/r:7").stdout, first.stdout);
});

test("pict takes PICT's options", () => {
  const model = file("signs.txt", "A: a,1/x; b; !c\na: 1; 2\n");
  const signs = ["/d:;", "/a:/", "/n:!", "/c"];
  const tests = rows(run("pict", model, ...signs).stdout);
  assert.deepEqual(tests.map(([first]) => first).sort(), ["!c", "!c", "A", "a,1", "b", "b", "x"]);
  assert.match(
    run("pict", model, ...signs, "/o:1", "/s").stdout,
    /^Combinations: +5\nGenerated tests:3\nGeneration time:0:00:\d\d\n$/,
  );
  const seeds = file("seeds.txt", "A\ta\nb\t\n!c\t2\nb\t9\n");
  const seeded = run("pict", model, ...signs, `/e:${seeds}`);
  assert.deepEqual(
    rows(seeded.stdout)
      .slice(1, 4)
      .map(([first]) => first),
    ["b", "!c", "b"],
  );
  assert.ok(rows(seeded.stdout).length === 7 && seeded.stderr.includes('line 4: a has no value "9"'), seeded.stderr);
  assert.equal(rows(run("pict", file("one.txt", "A: 1, 2\n")).stdout).length, 3);
  assert.equal(rows(run("pict", file("three.txt", "A: 1, 2\nB: 1, 2\nC: 1, 2"), "/o:max").stdout).length, 9);
  const outcome = file("outcome.txt", 'A: 1, 2\nB: 1\n$R: x, y\nIF [A] = 1 THEN [$R] = "x";');
  assert.deepEqual(rows(run("pict", outcome).stdout).slice(1).map(String).sort(), ["1,1,x", "2,1,?"]);
  for (const option of ["/q", "/o:0", "/o:7", "/d:ab", "o:2"])
    assert.equal(run("pict", checkout, option).status, 2, option);
});

test("weights bring their values first, and a size covers the most weight", async () => {
  const { parameters, tests, coverage, status } = json("pairwise", checkout);
  assert.deepEqual(
    [parameters[0], ...tests[0].slice(0, 2), coverage.at(-1), status],
    ["Browser", "Chrome", "phone", 1, "optimal"],
  );
  const coversAsMuch = (seconds) => {
    const few = json("pairwise", checkout, "--size", "4", "--time-limit", seconds);
    assert.equal(few.tests.length, 4);
    return few.coverage[3] >= coverage[3] - 0.02;
  };
  assert.ok(await givenEnoughTime(coversAsMuch));
});

test("impossible values and contradictions are explained by their lines", () => {
  const text = 'A: a, b\nB: 1, 2\nIF [A] = "a" THEN [B] = 1;\n[B] = 2;\n';
  const { warnings, impossible_values: values } = json("pairwise", file("dead.pict", text));
  assert.match(warnings[0], /No test can have A = a, because of IF .* \(line 3\); \[B\] = 2 \(line 4\)/);
  assert.deepEqual(
    values.map(({ value }) => value),
    ["a", "1"],
  );
  const { status, stdout } = run("pairwise", file("void.pict", `${text}[A] = "a";`), "--json");
  assert.deepEqual(
    [status, JSON.parse(stdout).status, JSON.parse(stdout).reason.match(/line \d/g).length],
    [1, "infeasible", 3],
  );
});

test("rules whose forbidden combinations are too many to list are no obstacle", () => {
  const names = Array.from({ length: 14 }, (_, place) => `P${place}`);
  const chain = names.slice(1).map((name, place) => `[${names[place]}] <= [${name}];`);
  const some = `${names.map((name) => `[${name}] IN {3, 4, 5}`).join(" OR ")};`;
  const model = file("heavy.pict", [...names.map((name) => `${name}: 0,1,2,3,4,5,6,7,8,9`), ...chain, some].join("\n"));
  const { tests, coverage } = json("pairwise", model, "--time-limit", "0.3");
  assert.ok(coverage.at(-1) === 1 && tests.every((values) => String(values) === String(values.toSorted())));
});

test("an audit takes a strength, and every export can be audited or kept", () => {
  for (const model of [checkout, example("cargo-bike.xml")]) {
    for (const flags of [["--csv"], ["--csv", "--by-group"], ["--tsv"]]) {
      const suite = file("suite.txt", run("pairwise", model, "--time-limit", "0.2", ...flags).stdout);
      const [pairs, triples] = ["2", "3"].map((strength) => json("coverage", model, suite, "--strength", strength));
      assert.deepEqual([pairs.covered_pairs, pairs.invalid_products], [pairs.valid_pairs, []]);
      assert.ok(!("valid_pairs" in triples));
      assert.ok(triples.covered_tuples < triples.valid_tuples && triples.missing_pairs[0].length === 3);
      const { kept, coverage } = json("pairwise", model, "--keep", suite, "--strength", "4", "--time-limit", "0.2");
      assert.deepEqual([kept, coverage.at(-1)], [readFileSync(suite, "utf8").trim().split("\n").length - 1, 1]);
    }
  }
  const mine = file("mine.csv", "Browser,Device\nEdge,phone\nOpera,phone\nEdge,desktop\n");
  const { invalid_products: invalid, covered_tuples: covered } = json("coverage", checkout, mine);
  assert.deepEqual([invalid, covered], [[0, 1], 1]);
});

test("a group is covered at its own strength", () => {
  const model = file("group.pict", "A: 1, 2\nB: 1, 2\nC: 1, 2\nD: 1, 2\n");
  const { tests, valid_tuples: valid } = json("pairwise", model, "--group", "A,B,C@3", "--never", "A=1,D=2");
  assert.deepEqual([new Set(tests.map((values) => String(values.slice(0, 3)))).size, valid], [8, 23 + 8]);
  assert.equal(
    json("pairwise", file("five.cnf", "p cnf 5 0\n"), "--strength", "1", "--group", "#0,#1,#2,#3@4").products.length,
    16,
  );
});

test("a matrix comes back as an include list with its types", () => {
  const workflow = file(
    "ci.yml",
    "jobs:\n  t:\n    strategy:\n      matrix:\n        py: ['3.10', 3.9]\n        fast: [true]\n",
  );
  const lines = run("pairwise", workflow, "--github").stdout.trim().split("\n");
  assert.deepEqual(lines.sort(), ['  - { "py": "3.10", "fast": true }', '  - { "py": 3.9, "fast": true }', "include:"]);
});

test("an unclear table is asked about", () => {
  const table = file("square.csv", "OS,Mode\nLinux,fast\nmac,slow\n");
  const { status, stderr } = run("pairwise", table);
  assert.ok(status === 2 && stderr.includes("--parameters columns"), stderr);
  assert.deepEqual(json("pairwise", table, "--parameters", "columns").parameters, ["OS", "Mode"]);
});

test("pict prints JSON as PICT does, and an outcome is no negative value of its test", () => {
  const model = file("m.txt", 'A: "a", b\nB: 1\n$R: ok, ~bad\nIF IsNegative() THEN [$R] = "bad" ELSE [$R] = "ok";\n');
  const tests = JSON.parse(run("pict", model, "/f:json").stdout).sort((a, b) => (a[0].value < b[0].value ? -1 : 1));
  const fields = (first) => [first, "1", "ok"].map((value, place) => ({ key: ["A", "B", "$R"][place], value }));
  assert.deepEqual(tests, ['"a"', "b"].map(fields));
  assert.match(run("pict", model, "/s", "/f:json").stdout, /^Combinations/);
});

test("an export for GitHub says where it has too many jobs", () => {
  const warnings = (values) => {
    const model = file("m.txt", ["A", "B"].map((name) => `${name}: ${[...Array(values).keys()]}\n`).join(""));
    return run("pairwise", model, "--github").stderr;
  };
  assert.equal(warnings(16), "");
  assert.match(warnings(17), /at most 256 jobs of one matrix, and this has 289/);
});

test("a sub-model's set-ups stand in the answer's sentence, also when it is opened again", () => {
  const model = file("m.txt", "A: 1, 2\nB: 1, 2\nC: 1, 2\nD: 1, 2, 3\n{A, B, C} @ 2\n");
  const project = file("m.shortlist", "");
  const sentence = /^12 tests cover all 30 valid pairs, with each of the sub-model's 4 set-ups as one value/;
  assert.match(run("pairwise", model, "--save", project).stdout, sentence);
  assert.match(run("open", project).stdout, sentence);
});
