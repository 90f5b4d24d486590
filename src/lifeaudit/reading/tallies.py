"""Rows that count units: those that failed, and those censored, removed, inspected or at risk."""

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.reading.column import Column
from lifeaudit.reading.roles import Roles

COUNT_ROLES = ("count", "n_failed", "n_censored", "n_at_risk", "n_inspected", "removed")


def read_counts(column: Column) -> Array:
    """Read a column of whole numbers of units, with NaN for an empty cell."""
    count = column.read()[0]
    column.forbid((count < 0) | (count > np.floor(count)), "is not a whole number of units")
    return count


def own_and_censored(
    roles: Roles, counts: dict[str, Array], time: Array, rows: Array
) -> tuple[Array, Array]:
    """Give the units that have each row's own bounds, and the others, which are censored there.

    An empty cell is nobody. Where the table has numbers at risk, whoever leaves them without
    failing is censored.
    """
    counts = {role: np.nan_to_num(values[rows]) for role, values in counts.items()}
    own = counts.get("n_failed", counts.get("count", np.ones(len(rows))))
    if "n_inspected" in counts:
        if (too_many := own > counts["n_inspected"]).any():
            complaint = f"is more than the number inspected, in column {roles['n_inspected']}"
            raise roles["n_failed"].fault(rows[too_many.argmax()], complaint)
        return own, counts["n_inspected"] - own
    censored = counts.get("n_censored", counts.get("removed", np.zeros_like(own)))
    if "n_at_risk" not in counts:
        return own, censored
    at_risk, column = counts["n_at_risk"], roles["n_at_risk"]
    # Each group of a table by strata starts again from an early time.
    group_goes_on = np.diff(time[rows], append=-np.inf) > 0
    next_at_risk = np.where(group_goes_on, np.roll(at_risk, -1), 0)
    gone = at_risk - own - next_at_risk
    if (gone < 0).any():
        raise column.fault(
            rows[(gone < 0).argmax()],
            "less the failures is below the next number at risk, so units entered late. Give a "
            f"row for each unit, with --entry; or give --ignore {column.argument}",
        )
    if not np.array_equal(gone, censored):
        roles.warnings.append(
            f"Column {column} shows {gone.sum():,.0f} units leaving without failing, and the "
            f"table counts {censored.sum():,.0f}. They are read as censored in the last row in "
            f"which they are at risk; to use the counts alone, give --ignore {column.argument}."
        )
    return own, gone


def could_be_out_of(failed: Column, total: Column) -> bool:
    """Tell whether two columns hold whole numbers, of which the first never exceeds the second."""
    if failed is total or not (failed.is_whole and total.is_whole) or total.is_running_number:
        return False
    if failed.values is None or total.values is None:
        return False
    return bool((failed.values < total.values).any() and not (failed.values > total.values).any())


def inspection_hint(failed: Column, total: Column) -> str:
    """Say how to read two columns as the numbers failed and inspected at each age."""
    return (
        f"If each unit was inspected once, give --n-inspected {total.argument} --n-failed "
        f"{failed.argument}"
    )
