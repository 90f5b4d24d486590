"""What the thesis's tables have beyond their kinds, and the numbers in its text."""

from itertools import product
from typing import Any

import numpy as np

from lifeaudit.audit.causes import Cause, SourceCause
from lifeaudit.audit.cells import Cell, Slip, Table
from lifeaudit.exhibits.fitted import model_row
from lifeaudit.exhibits.kinds.fits import Fits
from lifeaudit.exhibits.kinds.properties import Properties
from lifeaudit.exhibits.kinds.simulation import Simulation
from lifeaudit.pipeline.stored import Stored, attach
from lifeaudit.studies.aykanat import slips
from lifeaudit.studies.aykanat.fits import DATASETS, METHODS

BEARINGS, PIGS = DATASETS
SYMBOLS = {"alpha": "shape", "lambda": "scale"}


def with_moment_slips(table: Table, exhibit: Properties, stored: Stored) -> None:
    for point, row in zip(exhibit.values.at, table.rows.values(), strict=True):
        attach(
            row,
            "cv",
            Slip(
                SourceCause("cv_formula"),
                float(row["variance"].value) / (2 * float(row["mean"].value)),
            ),
        )
        attach(
            row,
            "median",
            Slip(
                SourceCause("median_formula"), -point["lambda"] / np.log(1 - 0.5 / point["alpha"])
            ),
        )


def with_squared_bias(table: Table, exhibit: Simulation, stored: Stored) -> None:
    for row in table.rows.values():
        attach(row, "mse", slips.squared_bias(row["bias"]))


def with_ratio_test(table: Table, exhibit: Fits, stored: Stored) -> None:
    test = stored.fits[f"{exhibit.data} inference"]["test"]
    table.rows["IED"] |= {"lr_statistic": Cell(test["statistic"]), "p_value": Cell(test["p_value"])}


def with_comparison_slips(table: Table, exhibit: Fits, stored: Stored) -> None:
    rows = {label: model_row(x) for label, x in stored.records(exhibit.key).items()}
    for label, row in rows.items():
        attach(table.rows[label], "ks", row.one_sided_ks)
    miscounted = Slip(
        Cause.PARAMETER_COUNT, rows["Exp"].criterion("bic", k=2), detail="k = 2 for 1"
    )
    attach(table.rows["Exp"], "bic", miscounted)


def _inference(stored: Stored, dataset: str) -> Table:
    found = stored.fits[f"{dataset} inference"]
    fits = {label: model_row(stored.record(dataset, label)) for label in ("GIED", "IED")}
    rows: dict[str, Any] = {
        "ks": {label: Cell(x.record.ks, (x.one_sided_ks,)) for label, x in fits.items()}
    }
    for name in ("information", "covariance"):
        (first, cross), (_, second) = found[name]
        rows[name] = {"alpha_alpha": first, "alpha_lambda": cross, "lambda_lambda": second}
    rows["ci90"] = {
        f"{symbol}_{end}": value
        for symbol, name in SYMBOLS.items()
        for end, value in zip(("low", "high"), found["intervals"][name], strict=True)
    }
    return Table.of(rows)


def text_5_2_1(stored: Stored) -> Table:
    return _inference(stored, BEARINGS)


def text_5_2_2(stored: Stored) -> Table:
    return _inference(stored, PIGS)


def _estimates(stored: Stored, dataset: str, method: str) -> dict[str, Cell]:
    """Both estimates and their product, each with the thesis's own way of getting it."""

    def with_product(pair: Any) -> Any:
        return np.concatenate([pair, np.prod(pair, axis=-1, keepdims=True)], axis=-1).T

    right = with_product(
        list(stored.record(dataset, "GIED" if method == "MLE" else method).parameters.values())
    )
    theirs: list[tuple[Slip, ...]] = [()] * 3
    if method != "MLE":
        repeated = with_product(stored.fits[f"{dataset} slips"][method])
        theirs = [
            (
                slips.scatter_of(x)
                if method == "MOM"
                else Slip(SourceCause("plotting_positions"), x),
            )
            for x in repeated
        ]
    return dict(
        zip(("alpha", "lambda", "alpha_times_lambda"), map(Cell, right, theirs), strict=True)
    )


def text_5_3(stored: Stored) -> Table:
    rows = {
        f"{name} {method}": _estimates(stored, name, method)
        for name in DATASETS
        for method in METHODS
    }
    return Table.of(
        {name: {symbol: row[symbol] for symbol in SYMBOLS} for name, row in rows.items()}
    )


def _with_figure(cells: dict[str, Cell], method: str) -> dict[str, Cell]:
    """The text gives the estimates once more for each figure, which leaves out the moments."""
    return {} if method == "MOM" else {f"figure_{name}": cells[name] for name in SYMBOLS}


def text_5_4(stored: Stored) -> Table:
    rows = {}
    for name, method in product(DATASETS, ("MLE", *METHODS)):
        cells = _estimates(stored, name, method)
        rows[f"{name} {method}"] = {x: cells[x] for x in SYMBOLS} | _with_figure(cells, method)
    return Table(rows)


def text_5_5(stored: Stored) -> Table:
    rows = {}
    for name in DATASETS:
        for method in ("MLE", *METHODS):
            cells = _estimates(stored, name, method)
            peak = slips.gied(
                float(cells["alpha"].value), float(cells["lambda"].value)
            ).hazard_peak()
            rows[f"{name} {method}"] = {
                **cells,
                "hazard_peak": peak,
                "last_time": stored.values(name).max(),
                **_with_figure(cells, method),
            }
    return Table.of(rows, ["The hazard's peak and the largest observation are our additions."])
