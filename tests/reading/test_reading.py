import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lifeaudit as la
from lifeaudit.reading import limits


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("reading") / "data.txt"

    def run(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return la.read(path, **options)

    return run


def shown(sample):
    """Times, with the censored ones negative."""
    return np.where(sample.running, -sample.lower, sample.lower).tolist()


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("time\n0,55\n1,04\n2\n", [0.55, 1.04, 2]),
        ("strength\n0,55\n1,04\n", [0.55, 1.04]),
        ("0,55\n1,04\n", [0.55, 1.04]),
        ("0,55\t0,74\t0,77\n1,25\t1,27\n", [0.55, 0.74, 0.77, 1.25, 1.27]),
        (
            "0,55 0,74 0,77 0,81 0,84\n1,25 1,27 1,28 1,29 1,30\n",
            [0.55, 0.74, 0.77, 0.81, 0.84, 1.25, 1.27, 1.28, 1.29, 1.3],
        ),
        ("17.88, 28.92, 33.0,\n41.52, 42.12.", [17.88, 28.92, 33, 41.52, 42.12]),
        ("12,15,22,24", [12, 15, 22, 24]),
        ("4690 740 6200* 550+", [4690, 740, -6200, -550]),
        ("12,1\n15,0\n17,1\n22,1\n30,0\n", [12, -15, 17, 22, -30]),
        ("12.5 1\n15 0\n", [12.5, -15]),
        ("12.5,F\n15,S\n", [12.5, -15]),
        ("time,event\n1,T\n2,F\n", [1, -2]),
        ("TIME,Status\n1,2\n2,1\n", [1, -2]),
        ("time,censored\n1,no\n2,yes\n", [1, -2]),
        ("time,censored\n1,failed\n2,censored\n", [1, -2]),
        ("Süre (gün);Durum\n1.234,5;evet\n2;hayır\n", [1234.5, -2]),
        ('time,event\n"1,234.5",1\n2,0\n', [1234.5, -2]),
        ("time\n1 234,5\n850\n", [1234.5, 850]),
        ("time\n1,234.5\n850\n", [1234.5, 850]),
        ("time\n1.234\n2.500\n", [1.234, 2.5]),
        ("sep=;\ntime;event\n1,5;1\n2;0\n", [1.5, -2]),
        ("Bearing test, 2024\nUnits,2\n\nid,time,event,\n1,5,1,\n,,,\n2,7,0,\n", [5, -7]),
        ("```csv\ntime\n5\n7\n```\n", [5, 7]),
        ("# a comment\ntime\n5\n# another\n7\n", [5, 7]),
        (",time,event\n0,5,1\n1,7,0\n", [5, -7]),
        ("n,hours\n1,5\n2,6\n3,7\n4,8\n", [5, 6, 7, 8]),
        ("time,status (1=censored 0=failed)\n5,0\n7,1\n", [5, -7]),
        ("time,status (failed: 2)\n5,2\n7,3\n", [5, -7]),
        ("# time,event\n5,1\n7,0\n", [5, -7]),
        ("Hours,Status\n5,Fail\n7,Pass\n", [5, -7]),
        ("time event\n  5   1\n  7   0\n", [5, -7]),
    ],
)
def test_files_as_people_save_them(read, content, expected):
    sample = read(content)
    assert shown(sample) == expected
    assert sample.n == len(expected)


