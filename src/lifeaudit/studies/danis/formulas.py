"""The thesis's equations as they are printed. Their notes are in study.yaml."""

from functools import partial

import numpy as np
from scipy import stats
from scipy.optimize import brentq
from scipy.special import binom, factorial

from lifeaudit.audit.conclusions import Outcome
from lifeaudit.audit.equations import compare, slope, together
from lifeaudit.distributions.law import distribution
from lifeaudit.renewal.count import renewal_count
from lifeaudit.renewal.discrete import discrete_renewal
from lifeaudit.renewal.solver import renewal_function

TIMES, FAILED = np.array([2.0, 3.0, 5.0, 4.0]), np.array([True, True, True, False])
SAMPLE = "failures at 2, 3, 5 and a unit censored at 4"
SOLVED = "the solution of the renewal equation"
COUNTED = "P(N(t) = n) by convolution"
GRID = 1e-5  # the tolerance against a numerical solution


def _solved(lifetimes: object, t: float) -> float:
    return float(renewal_function(lifetimes, t))


def _counted(lifetimes: object, t: float, n: int) -> float:
    return float(renewal_count(lifetimes, t).pmf(n))


def _loglik(model: str, shape: float, scale: float) -> float:
    fitted = distribution(model, shape=shape, scale=scale)
    return float(np.where(FAILED, fitted.logpdf(TIMES), fitted.logsf(TIMES)).sum())


def asymptote() -> Outcome:
    lifetimes = distribution("gamma", shape=2.5, scale=1)
    printed = lifetimes.moment(2) / (2 * lifetimes.mean() ** 2) - 1
    right = _solved(lifetimes, 20) - 20 / lifetimes.mean()
    return compare("a gamma of shape 2.5 and t = 20", printed, "M(t) − t/μ", right, 1e-4)


def shifted_convolution() -> Outcome:
    n, x, rate, shift = 2, 3.0, 1.0, 0.5
    span = rate * (x - n * shift)
    printed = 0.0 if x > n * shift else 1 - _poisson_terms(n, span) * np.exp(-span)
    right = stats.gamma(n, n * shift, 1 / rate).cdf(x)
    return compare("θ₁ = 1, θ₂ = 0.5, n = 2, x = 3", printed, "the cdf of the sum", right)


def _poisson_terms(count: int, x: float) -> float:
    """Sum xⁱ/i! over the first `count` whole numbers."""
    return sum(x**i / factorial(i) for i in range(count))


def shifted_count() -> Outcome:
    """The case (n + 1)θ₂ ≤ t, for θ₁ = 1."""
    n, t, shift = 1, 2.2, 0.5
    later, earlier = t - (n + 1) * shift, t - n * shift
    printed = np.exp(-later) * _poisson_terms(n + 1, later) - np.exp(-earlier)
    printed -= _poisson_terms(n, earlier)
    right = _counted(stats.expon(shift), t, n)
    return compare("θ₁ = 1, θ₂ = 0.5, t = 2.2, n = 1", printed, COUNTED, right, GRID)


def shifted_renewal() -> Outcome:
    """The printed form has an s that nothing sets, so only a guess at it can be evaluated."""
    t, shift = 2.2, 0.5
    spans = [t - s * shift for s in range(int(t / shift) + 1)]
    guess = len(spans) - 1 - sum(np.exp(-x) * _poisson_terms(s, x) for s, x in enumerate(spans))
    point = "θ₁ = 1, θ₂ = 0.5, t = 2.2"
    mended = compare(point, guess, SOLVED, _solved(stats.expon(shift), t), GRID)
    return Outcome(
        None,
        "both sums run over i and nothing sets s, so it cannot be evaluated; with s as the first "
        f"sum's index, and r the whole part of t/θ₂, {mended.evidence}",
    )


def uniform_convolution() -> Outcome:
    n, x, theta, j = 3, 2.6, 2.0, np.arange(2)
    printed = ((-1.0) ** j * binom(n, j)) @ (x - j * theta) ** n / (factorial(n) * theta**n)
    right = float(stats.irwinhall(n, scale=theta).cdf(x))
    return compare("θ = 2, n = 3, x = 2.6", printed, "the cdf of the sum", right)


def uniform_count() -> Outcome:
    """The case kθ ≤ t ≤ (k + 1)θ, for θ = 1 and k = 1."""
    n, t, j = 2, 1.5, np.arange(2)
    printed = (n + 1 - t) * ((-1.0) ** j / (n - j + 1) * binom(n, j)) @ (t - j) ** n
    return compare("θ = 1, t = 1.5, n = 2", printed, COUNTED, _counted(stats.uniform(), t, n), GRID)


