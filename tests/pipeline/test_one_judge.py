"""A built-in source's numbers get the verdicts that `check` gives to the same table."""

import pandas as pd
import pytest
import yaml

import lifeaudit as la
from lifeaudit.audit.causes import Cause
from lifeaudit.pipeline.catalog import load_study

AGREEING = {"reproduced", "consistent"}


def published(root, source, exhibit):
    numbers = pd.read_csv(root / f"data/published/{source}.csv", dtype=str)
    return numbers[numbers.exhibit == exhibit]


def checked_as_a_users(folder, table, study, exhibit):
    table.to_csv(folder / "table.csv")
    settings = study | {"exhibits": {"table": exhibit | {"printed": "table.csv"}}}
    (folder / "study.yaml").write_text(yaml.safe_dump(settings))
    return la.check(folder).summary()


def assert_same_but_for_own_evidence(theirs, ours):
    """A cause that only the source has may explain more, but changes no number's being right."""
    assert len(theirs) == len(ours)
    for cell in theirs.itertuples():
        own = ours.loc[cell.row, cell.column]
        assert (cell.verdict in AGREEING) == (own.verdict in AGREEING), cell
        if own.cause.partition("+")[0] in ("", *Cause):
            assert (cell.verdict, cell.cause) == (own.verdict, own.cause), cell


@pytest.mark.parametrize(
    ("source", "exhibit", "data"),
    [("arik", "table_4_10", "bladder_cancer"), ("aykanat", "table_5_5", "guinea_pigs")],
)
def test_a_table_of_fits(root, cells, tmp_path, source, exhibit, data):
    table = published(root, source, exhibit).pivot(index="row", columns="column", values="printed")
    fittings = load_study(source).exhibits[exhibit].fittings
    study = {
        "data": {data: str(root / f"data/{data}.csv")},
        "models": {label: fitting.model for label, fitting in fittings.items()},
    }
    theirs = checked_as_a_users(tmp_path, table.rename_axis("model"), study, {"kind": "fits"})
    assert_same_but_for_own_evidence(theirs, cells.loc[source, exhibit])


def test_a_table_of_properties(root, cells, tmp_path):
    numbers = published(root, "arik", "table_4_1")
    table = numbers.pivot(index="row", columns="column", values="printed")
    study = {"models": {"M": load_study("arik").models["OBu-R"]}}
    exhibit = {"kind": "properties", "common": {"c": 1}}
    theirs = checked_as_a_users(tmp_path, table.rename_axis("parameters"), study, exhibit)
    assert_same_but_for_own_evidence(theirs, cells.loc["arik", "table_4_1"])


def test_a_test_may_keep_the_observation_that_a_criterion_leaves_out(cells):
    row = cells.loc["arik", "table_4_10", "WPD"]
    assert list(row.verdict[["bic", "ks"]]) == ["reproduced", "reproduced"]
