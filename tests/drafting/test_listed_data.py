"""The data sets in a paper's text: found whole, and never silently wrong."""

import random
import textwrap

import pytest

from lifeaudit.drafting.listed_data import listed_data
from lifeaudit.tables.document import Caption, Line

TIMES = ["1.1", "1.4", "1.3", "1.7", "1.9", "2.8", "1.6", "2.2", "4.1", "2.7"]
LIST = ", ".join(TIMES)


def lists_in(text):
    pages = enumerate(text.split("\f"), start=1)
    return listed_data([Line(line, page) for page, x in pages for line in x.split("\n")], [])


def in_table(caption, *rows):
    table = Caption("2", caption, 1)
    return listed_data([Line("Some text.", 1), *(Line(row, 1, table) for row in rows)], [])


def texts(data):
    return [value.text + value.mark for value in data.values]


def made_up(seed):
    """Some values, the text that lists them, and whether anything in it interrupts the list."""
    rng = random.Random(seed)
    n, decimals, scale = rng.randint(10, 90), rng.choice([0, 1, 2, 4]), rng.choice([3, 40, 150])
    numbers = [1 + rng.weibullvariate(scale * (1 if decimals else 4), 1.5) for _ in range(n)]
    values = [f"{x:.{decimals}f}" for x in (sorted(numbers) if rng.random() < 0.5 else numbers)]
    if rng.random() < 0.2:
        values = [x + "+" if rng.random() < 0.3 else x for x in values]
    separator, mark = rng.choice([(", ", "."), ("; ", "."), (" ", "."), ("; ", ","), (" ", ",")])
    listing = separator.join(x.replace(".", mark) for x in values)
    if separator == ", " and rng.random() < 0.3:
        listing = " and ".join(listing.rsplit(", ", 1))
    lines = textwrap.wrap(listing, rng.randint(40, 90))
    breaks = [
        "\n",
        "\f",
        "\n14\f",
        "\f15\n",
        "\f16 Journal of Examples 3 (2020)\n",
        "\fA title 17\n",
    ]
    page_break, at = rng.choice(breaks), rng.randint(1, len(lines))
    if at < len(lines):
        lines[at - 1 : at + 1] = [lines[at - 1] + page_break + lines[at]]
    opening = rng.choice(
        [
            "The data were reported in 1982 [3, 4]. They are:\n",
            f"The data are the lifetimes of {n} units (Table 4), as follows: ",
            "For n = 25, 50, 100 see (12).\nData Set 2\n",
        ]
    )
    ending = rng.choice([".\n4.2 Results", "\n4.2 Results", ". 20 of them", "\nWe fit 3 models."])
    return values, opening + "\n".join(lines) + ending, len(page_break) > 1 and at <= len(lines)


def test_made_up_lists_come_back_whole_or_in_doubt():
    right = 0
    for seed in range(400):
        values, text, is_interrupted = made_up(seed)
        lists = lists_in(text)
        assert all(texts(data) == values or data.doubts for data in lists), (seed, text)
        is_right = [texts(data) for data in lists] == [values]
        assert is_right or is_interrupted or not lists, (seed, text)
        right += is_right
    assert right > 370


