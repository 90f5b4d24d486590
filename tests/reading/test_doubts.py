"""Generated tables with one column that matters, under an unknown header, among others."""

import json

import numpy as np
import pandas as pd
import pytest

import lifeaudit as la
from lifeaudit.exhibits.files import read_with

OPAQUE = ["q", "lkm", "liczba", "台数", "кол", "Spalte F", "darab", "mult", "pcs", "w"]
OF_TIMES = ["q", "alku", "wiek", "開始", "initial hours", "prior days", "time2", "Vorlauf (h)"]


def failures_and_survivors(rng, table):
    return np.where(table.status, rng.geometric(0.8, len(table)), rng.integers(2, 60, len(table)))


def late_entries(rng, table):
    return (table.time * rng.uniform(0.02, 0.9, len(table))).round(1)


def for_half(rng, values, otherwise):
    return values.where(rng.permutation(len(values)) % 2 == 0, otherwise)


def ages_of_units(rng, table):
    """Make each run of four rows one unit's failures, and its last sighting."""
    unit = np.arange(len(table)) // 4
    table["time"] = table.time.groupby(unit).cumsum().round(1)
    table["status"] = (np.diff(unit, append=-1) == 0).astype(int)
    return [f"K{number}" for number in unit]


def in_order(table, values):
    table["time"] = np.sort(table.time)
    return values


def without_status(table, values):
    del table["status"]
    return values


def removals(rng, table):
    removed = np.r_[rng.poisson(1, len(table) - 1), rng.integers(2, 12)]
    return without_status(table, in_order(table, removed))


def beside_a_lesser_time(rng, table):
    lifetimes = table.pop("time")
    table["repair time"] = rng.gamma(2, 3, len(table)).round(1)
    return lifetimes


COUNTS = {
    "Poisson counts": lambda rng, t: 1 + rng.poisson(rng.uniform(1, 12), len(t)),
    "geometric counts": lambda rng, t: np.r_[2, rng.geometric(rng.uniform(0.2, 0.7), len(t) - 1)],
    "sorted counts": lambda rng, t: in_order(t, rng.integers(1, rng.integers(6, 35), len(t))),
    "rare ties": lambda rng, t: np.r_[2, 1 + rng.binomial(1, 0.15, len(t) - 1)],
    "counts with zeros": lambda rng, t: in_order(t, rng.poisson(4, len(t))),
    "survivors in bulk": failures_and_survivors,
    "removals": removals,
}
TIMES = {
    "entries": late_entries,
    "entries or 0": lambda rng, t: for_half(rng, late_entries(rng, t), 0),
    "entries or blank": lambda rng, t: for_half(rng, late_entries(rng, t), np.nan),
    "early entries": lambda rng, t: (t.time.min() * rng.uniform(0.1, 1, len(t))).round(1),
    "upper bounds": lambda rng, t: (t.time + rng.integers(1, 90, len(t))).where(t.status == 1),
    "lower bounds": lambda rng, t: np.where(t.status, (0.8 * t.time).round(), t.time),
    "ages at exit": lambda rng, t: (t.time + t.time.mean() * rng.weibull(2, len(t))).round(1),
}
OTHERS = {
    "events": lambda rng, t: without_status(t, np.where(t.status, "rikki", "ehjä")),
    "units": ages_of_units,
    "second times": beside_a_lesser_time,
}
KINDS = COUNTS | TIMES | OTHERS


def dates(rng, n):
    days = pd.to_timedelta(rng.integers(0, 2000, n), "D")
    return (pd.Timestamp("2015-01-13") + days).strftime("%Y-%m-%d")


UNLIKE = {
    "serial": lambda rng, n: 40_000 + rng.permutation(3 * n)[:n],
    "part": lambda rng, n: [f"PN-{number}" for number in rng.integers(100, 999, n)],
    "site": lambda rng, n: rng.choice(["north", "south", "east"], n),
    "supplier": lambda rng, n: rng.choice(["Acme", "Borg"], n),
    "built": dates,
    "temperature": lambda rng, n: rng.choice([150, 170, 190], n),
    "Temp °C": lambda rng, n: rng.normal(60, 8, n).round(1),
    "cost": lambda rng, n: rng.lognormal(5, 1, n).round(2),
    "humidity": lambda rng, n: rng.uniform(30, 90, n).round(1),
    "Drehzahl": lambda rng, n: rng.normal(1500, 200, n).round(),
    "vibration": lambda rng, n: rng.gamma(3, 0.4, n).round(3),
    "offset": lambda rng, n: rng.normal(0, 3, n).round(2),
    "lot id": lambda rng, n: rng.integers(2101, 2105, n),
}
CODED = {
    "batch": lambda rng, n: rng.integers(1, 9, n),
    "Schicht": lambda rng, n: rng.integers(1, 4, n),
    "line": lambda rng, n: rng.integers(1, 3, n),
    "repairs": lambda rng, n: rng.poisson(1, n),
    "coated": lambda rng, n: rng.integers(0, 2, n),
}
CLINICAL = {
    "age": lambda rng, n: rng.integers(30, 85, n),
    "sex": lambda rng, n: rng.integers(1, 3, n),
    "trt": lambda rng, n: rng.integers(1, 3, n),
    "ecog": lambda rng, n: rng.integers(0, 4, n),
    "karno": lambda rng, n: 10 * rng.integers(4, 11, n),
    "inst": lambda rng, n: rng.integers(1, 34, n),
    "albumin": lambda rng, n: rng.normal(3.5, 0.4, n).round(2),
    "chol": lambda rng, n: rng.lognormal(5.5, 0.5, n).round(),
    "smoker": lambda rng, n: rng.integers(0, 2, n),
    "stage": lambda rng, n: rng.integers(1, 5, n),
    "wt.loss": lambda rng, n: rng.normal(5, 9, n).round(),
}
COMPANIES = {"unlike": UNLIKE, "field": UNLIKE | CODED, "clinical": CLINICAL}