@pytest.mark.parametrize(
    ("content", "message", "options", "expected"),
    [
        ("time\n1,234\n2,500\n", "decimal=", {"decimal": "."}, [1234, 2500]),
        ("time\n850\n1.200\n", "decimal=", {"decimal": ","}, [850, 1200]),
        ("time;event\n1.234;1\n2.500;0\n", "decimal=", {"decimal": "."}, [1.234, -2.5]),
        ("12,1\n15,0\n", "delimiter=", {"delimiter": ","}, [12, -15]),
        ("1 234\n850\n", "delimiter=", {"delimiter": "none"}, [1234, 850]),
        ("a,b\n3,4\n5,6\n", "time=", {"time": "b"}, [4, 6]),
        ("3.5 4\n5 6\n", "time=", {"time": "all"}, [3.5, 4, 5, 6]),
        ("time,outcome\n3,1\n5,0\n", "event=", {"event": "outcome"}, [3, -5]),
        ("time,group\n3,1\n5,0\n", 'event="none"', {"event": "none"}, [3, 5]),
        (
            "time,mode\n3,wear\n5,censored\n",
            "event=",
            {"event": "mode", "failure": "wear"},
            [3, -5],
        ),
        ("Hours,Remarks\n3,\n5,Still running\n", 'event="none"', {"event": "none"}, [3, 5]),
        ("Time to failure,Time to suspension\n3,4\n5,9\n", "event=", {"event": "none"}, [3, 5]),
        ("time,status (1=censored)\n3,0\n5,1\n", "failure=", {"failure": "0"}, [3, -5]),
        ("time,status (no event=0 event=1)\n3,1\n5,0\n", "failure=", {"failure": "1"}, [3, -5]),
        ("time,left\n3,1\n5,0\n", "event=", {"event": "left"}, [3, -5]),
        ("time,weight\n3,70\n5,82\n", 'count="none"', {"count": "none"}, [3, 5]),
        ("Stress,N\n300,12000\n280,25000\n", "time=", {"time": "N"}, [12000, 25000]),
        ("time,cens\n3,1\n5,0\n", "failure=", {"failure": "0"}, [-3, 5]),
        ("time,status\n3,0\n5,1\n7,2\n", "failure=", {"failure": "2"}, [-3, -5, 7]),
        ("time,status\n3,broke\n5,fine\n", "failure=", {"failure": "Broke"}, [3, -5]),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(
    read, content, message, options, expected
):
    with pytest.raises(la.InputError, match=message):
        read(content)
    assert shown(read(content, **options)) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("time,event\n", "no rows"),
        ("title\n\ntime\n5\n-3\n", "row 5: '-3' .* negative"),
        ("time\n5\nabc\n7\n", "row 3: 'abc'"),
        ("5\n6\nabc\n7\n", "row 3: 'abc'"),
        ("1O.5\n6\n7\n", "row 1: '1O.5'"),
        ("strength\n#DIV/0!\n6\n7\n", "row 2: '#DIV/0!'"),
        ("strength\nabout 5\n6\n7\n", "row 2: 'about 5'"),
        ("strength\ninf\n6\n7\n", "row 2: 'inf'"),
        ("time,kind\n5,çö\n6,çö\n7,".encode() + b"\xe9\n", "row 4 has a byte"),
        ("time\n5\ninf\n", "row 3"),
        ("time\n5\n1_000\n", "row 3"),
        ("time\n1.5\n2,5\n3.5\n", "row 3"),
        ("time,event\n1,5,1\n", "row 2 has more cells"),
        ("time,event\n5,1\n6,\n", "row 3"),
        ("time,event\n5*,1\n", "row 2"),
        ("time,censored (left)\n5,1\n6,0\n", "lower and upper"),
        ("# Failed,Time\n2,10\n3,20\n5,35\n", 'n_failed="# Failed"'),
        ("time,count\n5,1.5\n", "row 2.*whole number"),
        ("lower,upper\n5,3\n", "row 2.*below"),
        ('time,note\n5,"open\n6,x\n', "quotation"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x81\x8d", "not text"),
        (b"PK\x03\x04broken", "not a readable xlsx"),
    ],
)
def test_a_fault_is_named_with_its_row(read, content, message):
    with pytest.raises(la.InputError, match=message):
        read(content)


def test_rows_with_a_missing_value_are_left_out_aloud(read):
    with pytest.warns(UserWarning, match=r"2 rows left out .*row 3, 4"):
        sample = read("time,event,x\n5,1,1\nNA,1,2\n6,0,\n7,0,3\n", covariates=["x"])
    assert (shown(sample), sample.covariates["x"].tolist()) == ([5, -7], [1, 3])


def test_rows_keep_their_numbers_across_the_blocks_of_a_large_file(read):
    rows = ["time,event,note", *["12.5,1,a"] * 70_000, "", "3,0", *["7,0,b"] * 100_000]
    assert read("\n".join(rows)).events == 70_000
    with pytest.raises(la.InputError, match="row 170004: '-1'"):
        read("\n".join([*rows, "-1,1,c"]))


@pytest.mark.parametrize("name", ["No. of units", "# of units", "Number in State", "Qty"])
def test_count_columns(read, name):
    sample = read(f"{name},Hours\n2,10\n3,20\n")
    assert (shown(sample), sample.count.tolist()) == ([10, 20], [2, 3])


@pytest.mark.parametrize("time", [np.ma.array([3, 9], mask=[0, 1]), np.array([3, 5], "m8[D]")])
def test_an_array_that_would_lose_its_meaning_as_numbers_is_refused(time):
    with pytest.raises(la.InputError, match=r"masked|durations"):
        la.Sample(time)


def test_bounds(read):
    sample = read("Lower;Upper;Count\n;1,5;2\n2;3;1\n4;4;1\n5;*;3\n6;inf;0\n")
    assert (sample.lower.tolist(), sample.upper.tolist()) == ([0, 2, 4, 5], [1.5, 3, 4, np.inf])
    assert (sample.n, sample.events) == (7, 4)


@pytest.mark.parametrize(
    ("encoding", "level"), [("cp1254", "ığş"), ("cp1252", "éü"), ("utf-16-le", "ığş")]
)
def test_labels_survive_their_encoding(read, encoding, level):
    sample = read(f"time,kind\n5,a\n7,{level}\n".encode(encoding), covariates=["kind"])
    assert list(sample.covariates) == [f"kind={level}"]


def test_a_letter_is_one_category_however_it_is_composed(read):
    sample = read("time,kind\n5,a\n6,\u00e7\n7,c\u0327\n", covariates=["kind"])
    assert {name: x.tolist() for name, x in sample.covariates.items()} == {"kind=ç": [0, 1, 1]}


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_workbooks(tmp_path):
    rows = [["A title"], [], [None, "Time", "Failed"], [None, 1.234, True], [None, 850, False]]
    assert shown(la.read(workbook(tmp_path / "a.xlsx", notes=[["About"]], lives=rows))) == [
        1.234,
        -850,
    ]
    two = workbook(tmp_path / "b.xlsx", first=rows, second=[["6200*"], [5]])
    with pytest.raises(la.InputError, match="sheet="):
        la.read(two)
    assert shown(la.read(two, sheet="second")) == [-6200, 5]


def test_limits(read, tmp_path, monkeypatch):
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(limits.MAX_BYTES + 1)
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1000000"] = 1, 2
    book.save(tmp_path / "sparse.xlsx")
    with zipfile.ZipFile(tmp_path / "packed.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * 2_000_000)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1_000_000)
    for name, unit in (
        ("huge.csv", "bytes"),
        ("sparse.xlsx", "cells"),
        ("packed.xlsx", "unpacked bytes"),
    ):
        with pytest.raises(la.InputError, match=f"limit of .* {unit}"):
            la.read(tmp_path / name)
    monkeypatch.setattr(limits, "MAX_ROWS", 10)
    with pytest.raises(la.InputError, match="limit of 10 rows"):
        read("time\n" + "1\n" * 20)


CODES = [
    ("1", "0"),
    ("TRUE", "FALSE"),
    ("yes", "no"),
    ("F", "S"),
    ("2", "1"),
    ("1.0", "0.0"),
    ("*",),
]


@given(
    rows=st.lists(st.tuples(st.integers(1, 10**9), st.booleans()), min_size=4, max_size=30),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp1254"]),
    delimiter=st.sampled_from(",;\t|"),
    decimal=st.sampled_from(".,"),
    grouped=st.booleans(),
    codes=st.sampled_from(CODES),
    title=st.sampled_from(["", "Ömür testi\n", "Test 12, März 2024\n\n"]),
    header=st.sampled_from([("time", "event"), ("TIME", "STATUS"), ("Time (h)", "Failed"), None]),
    newline=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
)
def test_any_dress_gives_the_same_sample(
    read, rows, encoding, delimiter, decimal, grouped, codes, title, header, newline
):
    rows = [(1, True), (2, False), *rows]
    lines = [[*header[: len(codes)]]] if header else []
    for cents, failed in rows:
        time = f"{cents / 100:{',' * grouped}.2f}".translate(
            str.maketrans(".,", ",.") if decimal == "," else {}
        )
        lines.append([time + "*" * (not failed)] if len(codes) == 1 else [time, codes[not failed]])
    text = newline.join(
        delimiter.join(f'"{x}"' if delimiter in x else x for x in line) for line in lines
    )
    assert shown(read((title + text).encode(encoding))) == [
        cents / 100 * (1 if failed else -1) for cents, failed in rows
    ]


@pytest.mark.filterwarnings("ignore::UserWarning")
@given(
    st.one_of(
        st.binary(max_size=60), st.text(',;\t\n "*+-.#e01259timevF', max_size=60).map(str.encode)
    )
)
def test_anything_else_is_read_or_refused_but_never_crashes(read, content):
    try:
        sample = read(content)
    except la.InputError as error:
        assert "data.txt" in str(error)  # noqa: PT017
    else:
        assert np.all(np.isfinite(sample.lower) & (sample.lower >= 0))


def test_categories_that_differ_only_in_case_get_a_warning_in_python_too():
    with pytest.warns(la.DataWarning, match="'Oil', 'oil'"):
        la.Sample([3, 5, 6], covariates={"kind": ["Oil", "oil", "gas"]})
