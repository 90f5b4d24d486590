"""The named models and generators, each as its formula."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import Summary


class Entry(NamedTuple):
    """Only `order` and `formula` are needed. `start` saves the search a few steps."""

    order: str  # of the parameters; one named scale must multiply the time
    formula: str
    start: Callable[[Summary], tuple[Any, ...]] | None = None
    options: dict[str, Any] | None = None  # further fields of its Family
    doubtful: bool = False  # whether it is a distribution for only some values in its ranges


def _power_start(data: Summary) -> tuple[Array, Array]:
    return np.exp(np.minimum(1 / data.spread, 200)) / data.spread / 2, data.scale


def _shifted_start(data: Summary) -> tuple[float, Array, Array]:
    width = np.where(data.last > data.first, data.last - data.first, data.scale)
    return 2.0, width / 2, data.first - width / 8


_UNBOUNDED = (
    "This likelihood always grows without limit as the location nears the first failure, so only "
    "an interior local maximum counts as an estimate."
)
_LOGISTIC, _GUMBEL = np.pi / np.sqrt(3), np.pi / np.sqrt(6)  # their standard deviations
_REAL_LINE = "-inf < location < inf; -inf < x < inf"
_SHIFTED = "x > location; -inf < location < inf"
_ADDITIVE = {"takes_covariates": False}

BASELINES = {
    "exponential": Entry(
        "scale", "S = exp(-x/scale)", lambda data: (data.scale,), {"hazard_power": -1}
    ),
    "weibull": Entry(
        "shape scale",
        "S = exp(-(x/scale)^shape)",
        lambda data: (_GUMBEL / data.spread, data.scale),
        {"stable": True},
    ),
    "weibull3": Entry(
        "shape scale location",
        "S = exp(-((x - location)/scale)^shape); x > location; -inf < location < inf",
        _shifted_start,
        {
            "stable": True,
            "caveat": _UNBOUNDED,
            "remedy": "There is no interior maximum: use the two-parameter fit, weibull.",
        },
    ),
    "gamma": Entry(
        "shape scale",
        "F = gammainc(shape, x/scale)",
        lambda data: (1 / data.spread**2 + 0.5 / data.spread, data.scale),
    ),
    "lognormal": Entry(
        "shape scale", "F = Phi(log(x/scale)/shape)", lambda data: (data.spread, data.scale)
    ),
    "loglogistic": Entry(
        "shape scale",
        "S = 1/(1 + (x/scale)^shape)",
        lambda data: (_LOGISTIC / data.spread, data.scale),
    ),
    "rayleigh": Entry(
        "scale", "S = exp(-x^2/(2*scale^2))", lambda data: (data.scale,), {"hazard_power": -2}
    ),
    "pareto": Entry(
        "shape scale",
        "S = (x/scale)^(-shape); x > scale",
        lambda data: (0.8 / np.maximum(np.log(data.scale / data.first), 1e-8), data.first),
        {"hazard_power": 1},
    ),
    "burr12": Entry(
        "shape tail scale",
        "S = (1 + (x/scale)^shape)^(-tail)",
        lambda data: (_LOGISTIC / data.spread, 1.0, data.scale),
    ),
    "ied": Entry("scale", "F = exp(-scale/x)", lambda data: (data.scale,)),
    "gied": Entry(
        "shape scale",
        "S = (1 - exp(-scale/x))^shape",
        _power_start,
        {"stable": True},
    ),
    "generalized-exponential": Entry("shape scale", "F = (1 - exp(-x/scale))^shape", _power_start),
    "generalized-exponential3": Entry(
        "shape scale location",
        "F = (1 - exp(-(x - location)/scale))^shape; x > location; -inf < location < inf",
        _shifted_start,
        {"caveat": _UNBOUNDED},
    ),
    # Chen's own form has scale = 1, and a fit that changes with the time unit.
    "chen": Entry(
        "shape level scale=1",
        "S = exp(level*(1 - exp((x/scale)^shape)))",
        lambda data: (0.7 / data.spread, 1.0, data.scale),
    ),
    "nadarajah-haghighi": Entry(
        "shape scale",
        "S = exp(1 - (1 + x/scale)^shape)",
        lambda data: (np.minimum(1 / data.spread, 1), data.scale),
    ),
    "exponential-poisson": Entry(
        "shape scale",
        "S = exp(shape*(exp(-x/scale) - 1) - x/scale)",
        lambda data: (1.0, data.scale),
        {"several_peaks": True},
    ),
    "lindley": Entry("theta", "S = (1 + theta*x/(1 + theta))*exp(-theta*x)"),
    "lomax": Entry("shape scale", "S = (1 + x/scale)^(-shape)"),
    "gompertz": Entry("shape scale", "S = exp(shape*(1 - exp(x/scale)))"),
    "frechet": Entry("shape scale", "F = exp(-(x/scale)^(-shape))"),
    "dagum": Entry("shape power scale", "F = (1 + (x/scale)^(-shape))^(-power)"),
    "generalized-pareto": Entry(
        "shape scale", "S = (1 + shape*x/scale)^(-1/shape); -inf < shape < inf"
    ),
    "inverse-gaussian": Entry(
        "shape scale",
        "y = x/scale; r = sqrt(shape/y); F = Phi(r*(y - 1)) + exp(2*shape)*Phi(-r*(y + 1))",
    ),
    "modified-weibull": Entry("level shape rate", "S = exp(-level*x^shape*exp(rate*x))"),
    "generalized-gamma": Entry(
        "q sigma scale",
        "P = gammainc(1/q^2, (x/scale)^(q/sigma)/q^2); F = ifelse(q > 0, P, 1 - P); -inf < q < inf",
    ),
    "birnbaum-saunders": Entry("shape scale", "F = Phi((sqrt(x/scale) - sqrt(scale/x))/shape)"),
    "johnson-sl": Entry(
        "gamma delta location",
        "F = Phi(gamma + delta*log(x - location)); x > location; -inf < gamma < inf; "
        "-inf < location < inf",
        options={"caveat": _UNBOUNDED},
    ),
    "johnson-sb": Entry(
        "gamma delta lower upper",
        "F = Phi(gamma + delta*log((x - lower)/(upper - x))); lower < x < upper; "
        "-inf < gamma < inf; -inf < lower < inf",
    ),
    # Pearson's system. Type II is type I with a = b, and type IV is in pearson_iv.py.
    "pearson-i": Entry(
        "a b lower upper",
        "F = betainc(a, b, (x - lower)/(upper - lower)); lower < x < upper; -inf < lower < inf; "
        "-inf < upper < inf",
    ),
    "pearson-iii": Entry(
        "shape scale location",
        f"F = gammainc(shape, (x - location)/scale); {_SHIFTED}",
        _shifted_start,
        {"caveat": _UNBOUNDED},
    ),
    "pearson-v": Entry(
        "shape scale location", f"S = gammainc(shape, scale/(x - location)); {_SHIFTED}"
    ),
    "pearson-vi": Entry(
        "a b scale location",
        f"F = betainc(a, b, (x - location)/(x - location + scale)); {_SHIFTED}",
        options={"caveat": _UNBOUNDED},
    ),
    # On the unit interval. Each is also a generator, which is the same formula in G.
    "beta": Entry("a b", "F = betainc(a, b, x); 0 < x < 1"),
    "kumaraswamy": Entry("a b", "S = (1 - x^a)^b; 0 < x < 1"),
    "topp-leone": Entry("power", "F = (1 - (1 - x)^2)^power; 0 < x < 1"),
    "normal": Entry(
        "mu sigma", "F = Phi((x - mu)/sigma); -inf < mu < inf; -inf < x < inf", options=_ADDITIVE
    ),
    "logistic": Entry(
        "location scale", f"F = 1/(1 + exp(-(x - location)/scale)); {_REAL_LINE}", options=_ADDITIVE
    ),
    # "Gumbel" alone means the first to hydrologists, and the second to reliability engineers.
    "gumbel-max": Entry(
        "location scale", f"F = exp(-exp(-(x - location)/scale)); {_REAL_LINE}", options=_ADDITIVE
    ),
    "gumbel-min": Entry(
        "location scale", f"S = exp(-exp((x - location)/scale)); {_REAL_LINE}", options=_ADDITIVE
    ),
    "johnson-su": Entry(
        "gamma delta location scale",
        f"F = Phi(gamma + delta*asinh((x - location)/scale)); -inf < gamma < inf; {_REAL_LINE}",
    ),
    "skew-normal": Entry(
        "shape location scale",
        "y = (x - location)/scale; f = sqrt(2/pi)*exp(-y^2/2)*Phi(shape*y)/scale; "
        f"-inf < shape < inf; {_REAL_LINE}",
    ),
    # Freimer, Mudholkar, Kollia and Lin's form, which is a distribution at any two shapes.
    "generalized-lambda": Entry(
        "left right location scale",
        "Q = location + scale*((u^left - 1)/left - ((1 - u)^right - 1)/right); "
        f"-inf < left < inf; -inf < right < inf; {_REAL_LINE}",
    ),
    # Ramberg and Schmeiser's. It is a distribution if lambda2 and both shapes have one sign, and
    # for some other values.
    "generalized-lambda-rs": Entry(
        "lambda1 lambda2 lambda3 lambda4",
        "Q = lambda1 + (u^lambda3 - (1 - u)^lambda4)/lambda2; -inf < lambda1 < inf; "
        "-inf < lambda2 < inf; -inf < lambda3 < inf; -inf < lambda4 < inf; -inf < x < inf",
        doubtful=True,
    ),
    # Cooray and Ananda's composite. k solves exp(-k²) = 2πk², which makes the density smooth.
    "lognormal-pareto": Entry(
        "shape scale",
        "k = 0.3722388980356186; c = 1/(1 + Phi(k)); "
        "F = ifelse(x < scale, c*Phi(k + shape*log(x/scale)/k), 1 - c*(x/scale)^(-shape))",
    ),
}

# What the literature also calls a model. A name that it gives to several models is left out:
# initials, "Gumbel", and "Burr XII" or "Burr III", which often have no scale.
OTHER_NAMES = {
    "exponential": ("negative-exponential",),
    "weibull": ("two-parameter-weibull", "rosin-rammler"),
    "weibull3": ("three-parameter-weibull",),
    "gamma": ("two-parameter-gamma",),
    "lognormal": ("galton",),
    "loglogistic": ("fisk",),
    "pareto": ("pareto-i", "pareto-type-i"),
    "burr12": ("singh-maddala",),
    "ied": ("inverse-exponential", "inverted-exponential"),
    "gied": ("generalized-inverted-exponential",),
    "generalized-exponential": ("exponentiated-exponential",),
    "lomax": ("pareto-ii", "pareto-type-ii"),
    "frechet": ("inverse-weibull", "inverted-weibull", "gumbel-type-ii"),
    "inverse-gaussian": ("wald", "inverse-normal"),
    "birnbaum-saunders": ("fatigue-life",),
    "normal": ("gaussian",),
    "gumbel-max": ("largest-extreme-value",),
    "gumbel-min": ("smallest-extreme-value",),
}

# Each is the distribution of G, the baseline's cdf.
GENERATORS = {
    "odd-burr": Entry("a b", "S = (1 + (G/(1 - G))^a)^(-b)"),
    "exponentiated": Entry("power", "F = G^power"),
    "marshall-olkin": Entry("tilt", "S = 1/(1 + G/(1 - G)/tilt)"),
    "beta": Entry("a b", "F = betainc(a, b, G)"),
    "kumaraswamy": Entry("a b", "S = (1 - G^a)^b"),
    "gamma": Entry("a", "F = gammainc(a, -log(1 - G))"),
    "transmuted": Entry("r", "F = (1 + r)*G - r*G^2; -1 <= r <= 1"),
    "topp-leone": Entry("power", "F = (1 - (1 - G)^2)^power"),
    "alpha-power": Entry("alpha", "F = (alpha^G - 1)/(alpha - 1)"),
    "poisson": Entry("theta", "F = (1 - exp(-theta*G))/(1 - exp(-theta)); -inf < theta < inf"),
    "mcdonald": Entry("a b c", "F = betainc(a, b, G^c)"),
}
