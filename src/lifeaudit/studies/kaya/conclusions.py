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

    return Outcome(
        worst("run_on", "shortfall") < 0.001,
        f"run on, it ends within {worst('run_on', 'shortfall'):.1g} of the maximum log-likelihood; "
        "the "
        f"paper's rule stops with β up to {worst('rule', 'beta_miss'):.2g} from its estimate",
    )
