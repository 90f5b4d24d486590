"""Recurrent events, removals, inspections and categories; and doubts of unused columns."""

import numpy as np
import pandas as pd
import pytest

import lifeaudit as la
from lifeaudit.exhibits.files import read_with
from lifeaudit.exhibits.schema import read_study
from lifeaudit.exhibits.validation import read_data
from lifeaudit.reading.keywords import with_keywords

pytestmark = pytest.mark.filterwarnings("error::lifeaudit.DataWarning")
INF = np.inf


@pytest.fixture
def write(tmp_path):
    def run(text):
        (tmp_path / "data.csv").write_text(text.replace(" / ", "\n"), encoding="utf-8")
        return tmp_path / "data.csv"

    return run


def warnings_of(table, **options):
    return read_with(table, options).warnings


def trial(seed, size=120):
    """A clinical table, in which no column but the time and the status bears on the lifetimes."""
    rng = np.random.default_rng(seed)
    columns = {
        "time": np.ceil(400 * rng.weibull(1.2, size)),
        "status": rng.integers(0, 2, size),
        "age": rng.integers(30, 85, size),
        "sex": rng.integers(1, 3, size),
        "ecog": rng.integers(0, 4, size),
        "centre": rng.integers(1, 20, size),
        "karno": 10 * rng.integers(4, 11, size),
        "albumin": rng.normal(3.5, 0.4, size).round(2),
        "weight": rng.normal(75, 12, size).round(),
        "calories": rng.normal(2400, 200, size).round(),
    }
    return rng, pd.DataFrame(columns)


@pytest.mark.parametrize("seed", range(5))
def test_small_whole_numbers_mean_little_among_many_columns_and_much_alone(seed):
    _, table = trial(seed)
    assert warnings_of(table) == []
    (warning,) = warnings_of(table[["time", "status", "centre"]])
    assert "--count centre" in warning


ADDITIONS = {
    "--entry q": lambda rng, table: (table.time * rng.uniform(0, 0.9, len(table))).round(1),
    "--entry q.": lambda rng, table: table.time * 0.6 * (rng.random(len(table)) < 0.1),
    "--upper q": lambda rng, table: (table.time + 30).where(table.status == 1),
    "--count q": lambda rng, table: rng.geometric(0.5, len(table)),
    "--count q.": lambda rng, table: np.where(table.status, 1, rng.integers(2, 50, len(table))),
}


@pytest.mark.parametrize("hint", ADDITIONS)
@pytest.mark.parametrize("seed", range(3))
def test_a_strong_sign_is_heard_among_many_columns(hint, seed):
    rng, table = trial(seed)
    table["q"] = ADDITIONS[hint](rng, table)
    (warning,) = warnings_of(table)
    assert warning.startswith("Column 'q' is not used.")
    assert hint in warning
    assert warnings_of(table, ignore="rest") == []


def test_one_warning_has_all_the_doubtful_columns_with_the_likeliest_first():
    rng, table = trial(0)
    table = table[["time", "status", "centre"]].assign(q=table.time * rng.random(len(table)))
    (warning,) = warnings_of(table)
    assert (
        warning.index("--entry q")
        < warning.index("--count centre")
        < warning.index("--ignore rest")
    )


def test_a_column_named_rest_is_ignored_alone(write):
    path = write("time,status,rest,k / 50,1,3,2 / 70,0,1,4 / 90,1,2,1")
    (warning,) = warnings_of(path, ignore="rest")
    assert ("'rest'" in warning, warning.endswith("--ignore k.")) == (False, True)


