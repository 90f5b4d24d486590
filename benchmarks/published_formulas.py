"""`fit_many` beside a loop over R's nlminb, for formulas that papers use.

python benchmarks/published_formulas.py [SET ...]
"""

import os

# One thread on both sides; it must be set before NumPy is imported.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import sys
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import numpy as np
import sympy
import yaml
from timing import ROUNDS, duration, in_r, race, timed

import lifeaudit as la

SETS = yaml.safe_load(Path(__file__).with_suffix(".yaml").read_text(encoding="utf-8"))
SAMPLES, SIZE = 200, 100


class Comparison(NamedTuple):
    name: str
    ratio: float
    lower: float  # the share of samples in which we end below R
    higher: float


def density_in_r(formula: str, parameters: list[str]) -> str:
    """Write the density as the body of an R function of p and x, with no part computed twice."""
    x = sympy.Symbol("x", positive=True)
    names = {name: sympy.Symbol(f"p{j}", positive=True) for j, name in enumerate(parameters, 1)}
    lines = [f"p{j} <- p[{j}]" for j in range(1, len(parameters) + 1)]
    names |= {
        "x": x,
        "arctan": sympy.atan,
        "beta": lambda a, b: sympy.gamma(a) * sympy.gamma(b) / sympy.gamma(a + b),
    }
    for equation in (part for part in formula.split(";") if "=" in part):
        name, expression = equation.split("=")
        names[name.strip()] = sympy.sympify(expression, locals=dict(names))
    density = names["f"] if "f" in names else names["F"].diff(x)
    steps, (result,) = sympy.cse(density, sympy.numbered_symbols("v"))
    lines += [f"{name} <- {sympy.rcode(value)}" for name, value in steps]
    return "; ".join([*lines, sympy.rcode(result)])


def compare(name: str, formula: str, at: dict[str, float]) -> Comparison:
    samples = la.distribution(formula, **at).rvs((SAMPLES, SIZE), random_state=1)
    la.fit_many(samples[:2], formula)  # which compiles it
    details = density_in_r(formula, list(at)), *map(str, at.values())
    sides = {
        "ours": timed(lambda: la.fit_many(samples, formula).loglik, warm=False),
        "R": in_r("density", samples, details=details),
    }
    seconds, logliks = race(sides, min(ROUNDS, 3))
    lead, r_ended = logliks["ours"] - logliks["R"], np.isfinite(logliks["R"])
    lower, higher = np.mean(~(lead > -1e-3)), np.mean(r_ended & (lead > 1e-3))
    ratio = seconds["R"] / seconds["ours"]
    per_fit = (duration(seconds[side] / SAMPLES) for side in sides)
    cells = (name, str(len(at)), *per_fit, f"{ratio:.1f}×", f"{lower:.1%}", f"{higher:.1%}")
    print(f"| {' | '.join(cells)} |", flush=True)
    return Comparison(name, ratio, float(lower), float(higher))


def main(chosen: tuple[str, ...] = ()) -> None:
    print("| model | parameters | ours | R | ratio | ours lower | ours higher |")
    print("| --- " * 7 + "|")
    results = {
        title: [compare(name, **case) for name, case in SETS[title].items()]
        for title in chosen or SETS
    }
    results["all"] = [comparison for group in results.values() for comparison in group]
    print("\n| set | models | geometric mean | worst | ours lower | ours higher |")
    print("| --- " * 6 + "|")
    for title, group in results.items():
        names, ratios, lower, higher = zip(*group, strict=True)
        worst = f"{min(ratios):.1f}× ({names[np.argmin(ratios)]})"
        print(
            f"| {title} | {len(group)} | {geometric_mean(ratios):.1f}× | {worst} "
            f"| {np.mean(lower):.2%} | {np.mean(higher):.1%} |"
        )


if __name__ == "__main__":
    main(tuple(sys.argv[1:]))
