"""The thesis's equations as they are printed. Their notes are in study.yaml."""

from functools import partial

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import binom, digamma, factorial, gamma, k1, polygamma

from lifeaudit.arrays import Array
from lifeaudit.audit.conclusions import Outcome
from lifeaudit.audit.equations import compare, slope, together
from lifeaudit.studies.aykanat.slips import gied

ALPHA, SCALE, X = 3.5, 2.0, 1.5
POINT = "α = 3.5, λ = 2"
TIMES = np.array([0.8, 1.5, 3.0])
SAMPLE = f"{POINT} and the times 0.8, 1.5, 3"
SHAPES = "α₁ = 3, α₂ = 2, y = 1"  # of the theorems, where λ = 1


def _loglik(alpha: float, scale: float) -> float:
    return float(gied(alpha, scale).logpdf(TIMES).sum())


def _log_gaps() -> Array:
    return np.log(1 - np.exp(-SCALE / TIMES))


def cdf() -> Outcome:
    """It defines our model, so it is held to the thesis's own density 3.6."""

    def density(t: float) -> float:
        decay = np.exp(-SCALE / t)
        return ALPHA * SCALE / t**2 * (1 - decay) ** (ALPHA - 1) * decay

    printed = 1 - (1 - np.exp(-SCALE / X)) ** ALPHA
    return compare(f"{POINT}, t = 1.5", printed, "the integral of 3.6", quad(density, 0, X)[0])


def density_series() -> Outcome:
    j = np.arange(200)
    weights, scales = binom(ALPHA - 1, j) * (-1.0) ** j * ALPHA / (j + 1), SCALE * (j + 1)
    area, _ = quad(lambda t: weights @ (scales / t**2 * np.exp(-scales / t)), 0, X)
    right = float(gied(ALPHA, SCALE).cdf(X))
    return compare(f"{POINT}, integrated to 1.5,", area, "the cdf", right)


def cdf_inequality() -> Outcome:
    first, second = (float(gied(x, 1).cdf(1)) for x in (3, 2))
    return Outcome(first <= second, f"at {SHAPES} the two sides are {first:.6g} and {second:.6g}")


def survival_ratio_slope() -> Outcome:
    printed = (2 - 3) * np.exp(-1) * (1 - np.exp(-1)) ** (3 + 2 - 1)
    right = slope(lambda y: float(gied(3, 1).sf(y) / gied(2, 1).sf(y)), 1)
    return compare(SHAPES, printed, "the derivative", right)


def density_ratio_slope() -> Outcome:
    printed = 2 / 3 * (2 - 3) * np.exp(-1) * (1 - np.exp(-1)) ** (2 - 3 - 1)
    right = slope(lambda y: float(gied(2, 1).pdf(y) / gied(3, 1).pdf(y)), 1)
    return compare(SHAPES, printed, "the derivative", right)


def median() -> Outcome:
    printed = -SCALE / np.log(1 - 0.5 ** (1 / ALPHA))
    return compare(POINT, printed, "the median", gied(ALPHA, SCALE).median())


def generating_integral() -> Outcome:
    """With α = 1 the series of 3.30 has the one term j = 0."""
    t = -1.0
    printed = 2 * (-SCALE * t) * k1(2 * np.sqrt(-SCALE * t))
    return compare("α = 1, λ = 2, t = −1", printed, "M(t)", float(gied(1, SCALE).mgf(t)))


def moment_sums() -> Outcome:
    alpha, k = 5, np.arange(5)
    signed, point = binom(alpha - 1, k) * (-1.0) ** k, "α = 5, λ = 2"
    first = -alpha * SCALE * signed @ np.log(1 + k)
    second = alpha * SCALE**2 * (-1) ** (alpha - 1) * signed @ ((alpha - k) * np.log(alpha - k))
    third = alpha * (-SCALE) ** 3 * signed @ ((k + 1) ** 2 / factorial(2) * np.log(k + 1))
    named = zip((first, second, third), ("E(X)", "E(X²)", "E(X³)"), (1, 2, 3), strict=True)
    return together(
        *(compare(point, x, name, gied(alpha, SCALE).moment(r)) for x, name, r in named)
    )


def mode_equation() -> Outcome:
    mode = gied(ALPHA, SCALE).mode()
    printed = SCALE * (1 - ALPHA * np.exp(SCALE / mode)) - 2 * mode * (1 - np.exp(SCALE / mode))
    return compare(f"{POINT} and the mode {mode:.5g}", printed, "the right-hand side", 0, 1e-5)