def generate(kind, company, others, seed):
    """Give a table with so many other columns, and the header of the one that matters."""
    rng = np.random.default_rng([seed, others, *f"{kind}{company}".encode()])
    size, scale = rng.choice([12, 25, 60, 200]), rng.choice([50, 500, 5000])
    time = (scale * (0.02 + rng.weibull(rng.choice([0.8, 1.5, 3]), size))).round(1)
    table = pd.DataFrame({"time": time, "status": np.r_[1, 0, rng.binomial(1, 0.7, size - 2)]})
    header = str(rng.choice(OF_TIMES if kind in TIMES else OPAQUE))
    if kind:
        values = KINDS[kind](rng, table)
        table.insert(0 if kind == "second times" else len(table.columns), header, values)
    companions = COMPANIES[company]
    for name in rng.permutation(list(companions))[:others]:
        table[str(name)] = companions[name](rng, size)
    return table, header


OPTIONS = dict.fromkeys(COUNTS, "--count") | dict.fromkeys(TIMES, "--entry")
OPTIONS |= {"removals": "--removed", "upper bounds": "--upper", "lower bounds": "--lower"}
OPTIONS |= {"ages at exit": "--upper", "events": "--event", "second times": "--time"}


def said_of(table):
    return " ".join(read_with(table, {}).warnings)


def is_caught(kind, company, others, seed):
    """Tell whether the reader warns and names the column, or stops at a possible event."""
    table, header = generate(kind, company, others, seed)
    try:
        return repr(header) in said_of(table)
    except la.InputError as error:
        return "may say which units failed" in str(error)


@pytest.mark.parametrize("kind", OPTIONS)
def test_a_narrow_table_is_caught(kind):
    for seed in range(3):
        assert all(is_caught(kind, company, 3, seed) for company in ("unlike", "field"))
        assert is_caught(kind, "clinical", 1, seed)
        assert OPTIONS[kind] in said_of(generate(kind, "unlike", 0, seed)[0])


@pytest.mark.parametrize("kind", COUNTS)
def test_text_dates_and_measurements_do_not_hide_counts(kind):
    assert all(is_caught(kind, "unlike", 10, seed) for seed in range(4))


@pytest.mark.parametrize("kind", sorted(TIMES.keys() - {"early entries"}))
def test_a_time_that_follows_the_lifetimes_is_caught_in_any_company(kind):
    assert all(is_caught(kind, company, 10, seed) for company in COMPANIES for seed in range(2))


def test_few_wide_clinical_tables_draw_a_warning():
    tables = (generate("", "clinical", 10, seed)[0] for seed in range(20))
    assert np.mean([bool(said_of(table)) for table in tables]) <= 0.2


def test_groups_listed_in_turn_are_no_counts_but_the_same_numbers_shuffled_may_be():
    table, _ = generate("", "unlike", 0, 0)
    table = table.assign(q=1 + 2 * np.arange(len(table)) // len(table))
    assert said_of(table) == ""
    assert "--count q" in said_of(table.sample(frac=1, random_state=0))
    assert "--count q" in said_of(table.assign(time=np.sort(table.time)))


def test_a_repeated_lot_number_does_not_hide_counts():
    table, header = generate("Poisson counts", "unlike", len(UNLIKE), 0)
    assert "--count" in said_of(table[["time", "status", header, "lot id", "Drehzahl", "cost"]])


def test_empty_entries_are_to_be_filled_before_they_are_named():
    assert "write 0 for units seen from new" in said_of(
        generate("entries or blank", "field", 0, 0)[0]
    )


@pytest.mark.filterwarnings("error::lifeaudit.DataWarning")
def test_without_a_warning_the_account_still_says_what_was_assumed(cli, tmp_path):
    table, _ = generate("", "clinical", len(CLINICAL), 0)
    table = table.assign(**{f"note {number}": "none" for number in range(5)})
    table.to_csv(path := tmp_path / "trial.csv", index=False)
    line = (
        f"Not used: {', '.join(table.columns[2:])}. Each row is taken as one unit, observed from "
        "age 0."
    )
    command = ("fit", path, "--model", "exponential")
    assert line in cli(*command)[1]
    printed = json.loads(cli(*command, "--json")[1])
    assert (printed["read_as"][-1], printed["warnings"]) == (line, [])
    assert str(la.read(path)).endswith(line)
    assert list(la.read(path).read_as) == printed["read_as"]


@pytest.mark.parametrize(
    ("options", "assumed"),
    [
        ({"count": "a"}, "Each unit is taken as observed from age 0."),
        ({"entry": "a"}, "Each row is taken as one unit."),
        ({"count": "a", "entry": "b"}, "Not used: c."),
    ],
)
def test_the_account_assumes_nothing_that_a_column_gives(options, assumed):
    table = pd.DataFrame({"time": [7, 9], "a": [2, 1], "b": [3, 4], "c": ["x", "y"]})
    assert la.read(table, ignore="rest", **options).read_as[-1].endswith(assumed)