@pytest.mark.parametrize("other", ["stime", "Überleben"])
def test_a_second_possible_time_is_offered(other):
    _, table = trial(1)
    table = table.rename(columns={"time": other}).assign(**{"diag.time": table.centre + 0.5})
    (warning,) = warnings_of(table)
    assert warning.startswith(f"Column '{other}' is not used. If it holds the lifetimes")
    assert warnings_of(table, time=other) == []


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("give --entry a.b --time 'b c'.", 'give entry="a.b", time="b c".'),
        ("(--event none). Give --footer 1; or", '(event="none"). Give footer=1; or'),
        ("--failure a --failure '' where", 'failure=["a", ""] where'),
        ("give --start, --end or --entry.", "give start=…, end=… or entry=…."),
        ("--until takes a date", "until=… takes a date"),
        ("give --real-line if it is", "give real_line=True if it is"),
        ("""--count 'it'"'"'s'.""", """count="it's"."""),
    ],
)
def test_a_warning_in_python_names_keywords(flags, keywords):
    assert with_keywords(flags) == keywords


def test_an_error_names_flags_in_the_command_and_keywords_in_python(write, cli, root):
    path = write("a,b / 01/02/2020,03/04/2021")
    assert "--date-order dmy or --date-order mdy" in cli("fit", path)[2]
    with pytest.raises(la.InputError, match='date_order="dmy" or date_order="mdy"'):
        la.read(path)
    with pytest.raises(la.InputError, match='date_order="dmy"'):
        la.check(root / "docs/examples/aykanat_table_5_5.csv", path)
    with pytest.raises(la.InputError, match=r"^decimal=… must be"):
        la.read(path, decimal=";")


def histories(seed):
    """Units that are renewed at each failure until 500 hours, and the true gaps."""
    rng, rows = np.random.default_rng(seed), []
    for unit in range(12):
        ages = np.cumsum(rng.integers(20, 300, 30))
        ages = np.r_[ages[ages < 500], 500]
        gaps = np.diff(ages, prepend=0)
        rows += [
            (f"M{unit}", age, int(age < 500), gap) for age, gap in zip(ages, gaps, strict=True)
        ]
    table = pd.DataFrame(rows, columns=["kone", "time", "status", "gap"])
    table = table.sample(frac=1, random_state=seed)
    return table.drop(columns="gap"), la.Sample(table.gap, table.status)


@pytest.mark.parametrize("seed", range(3))
def test_cumulative_ages_are_noticed_and_give_their_gaps(seed):
    table, gaps = histories(seed)
    with pytest.warns(la.DataWarning, match='unit="kone"'):
        la.read(table)
    assert la.read(table, unit="kone").same_lifetimes(gaps)


def test_gaps_that_are_given_as_ages_get_a_warning(write):
    with pytest.warns(la.DataWarning, match='gaps already, give unit="none"'):
        la.read(write("id,time / 1,5 / 1,9 / 1,3 / 2,8"), unit="id")


def test_a_study_takes_the_options_that_new_was_given(write, cli, tmp_path):
    path = write("id,time,rig / 1,5,1 / 1,9,1 / 2,3,2 / 2,11,2")
    flags = ("--unit", "id", "--factor", "rig", "--model", "exponential")
    assert cli("new", tmp_path / "paper", "--data", path, *flags)[0] == 0
    sample = read_data(read_study(tmp_path / "paper"), ["lifetimes"])["lifetimes"].sample
    assert (sample.lower.tolist(), sample.categories) == ([5, 4, 3, 8], {"rig": ("1", "2")})


