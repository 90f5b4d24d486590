"""How often `check` accuses a right simulation or table of properties, and what errors it finds.

The tables are made with NumPy and SciPy alone, from seeds of their own. Each is checked as it is,
with single numbers moved, and with a whole column wrong. The figures are in docs/simulations.md.
Run it as `python benchmarks/simulation_error_rates.py [SIMULATIONS [PROPERTIES [SEED]]]`.
"""

import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import numpy as np
from scipy import special, stats

import lifeaudit as la
from lifeaudit.audit.properties.quantities import Quantity
from lifeaudit.simulation import stages

SIZES = (0.1, 0.25, 0.5, 1.0)  # of a planted error in a simulation; see `moved`
PROPERTY_SIZES = (0.001, 0.01, 0.1)
SPREADS = ("mse", "rmse", "width")
LAYOUTS = [
    ("mean", "bias", "mse"),
    ("bias", "mse"),
    ("bias", "rmse"),
    ("mean", "relative_bias", "mse"),
    ("mean", "mse", "coverage", "width"),
]


def exponential(rng, shape, rate):
    estimate = 1 / rng.exponential(1 / rate, shape).mean(axis=1)
    return {"rate": (estimate, estimate / np.sqrt(shape[1]))}


def weibull(rng, shape, k, s):
    """Solve the likelihood equation by Newton's method, and invert the observed information."""
    logs, n = np.log(s * rng.weibull(k, shape)), shape[1]
    k_hat = 1.28 / logs.std(axis=1)
    for _ in range(8):
        weights = special.softmax(k_hat[:, None] * logs, axis=1)
        centre = (weights * logs).sum(axis=1)
        curvature = (weights * logs**2).sum(axis=1) - centre**2 + 1 / k_hat**2
        k_hat *= np.exp(-(centre - 1 / k_hat - logs.mean(axis=1)) / (k_hat * curvature))
    log_s = (special.logsumexp(k_hat[:, None] * logs, axis=1) - np.log(n)) / k_hat
    log_s_variance = (1 + (centre - log_s) ** 2 / curvature) / (n * k_hat**2)
    return {
        "shape": (k_hat, 1 / np.sqrt(n * curvature)),
        "scale": (np.exp(log_s), np.exp(log_s) * np.sqrt(log_s_variance)),
    }


def lognormal(rng, shape, sigma, s):
    logs, n = rng.normal(np.log(s), sigma, shape), shape[1]
    spread, scale = logs.std(axis=1), np.exp(logs.mean(axis=1))
    return {"shape": (spread, spread / np.sqrt(2 * n)), "scale": (scale, scale * spread / n**0.5)}


SIMULATED = {
    "F = 1 - exp(-rate*x)": (exponential, ("rate",)),
    "weibull": (weibull, ("shape", "scale")),
    "lognormal": (lognormal, ("shape", "scale")),
}
LAWS = {
    "weibull": stats.weibull_min,
    "gamma": stats.gamma,
    "lognormal": stats.lognorm,
}


def measures(estimates, errors, truth):
    miss = estimates - truth
    return {
        "mean": estimates.mean(),
        "bias": miss.mean(),
        "relative_bias": miss.mean() / truth,
        "mse": np.mean(miss**2),
        "rmse": np.sqrt(np.mean(miss**2)),
        "coverage": np.mean(np.abs(miss) < 1.96 * errors),
        "width": 2 * 1.96 * errors.mean(),
        "truth": truth,
    }


