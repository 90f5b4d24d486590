"""Random compositions of every function of the grammar, and their values in mpmath.

The reference shares no code with the library: Python itself reads each formula. A cdf is
links[-1](…links[0](G)), and each link rises from 0 to 1. Run as a script, with a first and a last
seed, this counts the values that are right, flagged, and silently wrong.
"""

import math
import re
import sys
import warnings
from collections import Counter

import mpmath
import numpy as np
import pytest

import lifeaudit as la
from lifeaudit.formulas.parser import ARGUMENTS

mp = mpmath.mp.clone()

# Each function, with a range on which it is monotone. Some end where a slope is 0 or infinite.
MONOTONE = [
    ("sin(@)", "0", "pi/2"),
    ("cos(@)", "0", "pi/2"),
    ("tan(@)", "0", "pi/4"),
    ("cot(@)", "pi/4", "pi/2"),
    ("sec(@)", "0", "pi/3"),
    ("csc(@)", "pi/6", "pi/2"),
    ("asin(@)", "0", "1"),
    ("acos(@)", "0", "1"),
    ("atan(@)", "0", "A"),
    ("acot(@)", "1", "(1 + A)"),
    ("asec(@)", "1", "2"),
    ("acsc(@)", "1", "2"),
    ("sinh(@)", "0", "A"),
    ("cosh(@)", "0", "A"),
    ("tanh(@)", "0", "A"),
    ("coth(@)", "1", "2"),
    ("sech(@)", "0", "1"),
    ("csch(@)", "1", "2"),
    ("asinh(@)", "0", "A"),
    ("acosh(@)", "1", "2"),
    ("atanh(@)", "0", "1/2"),
    ("acoth(@)", "2", "3"),
    ("asech(@)", "1/2", "1"),
    ("acsch(@)", "1", "2"),
    ("exp(@)", "0", "A"),
    ("expm1(-@)", "0", "1"),
    ("log(@)", "1", "2"),
    ("log1p(@)", "0", "A"),
    ("sqrt(@)", "0", "1"),
    ("@^A", "0", "1"),
    ("(1 + A)^@", "0", "1"),
    ("erf(@)", "0", "A"),
    ("erfc(@)", "1/2", "1"),
    ("Phi(@)", "(-1)", "A"),
    ("gamma(@)", "2", "3"),
    ("beta(@, 2)", "1", "2"),
    ("gammainc(A, @)", "0", "2"),
    ("gammaincc(A, @)", "1", "2"),
    ("betainc(A, 2, @)", "0", "1"),
    ("lambertw(@)", "0", "A"),
    ("lambertwm1(-@)", "1/10", "1/4"),
    ("besseli(0, @)", "0", "A"),
    ("besselk(1/2, @)", "1", "2"),
    ("abs(@)", "(-2)", "(-1)"),
    ("min(@, (1 + @)/3)", "0", "1"),
    ("max(@, 3*@ - 1)", "0", "1"),
    ("ifelse(@ < 1/2, @, 2*@ - 1/2)", "0", "1"),
]

# A cdf, its time at the odds r, and its support. Lomax's and the logistic's tails are heavy.
BASELINES = [
    ("1 - exp(-λ*x^c)", "(log1p(r)/λ)^(1/c)", ""),
    ("1 - (1 + λ*x)^(-4*c)", "expm1(log1p(r)/(4*c))/λ", ""),
    ("exp(-(λ/x)^(4*c))", "λ/log1p(1/r)^(1/(4*c))", ""),
    ("x^(3*c)/(λ + x^(3*c))", "(λ*r)^(1/(3*c))", ""),
    ("1 - exp(-λ*(exp(c*x) - 1))", "log1p(log1p(r)/λ)/c", ""),
    ("1 - (1 - x^λ)^(2*c)", "(-expm1(-log1p(r)/(2*c)))^(1/λ)", "; 0 < x < 1"),
    ("1/(1 + exp(-(x - λ)/c))", "λ + c*log(r)", "; -inf < x < inf"),
]
NAMES = {name: getattr(mp, name) for name in dir(mp) if not name.startswith("_")} | {
    "Phi": mp.ncdf,
    "gammainc": lambda a, z: mp.gammainc(a, 0, z, regularized=True),
    "gammaincc": lambda a, z: 1 - mp.gammainc(a, 0, z, regularized=True),
    "betainc": lambda a, b, z: mp.betainc(a, b, 0, z, regularized=True),
    "lambertwm1": lambda z: mp.lambertw(z, -1).real,
    "ifelse": lambda condition, first, second: first if condition else second,
}


def link(function, low, high, mirrored):
    """A function of G that rises from 0 to 1."""
    if function == "@^A":
        return "1 - (1 - G)^A" if mirrored else "G^A"

    def at(value):
        return function.replace("@", f"({value})")

    start, end = (high, low) if mirrored else (low, high)
    return f"({at(f'{start} + ({end} - {start})*G')} - {at(start)})/({at(end)} - {at(start)})"


def in_python(text):
    exact = re.sub(r"\b\d+\b", r"mpf(\g<0>)", text)
    return compile(exact.replace("^", "**"), "formula", "eval")


