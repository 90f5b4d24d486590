"""The kind `summary`, on tables that are computed with SciPy."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import lifeaudit as la

RNG = np.random.default_rng(5)
STEEL, GLASS = np.round(RNG.gamma(2, 3, 30), 3), np.round(RNG.weibull(3, 24) * 2, 3)
HEADER = "Data,n,Min,Q1,Median,Mean,SD,Skewness,Kurtosis"


def statistics(times, ddof=1, method="linear", bias=True):
    return [
        times.min(),
        np.quantile(times, 0.25, method=method),
        np.median(times),
        times.mean(),
        times.std(ddof=ddof),
        stats.skew(times, bias=bias),
        stats.kurtosis(times, bias=bias, fisher=not bias),
    ]


def row(name, times, change=lambda values: values, **conventions):
    values = change(statistics(times, **conventions))
    return ",".join([name, str(len(times)), *(f"{value:.3f}" for value in values)])


@pytest.fixture
def folder(paper):
    def write(*lines, more="printed: t.csv", steel=STEEL):
        study = "data: {steel: steel.csv, glass: glass.csv}\n"
        path = paper(f"{study}exhibits:\n  t: {{kind: summary, {more}}}", "\n".join(lines))
        for name, times in (("steel", steel), ("glass", GLASS)):
            frame = times if isinstance(times, pd.DataFrame) else pd.DataFrame({"time": times})
            frame.to_csv(path / f"{name}.csv", index=False)
        return path

    return write


def off(check):
    cells = check.to_dict()["cells"]
    return {(one["row"], one["column"]): one for one in cells if one["verdict"] != "reproduced"}


def test_any_convention_is_right_and_is_named(folder):
    spss = {"method": "weibull", "bias": False, "ddof": 0}
    check = la.check(folder(HEADER, row("steel", STEEL, **spss), row("glass", GLASS, **spss)))
    assert (check.counts, check.findings) == ({"reproduced": 16}, [])
    details = " ".join(check.summary()["detail"])
    assert all(words in details for words in ("type 6", "G₁", "without the 3", "the divisor n"))


def test_mixed_conventions_are_only_a_remark(folder):
    check = la.check(folder(HEADER, row("steel", STEEL), row("glass", GLASS, ddof=0)))
    (remark,) = check.findings
    assert (remark.size, check.counts) == ("remark", {"reproduced": 16})
    assert "varies in the divisor" in remark.text


def swapped(values):
    return [*values[:2], values[3], values[2], *values[4:]]


def squared(values):
    return [*values[:4], values[4] ** 2, *values[5:]]


@pytest.mark.parametrize(
    ("steel", "glass", "cause", "said"),
    [
        (row("steel", GLASS), row("glass", GLASS), "other_data", "right for glass"),
        (
            row("steel", np.sort(STEEL)[:-1]),
            row("glass", GLASS),
            "one_observation",
            f"without the observation {STEEL.max():g}",
        ),
        (row("steel", STEEL * 100), row("glass", GLASS), "other_unit", "times 100"),
        (
            row("steel", STEEL, swapped),
            row("glass", GLASS, swapped),
            "swapped_statistics",
            "places",
        ),
        (row("steel", STEEL, squared), row("glass", GLASS, squared), "root_mixed", "its root"),
        (row("steel", STEEL**1.3), row("glass", GLASS), "", "seem to be of other data"),
    ],
)
def test_one_fault_is_one_finding(folder, steel, glass, cause, said):
    check = la.check(folder(HEADER, steel, glass))
    (finding,) = check.findings
    assert said in finding.text
    assert finding.size == ("remark" if cause == "other_unit" else "material")
    assert {cell["cause"] for cell in off(check).values()} == {cause}


def test_a_cause_that_the_rest_of_its_column_refutes_is_not_given(folder):
    check = la.check(folder(HEADER, row("steel", STEEL, squared), row("glass", GLASS)))
    assert [(cell["verdict"], cell["size"]) for cell in off(check).values()] == [
        ("unexplained", "material")
    ]


def test_rounded_data_excuse_what_they_can_give_and_no_more(folder):
    def too_large_mean(values):
        return [*values[:3], values[3] * 1.2, *values[4:]]

    check = la.check(folder(HEADER, row("steel", STEEL, too_large_mean), steel=STEEL.round(1)))
    cells = off(check)
    assert cells.pop(("steel", "mean"))["size"] == "material"
    assert len(cells) > 3
    assert {(one["cause"], one["size"]) for one in cells.values()} == {("rounded_data", "slight")}


def test_a_count_has_to_be_exact(folder):
    assert la.check(folder("Data,n", "steel,29")).material


def test_a_far_fetched_convention_earns_no_pass_with_few_digits(folder):
    low, median, high = np.quantile(STEEL, [0.25, 0.5, 0.75])
    bowley = (high - 2 * median + low) / (high - low)
    for decimals, verdict in ((1, "unverifiable"), (4, "reproduced")):
        check = la.check(folder("Data,n,Skewness", f"steel,30,{bowley:.{decimals}f}"))
        assert list(check.summary()["verdict"]) == ["reproduced", verdict]


def test_censored_times_may_stand_or_be_left_out(folder, replicated):
    failed = np.arange(len(STEEL)) % 3 > 0
    data = pd.DataFrame({"time": STEEL, "status": failed.astype(int)})
    curve = stats.ecdf(stats.CensoredData.right_censored(STEEL, ~failed)).sf
    median = curve.quantiles[curve.probabilities <= 0.5][0]
    for mean, words in ((STEEL.mean(), "as they stand"), (STEEL[failed].mean(), "failures alone")):
        table = "Data,Failures,Censored,Mean,Median", f"steel,20,10,{mean:.3f},{median:.3f}"
        check = la.check(folder(*table, steel=data))
        assert check.counts == {"reproduced": 4}
        assert words in check.summary()["detail"][2]
        assert "steel has censored times" in check.notes[0]
    tables = replicated(folder(more="data: steel", steel=data)) / "tables"
    assert "count as they stand" in (tables / "t.tex").read_text()


def test_an_authors_table_is_right_and_passes_its_own_audit(folder, replicated):
    show = "show: [n, min, Q1, median, mean, sd, skewness, kurtosis]"
    made = replicated(folder(more=show)) / "tables/t.csv"
    table = pd.read_csv(made, index_col=0)
    assert list(table.loc["glass"]) == pytest.approx([24, *statistics(GLASS)])
    assert la.check(folder(table.round(4).to_csv())).counts == {"reproduced": 16}


def test_its_transcript_gets_the_same_verdicts(cli, folder):
    path = folder(HEADER, row("steel", STEEL, swapped), row("glass", GLASS))
    before = la.check(path).summary()["verdict"]
    assert cli("transcribe", path)[0] == 0
    after = la.check(folder(more="printed: transcripts/t.csv")).summary()["verdict"]
    assert list(after) == list(before)
    assert "explained" in set(after)


def test_an_unknown_data_set_is_never_guessed(folder):
    check = la.check(folder("Data,Mean", f"steel,{STEEL.mean():.2f}", "Data II,7.77"))
    assert check.counts == {"reproduced": 1}
    assert "`data: {Data II: steel}`" in check.unchecked[0]


@pytest.mark.parametrize(
    ("more", "said"),
    [("show: [meen]", "did you mean mean"), ("data: [steel, glas]", "did you mean glass")],
)
def test_a_mistake_in_the_settings_is_named(folder, replicated, more, said):
    with pytest.raises(la.InputError, match=said):
        replicated(folder(more=more))