class Simulation:
    """A right table, as a value for each (n, parameter, measure)."""

    def __init__(self, rng):
        self.model = str(rng.choice(list(SIMULATED)))
        self.estimator, names = SIMULATED[self.model]
        self.truth = {name: float(rng.choice([0.5, 0.8, 1.5, 2])) for name in names}
        self.replications = int(rng.choice([500, 1000, 1000, 5000]))
        self.layout = LAYOUTS[rng.integers(len(LAYOUTS))]
        self.sizes = sorted(rng.choice([15, 20, 30, 50, 80, 120], 4, replace=False).tolist())
        self.decimals = int(rng.choice([3, 4, 4, 5]))
        self.rows = self.simulated(rng, self.truth)
        self.values = self.table(self.rows)

    def simulated(self, rng, truth):
        return {
            (n, name): measures(*fitted, truth[name])
            for n in self.sizes
            for name, fitted in self.estimator(rng, (self.replications, n), *truth.values()).items()
        }

    def table(self, rows):
        return {(*key, name): row[name] for key, row in rows.items() for name in self.layout}

    def check(self, values):
        lines = [f"{v:.{self.decimals}f},{m},{p},{n}" for (n, p, m), v in values.items()]
        settings = f"kind: simulation, common: {self.truth}, replications: {self.replications}"
        return verdicts(self.model, settings, "printed,quantity,parameter,n", lines, values)

    def moved(self, key, size, sign):
        """Move a spread by the factor 1 + size, a coverage by size / 5, a mean by size RMSEs."""
        value, row, measure = self.values[key], self.rows[key[:2]], key[2]
        if measure in SPREADS:
            return value * (1 + size) ** sign
        if measure == "coverage":
            return value - size / 5
        unit = row["truth"] if measure == "relative_bias" else 1
        return value + sign * size * row["rmse"] / unit

    def faults(self, rng):
        """Give the tables that some usual mistakes make, with the causes that would be true."""

        def with_column(measure, wrong):
            return self.table({key: row | {measure: wrong(row)} for key, row in self.rows.items()})

        other = {name: value * rng.choice([0.5, 2]) for name, value in self.truth.items()}
        tables = {
            "root_mixed": with_column("mse", lambda row: row["rmse"]),
            "squared_bias_for_mse": with_column("mse", lambda row: row["bias"] ** 2),
            "bias_sign": with_column("bias", lambda row: -row["bias"]),
            "bias_for_relative": with_column("relative_bias", lambda row: 100 * row["bias"]),
            "other_true_values": self.table(self.simulated(rng, other)),
        }
        if len(set(self.truth.values())) > 1:
            partner = dict(zip(self.truth, reversed(self.truth), strict=True))
            swapped = {(n, name): self.rows[n, partner[name]] for n, name in self.rows}
            tables["other_column"] = self.table(swapped)
        return {cause: table for cause, table in tables.items() if table != self.values}

    def column(self, key):
        return key[1:]


class Properties:
    """A right table, as a value for each (shape, quantity)."""

    def __init__(self, rng):
        self.model = str(rng.choice(list(LAWS)))
        self.scale = float(rng.choice([0.5, 1.5, 2, 3]))
        shapes = [0.3, 0.4, 0.5, 0.7, 0.9] if self.model == "lognormal" else [0.8, 1.2, 1.5, 2, 3]
        self.shapes = sorted(rng.choice(shapes, 4, replace=False).tolist())
        self.decimals = int(rng.choice([2, 3, 4, 4, 5]))
        self.values = self.table(self.scale)

    def table(self, scale):
        names, values = ("mean", "variance", "skewness", "excess_kurtosis", "median"), {}
        for shape in self.shapes:
            law = LAWS[self.model](shape, scale=scale)
            row = [*law.stats("mvsk"), law.median()]
            values |= {(shape, name): float(v) for name, v in zip(names, row, strict=True)}
        return values

    def check(self, values):
        lines = [f"{v:.{self.decimals}f},{q},shape = {k}" for (k, q), v in values.items()]
        settings = f"kind: properties, common: {{scale: {self.scale}}}"
        return verdicts(self.model, settings, "printed,quantity,at", lines, values)

    def moved(self, key, size, sign):
        return self.values[key] * (1 + size * np.e / 2.5) ** sign  # by no round factor

    def faults(self, rng):
        def with_variance(wrong):
            means = {shape: self.values[shape, "mean"] for shape in self.shapes}
            return self.values | {
                (shape, "variance"): wrong(self.values[shape, "variance"], mean)
                for shape, mean in means.items()
            }

        return {
            "second_moment_for_variance": with_variance(lambda var, mean: var + mean**2),
            "root_mixed": with_variance(lambda var, mean: var**0.5),
            "reciprocal_parameter": self.table(1 / self.scale),
            "other_true_values": self.table(self.scale + 0.2),
        }

    def column(self, key):
        return key[1]


