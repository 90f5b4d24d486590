"""The thesis's conclusions. Their wording is in study.yaml."""

from itertools import pairwise

import numpy as np

from lifeaudit.audit.cells import STANDARD_ERRORS, Cell
from lifeaudit.audit.conclusions import Numbers, Outcome, course, falls_within_error
from lifeaudit.audit.criteria import criterion
from lifeaudit.distributions.law import distribution
from lifeaudit.studies.arik.printed import AS_PRINTED

WITH_KS = ("neg_loglik", "aic", "bic", "ks")
REGRESSION_CRITERIA = ("aic", "aicc", "bic", "hqic")
BREAST_N = 121


def _leads(numbers: Numbers, *comparisons: tuple[str, str, str]) -> list[float]:
    """In AIC, of a model over its rival."""
    return [numbers(x, rival, "aic") - numbers(x, model, "aic") for x, model, rival in comparisons]


def beat_base_distributions(numbers: Numbers) -> Outcome:
    leads = _leads(
        numbers,
        ("table_4_4", "OBu-R", "RD"),
        ("table_4_10", "OBu-P", "PD"),
        ("table_4_11", "OBu-P", "PD"),
    )
    return Outcome(
        min(leads) > 0,
        "they lead in AIC by {:.0f} on the glass fibres, {:.0f} on the bladder data and {:.0f} on "
        "the floods; OBu-L against its base, the logistic, is judged apart".format(*leads),
    )


def beat_alternatives(numbers: Numbers) -> Outcome:
    parts = (obur_best_glass, obur_best_wind, obup_best_bladder, obup_best_floods)
    outcomes = [x(numbers).holds for x in (*parts, obull_best_breast, obul_beats_log_weibull)]
    won, open_, lost = (outcomes.count(x) for x in (True, None, False))
    return Outcome(
        False if lost else None if open_ else True,
        f"of the six comparisons, {won} bear it out, {lost or 'none'} go against it and {open_} "
        "cannot be decided; each is judged apart",
    )


def _shapes(function: str, *cases: tuple[str, dict[str, float], str]) -> Outcome:
    """Each case is a model, values of ours, and the course that its curve should take."""
    found, said = [], []
    for model, values, claimed in cases:
        chosen = distribution(f"odd-burr:{model}", scale=1, **values)
        curve = getattr(chosen, function)(chosen.ppf(np.linspace(0.005, 0.995, 200)))
        found.append(course(curve) == claimed)
        words = " then ".join({"+": "rises", "-": "falls"}[x] for x in course(curve))
        said.append(f"{words} at a = {values['a']:g}, b = {values['b']:g}")
    return Outcome(all(found), ", and ".join(said))


def obur_shapes(numbers: Numbers) -> Outcome:
    density = _shapes("pdf", ("rayleigh", {"a": 0.3, "b": 0.5}, "-+-"))
    hazard = _shapes(
        "hazard", ("rayleigh", {"a": 2, "b": 1}, "+"), ("rayleigh", {"a": 0.2, "b": 1}, "-+")
    )
    return Outcome(
        density.holds and hazard.holds,
        f"the density {density.evidence}, so one mode is at 0; the hazard {hazard.evidence}",
    )


def hazard_shapes(numbers: Numbers) -> Outcome:
    pareto, loglogistic = (
        _shapes(
            "hazard", *((x, {"a": a, "b": 1, "shape": 1}, y) for a, y in ((0.5, "-"), (2, "+-")))
        )
        for x in ("pareto", "loglogistic")
    )
    return Outcome(
        pareto.holds and loglogistic.holds,
        f"with α = γ = 1, OBu-P's {pareto.evidence}; OBu-LL's {loglogistic.evidence}",
    )


def kurtosis_bound(numbers: Numbers) -> Outcome:
    room = [
        kurtosis - numbers(table, row, "skewness") ** 2 - 1
        for table in ("table_4_1", "table_4_7")
        for row, kurtosis in numbers.column(table, "kurtosis").items()
        if np.isfinite(kurtosis)
    ]
    return Outcome(
        min(room) >= 0,
        f"in the {len(room)} rows with a finite kurtosis it exceeds the bound by {min(room):.2f} "
        "or more, as it must for any distribution",
    )


def _fall(numbers: Numbers, *trends: tuple[str, str]) -> Outcome:
    """Each trend is a column of Table 4.7 and the parameter that rises."""
    steps = [
        (column, *step)
        for column, varied in trends
        for series in numbers.series("table_4_7", column, varied)
        for step in pairwise(series.items())
    ]
    rises = [(column, *a, *b) for column, a, b in steps if b[1] > a[1]]
    if not rises:
        return Outcome(True, f"none of the {len(steps)} steps of Table 4.7 is a rise")
    column, before, low, after, high = rises[0]
    example = f"the {column} is {low:.4f} at {before} and {high:.4f} at {after}"
    return Outcome(
        False,
        f"it is true of {len(steps) - len(rises)} of the {len(steps)} steps of Table 4.7, but "
        + example.replace("alpha", "α"),
    )


def shape_measures_fall_with_a(numbers: Numbers) -> Outcome:
    return _fall(numbers, ("skewness", "a"), ("kurtosis", "a"), ("skewness", "alpha"))


def shape_measures_fall(numbers: Numbers) -> Outcome:
    return _fall(numbers, ("skewness", "b"), ("kurtosis", "b"), ("kurtosis", "alpha"))