class Case:
    def __init__(self, seed, most_links):
        rng = np.random.default_rng(seed)
        baseline, inverse, support = BASELINES[seed % len(BASELINES)]
        chosen = [seed % len(MONOTONE), *rng.integers(len(MONOTONE), size=rng.integers(most_links))]
        links = [link(*MONOTONE[j], rng.random() < 0.5).replace("A", "a") for j in chosen]
        steps = [baseline, *(text.replace("G", f"G{k}") for k, text in enumerate(links))]
        names = [*(f"G{k}" for k in range(len(links))), "F"]
        self.formula = "; ".join(map(" = ".join, zip(names, steps, strict=True))) + support
        used = "λca" if any("A" in "".join(MONOTONE[j]) for j in chosen) else "λc"
        self.parameters = {name: round(float(np.exp(rng.uniform(-0.6, 0.9))), 2) for name in used}
        self._baseline, self._inverse = in_python(baseline), in_python(inverse)
        self._links = list(map(in_python, links))
        self._scope = NAMES | {name: mp.mpf(value) for name, value in self.parameters.items()}
        self.has_kink = any(MONOTONE[j][0].startswith(("min", "max", "if")) for j in chosen)

    def time(self, odds):
        return eval(self._inverse, self._scope, {"r": odds})

    def outer(self, share):
        for code in self._links:
            share = eval(code, self._scope, {"G": share})
        return mp.re(share)

    def point(self, log_odds):
        """The time at which the baseline has these log odds, and log F, log S and the hazard."""
        with mp.workdps(60 + 2 * abs(log_odds)):  # two links may lose four times the tail's digits
            x = float(self.time(mp.exp(log_odds)))
            step = mp.mpf(x) * mp.mpf(10) ** -30
            early, late = (
                self.outer(eval(self._baseline, self._scope, {"x": x + side * step}))
                for side in (-1, 1)
            )
            cdf, density = (early + late) / 2, (late - early) / (2 * step)
            values = mp.log(cdf), mp.log1p(-cdf), density / (1 - cdf)
            return x, dict(zip(("logcdf", "logsf", "hazard"), map(float, values), strict=True))

    def moments(self):
        """The first two, by the trapezoid rule over the baseline's log odds y = sinh(t).

        A moment is left out if that has not converged, and is infinite if its terms grow.
        """
        terms, step = [], 1 / 16
        for t in np.arange(-88, 89) * step:
            with mp.workdps(45 + int(2 * abs(math.sinh(t)))):
                y, h = mp.sinh(t), mp.mpf(10) ** -15
                early, late = (self.outer(1 / (1 + mp.exp(-y - side * h))) for side in (-1, 1))
                weight, x = (late - early) / (2 * h) * mp.cosh(t) * step, self.time(mp.exp(y))
                terms.append([float(weight * x), float(weight * x**2)])
        for order, column in enumerate(np.array(terms).T, 1):
            fine, coarse, size = column.sum(), 2 * column[::2].sum(), np.abs(column).sum()
            if column[-1] > 10 * column[-5] > 0:
                yield order, math.inf
            elif abs(fine - coarse) < 1e-7 * size and abs(column[[0, -1]]).max() < 1e-9 * size:
                yield order, fine


def verdict(method, argument, true):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", la.AccuracyWarning)
        value = float(method(argument))
    if any(warning.category is la.AccuracyWarning for warning in caught):
        return "flagged"
    return "right" if math.isclose(value, true, rel_tol=1e-6, abs_tol=1e-300) else "wrong"


def verdicts(seed, depths=(-45, 45), with_moments=True, most_links=2):
    """Yield what was computed, and whether that was right, flagged or wrong."""
    case = Case(seed, most_links)
    law = la.distribution(case.formula, **case.parameters)
    low, high = law.support()
    for log_odds in depths:
        with mp.workdps(30):
            if not low + 1e-300 < float(case.time(mp.exp(log_odds))) < min(high - 1e-13, 1e300):
                continue
        x, values = case.point(log_odds)
        for name, true in values.items():
            yield f"{name}({x!r})", verdict(getattr(law, name), x, true)
        quantile, tail = (law.ppf, "logcdf") if log_odds < 0 else (law.isf, "logsf")
        if values[tail] > -700:
            yield f"quantile({x!r})", verdict(quantile, math.exp(values[tail]), x)
    if with_moments and not case.has_kink:
        for order, true in case.moments():
            yield f"moment({order})", verdict(law.moment, order, true)


def test_the_random_compositions_use_every_function():
    assert {text.partition("(")[0] for text, _, _ in MONOTONE} >= set(ARGUMENTS)


@pytest.mark.parametrize("seed", range(len(MONOTONE)))
def test_random_compositions_of_every_function(seed):
    depths = (20 if seed % 2 else -20,)
    outcomes = dict(verdicts(seed, depths, with_moments=seed < 4, most_links=2 if seed < 2 else 1))
    assert len(outcomes) >= 3
    assert set(outcomes.values()) == {"right"}, outcomes


def test_a_residue_is_not_taken_for_the_first_term_of_a_series():
    """Here erfc(1) is computed in two ways, whose difference is not quite 0."""
    assert set(dict(verdicts(220, (-45,), with_moments=False)).values()) == {"right"}


if __name__ == "__main__":
    counts = Counter()
    for seed in range(int(sys.argv[1]), int(sys.argv[2])):
        for what, outcome in verdicts(seed, depths=(-300, -45, -12, 12, 45, 300)):
            counts[what.partition("(")[0], outcome] += 1
            if outcome != "right":
                print(seed, what, outcome, flush=True)
    print(*sorted(counts.items()), sep="\n")
