"""Right tables of fits to simulated samples, computed with SciPy alone."""

from typing import NamedTuple

import numpy as np
from scipy import optimize, stats

from lifeaudit import Sample

MODELS = {
    "weibull": stats.weibull_min,
    "gamma": stats.gamma,
    "lognormal": stats.lognorm,
    "loglogistic": stats.fisk,
}
CRITERIA = ("neg_loglik", "aic", "bic", "hqic")
STEP = 1e-4  # of a numerical Hessian


class Key(NamedTuple):
    """What one number of a table is."""

    model: str
    quantity: str
    parameter: str = ""
    method: str = ""


def draw_times(rng):
    truth = list(MODELS.values())[rng.integers(len(MODELS))]
    shape = rng.uniform(0.3, 1.2) if truth is stats.lognorm else rng.uniform(1, 5)
    size = int(rng.choice([20, 50, 100, 300]))
    return truth.rvs(shape, scale=10 ** rng.uniform(-1, 3), size=size, random_state=rng)


def for_print(times, rng):
    """Round all times to the decimal that leaves two to four digits in their median."""
    decimals = int(rng.integers(1, 4) - np.floor(np.log10(np.median(times))))
    while times.min().round(decimals) == 0:
        decimals += 1
    return times.round(decimals)


def covariance(loss, point):
    steps = STEP * np.eye(len(point))
    signs = [(1, 1), (1, -1), (-1, 1), (-1, -1)]
    curvature = [
        [sum(i * j * loss(point + i * one + j * other) for i, j in signs) for other in steps]
        for one in steps
    ]
    return np.linalg.inv(np.array(curvature) / (4 * STEP**2))


def criteria(model, neg_loglik, k, n):
    values = [neg_loglik, *(2 * neg_loglik + k * np.array([2, np.log(n), 2 * np.log(np.log(n))]))]
    return {Key(model, name): value for name, value in zip(CRITERIA, values, strict=True)}


def with_errors(model, names, estimates, errors):
    return {
        Key(model, quantity, name): value
        for quantity, values in (("estimate", estimates), ("se", errors))
        for name, value in zip(names, values, strict=True)
    }


def fit_row(model, times):
    law = MODELS[model]

    def loss(logs):
        return -law.logpdf(times, np.exp(logs[0]), scale=np.exp(logs[1])).sum()

    shape, _, scale = law.fit(times, floc=0)
    best = optimize.minimize(loss, np.log([shape, scale]), method="BFGS", jac="3-point")
    estimates = np.exp(best.x)
    errors = estimates * np.sqrt(covariance(loss, best.x).diagonal())
    cdf = law(estimates[0], scale=estimates[1]).cdf
    ks, cvm = stats.ks_1samp(times, cdf), stats.cramervonmises(times, cdf)
    tests = {"ks": ks.statistic, "ks_p": ks.pvalue, "cvm": cvm.statistic}
    return (
        with_errors(model, ["shape", "scale"], estimates, errors)
        | criteria(model, best.fun, 2, len(times))
        | {Key(model, name): value for name, value in tests.items()}
    )


def all_models(times):
    return {key: value for model in MODELS for key, value in fit_row(model, times).items()}


def maximum_likelihood(rng):
    """Four models, fitted to the data as they are printed."""
    times = for_print(draw_times(rng), rng)
    return Sample(times), all_models(times)


def rounded_data(rng):
    """The same, but fitted before the data were rounded."""
    times = draw_times(rng)
    return Sample(for_print(times, rng)), all_models(times)


