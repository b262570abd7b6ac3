// Inputs of the shapes that people have get a verified answer within 2 GB of memory.
import assert from "node:assert/strict";
import test from "node:test";
import { BACKLOG_SHAPES, MODEL_SHAPES, seeded } from "../../benches/shapes.js";
import { capped, file } from "../support/command.js";

function solved(...args) {
  const { status, stdout, stderr } = capped(...args);
  assert.equal(status, 0, `${args.join(" ")}: ${stderr}`);
  return JSON.parse(stdout);
}

for (const [shape, draw] of Object.entries(BACKLOG_SHAPES)) {
  test(`backlogs of the shape ${shape} have a good plan at once, and a front with a band`, () => {
    for (const seed of [1, 2, 3]) {
      const random = seeded(seed);
      const backlog = file("shape.csv", draw(30 + random(400), random));
      const limits = shape === "teams" ? ["--limit=Web=90", "--limit=App=90"] : [];
      const first = solved("release", backlog, `--budget=${10 + random(80)}%`, "--time-limit=0", ...limits);
      const later = solved("release", backlog, `--budget=${first.budget}`, "--time-limit=0.3", ...limits);
      assert.ok(first.value >= 0.7 * later.value && later.value <= first.bound, `seed ${seed}`);

      const { front, band } = solved("release", backlog, "--front", "--time-limit=0.3", ...limits);
      const point = front.findLast(({ cost }) => cost <= first.budget);
      assert.ok((band.find(({ cost }) => cost === point.cost)?.bound ?? point.value) >= later.value, `seed ${seed}`);
    }
  });
}

for (const [shape, draw] of Object.entries(MODEL_SHAPES)) {
  test(`models of the shape ${shape} have a first suite that an audit finds complete`, () => {
    for (const seed of [1, 2]) {
      const random = seeded(seed);
      const model = file("shape.pict", draw(4 + random(4), random));
      const { tests, parameters, valid_tuples: valid } = solved("pairwise", model, "--time-limit=0");
      const pairs = new Set(
        tests.flatMap((row) => row.flatMap((a, i) => row.slice(0, i).map((b, j) => [i, a, j, b].join()))),
      );
      assert.equal(pairs.size, valid, `seed ${seed}`);
      const suite = file("suite.csv", [parameters, ...tests].join("\n"));
      const audit = solved("coverage", model, suite);
      assert.deepEqual([audit.covered_tuples, audit.invalid_products], [valid, []], `seed ${seed}`);
    }
  });
}
