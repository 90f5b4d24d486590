"""The paper's conclusions. Their wording is in study.yaml."""

from lifeaudit.audit.conclusions import Numbers, Outcome


def hazard_falls(numbers: Numbers) -> Outcome:
    rises = numbers.column("table_properties", "rises")
    return Outcome(
        not any(rises.values()),
        f"for {len(rises)} values of λ it rises at {sum(rises.values()):.0f} points of a fine grid",
    )


def em_reaches_maximum(numbers: Numbers) -> Outcome:
    def worst(method: str, column: str) -> float:
        return max(
            x
            for row, x in numbers.column("table_em_against_newton", column).items()
            if row.endswith(method)
        )

    rows = numbers.column("table_em_against_newton", "beta")
    lower, samples = (sum(row.endswith(x) for row in rows) for x in ("higher_peak", "maximum"))
    shortfall = max(worst("run_on", "shortfall"), 1e-12)  # less is rounding
    return Outcome(
        shortfall < 0.001,
        f"run on, it ends within {shortfall:.1g} of a peak's log-likelihood, "
        f"and the paper's rule stops with β up to {worst('rule', 'beta_miss'):.2g} short; in "
        f"{lower} of "
        f"{samples} samples "
        "another peak is higher, so the limit need not be the estimate",
    )
