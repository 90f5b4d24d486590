"""The fits of chapter 4, and those to other versions of the data."""

from typing import Any

import numpy as np

from lifeaudit.audit.record import ModelRow, Record
from lifeaudit.audit.record import stored as record
from lifeaudit.estimation.comparison import likelihood_ratio_test
from lifeaudit.fitting import fit
from lifeaudit.pipeline.stored import Stored
from lifeaudit.samples.sample import Sample
from lifeaudit.studies.arik.models import COMPARISONS
from lifeaudit.survival.residuals import RegressionFit

PLAIN_WEIBULL = ("glass_fibre", "breast_cancer")


def sample_for(stored: Stored, dataset: str) -> Sample:
    """Calms are set aside: no model of the thesis has a density at 0."""
    if dataset == "wind":
        speed = stored.data["wind"]["speed"]
        return Sample(speed[speed > 0])
    return stored.sample(dataset, "kv") if dataset == "voltage" else stored.sample(dataset)


def log_time_offset(sample: Sample) -> float:
    """The thesis's regressions are likelihoods of log time."""
    return float(np.log(sample.lower[sample.exact]).sum()) if sample.covariates else 0.0


def model_rows(stored: Stored, exhibit: str) -> dict[str, ModelRow]:
    dataset, models = COMPARISONS[exhibit]
    offset = log_time_offset(sample_for(stored, dataset))
    return {
        label: ModelRow.of(stored.record(exhibit, label), offset, **symbols)
        for label, (_, symbols) in models.items()
    }


def compute(stored: Stored) -> dict[str, Any]:
    fits = {
        exhibit: {
            label: fit(sample_for(stored, dataset), model) for label, (model, _) in models.items()
        }
        for exhibit, (dataset, models) in COMPARISONS.items()
    }
    fits["weibull"] = {name: fit(stored.sample(name), "weibull") for name in PLAIN_WEIBULL}
    full, null = fits["table_4_15"]["OBu-L"], fits["table_4_15"]["logistic"]
    assert isinstance(full, RegressionFit)
    return {
        **{group: {label: record(x) for label, x in rows.items()} for group, rows in fits.items()},
        "test": likelihood_ratio_test(null, full)._asdict(),
        "deviance": full.residuals().deviance.tolist(),
        "versions": _versions(stored),
    }


def _versions(stored: Stored) -> list[dict[str, Any]]:
    """Each data set that is printed otherwise somewhere, fitted both ways."""
    pigs, bearings, voltage = (
        stored.values("guinea_pigs"),
        stored.values("ball_bearings"),
        stored.data["voltage"],
    )
    kv, time = voltage["kv"], voltage["time"]
    shown = ~((kv == 52.5) & (time == 246))
    misread = np.where((kv == 55) & (time == 498), 478, time)
    printed = Sample(misread[shown], voltage["event"][shown], covariates={"kv": kv[shown]})
    regressions = ("weibull", "loglogistic", "odd-burr:loglogistic")
    versions = [
        ("guinea pigs", "as fitted, 73 values", Sample(pigs), ("gied", "gamma")),
        ("guinea pigs", "literature, without 105", Sample(pigs[pigs != 105]), ("gied", "gamma")),
        ("ball bearings", "as fitted, with 48.40", Sample(bearings), ("gied",)),
        (
            "ball bearings",
            "literature, with 48.48",
            Sample(np.where(bearings == 48.4, 48.48, bearings)),
            ("gied",),
        ),
        ("voltage", "as fitted, 60 values", sample_for(stored, "voltage"), regressions),
        ("voltage", "as printed, 59 values", printed, regressions),
    ]
    rows = []
    for data, version, sample, models in versions:
        for model in models:
            row = ModelRow.of(found := Record.of(fit(sample, model)), log_time_offset(sample))
            known = {
                name: x for name, x in found.parameters.items() if name not in found.unidentified
            }
            rows.append(
                {
                    "data": data,
                    "model": model,
                    "version": version,
                    **known,
                    "aic": row.criterion("aic"),
                }
            )
    return sorted(rows, key=lambda row: (row["data"], row["model"]))
