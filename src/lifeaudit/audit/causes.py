"""Why a printed number is off, or cannot be judged. causes.yaml has the wording."""

from collections.abc import Iterable
from enum import StrEnum
from functools import cache
from pathlib import Path

import yaml

COMMON = Path(__file__).with_name("causes.yaml")
_JOINT = "+"  # in output, between two causes at once


class Cause(StrEnum):
    """A cause that any paper can have."""

    MISPRINT = "misprint"
    CARRIED_MISPRINT = "carried_misprint"
    ROUNDED_LIKELIHOOD = "rounded_likelihood"
    ONE_SIDED_KS = "one_sided_ks"
    FROM_PRINTED_KS = "from_printed_ks"
    PARAMETER_COUNT = "parameter_count"
    SAMPLE_SIZE = "sample_size"
    RATE_FOR_SCALE = "rate_for_scale"
    LOG_FOR_SCALE = "log_for_scale"
    SWAPPED_ESTIMATES = "swapped_estimates"
    VARIANCE_FOR_ERROR = "variance_for_error"
    SIGN = "sign"
    FACTOR_OF_TWO = "factor_of_two"
    NOT_A_MAXIMUM = "not_a_maximum"
    FLAT_LIKELIHOOD = "flat_likelihood"
    ROUNDED_ESTIMATES = "rounded_estimates"
    NOT_IDENTIFIED = "not_identified"
    ABOVE_MAXIMUM = "above_maximum"
    OUTSIDE_SUPPORT = "outside_support"
    NO_STANDARD_ERROR = "no_standard_error"
    NO_ESTIMATE = "no_estimate"
    NOT_REFITTED = "not_refitted"
    NOT_SIMULATED = "not_simulated"
    NO_KS = "no_ks"
    INFINITE_MEAN = "infinite_mean"
    CONTRADICTION = "contradiction"
    NO_PARAMETER = "no_parameter"
    SECOND_MOMENT_FOR_VARIANCE = "second_moment_for_variance"
    ROOT_MIXED = "root_mixed"
    DISPERSION_FOR_CV = "dispersion_for_cv"
    TURNED_SIGN = "turned_sign"
    RAW_FOR_CENTRAL = "raw_for_central"
    INFINITE_MOMENT = "infinite_moment"
    NOT_COMPUTABLE = "not_computable"
    INACCURATE = "inaccurate"
    SQUARED_BIAS_FOR_MSE = "squared_bias_for_mse"
    VARIANCE_FOR_MSE = "variance_for_mse"
    BIAS_SIGN = "bias_sign"
    ERRATIC_ESTIMATES = "erratic_estimates"
    ROUNDED_DATA = "rounded_data"
    OTHER_DATA = "other_data"
    OTHER_ESTIMATES = "other_estimates"
    FROM_PRINTED_ERROR = "from_printed_error"
    AT_A_LIMIT = "at_a_limit"
    OTHER_DEFINITION = "other_definition"
    OTHER_UNIT = "other_unit"
    ONE_OBSERVATION = "one_observation"
    SWAPPED_STATISTICS = "swapped_statistics"
    ERROR_AND_DEVIATION = "error_and_deviation"
    TOO_FEW_DIGITS = "too_few_digits"
    FROM_PRINTED_STATISTIC = "from_printed_statistic"
    DEGREES_OF_FREEDOM = "degrees_of_freedom"
    OTHER_TAIL = "other_tail"
    NOT_NESTED = "not_nested"
    TOO_SLOW = "too_slow"
    TOO_UNCERTAIN = "too_uncertain"
    BELOW_INFORMATION = "below_information"
    OTHER_TRUE_VALUES = "other_true_values"
    OTHER_COLUMN = "other_column"
    RECIPROCAL_PARAMETER = "reciprocal_parameter"
    BIAS_FOR_RELATIVE = "bias_for_relative"
    POWER_OF_TEN = "power_of_ten"


class SourceCause(str):
    """A cause that is peculiar to one built-in source, whose study.yaml has its wording."""


AnyCause = Cause | SourceCause
Causes = tuple[AnyCause, ...]

# These prove a number wrong without showing how it came about, so it stays unexplained.
MERE_PROOFS = (Cause.ABOVE_MAXIMUM, Cause.CONTRADICTION, Cause.OUTSIDE_SUPPORT)


def causes_text(causes: Iterable[AnyCause]) -> str:
    """Write causes as the output files do, as in `sign+factor_of_two`."""
    return _JOINT.join(causes)


def parse_causes(text: str) -> Causes:
    """Read the causes that `causes_text` wrote. Empty text gives none."""
    names = filter(None, text.split(_JOINT))
    return tuple(Cause(name) if name in list(Cause) else SourceCause(name) for name in names)


@cache
def common_causes() -> dict[str, dict[str, str]]:
    """Return the `title` and the `text` of every `Cause`."""
    return yaml.safe_load(COMMON.read_text(encoding="utf-8"))


def causes_of(texts: Iterable[str]) -> dict[str, dict[str, str]]:
    """Return the wording of each common cause that these texts, such as `sign+misprint`, name."""
    return {cause: common_causes()[cause] for text in texts for cause in parse_causes(text)}
