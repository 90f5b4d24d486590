"""How often `check` accuses a right number, and finds a wrong one, in the kinds summary and tests.

Every table is computed with SciPy and NumPy alone, under conventions and in a layout that are drawn
at random. It is checked as it is, and again with one number moved. Usage:

    python benchmarks/summary_and_tests.py summary|tests [TABLES]
"""

import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np
from scipy import stats

import lifeaudit as la

METHODS = ["linear", "weibull", "hazen", "averaged_inverted_cdf", "inverted_cdf", "median_unbiased"]
MOVES = {"2%": 0.02, "10%": 0.1, "30%": 0.3}
STUDY = "data: {one: one.csv}\nexhibits:\n  t: {kind: KIND, printed: t.txt}\n"


def lifetimes(rng):
    """Draw the times that a paper used, and those that it prints: in one of three, rounded."""
    times = rng.weibull(rng.uniform(0.8, 3), rng.integers(15, 120)) * 10.0 ** rng.integers(0, 3)
    decimals = 2 - int(np.floor(np.log10(np.median(times))))
    times += 10.0**-decimals
    printed = np.round(times, decimals)
    return (times if rng.random() < 1 / 3 else printed), printed


def summary_cells(times, rng):
    """Compute a row of descriptive statistics, by the row's label and then the column's."""
    ddof, method, bias = rng.integers(2), rng.choice(METHODS), rng.random() < 0.5
    low, high = np.quantile(times, [0.25, 0.75], method=method)
    statistics = {
        "Min.": times.min(),
        "Q1": low,
        "Median": np.median(times),
        "Mean": times.mean(),
        "Q3": high,
        "Max.": times.max(),
        "IQR": high - low,
        "Variance": times.var(ddof=ddof),
        "Std. Dev.": times.std(ddof=ddof),
        "SE": stats.sem(times, ddof=ddof),
        "CV": stats.variation(times, ddof=ddof) * rng.choice([1, 100]),
        "Skewness": stats.skew(times, bias=bias),
        "Kurtosis": stats.kurtosis(times, bias=bias, fisher=rng.random() < 0.5),
    }
    shown = [name for name in statistics if rng.random() < 0.6 or name in ("Mean", "Median")]
    return {"one": {name: statistics[name] for name in shown}}


def tests_cells(times, rng):
    """Compute two likelihood-ratio tests, or two of Vuong's."""
    laws = {
        "Weibull": stats.weibull_min,
        "Gamma": stats.gamma,
        "Lognormal": stats.lognorm,
        "Exponential": stats.expon,
    }
    terms = {name: law.logpdf(times, *law.fit(times, floc=0)) for name, law in laws.items()}
    cells = {}
    if rng.random() < 0.5:
        for name in ("Weibull", "Gamma"):
            statistic = 2 * (terms[name] - terms["Exponential"]).sum()
            cells[f"{name} vs Exponential"] = {
                "LR": statistic,
                "p-value": stats.chi2.sf(statistic, 1),
            }
        return cells
    ddof, sides, sign = rng.integers(2), rng.integers(1, 3), rng.choice([-1, 1])
    penalty = rng.choice([0, 1, np.log(len(times)) / 2])
    for name, extra in (("Weibull", 0), ("Exponential", 1)):
        ratios = terms["Lognormal"] - terms[name]
        z = sign * (ratios.sum() - extra * penalty) / ratios.std(ddof=ddof) / np.sqrt(len(times))
        cells[f"Lognormal vs {name}"] = {"Vuong": z, "p-value": sides * stats.norm.sf(abs(z))}
    return cells


def table_text(cells, decimals, layout):
    """Write cells as CSV, aligned text or Markdown, with their rows across or down."""
    turned, form = layout
    lines = [["", *next(iter(cells.values()))]]
    lines += [[row, *(f"{value:.{decimals}f}" for value in cells[row].values())] for row in cells]
    if turned:
        lines = list(zip(*lines, strict=True))
    if form == "csv":
        return "\n".join(",".join(line) for line in lines)
    if form == "aligned":
        return "\n".join("".join(f"{cell:<28}" for cell in line) for line in lines)
    lines.insert(1, ["---"] * len(lines[0]))
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def checked(folder, text):
    (folder / "t.txt").write_text(text, encoding="utf-8")
    return la.check(folder).to_dict()["cells"]


def tally_of(kind, seed, folder):
    """Check one right table and one with an error, and count what came of them."""
    rng, tally = np.random.default_rng(seed), Counter()
    used, printed = lifetimes(rng)
    (folder / "one.csv").write_text("\n".join(["time", *(f"{time:.10g}" for time in printed)]))
    (folder / "study.yaml").write_text(STUDY.replace("KIND", kind))
    cells = summary_cells(used, rng) if kind == "summary" else tests_cells(used, rng)
    look = rng.integers(2, 5), (rng.random() < 0.5, rng.choice(["csv", "aligned", "markdown"]))
    right = checked(folder, table_text(cells, *look))
    tally["right numbers"] = sum(map(len, cells.values()))
    tally["judged"] = sum(cell["verdict"] != "unverifiable" for cell in right)
    tally["material"] = sum(cell["size"] == "material" for cell in right)
    tally["slight, not by rounding"] = sum(
        cell["size"] == "slight" and cell["cause"] != "rounded_data" for cell in right
    )

    row, move = rng.choice(list(cells)), rng.choice(list(MOVES))
    column = rng.choice(list(cells[row]))
    gap = cells[row][column] * MOVES[move] * rng.choice([-1, 1])
    if abs(gap) > 2 * 10.0 ** -look[0]:  # or else the printed digits would hide it
        cells[row][column] += gap
        text = f"{cells[row][column]:.{look[0]}f}"
        moved = [
            cell for cell in checked(folder, table_text(cells, *look)) if cell["printed"] == text
        ]
        tally[f"moved by {move}"] = 1
        tally[f"moved by {move}, flagged"] = int(any(cell["size"] for cell in moved))
        tally[f"moved by {move}, material"] = int(any(cell["size"] == "material" for cell in moved))
        causes = {cell["cause"] for cell in moved if cell["size"]}
        tally["moved, with a false cause"] = int(bool(causes - {"", "rounded_data", "misprint"}))
    return tally


def main():
    kind, tables = sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 200
    total = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(tables):
            tally = tally_of(kind, seed, Path(folder))
            total.update(tally)
            if tally["material"] or tally["judged"] < tally["right numbers"]:
                print("seed", seed, dict(+tally))
    for name in sorted(total):
        print(f"{name}: {total[name]}")


if __name__ == "__main__":
    main()
