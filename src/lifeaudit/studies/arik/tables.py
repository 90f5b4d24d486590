"""The tables that rest on data."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lifeaudit.audit.cells import Cell, Slip, Table
from lifeaudit.audit.record import ModelRow
from lifeaudit.estimation.notes import limit_text
from lifeaudit.pipeline.stored import Stored, listing
from lifeaudit.studies.arik import wind
from lifeaudit.studies.arik.fits import PLAIN_WEIBULL, model_rows, sample_for
from lifeaudit.studies.arik.models import COMPARISONS
from lifeaudit.survival.goodness import ks_distance

LIKELIHOOD = ("neg_loglik", "aic", "bic")


def _remarks(rows: dict[str, ModelRow]) -> list[str]:
    """What is not an ordinary estimate, in the thesis's symbols."""
    remarks = []
    for label, row in rows.items():
        symbols = {symbol: ours.parameter for symbol, ours in row.symbols.items()}
        if unknown := [x for x, ours in symbols.items() if ours in row.record.unidentified]:
            remarks.append(f"{label}: {' and '.join(unknown)} are not identified.")
        if ends := [
            f"{x} → {limit_text(float(row.cell(x).value))}"
            for x, ours in symbols.items()
            if ours in row.record.limits
        ]:
            remarks.append(f"{label}: the likelihood's supremum lies at {', '.join(ends)}.")
        if not row.record.has_estimate:
            remarks.append(f"{label}: the fit is {row.record.status}.")
    return [" ".join(remarks)] if remarks else []


def _comparison(stored: Stored, exhibit: str, criteria: Sequence[str]) -> Table:
    rows = model_rows(stored, exhibit)
    cells = {label: row.cells([*row.symbols, *criteria]) for label, row in rows.items()}
    if "RD" in cells:
        scale = cells["RD"]["c"]
        cells["RD"]["c"] = replace(
            scale, slips=(Slip("rayleigh_scale", np.sqrt(2) * float(scale.value)),)
        )
    return Table(cells, _remarks(rows))


def _pareto_comparison(stored: Stored, exhibit: str) -> Table:
    rows = model_rows(stored, exhibit)
    cells = {
        label: row.cells(row.with_errors)
        | {"theta": Cell(row.record.parameters["scale"])}
        | row.cells([*LIKELIHOOD, "ks"])
        for label, row in rows.items()
    }
    if "WPD" in rows:
        whole = ks_distance(stored.values(COMPARISONS[exhibit][0]), rows["WPD"].record.distribution)
        cells["WPD"]["ks"] = replace(cells["WPD"]["ks"], slips=(Slip("ks_with_minimum", whole),))
    note = (
        f"θ is the sample minimum. Every model is fitted to the other {rows['PD'].record.n} "
        "observations."
    )
    return Table(cells, [note, *_remarks(rows)])


def table_4_3(stored: Stored) -> Table:
    return listing(strength=stored.values("glass_fibre"))


def table_4_4(stored: Stored) -> Table:
    return _comparison(stored, "table_4_4", LIKELIHOOD)


def table_4_5(stored: Stored) -> Table:
    table, speed = _comparison(stored, "table_4_5", LIKELIHOOD), sample_for(stored, "wind").lower
    for label, record in stored.records("table_4_5").items():
        measures = (
            wind.binned_fit(speed, record.distribution)
            if record.has_estimate
            else {"r_squared": np.nan, "rmse": np.nan}
        )
        table.rows[label] |= {name: Cell(value) for name, value in measures.items()}
    table.notes += [wind.calms(stored), wind.DEFINITIONS]
    if wind.is_stand_in(stored):
        table.warning = wind.STAND_IN
        for row, column, cell in list(table):
            table.rows[row][column] = replace(cell, void="data_unavailable", stand_in=True)
    return table


def table_4_9(stored: Stored) -> Table:
    return listing(months=stored.values("bladder_cancer"))


def table_4_10(stored: Stored) -> Table:
    return _pareto_comparison(stored, "table_4_10")


def table_4_11(stored: Stored) -> Table:
    return _pareto_comparison(stored, "table_4_11")


def table_4_12(stored: Stored) -> Table:
    return listing(months=stored.values("breast_cancer"))


def table_4_13(stored: Stored) -> Table:
    table = _comparison(stored, "table_4_13", ("aic", "aicc", "bic"))
    table.notes.append("The criteria count four parameters for each model, as the thesis does.")
    return table


def table_4_14(stored: Stored) -> Table:
    data = stored.data["voltage"]
    shown = np.array(
        [
            f"{time:g}{'' if event else '*'}"
            for time, event in zip(data["time"], data["event"], strict=True)
        ]
    )
    levels = {f"{kv:g} kV": list(shown[data["kv"] == kv]) for kv in np.unique(data["kv"])}
    longest = max(map(len, levels.values()))
    table = listing(
        **{name: times + [""] * (longest - len(times)) for name, times in levels.items()}
    )
    table.notes.append(
        "* is censored. The thesis prints 59 of these, without 246 and with 478 for 498, but fits "
        "all 60."
    )
    return table


def table_4_15(stored: Stored) -> Table:
    table = _comparison(stored, "table_4_15", ("aic", "aicc", "bic", "hqic"))
    table.notes.append(
        "The likelihoods are of log time, and OBu-L counts five parameters, as in the thesis."
    )
    return table


def table_4_16(stored: Stored) -> Table:
    test = stored.fits["test"]
    cells = {"lr_statistic": test["statistic"], "df": test["df"], "p_value": test["p_value"]}
    return Table.of(
        {"OBu-L vs logistic": cells}, ["Of the two parameters tested, only one is identified."]
    )


def table_plain_weibull(stored: Stored) -> Table:
    rows = {
        name: ModelRow.of(stored.record("weibull", name), shape="shape", scale="scale")
        for name in PLAIN_WEIBULL
    }
    return Table({name: row.cells([*row.symbols, *LIKELIHOOD]) for name, row in rows.items()})


def table_data_versions(stored: Stored) -> Table:
    rows = {str(i): row for i, row in enumerate(stored.fits["versions"])}
    return Table.of(
        rows,
        ["The voltage AICs are of log time. AICs compare only within one version of the data."],
    )
