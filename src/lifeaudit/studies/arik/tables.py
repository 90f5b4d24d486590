"""What the thesis's tables have beyond their kinds, and the tables of its regressions."""

from dataclasses import replace

import numpy as np
from scipy.stats import shapiro

from lifeaudit.audit.causes import SourceCause
from lifeaudit.audit.cells import Cell, Slip, Table
from lifeaudit.audit.record import ModelRow
from lifeaudit.exhibits.kinds.fits import Fits
from lifeaudit.exhibits.kinds.properties import Properties
from lifeaudit.exhibits.kinds.simulation import Simulation
from lifeaudit.pipeline.stored import Stored, attach, listing
from lifeaudit.simulation.performance import Average
from lifeaudit.studies.arik import slips, wind
from lifeaudit.studies.arik.fits import PLAIN_WEIBULL, regression_rows
from lifeaudit.studies.arik.printed import AS_PRINTED, printed_deviance


def with_simulation_slips(table: Table, exhibit: Simulation, stored: Stored) -> None:
    for row, column, cell in list(table):
        found = [slips.reversed_bias(cell)] if column.startswith("bias") and not cell.void else []
        if emulated := stored.fits["simplex"].get(row, {}).get(column):
            found.append(slips.stopped_optimiser(column, Average(*emulated), exhibit.replications))
        table.rows[row][column] = replace(cell, slips=tuple(found))


def with_truncated_integrals(table: Table, exhibit: Properties, stored: Stored) -> None:
    for point, row in zip(exhibit.values.at, table.rows.values(), strict=True):
        theirs = slips.truncated_moments(exhibit.values.distribution(point))
        for name in exhibit.show:
            attach(row, name, theirs[name])


def with_rayleigh_scale(table: Table, exhibit: Fits, stored: Stored) -> None:
    row = table.rows["RD"]
    attach(row, "c", Slip(SourceCause("rayleigh_scale"), np.sqrt(2) * float(row["c"].value)))


def with_wind_measures(table: Table, exhibit: Fits, stored: Stored) -> None:
    with_rayleigh_scale(table, exhibit, stored)
    for label, record in stored.records(exhibit.key).items():
        measures = {"r_squared": np.nan, "rmse": np.nan}
        if record.has_estimate:
            measures = wind.binned_fit(stored.sample("wind").lower, record.distribution)
        table.rows[label] |= {name: Cell(value) for name, value in measures.items()}
    table.notes += [wind.calms(stored), wind.DEFINITIONS]
    if wind.is_stand_in(stored):
        table.warning = wind.STAND_IN
        for row, column, cell in list(table):
            table.rows[row][column] = replace(
                cell, void=SourceCause("data_unavailable"), stand_in=True
            )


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
    rows = regression_rows(stored)
    full = rows["OBu-L"]
    unknown = [x for x, ours in full.symbols.items() if ours.parameter in full.record.unidentified]
    return Table(
        {k: x.cells([*x.symbols, "aic", "aicc", "bic", "hqic"]) for k, x in rows.items()},
        [
            f"OBu-L: {' and '.join(unknown)} are not identified." * bool(unknown),
            "The likelihoods are of log time, and OBu-L counts five parameters, as in the thesis.",
        ],
    )


def table_4_16(stored: Stored) -> Table:
    test = stored.fits["test"]
    cells = {"lr_statistic": test["statistic"], "df": test["df"], "p_value": test["p_value"]}
    return Table.of(
        {"OBu-L vs logistic": cells}, ["Of the two parameters tested, only one is identified."]
    )


def table_residuals(stored: Stored) -> Table:
    tests = {
        "OBu-L": shapiro(stored.fits["deviance"]),
        AS_PRINTED: shapiro(printed_deviance(stored)),
    }
    return Table.of(
        {row: {"shapiro_wilk": test[0], "p_value": test[1]} for row, test in tests.items()},
        ["Even under the right model, deviance residuals are only roughly normal."],
    )


def table_plain_weibull(stored: Stored) -> Table:
    rows = {
        name: ModelRow.of(stored.record("weibull", name), shape="shape", scale="scale")
        for name in PLAIN_WEIBULL
    }
    return Table(
        {name: row.cells([*row.symbols, "neg_loglik", "aic", "bic"]) for name, row in rows.items()}
    )


def table_data_versions(stored: Stored) -> Table:
    rows = {str(i): row for i, row in enumerate(stored.fits["versions"])}
    return Table.of(
        rows,
        ["The voltage AICs are of log time. AICs compare only within one version of the data."],
    )
