"""The slides print no results; these tables are ours."""

import numpy as np

from lifeaudit.audit.cells import Cell, Table
from lifeaudit.audit.record import ModelRow
from lifeaudit.pipeline.stored import Stored
from lifeaudit.simulation.experiment import STATUSES
from lifeaudit.simulation.performance import performance, shares
from lifeaudit.studies.altay.simulations import DESIGN, METHODS


def _estimators(stored: Stored, dataset: str) -> Table:
    rows = {}
    for label, record in stored.records(dataset).items():
        row = ModelRow.of(record, **{name: name for name in record.parameters})
        rows[label] = {
            "status": record.status,
            **row.cells([*row.symbols, "neg_loglik", "aic", "ks"]),
        }
    note = (
        "Least squares use the positions i/(n + 1). At a boundary the Weibull plot goes on "
        "straightening as the "
        "location falls, towards the smallest extreme value law, and the last three columns are of "
        "that limit."
    )
    return Table.of(rows, [note])


def table_glass_fibre(stored: Stored) -> Table:
    return _estimators(stored, "glass_fibre")


def table_ball_bearings(stored: Stored) -> Table:
    return _estimators(stored, "ball_bearings")


def table_simulation(stored: Stored) -> Table:
    rows = {}
    for name, (truth, _) in DESIGN.items():
        found = stored.replications[name]
        for method in METHODS:
            status = found[f"{method} status"]
            share = shares(status)
            cells = {
                "interior": Cell(share["ok"]),
                "boundary": Cell(share["boundary"]),
                "none": Cell(share["unbounded"] + share["failed"]),
            }
            for parameter, value in truth.items():
                result = performance(
                    found[f"{method} {parameter}"][status == STATUSES.index("ok")], value
                )
                rmse = np.sqrt(result.mse.value)
                cells[f"bias_{parameter}"] = Cell.simulated(result.bias, 1)
                cells[f"rmse_{parameter}"] = Cell(rmse, error=result.mse.error / (2 * rmse))
                if parameter == "shape":
                    cells["median_shape"] = Cell(result.median)
            rows[f"{name} method={method}"] = cells
    note = (
        f"{len(status):,} replications with scale 1 and location 1. The first three columns are "
        "the shares with an "
        "interior estimate, one at location −∞, and none. The rest are over the interior estimates "
        "only, and a few "
        "far-off ones can dominate them."
    )
    return Table(rows, [note])
