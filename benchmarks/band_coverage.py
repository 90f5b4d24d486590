"""How often the bootstrap bands of M(t) hold the truth. Prints the figures of docs/renewal.md."""

from concurrent.futures import ProcessPoolExecutor

import numpy as np

import lifeaudit as la

LAW, TIMES = la.distribution("weibull", shape=2, scale=10), (12, 24)
ESTIMATORS = ("parametric", "kaplan_meier", "asymptotic")
SAMPLES, RESAMPLES = 500, 200


def covered(n: int, seed: int) -> np.ndarray:
    """For each estimator and time: 1 if the band holds M(t), 0 if not, NaN if there is none."""
    rng = np.random.default_rng([n, seed])
    life, limit = LAW.rvs(n, rng), rng.uniform(0, 30, n)
    sample = la.Sample(np.minimum(life, limit), life <= limit)
    found = la.estimate_renewal(sample, TIMES, resamples=RESAMPLES, seed=seed)
    truth, bands = la.renewal_function(LAW, TIMES), [getattr(found, x) for x in ESTIMATORS]
    return np.ravel(
        [np.where(np.isnan(x.low), np.nan, (x.low <= truth) & (truth <= x.high)) for x in bands]
    )


if __name__ == "__main__":
    print(
        "| n | "
        + " | ".join(f"{x} M({t})" for x in ESTIMATORS for t in TIMES)
        + " | curve determined |"
    )
    with ProcessPoolExecutor() as pool:
        for n in (15, 50, 200):
            hits = np.array(list(pool.map(covered, [n] * SAMPLES, range(SAMPLES))))
            shares = [*np.nanmean(hits, axis=0), np.isfinite(hits[:, -1]).mean()]
            print(f"| {n} | " + " | ".join(f"{x:.0%}" for x in shares) + " |", flush=True)
