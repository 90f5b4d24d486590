"""What a table of properties may hold, and how each is computed."""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np

from lifeaudit.arrays import quiet
from lifeaudit.audit.cells import Cell
from lifeaudit.distributions.law import Distribution
from lifeaudit.distributions.quadrature import nodes


def _central_moment(life: Distribution, order: float) -> float:
    """Give the moment about the mean, which exists only if the one about 0 does."""
    raw = life.moment(order)
    return life._moment(order, life.mean()) if np.isfinite(raw) else raw


def _entropy(life: Distribution) -> float:
    """Give Shannon's entropy, in nats."""
    z, log_weight = nodes(np.inf, False)
    terms = life.logpdf(life._time_at(z)) * np.exp(log_weight)
    return -float(terms[np.isfinite(terms)].sum())


def _over_mean(spread: float, life: Distribution) -> float:
    """Divide a spread by the mean. An infinite spread stays so, even over an infinite mean."""
    return spread if np.isinf(spread) else spread / life.mean()


PLAIN: dict[str, Callable[[Distribution], float]] = {
    "mean": lambda life: life.mean(),
    "variance": lambda life: life.var(),
    "sd": lambda life: life.std(),
    "cv": lambda life: _over_mean(life.std(), life),
    "cv_percent": lambda life: 100 * _over_mean(life.std(), life),
    "dispersion": lambda life: _over_mean(life.var(), life),
    "skewness": lambda life: life.skewness(),
    "squared_skewness": lambda life: life.skewness() ** 2,
    "kurtosis": lambda life: life.kurtosis(),
    "excess_kurtosis": lambda life: life.kurtosis() - 3,
    "median": lambda life: life.median(),
    "mode": lambda life: life.mode(),
    "iqr": lambda life: float(life.ppf(0.75) - life.ppf(0.25)),
    "galton": lambda life: life.galton_skewness(),
    "moors": lambda life: life.moors_kurtosis(),
    "mean_deviation": lambda life: life.mean_deviation("mean"),
    "median_deviation": lambda life: life.mean_deviation("median"),
    "entropy": _entropy,
}
WITH_ARGUMENT: dict[str, Callable[[Distribution, float], float]] = {
    "moment": lambda life, order: life.moment(order),
    "central": _central_moment,
    "quantile": lambda life, share: float(life.ppf(share)),
    "pdf": lambda life, x: float(life.pdf(x)),
    "cdf": lambda life, x: float(life.cdf(x)),
    "sf": lambda life, x: float(life.sf(x)),
    "hazard": lambda life, x: float(life.hazard(x)),
    "mrl": lambda life, x: float(life.mean_residual_life(x)),
}
# As a message lists them, with an argument for those that take one.
NAMES = [*PLAIN, *(f"{name}({0.5 if name == 'quantile' else 2})" for name in WITH_ARGUMENT)]


class Quantity(NamedTuple):
    """A property of a distribution, such as the mean or quantile(0.25)."""

    name: str
    argument: float | None = None

    @classmethod
    def parse(cls, key: str) -> Self:
        """Read what `key` writes: "moment(2)" gives Quantity("moment", 2)."""
        name, _, argument = key.removesuffix(")").partition("(")
        return cls(name, float(argument) if argument else None)

    @property
    def key(self) -> str:
        """Its name in a transcript, and as a column of our table."""
        return self.name if self.argument is None else f"{self.name}({self.argument:g})"

    @quiet
    def of(self, life: Distribution) -> float:
        """Compute it for a distribution."""
        if self.argument is None:
            return float(PLAIN[self.name](life))
        return float(WITH_ARGUMENT[self.name](life, self.argument))


class Recomputed:
    """The properties of one distribution, each computed once."""

    def __init__(self, life: Distribution) -> None:
        self.life = life
        self._cells: dict[Quantity, Cell] = {}

    def cell(self, quantity: Quantity) -> Cell:
        """Give a quantity as a cell of our table."""
        if quantity not in self._cells:
            self._cells[quantity] = Cell(quantity.of(self.life))
        return self._cells[quantity]

    def value(self, quantity: Quantity) -> float:
        """Give a quantity as a number."""
        return float(self.cell(quantity).value)


