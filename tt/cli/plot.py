"""Plots the counts of families against their sizes. Importing this needs matplotlib."""

from collections.abc import Callable, Sequence
from itertools import cycle
from typing import Final, NamedTuple

import matplotlib
from matplotlib.figure import Figure

from tt.cli.compare import Series
from tt.engines.measure import Cost
from tt.engines.options import ENGINES

MEASURES: Final[dict[str, Callable[[Cost], int]]] = {
    "β steps": lambda cost: cost.betas,
    "nodes visited": lambda cost: cost.visited,
    "terms and cells allocated": lambda cost: cost.terms + cost.cells,
    "lookup steps": lambda cost: cost.lookups,
}

# An engine looks the same in every plot. Markers are hollow, and smaller for each later line, so
# that lines with equal counts can all be seen.
_COLOURS: Final = [
    "black", "tab:brown", "tab:red", "tab:orange", "tab:green", "tab:blue", "tab:purple",
    "tab:pink", "tab:olive", "tab:gray", "tab:cyan", "navy", "gold", "darkred",
]  # fmt: skip
_MARKERS: Final = "osD^v<>+xph*"


class Panel(NamedTuple):
    """One chart: a key of `MEASURES` against the sizes of a family, with a line for each engine."""

    family: str
    series: Series
    measure: str


def plot(panels: Sequence[Panel], path: str, columns: int = len(MEASURES)) -> None:
    """Writes the panels to `path`, in the format of its suffix, on logarithmic axes."""
    rows = -(-len(panels) // columns)
    figure = Figure(figsize=(3.6 * columns + 1.8, 3.2 * rows + 0.2), layout="constrained")
    legend = {}
    for number, (family, series, measure) in enumerate(panels, 1):
        axes = figure.add_subplot(rows, columns, number)
        for engine, colour, marker in zip(ENGINES, cycle(_COLOURS), cycle(_MARKERS)):
            points = [
                (size, MEASURES[measure](row.cost))
                for size, table in sorted(series.items())
                for row in table
                if row.engine == engine and row.ok and MEASURES[measure](row.cost)
            ]
            if points:
                sizes, counts = zip(*points, strict=True)
                [legend[engine]] = axes.plot(
                    sizes,
                    counts,
                    color=colour,
                    marker=marker,
                    markerfacecolor="none",
                    linewidth=1,
                    markersize=max(3, 12 - 0.8 * len(axes.lines)),
                )
        if axes.lines:
            axes.set(xscale="log", yscale="log")
            axes.set_xticks(sorted(series), [str(size) for size in sorted(series)])
            axes.set_xticks([], minor=True)
        axes.set(title=f"{family}: {measure}", xlabel="N")
        axes.grid(alpha=0.25)
    shown = [engine for engine in ENGINES if engine in legend]
    figure.legend([legend[e] for e in shown], shown, loc="outside right upper", frameon=False)
    # With text as text and no date or random names, the same counts give the same SVG.
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "tt"}):
        figure.savefig(path, metadata={"Date": None} if path.lower().endswith(".svg") else None)
