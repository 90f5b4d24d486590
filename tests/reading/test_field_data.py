"""Exports of other programs, dates, marks of censoring, workbooks, data frames and large files."""

import datetime as dt
import io
import json
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import lifeaudit as la
from lifeaudit.reading import bulk, table
from lifeaudit.reading.grid import Format
from lifeaudit.reading.options import Columns
from lifeaudit.reading.reader import read_described

pytestmark = pytest.mark.filterwarnings("error::lifeaudit.DataWarning")
FILES = Path(__file__).parents[1] / "cases/files"
INF = np.inf
# What each warning tells its reader to give.
HINTS = {
    "jmp_censor.csv": ["--failure", "0"],
    "modes_blank.csv": [
        "--event",
        "failure mode",
        "--failure=seal",
        "--failure=bearing",
        "--failure=shaft",
    ],
    "interval_time_time2.csv": ["--lower", "time", "--upper", "time2"],
}


@pytest.mark.parametrize(
    "case", json.loads((FILES / "expected.json").read_text()), ids=lambda case: case["file"]
)
def test_files_that_other_tools_misread(cli, case):
    command = ("fit", FILES / case["file"], *case["args"], "--json")
    code, out, err = cli(*command)
    if "refusal_names" in case:
        assert (code, "row 5: '#VALUE!'" in err) == (2, True)
        return
    if hint := HINTS.get(case["file"]):
        (warning,) = json.loads(out)["warnings"]
        assert (case["or_names"] in warning, hint[0] in warning, f"! {warning}" in err) == (
            True,
        ) * 3
        _, out, _ = cli(*command, *hint)
        assert json.loads(out)["warnings"] == []
    assert json.loads(out)["fits"][0]["loglik"] == pytest.approx(case["loglik"], abs=1e-3)


@pytest.fixture
def read(tmp_path):
    def run(text, **options):
        (tmp_path / "data.csv").write_text(text.replace(" / ", "\n"), encoding="utf-8")
        return la.read(tmp_path / "data.csv", **options)

    return run


def bounds(sample):
    """An exact time as itself, a censored one as its negative, and any other as a pair."""
    pairs = zip(sample.lower.tolist(), sample.upper.tolist(), strict=True)
    return [a if a == b else -a if b == INF else (a, b) for a, b in pairs]


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("<0,75 / 1,2 / > 500 / ≤3", {}, [(0, 0.75), 1.2, -500, (0, 3)]),
        ("time,censored / <2,yes / 5,no / 7,yes", {}, [(0, 2), 5, -7]),
        ("flag,conc / <,2 / ,5 / >,7", {}, [(0, 2), 5, -7]),
        ("run / 1:30 / 26:00:36+", {}, [1.5, -26.01]),
        ("begin,end / 8:00,9:30 / 10:15,12:15", {}, [1.5, 2]),
        ("a,b / 2020-02-28,2020-03-01 12:00 / 2021-02-28,2021-03-01", {}, [2.5, 1]),
        ("b;a / 1 Mar 2020;28 Şubat 2020 / 02MAR2021;Feb 28, 2021", {}, [2, 2]),
        ("a,b / 2020年2月28日,2020年3月1日 / 2021年1月1日,2021年1月9日", {}, [2, 8]),
        ("a,b / 1/13/20 6:00 PM,1/14/20 12:00 AM / 1/2/20,1/3/20", {}, [0.25, 1]),
        ("a,b / 2020-01-01T00:00+03:00,2020-01-01T03:00Z", {}, [0.25]),
        ("a,b / 01/02/2020,03/02/2020", {"date_order": "dmy"}, [2]),
        ("a,b / 01/02/2020,03/02/2020", {"date_order": "mdy"}, [60]),
        (
            "installed,failed / 2020-01-01,2020-01-04 / 2020-01-02,",
            {"until": "2020-01-09"},
            [3, -7],
        ),
        ("a,b,c / 2001,2004,2009 / 2002,,2009", {"start": "a", "end": "b", "until": "c"}, [3, -7]),
        ("time,status / 3,1 / 5,2 / 7,0", {"failure": [1, 2]}, [3, 5, -7]),
        ("time,mode / 3,seal / 5, / 7,shaft", {"event": "mode", "failure": "filled"}, [3, -5, 7]),
        ("time,status / 3,1E+00 / 5,0.0", {}, [3, -5]),
        ("time,flag / 3, / 5,S", {"event": "flag", "failure": ""}, [3, -5]),
        ("time,Zustand / 3,ausgefallen / 5,in Betrieb", {}, [3, -5]),
        (",0 / 0,892 / 1,771 / 2,325", {}, [892, 771, 325]),
        ('"x" / "4" 892 / "9" 771', {}, [892, 771]),
        ("time status / 4 892 1 / 9 771 0 / 12 55 1", {}, [892, -771, 55]),
        ("C1\tC2-T / Time\tCensor / 12\tF / 15\tC", {}, [12, -15]),
        ("time,entry / 9,1 / 5,2 / 7,3 / 8,4", {}, [9, 5, 7, 8]),
        ("time,quality,status / 9,good,1 / 5,good,0 / 7,average,1", {"footer": 0}, [9, -5, 7]),
        ("lower,upper,n / 0,1,3 / 1,2,4 / 2,3,2 / 3,,9", {}, [(0, 1), (1, 2), (2, 3), -3]),
        ("Test 4 / hours,failed / 14,1 / 9,0 / 22,1", {}, [14, -9, 22]),
        ("Test 4 / 14,1 / 9,0 / 22,1 / 7,1 / 8,0", {}, [14, -9, 22, 7, -8]),
        ("time / 9 / 5 / a remark", {"footer": 1}, [9, 5]),
    ],
)
def test_a_plain_meaning_is_read_without_a_warning(read, text, options, expected):
    sample = read(text, **options)
    assert (bounds(sample), sample.entry) == (expected, None)