def verdicts(model, settings, header, lines, keys):
    """Check a transcript as a user would, and give each number's cell under its key."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "paper")
        folder.mkdir()
        (folder / "t.csv").write_text("\n".join([header, *lines]))
        study = f"exhibits:\n  t: {{model: '{model}', printed: t.csv, {settings}}}"
        (folder / "study.yaml").write_text(study)
        return dict(zip(keys, la.check(folder).to_dict()["cells"], strict=True))


class Tally:
    """Counts of hits among trials, by what was counted."""

    def __init__(self):
        self.hits, self.trials = Counter(), Counter()

    def count(self, name, is_hit):
        self.hits[name] += bool(is_hit)
        self.trials[name] += 1

    def causes(self, cells, true_cause=""):
        for cell in cells.values():
            if cell["verdict"] == "explained":
                self.count("causes that are false", cell["cause"] != true_cause)

    def show(self, title):
        print(title)
        for name, trials in sorted(self.trials.items()):
            print(f"  {name}: {self.hits[name]} of {trials}, {self.hits[name] / trials:.2%}")


def is_flagged(cell):
    return cell["verdict"] in ("explained", "unexplained")


def measure(table, sizes, rng, tally):
    for cell in table.check(table.values).values():
        tally.count("right numbers that are material", cell["size"] == "material")
        tally.count("right numbers that are flagged", is_flagged(cell))
        tally.count("right numbers that are judged", cell["verdict"] != "unverifiable")

    # One error of each size, in different rows.
    rows = list(dict.fromkeys(key[0] for key in table.values))
    planted = {}
    for row, size in zip(rng.permutation(rows), sizes, strict=False):
        keys = [key for key in table.values if key[0] == row]
        planted[keys[rng.integers(len(keys))]] = size
    moved = {key: table.moved(key, size, rng.choice([-1, 1])) for key, size in planted.items()}
    cells = table.check(table.values | moved)
    tally.causes(cells)
    for key, cell in cells.items():
        if key in planted:
            kind = "spread" if key[-1] in SPREADS else "other"
            tally.count(f"found, of size {planted[key]} ({kind})", is_flagged(cell))
            tally.count("single errors that get a cause", cell["verdict"] == "explained")
        else:
            tally.count("right numbers beside errors that are material", cell["size"] == "material")

    # One column that is wrong throughout, in a way that has no name.
    column, sign = table.column(next(iter(planted))), rng.choice([-1, 1])
    keys = [key for key in table.values if table.column(key) == column]
    size = rng.uniform(sizes[-2], 2 * sizes[-1])
    cells = table.check(table.values | {key: table.moved(key, size, sign) for key in keys})
    tally.causes(cells)
    tally.count("nameless column errors that are found", any(is_flagged(cells[k]) for k in keys))

    faults = table.faults(rng)
    cause = str(rng.choice(list(faults)))
    cells = table.check(faults[cause])
    tally.causes(cells, cause)
    tally.count("usual faults that are found", any(map(is_flagged, cells.values())))
    tally.count("usual faults that are named", any(c["cause"] == cause for c in cells.values()))


def remembered(function):
    """Spare a function a second call with the same arguments, as a table is checked four times."""
    results = {}

    def recall(*arguments):
        if (key := repr(arguments)) not in results:
            results[key] = function(*arguments)
        return results[key]

    return recall


def main(simulations=60, properties=30, seed=2024):
    stages.run_piece = remembered(stages.run_piece)
    property_at = remembered(lambda quantity, life, values, of=Quantity.of: of(quantity, life))
    Quantity.of = lambda quantity, life: property_at(quantity, life, life.parameters)
    for kind, count, sizes in [
        (Simulation, simulations, SIZES),
        (Properties, properties, PROPERTY_SIZES),
    ]:
        rng, tally, start = np.random.default_rng(seed), Tally(), time.process_time()
        for _ in range(count):
            measure(kind(rng), sizes, rng, tally)
        tally.show(f"{kind.__name__}: {count} tables, {time.process_time() - start:.0f} s")
        sys.stdout.flush()


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
