"""The paper prints no tables; these are ours."""

import numpy as np

from lifeaudit.audit.cells import Cell, Table
from lifeaudit.audit.record import ModelRow
from lifeaudit.exhibits.kinds.properties import Properties
from lifeaudit.pipeline.stored import Stored
from lifeaudit.studies.kaya.fits import MAX_STEPS


def with_rises(table: Table, exhibit: Properties, stored: Stored) -> None:
    for point, row in zip(exhibit.values.at, table.rows.values(), strict=True):
        hazard = exhibit.values.distribution(point).hazard(np.linspace(0, 20, 2001))
        row["rises"] = Cell(float(np.sum(np.diff(hazard) > 0)))


def table_em_against_newton(stored: Stored) -> Table:
    rows = {}
    for name, example in stored.fits["examples"].items():
        beta, shape, loglik = example["maximum"]
        rows[f"{name} method=maximum"] = {"beta": beta, "lambda": shape}
        if (above := example["highest"][2] - loglik) > 1e-6:
            higher = dict(zip(("beta", "lambda"), example["highest"], strict=False))
            rows[f"{name} method=higher_peak"] = higher | {"shortfall": float(f"{-above:.2g}")}
        for method, (steps, found_beta, found_shape, found_loglik) in example["ends"].items():
            rows[f"{name} method={method}"] = {
                "steps": steps,
                "beta": found_beta,
                "lambda": found_shape,
                "beta_miss": float(f"{abs(found_beta - beta):.2g}"),
                "shortfall": float(f"{np.maximum(loglik - found_loglik, 0):.2g}"),
            }
    note = (
        "Each method starts where the paper does. The paper's rule stops when β moves by less than "
        "0.00001; "
        f"run on, EM stops at 1e-10 or after {MAX_STEPS:,} steps. An empty row left the range of "
        "the parameters, "
        "or did not settle."
    )
    return Table.of(rows, [note])


def table_real_data(stored: Stored) -> Table:
    rows = {}
    for name in stored.data:
        records = stored.records(name)
        row = ModelRow.of(records["exponential-poisson"], **{"lambda": "shape"})
        rows[name] = {
            "weibull_shape": records["weibull"].parameters["shape"],
            "beta": 1 / row.record.parameters["scale"],
            **row.cells(["lambda"]),
            "status": row.record.status,
            **{f"aic_{model}": ModelRow.of(x).criterion("aic") for model, x in records.items()},
        }
    return Table.of(
        rows,
        ["A Weibull shape below 1 points to a falling hazard. At λ = 0, EP is exponential."],
    )