def _error(cell: Cell) -> float:
    """An infinite cell has none, so a printed value in its place takes the emulation's."""
    spans = [slip.span for slip in cell.slips if slip.span]
    return float(np.ptp(spans[0])) / (2 * STANDARD_ERRORS) if cell.void and spans else cell.error


def estimates_converge(numbers: Numbers) -> Outcome:
    """A mean approaches the true value exactly when the bias falls."""
    falls, infinite, endless = [], 0, 0
    for table in ("table_4_2", "table_4_8"):
        columns = next(iter(numbers.tables[table].rows.values()))
        for column in (x for x in columns if x.startswith(("bias", "mse"))):
            for series in numbers.series(table, column, "n"):
                values = list(series.values())
                if np.isinf(values[-1]):
                    endless += 1
                    continue
                infinite += bool(np.isinf(values).any())
                # Whether a run meets an infinite estimate is chance, so the last one is the start.
                start = max(np.flatnonzero(np.isinf(values)), default=0)
                errors = [_error(numbers.cell(table, row, column)) for row in series]
                falls.append(falls_within_error(values[start:], errors[start:]))
    return Outcome(
        all(falls),
        f"bias and MSE fall, within Monte Carlo error, in {sum(falls)} of {len(falls)} series; "
        f"{infinite} of them are infinite at small n, where some samples have no finite maximum"
        + f"; {endless} more are still so at the largest n, and are not judged"
        * bool(endless),
    )


def _best(numbers: Numbers, model: str, table: str, *columns: str) -> Outcome:
    evidence = f"AIC: {numbers.listing(table, 'aic')}"
    if "ks" in columns:
        evidence = f"on the same sample for all, {evidence}; K-S: {numbers.listing(table, 'ks', 3)}"
    return Outcome(numbers.is_best(model, table, *columns), evidence)


def obur_best_glass(numbers: Numbers) -> Outcome:
    holds, evidence = _best(numbers, "OBu-R", "table_4_4", "neg_loglik", "aic", "bic")
    plain = numbers("table_plain_weibull", "glass_fibre", "aic")
    return Outcome(holds, f"{evidence}; a plain Weibull, not tried in the thesis, has {plain:.2f}")


def obur_best_wind(numbers: Numbers) -> Outcome:
    if numbers.cell("table_4_5", "OBu-R", "aic").stand_in:
        return Outcome(
            None, "the Göztepe data are not public; Table 4.5 is computed from a stand-in"
        )
    return _best(numbers, "OBu-R", "table_4_5", "neg_loglik", "aic", "bic")


def obup_best_bladder(numbers: Numbers) -> Outcome:
    return _best(numbers, "OBu-P", "table_4_10", *WITH_KS)


def obup_best_floods(numbers: Numbers) -> Outcome:
    return _best(numbers, "OBu-P", "table_4_11", *WITH_KS)


def obull_best_breast(numbers: Numbers) -> Outcome:
    """The thesis counts four parameters, of which three are identified. Either count is in use."""
    outcomes, own = [], {}
    for k in (4, 3):
        for name in ("aic", "aicc", "bic"):
            values = numbers.column("table_4_13", name)
            saved = criterion(name, 0, 4, BREAST_N) - criterion(name, 0, k, BREAST_N)
            own[name, k] = values.pop("OBu-LL") - saved
            outcomes.append(own[name, k] < min(values.values()))
    spread = np.ptp(list(numbers.column("table_4_13", "aic").values())) / 2
    return Outcome(
        outcomes[0] if len(set(outcomes)) == 1 else None,
        f"it turns on the count of parameters: with the thesis's four, AIC: "
        f"{numbers.listing('table_4_13', 'aic')}; with the three that are identified, OBu-LL has "
        f"{own['aic', 3]:.2f}; the fits are within {spread:.2f} in log L, and the printed lead "
        "comes from rivals that were not at their maximum",
    )


def _lower_criteria(numbers: Numbers, rival: str) -> Outcome:
    pairs = [
        [numbers("table_4_15", x, name) for x in ("OBu-L", rival)] for name in REGRESSION_CRITERIA
    ]
    return Outcome(
        all(ours < theirs for ours, theirs in pairs),
        "its AIC is {:.2f} against {:.2f}".format(*pairs[0]),
    )


def obul_beats_log_weibull(numbers: Numbers) -> Outcome:
    return _lower_criteria(numbers, "log-Weibull")


def obul_beats_logistic(numbers: Numbers) -> Outcome:
    statistic, p = (
        numbers("table_4_16", "OBu-L vs logistic", x) for x in ("lr_statistic", "p_value")
    )
    lower, criteria = _lower_criteria(numbers, "logistic")
    return Outcome(
        p < 0.05 and lower,
        f"the likelihood ratio statistic is {statistic:.3f}: p = {p:.2f} on the one identified "
        f"parameter, or {np.exp(-statistic / 2):.2f} on two; {criteria}",
    )


def residuals_fit(numbers: Numbers) -> Outcome:
    statistic, p = (numbers("table_residuals", "OBu-L", x) for x in ("shapiro_wilk", "p_value"))
    as_printed = numbers("table_residuals", AS_PRINTED, "p_value")
    return Outcome(
        p >= 0.05,
        "we read a straight plot as passing the Shapiro-Wilk test at 5%, which is a narrow call: "
        f"on our refit W = {statistic:.3f} and p = {p:.3f}, but on his printed estimates "
        f"p = {as_printed:.3f}",
    )
