"""How findings name a column, and write our number beside a printed one."""

import numpy as np

from lifeaudit.estimation.notes import limit_text

MOST_LISTED = 3  # numbers in one sentence
_PLAIN_FROM, _PLAIN_UP_TO = 1e-5, 1e7  # numbers outside these are written with an exponent
TITLES = {
    "loglik": "log-likelihood",
    "neg_loglik": "−log L",
    "neg2_loglik": "−2 log L",
    "aic": "AIC",
    "aicc": "AICc",
    "bic": "BIC",
    "hqic": "HQIC",
    "caic": "CAIC",
    "caic_bozdogan": "Bozdogan's CAIC",
    "ks": "K-S",
    "cvm": "W",
    "ad": "A",
    "cvm_star": "W*",
    "ad_star": "A*",
    "ks_p": "K-S p-value",
    "ks_p_exact": "exact K-S p-value",
    "ks_p_asymptotic": "asymptotic K-S p-value",
    "cvm_p": "p-value of W",
    "cvm_p_exact": "p-value of W",
    "cvm_p_asymptotic": "asymptotic p-value of W",
    "cvm_star_p": "p-value of W*",
    "ad_p": "p-value of A",
    "ad_p_exact": "p-value of A",
    "ad_p_asymptotic": "asymptotic p-value of A",
    "ad_star_p": "p-value of A*",
    "n_parameters": "number of parameters",
    "sample_size": "sample size",
}
_OF_A_SYMBOL = {"se": "standard error", "lower": "lower limit", "upper": "upper limit"}


def title(column: str) -> str:
    """Name a column of a table of fits for a reader: `se_α` is "standard error of α"."""
    prefix, _, symbol = column.partition("_")
    if symbol and prefix in _OF_A_SYMBOL:
        return f"{_OF_A_SYMBOL[prefix]} of {symbol}"
    return TITLES.get(column, column)


def like(value: float, printed: str) -> str:
    """Write our number with as many decimals as the printed one, but with three to seven digits."""
    if not np.isfinite(value):
        return limit_text(value)
    is_count = printed.isdigit() and value == round(value) < _PLAIN_UP_TO
    if is_count:
        return f"{value:.0f}"
    if "e" in printed.lower() or not _PLAIN_FROM < abs(value) < _PLAIN_UP_TO:
        return f"{value:.4g}"
    magnitude = int(np.floor(np.log10(abs(value))))
    printed_decimals = len(printed.partition(".")[2])
    for_three_digits, for_seven_digits = 2 - magnitude, max(6 - magnitude, 0)
    return f"{value:.{min(max(printed_decimals, for_three_digits), for_seven_digits)}f}"


def loglik_text(value: float, decimals: int = 4) -> str:
    """Write a log-likelihood with so many decimals, unless it is absurdly large."""
    return f"{value:.{decimals}f}" if abs(value) < _PLAIN_UP_TO else f"{value:.3g}"


def capitalized(text: str) -> str:
    """Begin text with a capital, and leave the rest as it is."""
    return text[:1].upper() + text[1:]


def uncapitalized(text: str) -> str:
    """Begin text with a small letter, and leave the rest as it is."""
    return text[:1].lower() + text[1:]


def by_number(count: int, one: str, several: str) -> str:
    """Choose the singular or the plural form: `by_number(2, "is", "are")` is "are"."""
    return one if count == 1 else several