def uniform_general_case() -> Outcome:
    """The case nθ ≤ t ≤ (n + 1)θ, for θ = 1 and n = 3. Its last term has 2 where n belongs."""
    t, j, power = 3.5, np.arange(4), np.array([0, 1, 2, 2])
    printed = -1 + np.sum((-1.0) ** j * (t - j) ** power / factorial(power) * np.exp(t - j))
    return compare("θ = 1, t = 3.5", printed, SOLVED, _solved(stats.uniform(), t), GRID)


def _uniform(first: int) -> Outcome:
    t, j = 1.5, np.arange(first, 2)
    printed = -1 + np.sum((-1.0) ** j / factorial(j) * (t - j) ** j * np.exp(t - j))
    return compare("θ = 1, t = 1.5", printed, SOLVED, _solved(stats.uniform(), t), GRID)


def uniform_by_cases() -> Outcome:
    return _uniform(0)


def uniform_sum() -> Outcome:
    return _uniform(1)


def two_exponentials() -> Outcome:
    first, second, t = 1, 2, 1.5
    total = first + second
    printed = first * second / total**2 * (np.exp(-total * t) - 1 + total * t)
    # The larger of two standard exponentials is the sum of ones of rates 2 and 1.
    right = _solved(distribution("exponentiated:exponential", power=2, scale=1), t)
    return compare("θ₁ = 1, θ₂ = 2, t = 1.5", printed, SOLVED, right, GRID)


def erlang_count() -> Outcome:
    k = np.arange(3, 6)
    printed = np.sum(2.5**k / factorial(k)) * np.exp(-2.5)
    right = _counted(distribution("gamma", shape=3, scale=2), 5, 1)
    return compare("α = 3, β = 2, t = 5, n = 1", printed, COUNTED, right, GRID)


def erlang_renewal() -> Outcome:
    c = np.exp(2j * np.pi / 3) ** np.arange(1, 3)
    printed = 5 / 6 + np.sum(c / (1 - c) * (1 - np.exp(-5 * (1 - c) / 2))).real / 3
    right = _solved(distribution("gamma", shape=3, scale=2), 5)
    return compare("α = 3, β = 2, t = 5", printed, SOLVED, right, GRID)


def _weibull_scale(alpha: float) -> float:
    return brentq(partial(slope, partial(_loglik, "weibull", alpha)), 1, 20)


def weibull_scores() -> Outcome:
    alpha, beta, failures = 2.0, 3.0, FAILED.sum()
    powers, logs = (TIMES / beta) ** alpha, np.log(TIMES)
    printed = failures * (1 / alpha - np.log(beta)) + logs[FAILED].sum() - powers @ logs
    printed += np.log(beta) * powers.sum()
    right = slope(lambda x: _loglik("weibull", x, beta), alpha)
    scale = (np.sum(TIMES**alpha) / failures) ** (1 / alpha)
    return together(
        compare(f"α = 2, β = 3, {SAMPLE}", printed, "∂ ln L/∂α", right),
        compare("that α", scale, "the estimate of β", _weibull_scale(alpha)),
    )


def weibull_profile() -> Outcome:
    alpha, logs, failures = 2.0, np.log(TIMES), FAILED.sum()
    printed = 1 / alpha + logs.sum() / failures - TIMES**alpha @ logs / np.sum(TIMES**alpha)
    scale = _weibull_scale(alpha)
    right = slope(lambda x: _loglik("weibull", x, scale), alpha) / failures
    return compare(f"α = 2, {SAMPLE}", printed, "the profile score over S(D)", right)


def gamma_score() -> Outcome:
    alpha, beta, running = 2.0, 3.0, TIMES[~FAILED]
    printed = np.log(TIMES[FAILED]).sum() / beta**2 - FAILED.sum() * alpha / beta
    ratios = stats.gamma.pdf(running, alpha + 1, 0, beta) / stats.gamma.sf(running, alpha, 0, beta)
    right = slope(partial(_loglik, "gamma", alpha), beta)
    return compare(f"α = 2, β = 3, {SAMPLE}", printed + alpha * ratios.sum(), "∂ ln L/∂β", right)


def arithmetic_recursion() -> Outcome:
    """Lifetimes of 1, 2 or 3 with equal chances. As printed, M(i) stands on both sides."""
    mass, renewals = 1 / 3, [0.0]
    for i in (1, 2):
        renewals.append((i * mass + mass * sum(renewals)) / (1 - mass))
    right = discrete_renewal(np.array([1.0, 2, 3]), np.full((1, 3), mass), np.array([2.0]), 64)
    return compare(
        "lifetimes of 1, 2 or 3 and i = 2", renewals[2], "M(2)", float(np.ravel(right)[0])
    )
