"""The thesis's conclusions. Their wording is in study.yaml."""

from itertools import pairwise

from lifeaudit.audit.conclusions import Numbers, Outcome


def _best(numbers: Numbers, model: str, table: str, dataset: str = "") -> Outcome:
    evidence = f"AIC: {numbers.listing(table, 'aic')}"
    if dataset:
        plain = numbers("table_plain_weibull", dataset, "aic")
        evidence += f"; a plain Weibull, not tried in the thesis, has {plain:.2f}"
    return Outcome(numbers.is_best(model, table, "aic", "bic"), evidence)


def obur_best_glass(numbers: Numbers) -> Outcome:
    return _best(numbers, "OBu-R", "table_4_4", "glass_fibre")


def obur_best_wind(numbers: Numbers) -> Outcome:
    if numbers.cell("table_4_5", "OBu-R", "aic").stand_in:
        return Outcome(
            None, "the Göztepe data are not public; Table 4.5 is computed from a stand-in"
        )
    return _best(numbers, "OBu-R", "table_4_5")


def obup_best_bladder(numbers: Numbers) -> Outcome:
    return _best(numbers, "OBu-P", "table_4_10")


def obup_best_floods(numbers: Numbers) -> Outcome:
    return _best(numbers, "OBu-P", "table_4_11")


def obull_best_breast(numbers: Numbers) -> Outcome:
    return _best(numbers, "OBu-LL", "table_4_13", "breast_cancer")


def obul_beats_logistic(numbers: Numbers) -> Outcome:
    statistic, p = (
        numbers("table_4_16", "OBu-L vs logistic", x) for x in ("lr_statistic", "p_value")
    )
    return Outcome(p < 0.05, f"the likelihood ratio statistic is {statistic:.3f}, p = {p:.2f}")


def estimates_converge(numbers: Numbers) -> Outcome:
    """Judged by medians, as some of the means are infinite."""
    series: dict[tuple[str, str], list[float]] = {}
    for table in ("table_4_2_medians", "table_4_8_medians"):
        for row, miss in numbers.column(table, "median_miss").items():
            series.setdefault((table, row.rpartition(" n=")[0]), []).append(miss)
    falls = [all(later < earlier for earlier, later in pairwise(x)) for x in series.values()]
    return Outcome(
        all(falls),
        f"the median error falls with every rise of n in {sum(falls)} of {len(falls)} settings",
    )


def shape_measures_fall(numbers: Numbers) -> Outcome:
    rises = []
    for column in ("skewness", "kurtosis"):
        values = numbers.column("table_4_7", column)
        for varied in range(3):
            series: dict[str, list[str]] = {}
            for row in values:
                series.setdefault(
                    " ".join(x for i, x in enumerate(row.split()) if i != varied), []
                ).append(row)
            for rows in series.values():
                rises += [
                    (column, a, b, values[a], values[b])
                    for a, b in pairwise(rows)
                    if values[b] > values[a]
                ]
    if not rises:
        return Outcome(True, "neither rises anywhere in Table 4.7")
    column, before, after, low, high = rises[0]
    return Outcome(
        False,
        f"they rise at {len(rises)} steps of Table 4.7; the {column} is {low:.4f} at {before} and "
        f"{high:.4f} at {after}",
    )
