"""How the keys of rows and columns are worded, unless a study words them itself."""

import re
from collections.abc import Mapping

from lifeaudit.audit.wording import TITLES
from lifeaudit.render.text import GREEK

_LETTERS = {name: letter for letter, name in GREEK.items() if letter.islower()}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_METHODS = {
    "mle": "ML", "ls": "LS", "wls": "WLS", "mps": "MPS", "anderson-darling": "AD",
    "right-tail-anderson-darling": "RTAD", "cramer-von-mises": "CvM", "percentile": "PC",
}  # fmt: skip
# These may be followed by a parameter.
_MEASURES = {
    "mean": "mean", "median": "median", "bias": "bias", "mse": "MSE", "rmse": "RMSE", "mae": "MAE",
    "mre": "MRE", "variance": "variance", "sd": "SD", "se": "SE", "mean_se": "mean SE",
    "absolute_bias": "|bias|", "relative_bias": "relative bias", "coverage": "CP",
    "absolute_relative_bias": "|relative bias|", "relative_bias_percent": "relative bias, %",
    "coverage_percent": "CP, %", "width": "width", "lower": "lower", "upper": "upper",
    "ratio": "ratio", "absolute_relative_bias_percent": "|relative bias|, %",
}  # fmt: skip
_WORDS = {
    **TITLES, **_METHODS, **_MEASURES, "loglik": "log L", "cv": "CV", "cv_percent": "CV, %",
    "iqr": "IQR", "galton": "Galton's skewness", "moors": "Moors's kurtosis", "p_value": "p",
    "lr_statistic": "LR statistic", "share_ok": "regular", "share_boundary": "at an edge",
    "lr": "LR statistic", "lr_p": "p-value", "vuong": "Vuong's statistic", "vuong_p": "p-value",
    "statistic_p": "p-value", "mad": "MAD",
    "share_failed": "failed", "sample_size": "sample size",
}  # fmt: skip
_FUNCTIONS = {"quantile": "Q", "pdf": "f", "cdf": "F", "sf": "S", "hazard": "h"}


def symbol(name: str) -> str:
    """β₁ for beta_1. Any other name is left as it is."""
    found = re.fullmatch(r"([a-z]+)_?(\d*)", name)
    if found and found[1] in _LETTERS:
        return _LETTERS[found[1]] + found[2].translate(_SUBSCRIPTS)
    return name


def label(key: str, own: Mapping[str, str] | None = None) -> str:
    own = own or {}
    if key in own or key in _WORDS:
        return own.get(key) or _WORDS.get(key, "")
    if re.fullmatch(r"-[\d.]+(e[-+]\d+)?", key):
        return key.replace("-", "−")
    if of_level := re.fullmatch(r"(.+) at ([\d.]+%)", key):
        return f"{of_level[2]} {label(of_level[1], own)}"
    for measure in sorted(_MEASURES, key=len, reverse=True):
        name = key.removeprefix(f"{measure}_")
        if name != key and "_" not in symbol(name) and name not in ("deviation", "miss"):
            return f"{_MEASURES[measure]}({own.get(name) or symbol(name)})"
    if found := re.fullmatch(r"([a-z]+)\(([\d.]+)\)", key):
        power = found[2].translate(_SUPERSCRIPTS) * (found[2] != "1")
        moments = {"moment": f"E(X{power})", "central": f"E(X − μ){power}"}
        if found[1] in moments and found[2].isdigit():
            return moments[found[1]]
        return f"{_FUNCTIONS.get(found[1], found[1])}({found[2]})"
    return symbol(key).replace("_", " ")


def point_label(point: Mapping[str, float] | str, own: Mapping[str, str] | None = None) -> str:
    """α = 1, n = 20, from such values or from the key of their row."""
    pairs = (
        [word.partition("=")[::2] for word in point.split()]
        if isinstance(point, str)
        else [(name, f"{value:g}") for name, value in point.items()]
    )
    return ", ".join(
        f"{(own or {}).get(name) or symbol(name)} = {x.replace('-', '−', x.startswith('-'))}"
        for name, x in pairs
    )