def order_statistics() -> Outcome:
    n, i, decay = 4, 2, np.exp(-SCALE / X)
    common, k = ALPHA * SCALE / X**2 * decay, np.arange(4)
    inner = factorial(n) / (factorial(i - 1) * factorial(n - i)) * common
    inner *= (1 - decay) ** (ALPHA * (n + 1 - i) - 1) * (1 - (1 - decay) ** ALPHA) ** (i - 1)
    last = n * common * ((-1.0) ** k * binom(n - 1, k)) @ (1 - decay) ** (ALPHA * (k + 1) - 1)
    ranked = partial(gied(ALPHA, SCALE).order_statistic, n=n)
    return together(
        *(
            compare(f"{POINT}, x = 1.5, n = 4, i = {r}", x, "the density", float(ranked(r).pdf(X)))
            for x, r in ((inner, i), (last, n))
        )
    )


def log_likelihood() -> Outcome:
    printed = len(TIMES) * np.log(ALPHA * SCALE) - SCALE * np.sum(1 / TIMES)
    printed += np.log(1 / TIMES).sum() + (ALPHA - 1) * _log_gaps().sum()
    return compare(SAMPLE, printed, "the log-likelihood", _loglik(ALPHA, SCALE))


def scores() -> Outcome:
    n, decay = len(TIMES), np.exp(-SCALE / TIMES)
    in_scale = n / SCALE - np.sum(1 / TIMES) + (ALPHA - 1) * np.sum(decay / TIMES / (1 - decay))
    return together(
        compare(
            SAMPLE,
            n / ALPHA + _log_gaps().sum(),
            "∂l/∂α",
            slope(lambda x: _loglik(x, SCALE), ALPHA),
        ),
        compare("the same point", in_scale, "∂l/∂λ", slope(partial(_loglik, ALPHA), SCALE)),
    )


def shape_estimate() -> Outcome:
    right = brentq(partial(slope, lambda x: _loglik(x, SCALE)), 0.1, 20)
    return compare("λ = 2 and the times 0.8, 1.5, 3", -_log_gaps().mean(), "the estimate", right)


def expected_information() -> Outcome:
    """Against the means of the products of the scores, for n = 1."""
    a, density = ALPHA, gied(ALPHA, SCALE).pdf
    cross = a / SCALE * gamma(a - 1) / (a * gamma(a)) * (digamma(a + 1) - digamma(2))
    braces = polygamma(1, 2) - polygamma(1, a) + (digamma(2) - digamma(a)) ** 2
    own = -(1 + (a - 1) * a * gamma(a - 2) / gamma(a) * braces) / SCALE**2
    log_t, step = np.linspace(-3.5, 12, 600, retstep=True)
    t = np.exp(log_t)
    in_shape, in_scale = (
        (gied(a + da, SCALE + ds).logpdf(t) - gied(a - da, SCALE - ds).logpdf(t)) / 2e-5
        for da, ds in ((1e-5, 0), (0, 1e-5))
    )
    weights = density(t) * t * step
    return together(
        compare(POINT, cross, "E(∂²l/∂λ∂α)", -weights @ (in_shape * in_scale)),
        compare("the same point", own, "E(∂²l/∂λ²)", -weights @ in_scale**2),
    )


def moments_diverge() -> Outcome:
    first, second = (gied(ALPHA, SCALE).moment(r) for r in (1, 2))
    return Outcome(
        bool(np.isinf([first, second]).all()), f"at {POINT} they are {first:.6g} and {second:.6g}"
    )


def hazard_peak() -> Outcome:
    peak = gied(ALPHA, SCALE).hazard_peak()
    printed = SCALE / 2 + peak * np.exp(-SCALE / peak)
    return compare(POINT, printed, "the time of the hazard's peak", peak)


def units_on_test() -> Outcome:
    removed = [1, 2, 4]
    printed = sum(removed[:-1]) + len(removed)
    return compare("R = (1, 2, 4)", printed, "the number of units", len(removed) + sum(removed))


def first_spacing() -> Outcome:
    """z₁ has mean 1, and the first failure of n standard exponentials has survival exp(-n y)."""
    n, m = 10, 3
    right, _ = quad(lambda y: np.exp(-y) ** n, 0, np.inf)
    return compare("n = 10, m = 3, on average,", 1 / m, "the mean first failure", right)


def progressive_scores() -> Outcome:
    removed, decay = np.array([1, 2, 4]), np.exp(-SCALE / TIMES)

    def loglik(alpha: float, scale: float) -> float:
        return _loglik(alpha, scale) + float(removed @ gied(alpha, scale).logsf(TIMES))

    in_scale = 3 / SCALE - np.sum(1 / TIMES)
    in_scale += ((removed + 1) * ALPHA - 1) @ (decay / (TIMES * (1 - decay)))
    best = brentq(partial(slope, lambda x: loglik(x, SCALE)), 0.1, 20)
    return together(
        compare(
            f"{SAMPLE}, R = (1, 2, 4)", in_scale, "∂l/∂λ", slope(partial(loglik, ALPHA), SCALE)
        ),
        compare("that λ", -3 / ((removed + 1) @ _log_gaps()), "the estimate of α", best),
    )
