"""How often `check` flags a right number, and how often it names a cause for a chance error.

Samples are simulated, and their tables are computed with SciPy alone. The figures are in
docs/check.md. Run it as `python benchmarks/check_error_rates.py [TABLES]`.
"""

import sys
from collections import Counter, defaultdict

import numpy as np
from scipy import optimize, stats

from lifeaudit.audit.check import check_fits
from lifeaudit.audit.fits.refit import refit
from lifeaudit.audit.fits.rows import PrintedFits, context_for
from lifeaudit.audit.verdicts import DISCREPANCIES, Verdict
from lifeaudit.reading.grid import Format
from lifeaudit.samples.sample import Sample
from lifeaudit.tables.reader import transcribe
from lifeaudit.tables.sources import grid_of_text

MODELS = {
    "weibull": stats.weibull_min,
    "gamma": stats.gamma,
    "lognormal": stats.lognorm,
    "loglogistic": stats.fisk,
}
KINDS = {
    "estimates": ("shape", "scale"),
    "standard errors": ("se_shape", "se_scale"),
    "log-likelihoods and criteria": ("neg_loglik", "aic", "bic", "hqic"),
    "K-S, its p-value and W": ("ks", "ks_p", "cvm"),
}
COLUMNS = [column for columns in KINDS.values() for column in columns]


def scipy_row(law, times):
    def loss(logs):
        return -law.logpdf(times, np.exp(logs[0]), scale=np.exp(logs[1])).sum()

    shape, _, scale = law.fit(times, floc=0)
    best = optimize.minimize(loss, np.log([shape, scale]), method="BFGS", jac="3-point")
    steps = 1e-4 * np.eye(2)
    curvature = [
        [
            sum(i * j * loss(best.x + i * a + j * b) for i in (1, -1) for j in (1, -1)) / 4e-8
            for a in steps
        ]
        for b in steps
    ]
    estimates, n = np.exp(best.x), len(times)
    errors = estimates * np.sqrt(np.diag(np.linalg.inv(curvature)))
    cdf = law(estimates[0], scale=estimates[1]).cdf
    ks = stats.ks_1samp(times, cdf)
    criteria = 2 * best.fun + np.array([4, 2 * np.log(n), 4 * np.log(np.log(n))])
    tests = ks.statistic, ks.pvalue, stats.cramervonmises(times, cdf).statistic
    return dict(zip(COLUMNS, [*estimates, *errors, best.fun, *criteria, *tests], strict=True))


def printed(column, value, style):
    digits, decimals = style
    if column in KINDS["log-likelihoods and criteria"]:
        return f"{value:.{decimals}f}"
    return f"{value:#.{digits}g}".rstrip(".")


def understood(rows, style):
    lines = [",".join(["model", *COLUMNS])]
    lines += [
        ",".join([name, *(printed(column, x, style) for column, x in row.items())])
        for name, row in rows.items()
    ]
    return PrintedFits.of(transcribe(grid_of_text("\n".join(lines), Format()), context_for({})), {})


def spoilt(value, column, rng):
    """Off by 0.2% to 50%, or a criterion by 0.02 to 50: each order of magnitude is as likely."""
    sign = rng.choice([-1, 1])
    if column in KINDS["log-likelihoods and criteria"]:
        return value + sign * np.exp(rng.uniform(np.log(0.02), np.log(50)))
    return value * (1 + sign * np.exp(rng.uniform(np.log(0.002), np.log(0.5))))


def measure(tables, seed=1):
    """For each kind of number: how many were right, flagged, wrong by chance, and explained."""
    rng, counts = np.random.default_rng(seed), defaultdict(Counter)
    kind_of = {column: kind for kind, columns in KINDS.items() for column in columns}
    for _ in range(tables):
        truth = list(MODELS.values())[rng.integers(len(MODELS))]
        shape = rng.uniform(0.3, 1.2) if truth is stats.lognorm else rng.uniform(1, 5)
        size = int(rng.choice([20, 50, 100, 300]))
        times = truth.rvs(shape, scale=10 ** rng.uniform(-1, 3), size=size, random_state=rng)
        rows = {name: scipy_row(law, times) for name, law in MODELS.items()}
        style, samples = (int(rng.integers(3, 7)), int(rng.integers(1, 5))), {"": Sample(times)}
        refits = refit(table := understood(rows, style), samples)
        for cell in check_fits(table, samples, refits).cells:
            flagged = cell.judgement.verdict in DISCREPANCIES
            counts[kind_of[cell.column]].update(right=1, flagged=flagged)
        for kind, columns in KINDS.items():  # one number of this kind is spoilt in every row
            chosen = {name: rng.choice(columns) for name in rows}
            wrong = {
                name: row | {chosen[name]: spoilt(row[chosen[name]], chosen[name], rng)}
                for name, row in rows.items()
            }
            for cell in check_fits(understood(wrong, style), samples, refits).cells:
                found = cell.judgement
                if cell.column != chosen[cell.row]:
                    counts[kind_of[cell.column]].update(
                        right=1, flagged=found.verdict in DISCREPANCIES
                    )
                elif found.verdict in DISCREPANCIES:
                    counts[kind].update(wrong=1, explained=found.verdict == Verdict.EXPLAINED)
                    if found.verdict == Verdict.EXPLAINED:
                        counts[kind][f"as {found.cause}, {found.strength}"] += 1
    return counts


if __name__ == "__main__":
    counts = measure(int(sys.argv[1]) if sys.argv[1:] else 300)
    print("| numbers | right | false alarms | off by chance | false causes |")
    print("| --- | --- | --- | --- | --- |")
    for kind, x in [*counts.items(), ("all", sum(counts.values(), Counter()))]:
        alarms, causes = x["flagged"] / x["right"], x["explained"] / x["wrong"]
        print(f"| {kind} | {x['right']:,} | {alarms:.2%} | {x['wrong']:,} | {causes:.2%} |")
    for kind, x in counts.items():
        print(kind, {cause: n for cause, n in x.items() if cause.startswith("as ")})