# These are matched against a header's letters and digits alone. Where the field has several
# conventions for a name, the usual one is first.
_OF = r"(of)?[xty]?"
_COEFFICIENT = r"(coef(ficient|f)?(of)?)?"
_USUAL = {
    rf"mean{_OF}|e[xty]|μ|mu|expect(ation|edvalue)|mttf|ortalama": "mean",
    rf"(var(iance)?|v){_OF}|(σ|sigma)2|varyans": "variance",
    rf"(sd|std|stdev|stddev|standarddeviation){_OF}|σ|sigma|standartsapma": "sd",
    rf"(cv|cov|coef(ficient|f)?(of)?var(iation)?){_OF}": "cv cv_percent",
    r"id|iod|di|(indexof)?dispersion(index)?|vmr": "dispersion",
    rf"{_COEFFICIENT}(skew(ness)?|sk|cs|s|γ1|gamma1|α3|carpiklik){_OF}": "skewness galton",
    r"β1|beta1": "squared_skewness skewness",
    rf"{_COEFFICIENT}(kurt(osis)?|ku|kur|ck|k|β2|beta2|α4|basiklik){_OF}": (
        "kurtosis excess_kurtosis moors"
    ),
    r"ex(cess)?kurt(osis)?|excess|γ2|gamma2": "excess_kurtosis kurtosis",
    rf"(med(ian)?|me|medyan){_OF}": "median",
    r"mode|mod|mo": "mode",
    r"iqr|interquartilerange": "iqr",
    r"(galton|bowley)s?(skew(ness)?)?|bsk?": "galton",
    r"moors?s?(kurt(osis)?)?|mku?r?": "moors",
    r"md|meandev(iation)?((about|from)(the)?mean)?|δ1": "mean_deviation",
    r"meandev(iation)?(about|from)(the)?median|δ2": "median_deviation",
    r"(shannons?)?entropy": "entropy",
}
_ORDINALS = {"first": 1, "second": 2, "third": 3, "fourth": 4, "fifth": 5, "sixth": 6}
_SYMBOLS = {
    "Q": "quantile", "q": "quantile", "x": "quantile", "f": "pdf", "F": "cdf", "S": "sf",
    "R": "sf", "h": "hazard", "m": "mrl",
}  # fmt: skip


def quantities_named(header: str) -> list[Quantity]:
    """What a header may mean; nothing if it is not known."""
    if header in PLAIN:
        named = next((x for x in _USUAL.values() if x.split()[0] == header), header)
        return [Quantity(x) for x in named.split()]
    text = unicodedata.normalize("NFKC", header).replace("’", "'").replace("′", "'").strip()
    if found := _with_argument(re.sub(r"[\s{}]|prime", "", text.replace("prime", "'"))):
        return found
    for words in (text, *re.split(r"[(),]", text)[:2] * ("(" in text)):  # as in Mean (μ)
        letters = re.sub(r"[\W_]", "", words.lower().translate(str.maketrans("çı", "ci")))
        for pattern, names in _USUAL.items():
            if re.fullmatch(pattern, letters):
                return [Quantity(x) for x in names.split()]
    return []


def _with_argument(text: str) -> list[Quantity]:
    if found := re.fullmatch(r"([A-Za-z]+)_?\(?(\d*\.?\d+)(%?)\)?|()(\d*\.?\d+)(%)", text):
        name, digits, percent = (x for x in found.groups() if x is not None)
        name = _SYMBOLS.get(name, name.lower()) or "quantile"
        value = float(digits) / (100 if percent else 1)
        if name == "quantile" and digits in ("1", "2", "3") and not percent:
            value /= 4
        bare_m = name == "mrl" and "(" not in text  # a moment
        if name in WITH_ARGUMENT and not bare_m and (name != "quantile" or 0 < value < 1):
            return [Quantity(name, value)]
    text = re.sub("|".join(_ORDINALS), lambda x: str(_ORDINALS[x[0]]), text.lower())
    text = re.sub(r"[\^_]|(?<=\d)(st|nd|rd|th)", "", text)
    if found := re.fullmatch(r"(\d)quartile|(\d\d?)percentile|p(\d\d)", text):
        share = int(found[found.lastindex or 0]) / (4 if found[1] else 100)
        return [Quantity("quantile", share)] if 0 < share < 1 else []
    if found := re.fullmatch(r"e[(\[]?[xty](\d)[)\]]?|(\d)(?:raw)?moment", text):
        return [Quantity("moment", int(found[1] or found[2]))]
    if found := re.fullmatch(r"(\d)centralmoment", text):
        return [Quantity("central", int(found[1]))]
    if found := re.fullmatch(r"(?:μ|mu|m)('?)(\d)('?)", text):
        raw, central = (Quantity(name, int(found[2])) for name in ("moment", "central"))
        return [raw] if found[1] or found[3] or found[2] == "1" else [central, raw]
    return []
