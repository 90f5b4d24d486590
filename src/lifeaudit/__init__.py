"""Fit lifetime distributions, and audit the numbers that papers print about them."""

from typing import TYPE_CHECKING, Any

from lifeaudit.distributions.law import distribution
from lifeaudit.distributions.pearson import pearson, pearson_of_moments
from lifeaudit.errors import AccuracyWarning, DataWarning, FormulaWarning, InputError
from lifeaudit.estimation.batch import fit_many
from lifeaudit.estimation.comparison import likelihood_ratio_test, rank
from lifeaudit.estimation.information import expected_information
from lifeaudit.fitting import fit
from lifeaudit.reading.reader import read
from lifeaudit.renewal.count import renewal_count
from lifeaudit.renewal.equation import solve_renewal_equation
from lifeaudit.renewal.estimators import estimate_renewal
from lifeaudit.renewal.solver import renewal_density, renewal_function
from lifeaudit.samples.sample import Sample
from lifeaudit.survival.goodness import goodness_of_fit, goodness_statistics, ks_distance
from lifeaudit.survival.kaplan_meier import kaplan_meier
from lifeaudit.survival.life_table import life_table

if TYPE_CHECKING:
    from lifeaudit.checking import check

__all__ = [
    "AccuracyWarning",
    "DataWarning",
    "FormulaWarning",
    "InputError",
    "Sample",
    "check",
    "distribution",
    "estimate_renewal",
    "expected_information",
    "fit",
    "fit_many",
    "goodness_of_fit",
    "goodness_statistics",
    "kaplan_meier",
    "ks_distance",
    "life_table",
    "likelihood_ratio_test",
    "pearson",
    "pearson_of_moments",
    "rank",
    "read",
    "renewal_count",
    "renewal_density",
    "renewal_function",
    "solve_renewal_equation",
]


def __getattr__(name: str) -> Any:
    """The audit is imported on first use, as it would slow the start of everything else."""
    if name != "check":
        raise AttributeError(f"module 'lifeaudit' has no attribute {name!r}")
    from lifeaudit.checking import check

    return check


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
