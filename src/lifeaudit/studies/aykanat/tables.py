"""The thesis's tables, and the numbers in its text."""

from dataclasses import replace
from typing import Any

import numpy as np

from lifeaudit.audit.cells import Cell, Slip, Table
from lifeaudit.audit.record import ModelRow
from lifeaudit.pipeline.stored import Stored, listing
from lifeaudit.simulation.performance import average, performance, shares
from lifeaudit.studies.aykanat import slips
from lifeaudit.studies.aykanat.fits import DATASETS, METHODS, MODELS
from lifeaudit.studies.aykanat.simulations import DESIGN, SOURCE_REPLICATIONS

BEARINGS, PIGS = DATASETS
SYMBOLS = {"alpha": "shape", "lambda": "scale"}


def model_row(stored: Stored, dataset: str, label: str) -> ModelRow:
    record = stored.record(dataset, label)
    return ModelRow.of(
        record, **{theirs: ours for theirs, ours in SYMBOLS.items() if ours in record.parameters}
    )


def table_3_1(stored: Stored) -> Table:
    rows = {}
    for alpha in np.arange(5, 8.5, 0.5):
        for scale in (1, 2, 3):
            law = slips.gied(alpha, scale)
            rows[f"alpha={alpha:g} lambda={scale}"] = {
                "mean": law.mean(),
                "second_moment": law.moment(2),
                "variance": law.var(),
                "cv": Cell(law.std() / law.mean(), (slips.halved_dispersion(law),)),
                "skewness": law.skewness(),
                "kurtosis": law.kurtosis(),
                "median": Cell(law.median(), (slips.divided_median(alpha, scale),)),
            }
    return Table.of(rows)


def _simulated(stored: Stored, symbol: str, prefix: str) -> Table:
    rows, regular = {}, []
    for name, (alpha, _) in DESIGN.items():
        found, truth = stored.replications[name], alpha if symbol == "alpha" else 1
        alone, joint = (performance(found[x + symbol], truth) for x in (prefix, "joint_"))
        averages = {"mean": alone.mean}
        if symbol == "alpha":
            averages["ratio"] = average(found[prefix + symbol] / truth)
        averages |= {
            "bias": alone.bias,
            "mse": alone.mse,
            "joint_mean": joint.mean,
            "joint_mse": joint.mse,
        }
        cells = {column: Cell.simulated(x, SOURCE_REPLICATIONS) for column, x in averages.items()}
        rows[name] = cells | {
            "mse": replace(cells["mse"], slips=(slips.squared_bias(cells["bias"]),))
        }
        regular += [shares(found[x + "status"])["ok"] for x in (prefix, "joint_")]
    other = "λ" if symbol == "alpha" else "α"
    note = (
        f"{other} is known, except in the joint rows, which are our addition. "
        f"{len(found['joint_status']):,} "
        f"replications of each cell; {100 * (1 - np.mean(regular)):.2g}% of the fits found no "
        "regular maximum."
    )
    return Table.of(rows, [note])


def table_3_2(stored: Stored) -> Table:
    return _simulated(stored, "alpha", "scale_known_")


def table_3_3(stored: Stored) -> Table:
    return _simulated(stored, "lambda", "shape_known_")


def table_5_1(stored: Stored) -> Table:
    return listing(revolutions=stored.values(BEARINGS))


def table_5_3(stored: Stored) -> Table:
    return listing(days=stored.values(PIGS))


def _ratio_test(stored: Stored, dataset: str) -> Table:
    null, full = (model_row(stored, dataset, label) for label in ("IED", "GIED"))
    test = stored.fits[f"{dataset} inference"]["test"]
    tested = {"lr_statistic": test["statistic"], "p_value": test["p_value"]}
    return Table.of(
        {
            "IED": {**null.cells(["lambda", "loglik"]), **tested, **null.cells(["se_lambda"])},
            "GIED": full.cells(["lambda", "alpha", "loglik", "se_alpha", "se_lambda"]),
        }
    )


def table_5_2(stored: Stored) -> Table:
    return _ratio_test(stored, BEARINGS)


def table_5_4(stored: Stored) -> Table:
    return _ratio_test(stored, PIGS)


def _inference(stored: Stored, dataset: str) -> Table:
    found = stored.fits[f"{dataset} inference"]
    fits = {label: model_row(stored, dataset, label) for label in ("GIED", "IED")}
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
            (slips.scatter_of(x) if method == "MOM" else Slip("plotting_positions", x),)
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
            }
    return Table.of(rows, ["The hazard's peak and the largest observation are our additions."])


def table_5_5(stored: Stored) -> Table:
    rows = {}
    for label in MODELS:
        row = model_row(stored, PIGS, label)
        known = {"ks": row.one_sided_ks}
        if label == "Exp":
            known["bic"] = Slip("parameter_count", row.criterion("bic", k=2), detail="k = 2 for 1")
        rows[label] = row.cells([*row.symbols, "loglik", "aic", "bic", "ks"], **known)
    return Table.of(rows)
