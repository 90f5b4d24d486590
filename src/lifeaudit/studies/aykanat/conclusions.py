"""The thesis's conclusions. Their wording is in study.yaml."""

from collections.abc import Callable
from functools import cache
from itertools import combinations, pairwise

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.audit.conclusions import Numbers, Outcome, course, falls_within_error
from lifeaudit.distributions.law import Distribution
from lifeaudit.studies.aykanat.slips import gied

SHAPES = (0.2, 0.5, 1, 1.5, 3, 8, 20)
TIMES = np.geomspace(0.05, 200, 400)
DATA = {"ball_bearings": ("bearings", "text_5_2_1"), "guinea_pigs": ("guinea pigs", "text_5_2_2")}
DRAWN = ("MLE", "LS", "WLS")  # the estimators of Figures 5.7 to 5.10
COINCIDENT = 0.1  # our reading of "almost": a gap of at most this share of the curves' height


def _ordered(holds: Callable[[Distribution, Distribution], Array], what: str, more: str) -> Outcome:
    """`holds` is given the distribution of the smaller shape first."""
    found = [holds(gied(low, 1), gied(high, 1)).all() for low, high in combinations(SHAPES, 2)]
    said = f"{what} for {sum(found)} of {len(found)} pairs of shapes, at {len(TIMES)} times"
    return Outcome(all(found), f"{said}; {more}")


@cache
def _theorems() -> dict[str, Outcome]:
    return {
        "usual": _ordered(
            lambda low, high: high.logsf(TIMES) < low.logsf(TIMES),
            "the larger α has the lower survival",
            "inequalities 3.11 to 3.13 of the proof point the other way, and 3.9 puts the larger "
            "lifetime on the left, where the usual notation has the smaller",
        ),
        "hazard": _ordered(
            lambda low, high: np.diff(high.logsf(TIMES) - low.logsf(TIMES)) <= 0,
            "the ratio does not rise",
            "so the larger α is the smaller in the hazard rate order",
        ),
        "likelihood": _ordered(
            lambda low, high: np.diff(high.logpdf(TIMES) - low.logpdf(TIMES)) <= 1e-12,
            "the density of the larger α over that of the smaller does not rise",
            "the proof says this of the reciprocal (3.24), which rises",
        ),
    }


def stochastic_order(numbers: Numbers) -> Outcome:
    return _theorems()["usual"]


def hazard_rate_order(numbers: Numbers) -> Outcome:
    return _theorems()["hazard"]


def likelihood_ratio_order(numbers: Numbers) -> Outcome:
    return _theorems()["likelihood"]


def one_peak(numbers: Numbers) -> Outcome:
    curves = [f(TIMES) for x in SHAPES for f in (gied(x, 1).logpdf, gied(x, 1).hazard)]
    peaked = [course(x) == "+-" for x in curves]
    return Outcome(
        all(peaked), f"{sum(peaked)} of {len(peaked)} curves do, for α from 0.2 to {SHAPES[-1]}"
    )


def _courses(numbers: Numbers, varied: str, *columns: str) -> set[str]:
    return {
        course(list(series.values()), tolerance=1e-7)
        for column in columns
        for series in numbers.series("table_3_1", column, varied)
    }


def _change(numbers: Numbers, column: str, last: str) -> str:
    start, end = (numbers("table_3_1", row, column) for row in ("alpha=5 lambda=1", last))
    to = last.replace("alpha=", "α = ").replace(" lambda=", ", λ = ")
    return f"the {column} goes from {start:.4f} at α = 5, λ = 1 to {end:.4f} at {to}"


def moments_fall_with_shape(numbers: Numbers) -> Outcome:
    columns = ("mean", "second_moment", "variance", "cv", "skewness", "kurtosis")
    return Outcome(
        _courses(numbers, "alpha", *columns) == {"-"}, _change(numbers, "mean", "alpha=8 lambda=1")
    )


def moments_fall_with_scale(numbers: Numbers) -> Outcome:
    return Outcome(
        _courses(numbers, "lambda", "mean", "second_moment", "variance") == {"-"},
        f"{_change(numbers, 'mean', 'alpha=5 lambda=3')}, as Table 3.1 itself shows; the "
        "sentence names α and λ together, and is right of α",
    )