def test_paired_organs_are_not_taken_for_recurrent_events():
    _, table = trial(2)
    assert warnings_of(table.assign(id=np.arange(len(table)) // 2)) == []


def test_gaps_stay_tied_and_entries_move_with_them(write):
    assert la.read(write("id,time / 1,0.1 / 1,0.3 / 2,0.2"), unit="id").lower.tolist() == [
        0.1,
        0.2,
        0.2,
    ]
    path = write("id,start,stop,status / 1,0,4,1 / 1,4,6,0 / 1,6,9,1 / 2,1,3,0")
    sample = la.read(path, unit="id")
    assert (sample.lower.tolist(), sample.entry.tolist()) == ([4, 2, 5, 3], [0, 0, 2, 1])


def test_removals_are_a_progressive_sample(write):
    path = write("time,R / 3,2 / 5,0 / 8,0 / 9,4")
    with pytest.warns(la.DataWarning, match='removed="R"') as caught:
        la.read(path)
    assert "count=" not in str(caught[0].message)
    wanted = la.Sample.progressive([3, 5, 8, 9], [2, 0, 0, 4])
    assert la.read(path, removed="R").same_lifetimes(wanted)


@pytest.mark.parametrize("header", ["inspected,failed", "n,failures", "geprüft,kaputt"])
def test_units_inspected_once_are_censored_on_one_side_or_the_other(write, cli, header):
    path, (inspected, failed) = write(f"hours,{header} / 4,9,0 / 8,7,2 / 12,5,5"), header.split(",")
    assert "--n-inspected" in "".join(cli("fit", path, "--model", "exponential")[1:])
    wanted = la.Sample.from_bounds([4, 8, 0, 0], [INF, INF, 8, 12], count=[9, 5, 2, 5])
    assert la.read(path, n_inspected=inspected, n_failed=failed).same_lifetimes(wanted)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("id,time,status / 1,5,0 / 1,9,1", {"unit": "id"}, "row 3.* censored in row 2"),
        ("id,time / 1,5 / 1, / 1,9", {"unit": "id"}, "row 3.* incomplete"),
        ("id,time / 1,5 / ,7 / 1,9", {"unit": "id"}, "row 3.* incomplete"),
        ("id,time,n / 1,5,2 / 1,9,1", {"unit": "id"}, "unit=… cannot be used with count="),
        ("t,a,b / 5,3,4", {"n_inspected": "a", "n_failed": "b"}, "row 2.* more than the number"),
        ("t,a / 5,3", {"n_inspected": "a"}, "give n_failed="),
        ("t,a / 5,1.5", {"removed": "a"}, "row 2.* whole number"),
        ("t,g / 5,1 / 6,1 / 7,x / 8,2", {"covariates": "g"}, 'row 4.*factors="g"'),
    ],
)
def test_what_does_not_add_up_is_refused(write, text, options, message):
    with pytest.raises(la.InputError, match=message):
        la.read(write(text), **options)


@pytest.mark.parametrize(
    ("cells", "key", "levels"),
    [
        ("None Mild Mild None", "covariates", ("Mild", "None")),
        ("<=20 >20 >20 <=20", "covariates", ("<=20", ">20")),
        ("0 1 2+ 1", "covariates", ("0", "1", "2+")),
        ("+ - + -", "covariates", ("+", "-")),
        ("10 2 2.0 9", "factors", ("2", "9", "10")),
        ("None 2 1 2", "factors", ("1", "2", "None")),
    ],
)
def test_categories(write, cells, key, levels):
    rows = " / ".join(
        f"{time},{cell}" for time, cell in zip([7, 3, 9, 4], cells.split(), strict=True)
    )
    sample = la.read(write(f"time,g / {rows}"), **{key: "g"})
    assert (sample.n, sample.categories) == (4, {"g": levels})


def test_a_categorical_keeps_its_order_and_predictions_take_its_levels():
    """The exponential's fitted mean in each group is the group's own."""
    grade = pd.Categorical([3, 3, 1, 1, 2, 2], categories=[3, 7, 2, 1])
    table = pd.DataFrame({"time": [1, 3, 4, 12, 22, 38], "grade": grade})
    built = la.Sample(table.time, covariates=table[["grade"]])
    for sample in (la.read(table, covariates="grade"), built, built.select(np.arange(6))):
        fit = la.fit(sample, "exponential")
        assert list(fit.parameters) == ["intercept", "grade=2", "grade=1"]
        means = [
            fit.quantile(1 - 1 / np.e, covariates={"grade": level}).value for level in (3, "1", 2.0)
        ]
        assert means == pytest.approx([2, 8, 30])
    with pytest.raises(la.InputError, match="no level '7'; it has 3, 2, 1"):
        fit.survival(5, covariates={"grade": 7})


def test_a_failure_at_time_0_is_refused_with_its_row(write):
    sample = la.read(write("time,status,n / 5,1,0 / 0,0,1 / 0,1,2 / 9,1,1"))
    with pytest.raises(la.InputError, match=r"2 failures at time 0 \(row 4\)"):
        la.fit(sample, "weibull")
