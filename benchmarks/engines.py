"""Times the engines on a `.lam` file, and prints a table for docs/engine-claims.md.

The exit status is 1 unless `kernel` takes under half the time of the next fastest.
"""

import argparse
import json
import statistics
import subprocess
import sys
from collections import defaultdict

from run import TT, row

TARGET = 0.5


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", help="such as lennart.lam, of the lambda-n-ways suite")
    parser.add_argument("--runs", type=int, default=7, help="how many runs to take the median of")
    options = parser.parse_args()
    times: defaultdict[str, list[float]] = defaultdict(list)
    counts = {}
    for _ in range(max(1, options.runs)):
        done = subprocess.run(
            [TT, "compare", "--json", options.file], stdout=subprocess.PIPE, check=False
        )
        if done.returncode:
            sys.exit(f"status {done.returncode} from tt compare {options.file}")
        for record in map(json.loads, done.stdout.splitlines()):
            times[record["engine"]].append(record["seconds"])
            counts[record["engine"]] = record["betas"], record["terms"] + record["cells"]
    median = {engine: statistics.median(seconds) for engine, seconds in times.items()}
    row("engine", "β steps", "allocated", "ms")
    row(*["---"] * 4)
    for engine, seconds in median.items():
        row(f"`{engine}`", *(f"{count:,}" for count in counts[engine]), f"{seconds * 1000:,.1f}")
    ratio = median.pop("kernel") / min(median.values())
    print(f"\nkernel over the next fastest: {ratio:.2f} (target {TARGET})")
    return 0 if ratio < TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