def scale_moves_median_alone(numbers: Numbers) -> Outcome:
    return Outcome(
        _courses(numbers, "lambda", "median") == {"+"}
        and _courses(numbers, "lambda", "skewness", "kurtosis") == {""},
        _change(numbers, "median", "alpha=5 lambda=3"),
    )


def median_rises_with_shape(numbers: Numbers) -> Outcome:
    return Outcome(
        _courses(numbers, "alpha", "median") == {"+"},
        f"{_change(numbers, 'median', 'alpha=8 lambda=1')}; the sentence reads the table's median "
        "column rightly, and the error is that column's",
    )


def bias_falls(numbers: Numbers) -> Outcome:
    """Of her estimator as the tables imply it, and as the text describes it."""
    falls, ratios = [], []
    for table in ("table_3_2", "table_3_3"):
        for column in ("mean", "joint_mean"):
            for series in numbers.series(table, column, "n"):
                first = next(iter(series))
                truth = numbers.cell(table, first, "mean").value
                truth = float(truth) - float(numbers.cell(table, first, "bias").value)
                biases = [x - truth for x in series.values()]
                errors = [numbers.cell(table, row, column).error for row in series]
                falls.append(falls_within_error(biases, errors))
                ratios.append(biases[-1] / biases[0])
    return Outcome(
        all(falls),
        f"it falls in {sum(falls)} of {len(falls)} series, with the other parameter known or "
        f"estimated; at n = 100 it is at most {100 * max(ratios):.0f}% of that at n = 20",
    )


def gied_beats_ied(numbers: Numbers) -> Outcome:
    bearings, pigs = (numbers(table, "IED", "p_value") for table in ("table_5_2", "table_5_4"))
    ks = [[numbers(text, "ks", x) for x in ("GIED", "IED")] for _, text in DATA.values()]
    return Outcome(
        max(bearings, pigs) < 0.05 and all(gied < ied for gied, ied in ks),
        f"p = {bearings:.2g} on the bearings and {pigs:.2g} on the guinea pigs; K-S is "
        + " and ".join(f"{gied:.3f} against {ied:.3f}" for gied, ied in ks),
    )


def moments_worst(numbers: Numbers) -> Outcome:
    """She judges by the distance from the intervals, which are centred on the MLE."""

    def distance(dataset: str, method: str) -> float:
        return max(
            abs(numbers("text_5_3", f"{dataset} {method}", x) - sum(ends) / 2) / (np.ptp(ends) / 2)
            for x in ("alpha", "lambda")
            for ends in [_interval(numbers, dataset, x)]
        )

    found = {x: [distance(x, method) for method in ("MOM", "LS", "WLS")] for x in DATA}
    said = (
        f"{mom:.2f} against {max(rest):.2f} on the {DATA[x][0]}"
        for x, (mom, *rest) in found.items()
    )
    return Outcome(
        all(mom > max(rest) for mom, *rest in found.values()),
        "solved exactly, they are still the furthest from the MLE: in half-widths of the 90% "
        f"intervals, {' and '.join(said)}",
    )


def _interval(numbers: Numbers, dataset: str, name: str) -> list[float]:
    return [numbers(DATA[dataset][1], "ci90", f"{name}_{end}") for end in ("low", "high")]


def _moments_outside(numbers: Numbers, dataset: str) -> Outcome:
    """Her estimates have chance in them, so being outside may be a matter of her draws."""
    exact, possible, said = [], [], []
    for name, symbol in (("alpha", "α"), ("lambda", "λ")):
        key = ("text_5_3", f"{dataset} MOM", name)
        (low, high), span = _interval(numbers, dataset, name), numbers.cell(*key).slips[0].span
        exact.append(not low <= numbers(*key) <= high)
        possible.append(span is not None and (span[0] < low or span[1] > high))
        said.append(f"{symbol} = {numbers(*key):.4g} against ({low:.4g}, {high:.4g})")
    evidence = f"solved exactly, {' and '.join(said)}"
    if all(exact) or not all(possible):
        return Outcome(all(exact), evidence)
    return Outcome(
        None,
        "it turns on her 5,000 random draws, which are not recorded: the estimates that she "
        f"prints, and calls approximate, do lie outside; {evidence}",
    )