def regression_row(model, times, failed, design, on_hazard_scale):
    """Fit a regression of log time, and report it as R's survreg does, or by log hazard ratios."""
    law = {"weibull": stats.gumbel_l, "lognormal": stats.norm, "loglogistic": stats.logistic}[model]

    def loss(point):
        residuals = (np.log(times) - design @ point[:-1]) / np.exp(point[-1])
        log_density = law.logpdf(residuals) - point[-1] - np.log(times)
        return -np.where(failed, log_density, law.logsf(residuals)).sum()

    start = [*np.linalg.lstsq(design, np.log(times))[0], np.log(np.log(times).std())]
    best = optimize.minimize(loss, start, method="BFGS", jac="3-point")
    names, estimates = ["(Intercept)", "dose", "treated", "Log(scale)"], best.x
    jacobian = np.eye(len(names))
    if on_hazard_scale:
        shape = np.exp(-best.x[-1])
        names[-1], estimates = "shape", np.r_[-shape * best.x[:-1], shape]
        jacobian *= -shape
        jacobian[:, -1] = -estimates
    errors = np.sqrt((jacobian @ covariance(loss, best.x) @ jacobian.T).diagonal())
    return with_errors(model, names, estimates, errors) | criteria(model, best.fun, 4, len(times))


def regressions(rng):
    """Three regressions of censored times on a dose and a treatment."""
    times = draw_times(rng)
    dose, treated = rng.normal(size=len(times)).round(2), np.arange(len(times)) % 2
    times = times * np.exp(rng.normal(0, 0.5) * dose + rng.normal(0, 0.5) * treated)
    end = np.quantile(times, rng.uniform(0.75, 1))
    failed, times = times <= end, for_print(np.minimum(times, end), rng)
    design, values = np.column_stack([np.ones(len(times)), dose, treated]), {}
    for model in ("weibull", "lognormal", "loglogistic"):
        on_hazard_scale = model == "weibull" and rng.random() < 0.5
        values |= regression_row(model, times, failed, design, on_hazard_scale)
    return Sample(times, failed, covariates={"dose": dose, "treated": treated}), values


def method_losses(law, ordered):
    """Give what each method minimises, as a function of the shape and the scale."""
    n = len(ordered)
    ranks = np.arange(1, n + 1)
    odd, positions = 2 * ranks - 1, ranks / (n + 1)

    def of_cdf(loss):
        return lambda shape, scale: loss(law.cdf(ordered, shape, scale=scale))

    def anderson_darling(shape, scale):
        lower, upper = (tail(ordered, shape, scale=scale) for tail in (law.logcdf, law.logsf))
        return -odd @ (lower + upper[::-1]) / n

    def right_tail(shape, scale):
        upper = law.logsf(ordered, shape, scale=scale)
        return 2 * np.expm1(upper).sum() - odd @ upper[::-1] / n

    def percentile(shape, scale):
        return ((ordered - law.ppf(positions, shape, scale=scale)) ** 2).sum() / ordered.var()

    return {
        "ls": of_cdf(lambda cdf: ((cdf - positions) ** 2).sum()),
        "wls": of_cdf(lambda cdf: ((cdf - positions) ** 2 / (positions * (1 - positions))).sum()),
        "cramer-von-mises": of_cdf(lambda cdf: ((cdf - odd / (2 * n)) ** 2).sum()),
        "anderson-darling": anderson_darling,
        "right-tail-anderson-darling": right_tail,
        "percentile": percentile,
    }


def other_methods(rng):
    """One model by six other methods than maximum likelihood, with the K-S distance of each."""
    ordered, model = np.sort(for_print(draw_times(rng), rng)), str(rng.choice(list(MODELS)))
    law, values = MODELS[model], {}
    shape, _, scale = law.fit(ordered, floc=0)
    for method, loss in method_losses(law, ordered).items():
        best = optimize.minimize(
            lambda logs, loss=loss: loss(*np.exp(logs)),
            np.log([shape, scale]),
            method="Nelder-Mead",
            options={"xatol": 1e-8, "fatol": 1e-12},
        )
        estimates = dict(zip(["shape", "scale"], np.exp(best.x), strict=True))
        values |= {Key(model, "estimate", name, method): value for name, value in estimates.items()}
        cdf = law(estimates["shape"], scale=estimates["scale"]).cdf
        values[Key(model, "ks", method=method)] = stats.ks_1samp(ordered, cdf).statistic
    return Sample(ordered), values


KINDS = {
    "maximum likelihood": maximum_likelihood,
    "rounded data": rounded_data,
    "regressions": regressions,
    "other methods": other_methods,
}