@pytest.mark.parametrize(
    "text",
    [
        "We simulate data for n = 10, 15, 25, 40, 75, 120, 250, 333, 1001.",
        "Data are drawn with sample sizes of 12, 15, 25, 40, 75, 120, 250, 333.",
        "Such data were studied by many [1, 4, 5, 9, 12, 17, 18, 23, 31].",
        "The data are from 1971, 1974, 1975, 1980, 1983, 1991, 1992, 2004.",
        "For these data α = 0.1, 0.25, 0.3, 0.7, 1.1, 1.9, 2.5, 4.2.",
        "The data are shown below:\n0.0 0.2 0.4 0.6 0.8 1.0\n0 5 10 15 20 25",
        f"The roots are {LIST}.",
    ],
)
def test_other_lists_are_no_data(text):
    assert lists_in(text) == []


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (f"The data are 12 observations: {LIST}.", "n = 12"),
        (f"The data, which we divided by 100, are {LIST}.", "divided by 100"),
        (f"The data are {LIST}. The last two are censored.", "censoring"),
        (f"The data are {LIST}, ... and so on.", "break off"),
        (f"The data are {LIST}, >5.5, 1.2, 3.1.", "not understood"),
        (f"The data are {LIST}, 2.\ufffd1, 1.2, 3.1.", "not understood"),
        (f"The data are {LIST}, 2.\ufffd1.", "could not be read"),
        (f"The data are {LIST}. 1.2, 3.1, 0.4.", "'.' in it is not understood"),
        (f"The data are {LIST}, 3.8^{{a}}.", "break off"),
        (f"The data are 3.8^{{a}}, {LIST}.", "begin earlier"),
        ("The data are: 12 15 22 24 24 32 39 41\n43 58\n5\nConclusion", "its last value, 5"),
        (f"The data are {LIST}*.", "marks"),
        (f"The data are 0.9(2), {LIST}.", "frequencies"),
        ("The data are 912, 1,200, 340, 1,750, 88, 410, 677, 2,310, 95.", "1,200 is read as 1200"),
    ],
)
def test_a_doubt_is_stated(text, doubt):
    (data,) = lists_in(text)
    assert doubt in data.description
    assert data.doubts


@pytest.mark.parametrize("form", ["{%s}.", "(%s) [23].", "\n%s\n(12)\nWe", "%s (Lee, 1987)."])
def test_brackets_around_and_after_a_list_are_no_part_of_it(form):
    (data,) = lists_in(f"The data of Lee (1982), in days, are {form % LIST}")
    assert (texts(data), data.doubts) == (TIMES, [])


def test_lists_are_told_apart_and_numbered_as_in_the_paper():
    second, first = lists_in(
        f"The second data set has ten values: {LIST} and the first data are 7,9,14,15,22,31,48,50."
    )
    assert (second.name, texts(second), second.is_counted) == ("data_2", TIMES, True)
    assert (first.name, first.sample().n) == ("data_1", 8)


def test_the_line_numbers_of_a_listing_are_left_out():
    (data,) = lists_in(
        "3 # the data\n4 x <- c ( 1 . 1 , 1 . 4 , 1 . 3 , 1 . 7 ,\n5 1 . 9 , 2 . 8 , 1 . 6 ,\n"
        "6 2 . 2 , 4 . 1 , 2 . 7 )\n7 fit(x)"
    )
    assert (texts(data), data.doubts) == (TIMES, [])


def test_marked_times_are_censored():
    (data,) = lists_in("The data are 6, 6^{*}, 7, 9*, 10, 13, 16, 22*, where * means censored.")
    assert data.as_csv().split()[:3] == ["time,event", "6,1", "6,0"]
    assert (data.sample().events, data.doubts) == (5, [])


def test_a_table_gives_its_values_without_its_counters():
    rows = [f"{i + 1} {TIMES[i]} {i + 6} {TIMES[i + 5]}" for i in range(5)]
    across = ["i 1 2 3 4 5", "x " + " ".join(TIMES[:5]), "i 6 7 8 9 10", "x " + " ".join(TIMES[5:])]
    by_year = [f"{1990 + i} {time}" for i, time in enumerate(TIMES)]
    for table in (["No. Time No. Time", *rows], across, ["Year Flow", *by_year]):
        (data,) = in_table("The flood data.", *table)
        assert (texts(data), data.doubts, data.place) == (TIMES, [], "in table 2")


def test_a_table_of_different_variables_is_no_list():
    rows = [f"{time} {20 + 7 * i % 11}" for i, time in enumerate(TIMES)]
    assert in_table("The flood data.", "Time Age", *rows) == []
    assert in_table("Critical values for censored data.", *rows) == []
    (data,) = in_table("The flood data.", "Time Frequency", *rows)
    assert data.sample().n == sum(20 + 7 * i % 11 for i in range(10))
    assert data.doubts
