"""The library beside its peers, on the same data."""

import warnings

import numpy as np
from scipy import optimize, stats
from timing import in_r, race, report, timed

import lifeaudit as la
from lifeaudit.renewal.solver import on_grid

MODEL = "odd-burr:rayleigh"
SETTINGS = ((0.5, 0.5, 0.5), (3, 2, 0.5), (2.5, 1.5, 0.5), (2, 2, 1))  # of Arık's Table 4.2


def odd_burr_samples(n: int, each: int = 250) -> np.ndarray:
    rng = np.random.default_rng(n)
    laws = (la.distribution(MODEL, a=a, b=b, scale=c) for a, b, c in SETTINGS)
    return np.vstack([law.rvs((each, n), rng) for law in laws])


def censored_weibull(n: int) -> tuple[np.ndarray, np.ndarray]:
    rng = np.random.default_rng(n)
    life, limit = 100 * rng.weibull(1.5, n), rng.uniform(0, 300, n)
    return np.minimum(life, limit), life <= limit


def _scipy_loop(samples: np.ndarray) -> np.ndarray:
    def cost(point: np.ndarray, x: np.ndarray) -> float:
        a, b, scale = np.exp(point)
        cumhaz = x**2 / (2 * scale**2)
        log_cdf = np.log(-np.expm1(-cumhaz))
        z = a * (log_cdf + cumhaz)
        return -np.sum(np.log(a * b * x / scale**2) - log_cdf + z - (b + 1) * np.logaddexp(0, z))

    with warnings.catch_warnings(action="ignore"):
        starts = ([0, 0, np.log(np.median(x))] for x in samples)
        return -np.array(
            [
                optimize.minimize(cost, p, args=(x,)).fun
                for p, x in zip(starts, samples, strict=True)
            ]
        )


def odd_burr() -> None:
    for n in (50, 250, 1000):
        samples = odd_burr_samples(n)
        seconds, logliks = race(
            {
                "ours": timed(lambda samples=samples: la.fit_many(samples, MODEL).loglik, 3),
                "R nlminb": in_r("nlminb", samples),
                "scipy.optimize": timed(lambda samples=samples: _scipy_loop(samples)),
            }
        )
        for peer, target in (("R nlminb", 15), ("scipy.optimize", 30)):
            lead = logliks["ours"] - logliks[peer]
            same, higher, lower = (
                np.mean(x) for x in (abs(lead) <= 1e-3, lead > 1e-3, lead < -1e-3)
            )
            assert same > 0.7 and lower < 0.02, f"{peer} reaches other maxima"  # noqa: PT018
            agreement = f"same maximum {same:.1%}, ours higher {higher:.1%}, lower {lower:.1%}"
            report(
                f"Odd Burr-Rayleigh, n = {n:,}, per fit",
                seconds["ours"] / 1000,
                peer,
                seconds[peer] / 1000,
                target,
                agreement,
            )


def weibull() -> None:
    import lifelines
    import surpyval

    for n, repeats in ((100, 300), (10**6, 1)):
        time, event = censored_weibull(n)

        def ours(time=time, event=event):
            fit = la.fit(la.Sample(time, event), "weibull")
            return *fit.parameters.values(), fit.standard_errors["shape"]

        def with_surpyval(time=time, event=event):
            fit = surpyval.Weibull.fit(x=time, c=1 - event.astype(int))
            return fit.params[1], fit.params[0], np.sqrt(fit.hess_inv[1, 1])

        def with_lifelines(time=time, event=event):
            fit = lifelines.WeibullFitter().fit(time, event)
            return fit.rho_, fit.lambda_, np.sqrt(fit.variance_matrix_.iloc[1, 1])

        def with_scipy(time=time, event=event):
            shape, _, scale = stats.weibull_min.fit(
                stats.CensoredData.right_censored(time, ~event), floc=0
            )
            return shape, scale

        few = max(1, repeats // 30)
        seconds, answers = race(
            {
                "ours": timed(ours, max(repeats, 3)),
                "R survreg": in_r("survreg", np.array([time, event]), repeats),
                "SurPyval": timed(with_surpyval, few),
                "lifelines": timed(with_lifelines, few),
                "SciPy (no errors)": timed(with_scipy, few),
            }
        )
        mine = seconds.pop("ours")
        for peer in sorted(seconds, key=seconds.__getitem__):
            gap = max(abs(a / b - 1) for a, b in zip(answers[peer], answers["ours"], strict=False))
            assert gap < 1e-3, f"{peer} gives another answer"
            target = (
                peer == "R survreg" if n == 100 else 15 * (seconds[peer] == min(seconds.values()))
            )
            report(
                f"Censored Weibull with errors, n = {n:,}",
                mine,
                peer,
                seconds[peer],
                target,
                f"within {gap:.0e}",
            )


def renewal() -> None:
    from relife.lifetime_models import Weibull
    from relife.stochastic_processes import RenewalProcess

    law, points = la.distribution("weibull", shape=2, scale=10), 48_000
    times = np.linspace(0, 240, points)
    seconds, values = race(
        {
            "ours": timed(lambda: on_grid(law, times[-1], points - 1) + law.cdf(times), 10),
            "to 1e-6": timed(lambda: la.renewal_function(law, times), 10),
            "relife": timed(
                lambda: RenewalProcess(Weibull(2, 0.1)).renewal_function(240, points)[1]
            ),
        }
    )
    for side, work, target in (
        ("ours", "on a grid of 48,000 points", 30),
        ("to 1e-6", "at those times, to 1e-6", 0),
    ):
        gap = np.abs(values[side] - np.ravel(values["relife"])).max()
        assert gap < 1e-4, "relife gives another answer"
        report(
            f"Renewal function {work}",
            seconds[side],
            "relife",
            seconds["relife"],
            target,
            f"within {gap:.0e}",
        )


def main() -> None:
    print("| work | ours | peer | peer's time | ratio | target | answers |\n" + "| --- " * 7 + "|")
    odd_burr()
    weibull()
    renewal()
