"""The short forms that a likelihood is computed by, against mpmath."""

import mpmath as mp
import numpy as np
import pytest

from lifeaudit.distributions.registry import find_family
from lifeaudit.estimation.likelihood import Likelihood
from lifeaudit.estimation.observations import Observations


def zubair(x, λ, β, α):
    return mp.expm1(α * mp.expm1(-λ * x**β) ** 2) / mp.expm1(α)


def marshall_olkin_poisson(x, λ, β, α, θ):
    survival = mp.exp(-((λ * x) ** β))
    return mp.expm1(θ * (1 - survival) / (1 - (1 - α) * survival)) / mp.expm1(θ)


def secant(x, λ, β):
    return mp.sec(-mp.pi / 3 * mp.expm1(-λ * x**β)) - 1


def xie(x, λ, α, β):
    return -mp.expm1(-λ * α * mp.expm1((x / α) ** β))


MARSHALL_OLKIN_POISSON = (
    "M = (1 - exp(-(λ*x)^β))/(1 - (1 - α)*exp(-(λ*x)^β)); F = (exp(θ*M) - 1)/(exp(θ) - 1)"
)
CASES = [
    ("G = 1 - exp(-λ*x^β); F = (exp(α*G^2) - 1)/(exp(α) - 1)", zubair, (0.5, 2, 1e-9)),
    (MARSHALL_OLKIN_POISSON, marshall_olkin_poisson, (1, 1, 1, 1)),  # where 1 - α is 0
    (MARSHALL_OLKIN_POISSON, marshall_olkin_poisson, (1e-9, 1.5, 1e-13, 2)),  # a log-logistic
    ("G = 1 - exp(-λ*x^β); F = 1/cos(pi/3*G) - 1", secant, (0.3, 1.4)),
    ("F = 1 - exp(λ*α*(1 - exp((x/α)^β)))", xie, (0.05, 1e-8, 0.15)),
]


@pytest.mark.parametrize(("formula", "cdf", "values"), CASES)
def test_a_likelihood_and_its_derivatives(formula, cdf, values):
    times, once = [0.02, 0.7, 3.0], np.ones((1, 3))
    with np.errstate(all="ignore"):
        data = Observations.batch(np.array([times]), once, 0 * once)
        local = Likelihood(find_family(formula), data, {}).derivatives(
            np.log([values]), np.zeros(1, dtype=int)
        )

    def loglik(*logs):
        parameters = list(map(mp.exp, logs))
        return sum(mp.log(mp.diff(lambda x: cdf(x, *parameters), time)) for time in times)

    def derivative(orders):
        with mp.workdps(50):
            return float(mp.diff(loglik, list(map(mp.log, values)), orders.tolist()))

    axes = np.eye(len(values), dtype=int)
    hessian = np.array([[derivative(first + second) for first in axes] for second in axes])
    assert local.value[0] == pytest.approx(derivative(0 * axes[0]), abs=1e-11)
    assert local.gradient[0] == pytest.approx(list(map(derivative, axes)), rel=1e-9, abs=1e-10)
    assert local.hessian[0] == pytest.approx(hessian, rel=1e-9, abs=1e-10)


def test_a_long_sum_is_read_without_working_out_its_density():
    """That takes a time which is exponential in the number of terms, and only a fit needs it."""
    hazard = " + ".join(f"a{j}*x^{j}*exp(x/{j + 1})*(1 + x)^b" for j in range(1, 7))
    model = find_family(f"F = 1 - exp(-({hazard}))").formula.model
    assert model.known_log_density is None
    assert "log_density" not in vars(model)


def test_a_short_form_is_refused_if_it_loses_digits_only_at_remote_parameters():
    losing = "G = (1 - exp(-k*x^a))^α; F = 1 - (1 + (G^2/(1 - G))^λ)^(-m)"
    assert find_family(losing).formula.model.known_log_density is None
    assert find_family(MARSHALL_OLKIN_POISSON).formula.model.known_log_density is not None
