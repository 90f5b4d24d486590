"""Whatever is added to a clean file, the result is unchanged or right, or there is a warning."""

import json
import re
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lifeaudit as la

NAMES = ["x", "kenttä", "поле", "欄", "Spalte B", "sütun"]
LABELS = [("rikki", "ehjä"), ("故障", "稼働中"), ("A", "B"), ("3", "7"), ("seal", ""), ("", "x")]


def read(path, **options):
    """The sample if there is one, and everything that was said."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            sample = la.read(path, **options)
        except la.InputError as error:
            return None, str(error)
    assert {x.category for x in caught} <= {la.DataWarning}
    return sample, " ".join(str(x.message) for x in caught)


def as_code(value):
    return json.dumps(value, ensure_ascii=False)


def events(rng, table, name):
    failed, running = LABELS[rng.integers(len(LABELS))]
    event = rng.permutation(np.r_[1, 1, 0, 0, rng.integers(0, 2, len(table) - 4)])
    table = table.drop(columns="status").assign(**{name: np.where(event, failed, running)})
    return table, la.Sample(table.time, event), {"event": name, "failure": failed}


def entries(rng, table, name):
    entry = (table.time * rng.uniform(0.1, 0.9, len(table))).round(1)
    wanted = la.Sample(table.time, table.status, entry=entry)
    return table.assign(**{name: entry}), wanted, {"entry": name}


def upper_bounds(rng, table, name):
    upper = (table.time + rng.integers(1, 90, len(table))).where(table.status == 1)
    wanted = la.Sample.from_bounds(table.time, upper.fillna(np.inf))
    return table.assign(**{name: upper}), wanted, {"lower": "time", "upper": name}


def counts(rng, table, name):
    count = np.r_[2, rng.geometric(0.3, len(table) - 1)]
    wanted = la.Sample(table.time, table.status, count=count)
    return table.assign(**{name: count}), wanted, {"count": name}


def dates(rng, table, name):
    days = np.ceil(table.time)
    start = pd.Timestamp("2015-01-13") + pd.to_timedelta(rng.integers(0, 900, len(table)), "D")
    start = start.where(np.arange(len(table)) > 0, pd.Timestamp("2015-01-13"))
    form = ["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%d%b%Y", "%Y%m%d"][rng.integers(5)]
    ends = {"a": start, "b": start + pd.to_timedelta(days.to_numpy(), "D")}
    table = table.drop(columns="time").assign(
        **{name: 100 + rng.integers(1, 9, len(table)).cumsum()},
        **{key: x.strftime(form) for key, x in ends.items()},
    )
    return table, la.Sample(days, table.status), {"start": "a", "end": "b"}


def clock_times(rng, table, name):
    minutes = np.ceil(table.time).astype(int)
    clock = [f"{x // 60}:{x % 60:02}" for x in minutes]
    table = table.drop(columns="time").assign(k=np.arange(len(table)) + 7, **{name: clock})
    return table, la.Sample(minutes / 60, table.status), {"time": name}


def summary_row(rng, table, name):
    value = [table.time.sum(), table.time.mean()][rng.integers(2)].round(2)
    label = ["Total", "Yhteensä", "", "U99"][rng.integers(4)]
    table = table.drop(columns="status").assign(**{name: [f"U{i}" for i in range(len(table))]})
    row = pd.DataFrame({"time": [value], name: [label]})
    return pd.concat([table, row]), la.Sample(table.time), {"footer": 1}


def clean(rng, size):
    time = (500 * rng.weibull(1.5, size) + 20).round(1)
    return pd.DataFrame({"time": time, "status": np.r_[1, 0, rng.integers(0, 2, size - 2)]})


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("accounting") / "data.csv"


@pytest.mark.parametrize(
    "add", [events, entries, upper_bounds, counts, dates, clock_times, summary_row]
)
@settings(max_examples=40)
@given(seed=st.integers(0, 10**6), size=st.integers(5, 60), name=st.sampled_from(NAMES))
def test_an_addition_that_matters_is_read_or_named(path, add, seed, size, name):
    rng = np.random.default_rng(seed)
    table, wanted, options = add(rng, clean(rng, size), name)
    table = table[rng.permutation(table.columns)]
    table.to_csv(path, index=False, sep=",;\t"[seed % 3])
    sample, said = read(path)
    if sample is None or not sample.same_lifetimes(wanted):
        for option, value in options.items():
            if sample is None:
                assert f"{option}=" in said
            else:
                assert f"{option}={'' if option == 'failure' else as_code(value)}" in said
    assert read(path, **options)[0].same_lifetimes(wanted)


@settings(max_examples=60)
@given(seed=st.integers(0, 10**6), size=st.integers(5, 60), name=st.sampled_from(NAMES))
def test_an_addition_that_does_not_matter_changes_nothing(path, seed, size, name):
    rng = np.random.default_rng(seed)
    table = clean(rng, size)
    extras = [
        np.arange(size) + rng.integers(0, 999),
        [f"SN-{x}" for x in rng.permutation(size)],
        rng.choice(["north", "south", ""], size),
        rng.normal(0, 9, size).round(2),
        rng.integers(1, 5, size),
        pd.date_range("2020-01-01", periods=size),
    ]
    kind = rng.integers(len(extras))
    table.insert(rng.integers(3), name, extras[kind])
    table.to_csv(path, index=False)
    sample, said = read(path, footer=0)
    assert sample.same_lifetimes(la.Sample(table.time, table.status))
    assert said == "" or (kind in (3, 4) and re.search(f"'{name}' is not used", said))
    assert read(path, footer=0, ignore=[name])[1] == ""
