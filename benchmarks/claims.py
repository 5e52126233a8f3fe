"""Counts what the papers claim, prints the tables of docs/engine-claims.md, and draws its plots.

The counts are exact, so the tables are the same on every machine.
"""

import argparse
from pathlib import Path
from typing import NamedTuple

from tt.cli.plot import MEASURES, Panel, plot
from tt.engines.comparison import Comparison, Row, read_tasks
from tt.engines.families import FAMILY
from tt.engines.options import PROCEDURES, Options
from tt.support.source import Source

ALLOCATED, LOOKUPS = "terms and cells allocated", "lookup steps"


class Claim(NamedTuple):
    picture: str
    family: str
    engines: tuple[str, ...]
    measure: str
    sizes: tuple[int, ...] = (8, 32, 128, 512)


CLAIMS = [
    Claim("representations", "lifts", ("sigma0", "sigma1"), ALLOCATED),
    Claim("representations", "free", ("sigma1", "sigma2"), LOOKUPS),
    Claim("representations", "lifts", ("sigma2", "suspension"), LOOKUPS),
    Claim("procedures", "quantifiers", PROCEDURES, ALLOCATED, (2, 8, 32, 128)),
    Claim("procedures", "mismatch", PROCEDURES, ALLOCATED, (2, 8, 32, 128)),
    Claim("procedures", "church", PROCEDURES, ALLOCATED, (2, 8, 32, 128)),
    Claim("procedures", "nested", PROCEDURES, ALLOCATED, (2, 8, 32, 128)),
]


def series(claim: Claim) -> dict[int, list[Row]]:
    """The rows of the claim's engines, at each size."""
    family, found = FAMILY[claim.family], {}
    for size in claim.sizes:
        tasks, _ = read_tasks(Source(family.text(size), claim.family), family.job)
        comparison = Comparison(tasks, None)
        options = [Options(engine, job=family.job) for engine in claim.engines]
        found[size] = [comparison.run(chosen, lambda place: None) for chosen in options]
        assert all(row.ok for row in found[size]), found[size]
    return found


def table(claim: Claim) -> str:
    """The counts for a claim, in Markdown."""
    count, columns = MEASURES[claim.measure], series(claim).values()
    rows = [[f"`{claim.family}`: {claim.measure}", *(f"N = {size}" for size in claim.sizes)]]
    rows.append(["---"] * len(rows[0]))
    for i, engine in enumerate(claim.engines):
        rows.append([f"`{engine}`", *(f"{count(column[i].cost):,}" for column in columns)])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plots", type=Path, metavar="FOLDER", help="where to write the plots")
    folder = parser.parse_args().plots
    print("\n".join(map(table, CLAIMS)), end="")
    for picture, columns in (("representations", 3), ("procedures", 2)) if folder else ():
        panels = [Panel(c.family, series(c), c.measure) for c in CLAIMS if c.picture == picture]
        plot(panels, str(folder / f"{picture}.svg"), columns)


if __name__ == "__main__":
    main()