@pytest.mark.parametrize(
    ("text", "options", "warning", "expected"),
    [
        ("id,time / 1,2 / 2,9 / 3,4 / N,3 / Mean,5 / SD,3.6", {}, "Rows 5, 6, 7 are", [2, 9, 4]),
        ("time / 20 / 90 / 40 / 70 / 30 / 250 / 50", {}, "sum of column", [20, 90, 40, 70, 30]),
        ("time / 2 / 9 / 4 / 15", {}, "footer=1", [2, 9, 4, 15]),
        ("unit,time / Total,5 / a,2 / b,3", {"event": "none"}, "'Total' in row 2", [5, 2, 3]),
        ("lower,upper,event / 1,1,1 / 2,3,0", {}, 'time="upper"', [1, (2, 3)]),
        ("lower,upper,event / 1,2,1 / 2,3,0", {}, 'event="none"', [(1, 2), -3]),
        ("time,zensiert / 3,1 / 5,0", {"event": "zensiert"}, "failure=", [3, -5]),
        ("time,status / 3,1 / 5,0", {"failure": [1, 2]}, "never holds '2'", [3, -5]),
        ("time,x / 3,In service / 5,In service", {}, 'event="x"', [3, 5]),
        ("time,cens / 3,none / 5,left", {"failure": "none"}, "<0.75", [3, -5]),
        ("time,event,entry / 3,1,3 / 5,1,1", {}, "never at risk", [5]),
        ("time,event,age at entry / 90,1,61 / 75,1,55", {}, "entry=", [90, 75]),
        ("time,n.risk,n.event / 1,9,2 / 4,5,1", {}, "6 units leaving", [1, 4, -1, -4]),
        ("time,kind / 3,Oil / 5,oil / 6,gas", {"covariates": "kind"}, "only in case", [3, 5, 6]),
        ("time,kind / 3,oil. / 5,oil / 6,gas", {"covariates": "kind"}, "full stop", [3, 5, 6]),
        ("pump,time / P1,3 / p1,5 / P1,9", {"unit": "pump"}, "only in case", [3, 5, 6]),
        ("1,52 / 2,17 / 3,99 / 4,25 / 5,31", {}, 'delimiter=","', [1.52, 2.17, 3.99, 4.25, 5.31]),
    ],
)
def test_a_doubt_is_a_warning(read, text, options, warning, expected):
    with pytest.warns(la.DataWarning, match=warning):
        assert bounds(read(text, **options)) == expected


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("a,b / 01/02/2020,03/04/2021", {}, 'date_order="dmy" or date_order="mdy"'),
        ("start,end / 2020-01-01,2020-02-30", {}, "row 2: '2020-02-30' .* not a date"),
        ("start,end / 2020-01-05,2020-01-01", {}, "row 2.* before its start"),
        ("start,end / 2020-01-01,2020-02-01 / 2020-01-01,", {}, "row 3.*until="),
        ("start,end / 2020-01-01,2020-02-01", {"until": "soon"}, "until=… takes"),
        ("start,end / 1,5 / 2,9", {}, 'lower="start", upper="end".*entry="start", time="end"'),
        ("start,end,event / 2001,2005,1 / 2002,2009,0", {}, 'start="start", end="end"'),
        ("unit,life / 1,2020-01-01 / 2,2020-03-01 / 3,2020-02-01", {}, "cannot tell"),
        ("time,e / 5,6", {"entry": "e"}, "row 2: '6' .* after the unit's time"),
        ("time,status / >5,1", {}, "row 2.* given as censored"),
        ("time,status / 5,1 / 6,0 / 7,", {"failure": 1}, "row 4"),
        ("time,status / 5,1 / 6,#REF!", {"failure": 1}, "row 3: '#REF!'"),
        ("conc,lab / #DIV/0!,a / 5,b / 6,c", {}, "row 2: '#DIV/0!'"),
        ("conc,lab / about 4,a / 5,b / 6,c", {}, "row 2: 'about 4'"),
        ("run / 1:30 / 1:75 / 2:00", {}, "row 3: '1:75'"),
        ("time / 5", {"footer": 1}, "footer="),
    ],
)
def test_what_cannot_be_read_is_refused(read, text, options, message):
    with pytest.raises(la.InputError, match=message):
        read(text, **options)


