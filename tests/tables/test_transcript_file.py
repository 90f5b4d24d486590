"""A transcript is written, put through what spreadsheets do to a file, and read back."""

import csv
import io
import re
from dataclasses import replace

import openpyxl
import pytest

from lifeaudit.tables.context import Context
from lifeaudit.tables.sources import grid_of_text, read_grid
from lifeaudit.tables.transcript import Number, Transcript
from lifeaudit.tables.transcript_file import (
    is_transcript,
    transcript_of,
    transcript_text,
    write_transcript,
)

FITS, SIMULATION = Context("fits"), Context("simulation", ["α", "β"])
NUMBERS = [
    Number("1.234", "bias", "β", method="mle", n=1000, at={"α": 0.5, "β": 1.125}, place="row 3"),
    Number("-2.1e-3", "bias or absolute_bias or mae", "α", n=20, place="row 4"),
    Number("2.10e3", "mse", "α", method="Bayes (LINEX), c = 1", place="row 5"),
    Number("0.895", "coverage", "β", at={"α": 1e-5}, level=0.9, place="row 6"),
]
HOSTILE = ["-2logL", "=1+1", "+W", "@W", "1-2", "1/2", "007", "Mar 1", "TRUE", "'W", "a;=1", "(1)"]


def read(text, context=FITS):
    return transcript_of(grid_of_text(text), context)


def facts(transcript):
    return [replace(number, position=None) for number in transcript.numbers]


def rows_of(numbers):
    return list(csv.reader(io.StringIO(transcript_text(Transcript(numbers)))))


def saved(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue().replace("\r", "")


def test_the_file(tmp_path):
    write_transcript(Transcript(NUMBERS), tmp_path / "t.csv")
    assert (tmp_path / "t.csv").read_text(encoding="utf-8").splitlines()[:3] == [
        "\ufeffprinted,quantity,parameter,model,data,method,n,at,level,place",
        "1.234,bias,β,,,mle,1000,α = 0.5; β = 1.125,,row 3",
        "−2.1×10^-3,bias or absolute_bias or mae,α,,,,20,,,row 4",
    ]
    transcript = transcript_of(read_grid(tmp_path / "t.csv"), SIMULATION)
    assert (facts(transcript), transcript.unread) == (NUMBERS, [])


def with_decimal_commas(rows):
    """A spreadsheet changes the mark only in the cells that it takes for numbers."""
    return [[re.sub(r"^(-?\d+)\.(\d+)$", r"\1,\2", cell) for cell in row] for row in rows]


EDITS = {
    "decimal commas": lambda rows: saved(with_decimal_commas(rows), ";"),
    "tabs": lambda rows: saved(rows, "\t"),
    "reordered columns": lambda rows: saved([row[::-1] for row in rows]),
    "a column of notes": lambda rows: saved([["Notes", *rows[0]], *(["ok", *r] for r in rows[1:])]),
    "blank rows and a title": lambda rows: saved([["Table 2"], *rows[:2], [""] * 10, *rows[2:]]),
    "capitals": lambda rows: saved([[name.upper() for name in rows[0]], *rows[1:]]),
}


@pytest.mark.parametrize("edit", EDITS)
def test_it_reads_back_after_an_edit(edit):
    transcript = read(EDITS[edit](rows_of(NUMBERS)), SIMULATION)
    assert (facts(transcript), transcript.unread) == (NUMBERS, [])


def test_it_reads_back_as_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in rows_of(NUMBERS):
        book.active.append([float(one) if re.fullmatch(r"-?[\d.]+", one) else one for one in row])
    book.save(tmp_path / "t.xlsx")
    assert facts(transcript_of(read_grid(tmp_path / "t.xlsx"), SIMULATION)) == NUMBERS


def test_labels_stay_text():
    numbers = [Number("1.5", "aic", model=one, data=one, place=one, formula=one) for one in HOSTILE]
    header, *lines = rows_of(numbers)
    assert header[-1] == "formula"
    assert all(line[3].startswith("'") or line[3] == "a;'=1" for line in lines)
    assert facts(read(transcript_text(Transcript(numbers)))) == numbers


def test_a_p_value_follows_its_statistic():
    numbers = [
        Number("0.1", "ks", model="W", place="a"),
        Number("<0.01", "ks_p", model="W", place="b"),
        Number("0.3", "ad_p", model="W", place="c"),
    ]
    assert [row[1] for row in rows_of(numbers)[1:]] == ["ks", "p_value", "ad_p"]
    assert facts(read(transcript_text(Transcript(numbers)))) == numbers


def test_zeros_that_a_spreadsheet_adds_do_not_tighten_a_tolerance():
    transcript = read("printed,quantity\n2.10E-03,aic\n2.00E+03,aic\n2.13E-03,aic\n2.10e-3,aic")
    assert [one.printed for one in transcript.numbers] == [
        "2.1E-03",
        "2E+03",
        "2.13E-03",
        "2.10e-3",
    ]
    assert "On lines 2, 3 of the transcript, zeros before E" in transcript.unread[0]


def test_a_typed_transcript_may_use_the_papers_words():
    text = 'printed,quantity,parameter,method,at,level\n.9,CP,beta,LSE,"alpha=1/2, β=2",90%'
    assert facts(read(text, SIMULATION)) == [
        Number(".9", "coverage", "β", method="ls", at={"α": 0.5, "β": 2}, level=0.9, place="line 2")
    ]


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("14.04.2031,bias,α", "is not one number"),
        ("0.1 (0.2),bias,α", "is not one number"),
        ('"1,234",bias,α', "could be a decimal or a number in the thousands"),
        ("0.1,biass,α", "'biass' is no quantity"),
        ("0.1,,α", "gives no quantity"),
        ("0.1,bias,θ", "'θ' is none of the parameters"),
        ("-0.1,se,α", "standard error is negative"),
        ("(0.1),bias,α", "could be a minus"),
        ("0.1,bias,α,2.5", "is no sample size"),
        ("0.1,bias,α,20,150", "is no share"),
        ("0.1,bias,α,20,,α 1", "is not of the form"),
        ("0.1,bias,α,20,,α = 1; α = 2", "two values of α"),
        ("0.1,bias,α,20,,α = 0.5^2", "is not one number"),
        ("0.1,bias,α,20,,α = 1, β = 2", "more cells than the header"),
    ],
)
def test_a_bad_line_is_named_and_stops_nothing(line, complaint):
    transcript = read(f"printed,quantity,parameter,n,level,at\n{line}\n0.25,mse,α", SIMULATION)
    assert [number.printed for number in transcript.understood] == ["0.25"]
    (sentence,) = transcript.unread
    assert complaint in sentence
    assert "line 2" in sentence.lower()


def test_a_p_value_that_was_sorted_away_from_its_statistic_is_not_judged():
    transcript = read("printed,quantity,model\n0.1,ks,W\n0.2,ks,E\n0.3,p_value,W")
    assert [number.quantity for number in transcript.numbers] == ["ks", "ks", ""]


def test_a_misspelt_column_is_named():
    assert "'metod' is ignored" in read("printed,quantity,metod\n1.5,aic,ls").unread[0]


def test_both_columns_make_a_transcript():
    assert is_transcript(grid_of_text("quantity,printed\naic,1.5"))
    assert not is_transcript(grid_of_text("Quantity,W\nAIC,1.5"))
