"""The thesis's conclusion. Its wording is in study.yaml."""

from itertools import pairwise

from lifeaudit.audit.conclusions import Numbers, Outcome


def parametric_consistent(numbers: Numbers) -> Outcome:
    errors = numbers.column("table_consistency", "mse")
    said = ", ".join(f"{mse:.3g} at {row.replace('=', ' = ')}" for row, mse in errors.items())
    # Each n is four times the last, so the error should fall to about a quarter.
    falls = all(later < earlier / 2 for earlier, later in pairwise(errors.values()))
    return Outcome(falls, f"in the exponential case of Example 6.1 the MSE of M(12) is {said}")
