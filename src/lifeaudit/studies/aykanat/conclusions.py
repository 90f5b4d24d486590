"""The thesis's conclusions. Their wording is in study.yaml."""

from itertools import pairwise

import numpy as np

from lifeaudit.audit.cells import STANDARD_ERRORS
from lifeaudit.audit.conclusions import Numbers, Outcome


def gied_beats_ied(numbers: Numbers) -> Outcome:
    bearings, pigs = (numbers(table, "IED", "p_value") for table in ("table_5_2", "table_5_4"))
    return Outcome(
        max(bearings, pigs) < 0.05,
        f"p = {bearings:.2g} on the bearings and {pigs:.2g} on the guinea pigs",
    )


def gied_lowest_criteria(numbers: Numbers) -> Outcome:
    return Outcome(
        numbers.is_best("GIED", "table_5_5", "aic", "bic"),
        f"AIC: {numbers.listing('table_5_5', 'aic')}",
    )


def ks_order(numbers: Numbers) -> Outcome:
    claimed = ["GIED", "Weibull", "IED", "Exp", "Gamma"]
    return Outcome(
        numbers.ranking("table_5_5", "ks") == claimed,
        f"K-S: {numbers.listing('table_5_5', 'ks', 4)}",
    )


def _moments_outside(numbers: Numbers, dataset: str, text: str) -> Outcome:
    outside, said = [], []
    for name, symbol in (("alpha", "α"), ("lambda", "λ")):
        value = numbers("text_5_3", f"{dataset} MOM", name)
        low, high = (numbers(text, "ci90", f"{name}_{end}") for end in ("low", "high"))
        outside.append(not low <= value <= high)
        said.append(f"{symbol} = {value:.4g} against ({low:.4g}, {high:.4g})")
    return Outcome(all(outside), "; ".join(said))


def moments_outside_bearings(numbers: Numbers) -> Outcome:
    return _moments_outside(numbers, "ball_bearings", "text_5_2_1")


def moments_outside_guinea_pigs(numbers: Numbers) -> Outcome:
    return _moments_outside(numbers, "guinea_pigs", "text_5_2_2")


def bias_falls(numbers: Numbers) -> Outcome:
    """From each n to the next it does not rise beyond Monte Carlo error, and over all it falls."""
    falls, ratios = [], []
    for table in ("table_3_2", "table_3_3"):
        rows = list(numbers.column(table, "bias"))
        for alpha in dict.fromkeys(row.split()[0] for row in rows):
            series = [
                (numbers(table, row, "bias"), numbers.cell(table, row, "bias").error)
                for row in rows
                if row.split()[0] == alpha
            ]
            steady = all(
                b - a < STANDARD_ERRORS * np.hypot(x, y) for (a, x), (b, y) in pairwise(series)
            )
            ratios.append(series[-1][0] / series[0][0])
            falls.append(steady and abs(ratios[-1]) < 1)
    return Outcome(
        all(falls),
        f"it falls in {sum(falls)} of {len(falls)} series; at n = 100 it is at most "
        f"{100 * max(ratios):.0f}% of that at n = 20",
    )


def median_rises_with_shape(numbers: Numbers) -> Outcome:
    medians = [
        x for row, x in numbers.column("table_3_1", "median").items() if row.endswith("lambda=1")
    ]
    return Outcome(
        all(a < b for a, b in pairwise(medians)),
        f"with λ = 1 it goes from {medians[0]:.4f} at α = 5 to {medians[-1]:.4f} at α = 8",
    )


def hazards_increase(numbers: Numbers) -> Outcome:
    ends = {
        name: [numbers("text_5_5", f"{key} MLE", column) for column in ("hazard_peak", "last_time")]
        for name, key in (("bearings", "ball_bearings"), ("guinea pigs", "guinea_pigs"))
    }
    said = (
        f"{name}: the hazard peaks at {peak:.1f} and the data run to {last:g}"
        for name, (peak, last) in ends.items()
    )
    return Outcome(all(peak >= last for peak, last in ends.values()), "; ".join(said))