def moments_outside_bearings(numbers: Numbers) -> Outcome:
    return _moments_outside(numbers, "ball_bearings")


def moments_outside_guinea_pigs(numbers: Numbers) -> Outcome:
    return _moments_outside(numbers, "guinea_pigs")


def _widest_gap(numbers: Numbers, dataset: str, function: str, until: str) -> float:
    """Between the three estimated curves, as a share of their height."""
    rows = [f"{dataset} {method}" for method in DRAWN]
    times = np.linspace(0, min(numbers("text_5_5", row, until) for row in rows), 400)[1:]
    fitted = (
        gied(*(numbers("text_5_5", row, f"figure_{x}") for x in ("alpha", "lambda")))
        for row in rows
    )
    curves = np.array([getattr(x, function)(times) for x in fitted])
    return float(np.ptp(curves, axis=0).max() / curves.max())


def _gaps_text(gaps: list[float]) -> str:
    return " and ".join(
        f"{gap:.0%} on the {x}" for gap, (x, _) in zip(gaps, DATA.values(), strict=True)
    )


def survival_curves_coincide(numbers: Numbers) -> Outcome:
    gaps = [_widest_gap(numbers, x, "sf", "last_time") for x in DATA]
    return Outcome(
        max(gaps) <= COINCIDENT,
        f"the widest gap is {_gaps_text(gaps)}; we read “almost” as within {COINCIDENT:.0%} of "
        "the curves' height",
    )


def hazard_curves_coincide(numbers: Numbers) -> Outcome:
    """Curves that are close over all the data would bear it out. Others cannot refute it."""
    whole, rising = (
        [_widest_gap(numbers, x, "hazard", until) for x in DATA]
        for until in ("last_time", "hazard_peak")
    )
    repeated = {
        ("text_5_5", row, column): cell.slips[0].value or np.nan
        for row, column, cell in numbers.tables["text_5_5"]
        if cell.slips
    }
    hers = [
        _widest_gap(Numbers(numbers.tables, repeated), x, "hazard", "hazard_peak") for x in DATA
    ]
    return Outcome(
        max(whole) <= COINCIDENT or None,
        "it turns on the figures' range, which is lost from our copy, and on what “almost” means: "
        f"while the curves rise, the widest gap, over their height, is {_gaps_text(rising)}, "
        f"and with her own estimates {_gaps_text(hers)}",
    )


def hazards_increase(numbers: Numbers) -> Outcome:
    peaks = {x: min(numbers("text_5_5", f"{x} {m}", "hazard_peak") for m in DRAWN) for x in DATA}
    ends = {x: numbers("text_5_5", f"{x} MLE", "last_time") for x in DATA}
    said = (f"{peaks[x]:.0f} on the {DATA[x][0]} (data to {ends[x]:g})" for x in DATA)
    return Outcome(
        all(peaks[x] >= ends[x] for x in DATA) or None,
        f"it turns on the figures' range, which is lost from our copy: all three rise up to "
        f"{' and '.join(said)}, and then fall, as §4.2 derives",
    )


def gied_lowest_criteria(numbers: Numbers) -> Outcome:
    return Outcome(
        numbers.is_best("GIED", "table_5_5", "aic", "bic", "ks"),
        f"AIC: {numbers.listing('table_5_5', 'aic')}",
    )


def criteria_order(numbers: Numbers) -> Outcome:
    claimed = ["GIED", "Gamma", "Weibull", "IED", "Exp"]
    return Outcome(
        all(numbers.ranking("table_5_5", x) == claimed for x in ("aic", "bic")),
        f"BIC: {numbers.listing('table_5_5', 'bic')}",
    )


def ks_order_of_the_rest(numbers: Numbers) -> Outcome:
    distances = [numbers("table_5_5", x, "ks") for x in ("GIED", "Weibull", "IED", "Exp")]
    return Outcome(
        all(a < b for a, b in pairwise(distances)),
        "K-S: " + ", ".join(f"{x:.4f}" for x in distances),
    )


def ks_order(numbers: Numbers) -> Outcome:
    return Outcome(
        numbers.ranking("table_5_5", "ks")[-1] == "Gamma",
        f"K-S: {numbers.listing('table_5_5', 'ks', 4)}",
    )
