// A small tracker export with teams and sprints, and HiGHS's opinion of an LP file.
import { execFileSync } from "node:child_process";

/** With budgets of 5 and 5, the best is P-1, P-2 and then P-3, P-4: 2 × 20 + 15. */
export const EXPORT = `Summary,Issue key,Status,Component/s,Sprint,Sprint,Story Points,Business Value,Inward issue link (Blocks)
Accounts,P-1,To Do,Web,Sprint 10,,2,0,
Checkout,P-2,To Do,Web,Sprint 8,Sprint 9,3,20,P-1
<b>Scanner</b>,P-3,To Do,Mobile,Sprint 9,,3,9,
Alerts,P-4,To Do,Mobile,Sprint 10,,2,6,
Reports,P-5,To Do,Web,Backlog,,4,10,
`;

const SOLVE = `
import highspy, sys
highs = highspy.Highs()
highs.setOptionValue("output_flag", False)
highs.setOptionValue("mip_rel_gap", 0.0)
assert highs.readModel(sys.argv[1]) == highspy.HighsStatus.kOk
highs.run()
print(highs.getObjectiveValue() if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal else "null")
`;

/** Null where there is no solution. */
export function optimumByHighs(path) {
  const optimum = JSON.parse(execFileSync("python3", ["-c", SOLVE, path], { encoding: "utf8" }));
  return optimum === null ? null : Number(optimum.toFixed(4)) + 0;
}
