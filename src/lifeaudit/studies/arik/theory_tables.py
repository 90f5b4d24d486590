"""The tables that need no data: moments, and simulations."""

from dataclasses import replace
from itertools import product

import numpy as np

from lifeaudit.audit.cells import Cell, Table
from lifeaudit.distributions.law import distribution
from lifeaudit.pipeline.stored import Stored
from lifeaudit.simulation.experiment import RESERVE
from lifeaudit.simulation.performance import performance, shares
from lifeaudit.studies.arik import slips
from lifeaudit.studies.arik.simulations import PARETO, RAYLEIGH, SOURCE_REPLICATIONS, Case

SHAPES = (0.75, 2, 5)
ALPHAS = (5, 7.5, 10)


def table_4_1(stored: Stored) -> Table:
    rows = {}
    for a, b in product((0.5, 1.5, 2, 5, 10), (0.5, 1, 2, 5, 10)):
        law = distribution("odd-burr:rayleigh", a=a, b=b, scale=1)
        rows[f"a={a:g} b={b:g}"] = {"skewness": law.skewness(), "kurtosis": law.kurtosis()}
    return Table.of(rows)


def _pareto_moments(a: float, b: float, alpha: float, theta: float, *names: str) -> dict[str, Cell]:
    law = distribution("odd-burr:pareto", a=a, b=b, shape=alpha, scale=theta)
    right = {
        "mean": law.mean,
        "variance": law.var,
        "skewness": law.skewness,
        "kurtosis": law.kurtosis,
    }
    theirs = slips.truncated_moments(law)
    return {name: Cell(right[name](), (theirs[name],)) for name in names}


def table_4_6(stored: Stored) -> Table:
    cases = product(SHAPES, ALPHAS, (1, 2, 3), SHAPES)
    return Table(
        {
            f"a={a:g} b={b:g} alpha={alpha:g} theta={theta}": _pareto_moments(
                a, b, alpha, theta, "mean", "variance"
            )
            for a, alpha, theta, b in cases
        }
    )


def table_4_7(stored: Stored) -> Table:
    cases = product(SHAPES, ALPHAS, SHAPES)
    rows = {
        f"a={a:g} b={b:g} alpha={alpha:g}": _pareto_moments(a, b, alpha, 1, "skewness", "kurtosis")
        for a, alpha, b in cases
    }
    return Table(rows, ["Moments of order a b α and above are infinite."])


def _averages(stored: Stored, cases: dict[str, Case], *measures: str) -> Table:
    rows: dict[str, dict[str, Cell]] = {}
    for name, case in cases.items():
        found, rows[name] = stored.replications[name], {}
        reserve = stored.replications[f"{name} reserve"]
        for measure, (ours, theirs) in product(measures, case.symbols.items()):
            result = performance(found[theirs], case.truth[ours], reserve.get(theirs, np.zeros(0)))
            cell = Cell.simulated(getattr(result, measure), SOURCE_REPLICATIONS)
            if measure == "bias" and not cell.void:
                cell = replace(cell, slips=(slips.reversed_bias(cell),))
            rows[name][f"{measure}_{theirs}"] = cell
    note = (
        f"{len(found['status']):,} replications of each row. Bias is mean minus true value. ∞ "
        "means that some estimates are infinite."
    )
    spread = f"For n ≤ 100 the standard errors use {RESERVE:,} further replications."
    return Table(rows, [note, spread])


def _medians(stored: Stored, cases: dict[str, Case]) -> Table:
    rows = {}
    for name, case in cases.items():
        found = stored.replications[name]
        share = shares(found["status"])
        misses = [
            np.abs(found[theirs] / case.truth[ours] - 1) for ours, theirs in case.symbols.items()
        ]
        rows[name] = {
            **{f"median_{x}": np.nanmedian(found[x]) for x in case.symbols.values()},
            "median_miss": np.nanmedian(np.max(misses, axis=0)),
            "share_ok": share["ok"],
            "share_boundary": share["boundary"],
            "share_failed": sum(
                x for status, x in share.items() if status not in ("ok", "boundary")
            ),
        }
    return Table.of(
        rows, ["The miss of a replication is the largest relative error among its estimates."]
    )


def table_4_2(stored: Stored) -> Table:
    return _averages(stored, RAYLEIGH, "mean", "bias", "mse")


def table_4_2_medians(stored: Stored) -> Table:
    return _medians(stored, RAYLEIGH)


def table_4_8(stored: Stored) -> Table:
    return _averages(stored, PARETO, "bias", "mse")


def table_4_8_medians(stored: Stored) -> Table:
    return _medians(stored, PARETO)