def test_a_date_of_entry_becomes_an_age(read):
    text = "a,b,c / 2020-01-01,2020-01-09,2020-01-04 / 2020-01-06,2020-01-08,2020-01-04"
    assert read(text, start="a", end="b", entry="c").entry.tolist() == [3, 0]


@pytest.fixture
def book():
    book = openpyxl.Workbook()
    for row in (["time", "event", "other"], [5, 1], [7, 0]):
        book.active.append(row)
    return book


def saved(book, folder):
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


@pytest.mark.parametrize(
    ("cell", "value", "message"),
    [
        ("A3", "#DIV/0!", "row 3: '#DIV/0!'"),
        ("A3", "=A2+2", "row 3: column 'time' has a formula that was never calculated"),
        ("B2", "=1", "row 2: column 'event' has a formula"),
    ],
)
def test_a_workbook_cell_without_a_value_is_named(book, tmp_path, cell, value, message):
    book.active[cell] = value
    with pytest.raises(la.InputError, match=message):
        la.read(saved(book, tmp_path))


def test_a_calculated_formula_is_its_value(book, tmp_path):
    book.active["A3"] = "=A2+2"
    with (
        zipfile.ZipFile(saved(book, tmp_path)) as old,
        zipfile.ZipFile(tmp_path / "new.xlsx", "w") as new,
    ):
        for name in old.namelist():
            new.writestr(
                name, old.read(name).replace(b"</f>", b"</f><v>7</v>").replace(b"<v />", b"")
            )
    assert bounds(la.read(tmp_path / "new.xlsx")) == [5, -7]


def test_hidden_sheets_and_absurd_durations_do_no_harm(book, tmp_path):
    book.active["C2"] = 1e12
    book.active["C2"].number_format = "[h]:mm:ss"
    hidden = book.create_sheet("lists")
    hidden["A1"], hidden.sheet_state = 3, "hidden"
    assert bounds(la.read(saved(book, tmp_path), ignore="other")) == [5, -7]
    assert bounds(la.read(tmp_path / "book.xlsx", sheet="lists")) == [3]


