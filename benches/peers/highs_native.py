"""Solves an LP file with native HiGHS, to a gap of zero: highs_native.py FILE SECONDS."""

import json
import sys
import time

import highspy


def main(path: str, limit: float) -> None:
    highs = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("time_limit", limit)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.readModel(path)
    started = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - started
    values = zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=False)
    optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    ones = [int(name[1:]) for name, value in values if value > 0.5]
    print(json.dumps({"seconds": seconds, "optimal": optimal, "ones": ones}))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]))