def test_a_workbooks_durations_are_hours(book, tmp_path):
    book.active["A2"], book.active["A3"] = dt.time(1, 30), dt.timedelta(hours=50)
    book.active.append([1.25, 1])
    book.active["A4"].number_format = "h:mm"
    assert bounds(la.read(saved(book, tmp_path))) == [1.5, -50, 30]


@pytest.mark.parametrize(
    "name",
    [
        "stata_stset",
        "dates_unit",
        "modes_blank",
        "survfit_table",
        "minitab_start_end",
        "nondetect_titled",
        "pandas_index_time",
    ],
)
def test_a_data_frame_is_read_as_its_file(name):
    path = FILES / f"{name}.csv"
    for frame in (pd.read_csv(path), pd.read_csv(path).convert_dtypes()):
        found, wanted = (read_described(x, Columns(), Format()) for x in (frame, path))
        assert found.sample.same_lifetimes(wanted.sample)
        assert found.warnings == wanted.warnings


def test_a_data_frames_own_types():
    start = pd.to_datetime(["2020-01-01", "2020-01-05", "2020-01-06"], utc=True)
    frame = pd.DataFrame(
        {
            "start": start,
            "end": start + pd.to_timedelta([1, 2.5, 4], "D"),
            "failed": [True, False, True],
            "site": pd.Categorical(["a", "b", None]),
        },
        index=[10, 20, 30],
    )
    with pytest.warns(la.DataWarning, match=r"row 30\b"):
        sample = la.read(frame, covariates=["site"])
    assert (bounds(sample), list(sample.covariates)) == ([1, -2.5], ["site=b"])
    with pytest.warns(la.DataWarning, match="in hours"):
        assert bounds(la.read(frame.end - frame.start)) == [24, 60, 96]
    with pytest.raises(la.InputError, match="DataFrame"):
        la.read(io.StringIO("time\n5\n"))


def test_a_sample_does_not_change_with_its_frame():
    frame = pd.DataFrame({"time": [1.5, 2.5]})
    sample = la.read(frame)
    frame.loc[0, "time"] = 9
    assert bounds(sample) == [1.5, 2.5]


def test_a_large_file_of_labels_that_pandas_would_convert(read):
    sample = read("time,failed / " + "1.200,True / 850,False / " * 50_000, decimal=",")
    assert (sample.n, bounds(sample)[:2]) == (100_000, [1200, -850])


@pytest.mark.parametrize(
    "late",
    [
        "",
        "7,1,a",
        "\n,,\n7,1,a",
        "NA,1,a",
        "NA,NA,",
        "7+,0,b",
        '"1,200",1,a',
        "1.200,1,a",
        "inf,1,a",
        "-1,1,a",
        "7,2,a",
        "7,,a",
        "7,1,a,x",
        "# note",
        '7,1,"a\nb"\n-1,1,a',
        " 7 , 1 , ç ",
        "7,1",
        "True,1,a",
    ],
)
@pytest.mark.parametrize(("rows", "newline"), [("{}.25,{},{}", "\n"), ("{},{},{}", "\r\n")])
def test_the_bulk_parser_agrees_with_the_careful_one(tmp_path, monkeypatch, late, rows, newline):
    lines = [rows.format(100 + i % 97, i % 2, "ab"[i % 3 > 0]) for i in range(300)]
    text = "\n".join(["A title", "time,event,kind", *lines, late, *lines[:20], ""])
    (tmp_path / "a.csv").write_bytes(text.replace("\n", newline).encode("utf-8-sig"))

    def outcome():
        try:
            found = read_described(tmp_path / "a.csv", Columns(covariates=["kind"]), Format())
        except la.InputError as error:
            return str(error)
        return found.describe(), bounds(found.sample)

    careful = outcome()
    monkeypatch.setattr(bulk, "MIN_BYTES", 0)
    monkeypatch.setattr(bulk, "HEAD_BYTES", 1000)
    if late in ("", "7+,0,b", "NA,1,a"):  # these must not fall back
        monkeypatch.setattr(table, "content_grid", None)
    assert outcome() == careful
