"""Finding and reading the tables of a PDF. Each case has its own pages of one paper."""

from itertools import pairwise

import pytest
from made_up_tables.drawn import pdf, rows, rule, ruled, text, upright

from lifeaudit.errors import InputError
from lifeaudit.reading.grid import Format
from lifeaudit.tables.context import Context
from lifeaudit.tables.entries import entries
from lifeaudit.tables.grid import Span
from lifeaudit.tables.language.phrases import LabelReader
from lifeaudit.tables.pdf.document import PdfDocument

LEFTS = [60, 180, 250]
FITS = ["Model|AIC|BIC", "Weibull|101.25|104.50", "Gamma|-99.75|102.25"]
OTHER_FITS = ["Model|AIC|BIC", "Lomax|201.25|204.50", "Burr|199.75|202.25"]
WRAPPED = [
    "Data|Model|AIC", "I|Gamma|101.25", "|Lomax", "I|Burr|102.25", "|Exponentiated",
    "I|Weibull|103.25", "I|Weibull|104.25", "||(0.125)", "I|Beta|105.25", "|Pareto|(0.225)",
]  # fmt: skip
SECTIONS = ["Model|AIC", "Bearings|", "Gamma|101.25", "Burr|102.25", "Fibres|", "Gamma|103.25"]
PROSE = "The estimates that are given here agree with those of the earlier studies"
SHORT_PROSE = "and the estimates agree with those of the earlier work"
OPENINGS = {
    "Tabela 21 -": "21", "Tabla 22.": "22", "Tableau 23 :": "23", "Tabelle 24:": "24",
    "Çizelge 4.2.": "4.2", "Tablo 26": "26", "TABLE IV": "IV", "Table A1.": "A1",
    "Table (27):": "27",
}  # fmt: skip


def prose(left, top, count, line=PROSE):
    return "".join(text(left, top + 12 * index, line) for index in range(count))


def simple(caption, top=100, lines=FITS):
    return text(60, top, caption) + ruled(LEFTS, top + 8, lines)


def from_word():
    """Every cell has its borders as thin rectangles, and what is too wide is wrapped."""
    edges, levels = [55, 140, 200, 260, 320], [110, 126, 142, 170, 198, 226]
    drawing = text(60, 100, "Table 5. From Word")
    for level in levels:
        drawing += "".join(rule(*pair, level) for pair in pairwise(edges))
    drawing += "".join(upright(edge, 126 if edge == 200 else 110, 226) for edge in edges)
    lefts = [edge + 5 for edge in edges]
    drawing += rows(lefts, 122, ["Model|Estimates||AIC"])
    drawing += text(145, 138, "a", "Greek") + text(205, 138, "l", "Greek")
    drawing += rows(lefts, 153, ["Weibull|1.250|0.125|-", "Poisson|||101.253"], 12)
    drawing += rows(lefts, 181, ["Kumaraswamy", "Gamma|2.250|-|99.125"], 12)
    drawing += rows(lefts, 209, ["Beta"], 12) + rows(lefts, 221, ["Lomax"])
    return drawing + rows(lefts, 215, ["|3.250|0.375|98.125"])


def odd_signs():
    drawing = text(60, 100, "Table 6. Signs and digits")
    labels = ["drawn", "called 2", "white", "private", "spaces", "nameless", "raised", "blot"]
    drawing += ruled([60, 180], 108, ["Case|Bias", *labels])
    drawing += rule(173, 179, 130.5) + text(180, 133, "0.125")
    drawing += text(174.5, 147, "-", "Lying") + text(180, 147, "0.225")
    drawing += text(176.7, 161, "-", before="1 g") + text(180, 161, "0.325")
    drawing += text(180, 175, "1.275", "Private") + text(180, 189, "0.127", "Spaces")
    drawing += text(180, 203, "0.172", "Nameless")
    drawing += text(180, 217, "0.425") + text(205.2, 213.5, "3", size=7)
    return drawing + "174 569 5 7 re f\n" + text(180, 231, "0.525")


PAGES = [
    text(60, 100, "List of Tables")
    + text(60, 130, "Table 1 Plain . . . . . . . . . . . . . 2")
    + text(60, 144, "Table 2 Below")
    + text(400, 144, "3"),
    text(60, 60, "Table 1 shows that " + PROSE)
    + simple("Table 1. Plain")
    + text(60, 166, "Note: the criteria were computed from 2 data sets with 100 values.", size=8)
    + prose(60, 200, 2, PROSE + " in")
    + text(60, 224, "Table 1. It is clear that all the estimates agree with them."),
    ruled(LEFTS, 100, FITS)
    + text(60, 162, "Table 2: Below")
    + ruled(LEFTS, 185, OTHER_FITS)
    + text(60, 247, "Table 3: Below too"),
    text(60, 100, "Table 41. Left")
    + ruled([60, 130, 190], 108, FITS)
    + text(320, 100, "Table 42. Right")
    + ruled([320, 390, 450], 108, OTHER_FITS),
    from_word(),
    odd_signs(),
    "".join(simple(f"{one} Fits", 60 + 78 * index) for index, one in enumerate(OPENINGS)),
    text(60, 100, "Table 8") + simple("A number on a line of its own", 112),
    "0 1 -1 0 800 0 cm\n" + simple("Table 9. Turned", 300),
    prose(60, 640, 3)
    + text(60, 700, "Table 10. Long")
    + rule(56, 290, 708)
    + rows(LEFTS, 720, FITS),
    rows([90, 210, 280], 70, OTHER_FITS[1:]) + rule(86, 320, 90) + prose(90, 130, 3),
    simple("Table 11. Repeated", 700),
    simple("Table 11 (continued)", 60, OTHER_FITS) + prose(60, 200, 3),
    text(60, 100, "Table 12 In the")
    + text(60, 112, "margin")
    + ruled([200, 320, 390], 92, FITS)
    + text(60, 165, "Table 13 Next")
    + ruled([200, 320, 390], 157, OTHER_FITS),
    prose(50, 100, 12, SHORT_PROSE)
    + text(310, 100, "Table 14. In a column")
    + ruled([314, 420, 490], 108, FITS)
    + prose(310, 184, 5, SHORT_PROSE.replace("work", "data")),
    text(60, 100, "Table 15. No rules")
    + rows(LEFTS, 120, FITS)
    + text(60, 175, "4.2")
    + text(90, 175, "Discussion")
    + prose(60, 195, 3),
    text(60, 100, "Table 16. A picture") + prose(60, 300, 3),
    text(60, 100, "Table 17. Wrapped without rules") + ruled([60, 100, 200], 108, WRAPPED),
    text(60, 100, "Table 18. Sections") + ruled([60, 200], 108, SECTIONS),
]


@pytest.fixture(scope="module")
def paper():
    return PdfDocument(
        pdf(
            text(60, 30, "Journal of Made-up Statistics") + text(300, 780, str(100 + number)) + page
            for number, page in enumerate(PAGES)
        )
    )


def grid(paper, number):
    (caption,) = [caption for caption in paper.captions() if caption.number == number]
    return paper.grid(caption, Format(), LabelReader(Context("fits")).is_one_label)


def cells(paper, number):
    return ["|".join(row.cells) for row in grid(paper, number).rows]


def test_each_table_is_listed_once_and_no_mention_is(paper):
    assert [caption.number for caption in paper.captions()] == [
        *["1", "2", "3", "41", "42", "5", "6"],
        *OPENINGS.values(),
        *map(str, range(8, 19)),
    ]
    texts = {caption.number: (caption.text, caption.page) for caption in paper.captions()}
    assert texts["1"] == ("Plain", 2)
    assert texts["8"] == ("A number on a line of its own", 8)
    assert texts["12"] == ("In the margin", 14)


@pytest.mark.parametrize("number", ["1", "2", "41", "8", "9", "12", "14", "15", *OPENINGS.values()])
def test_a_table_has_its_own_rows_and_nothing_else(paper, number):
    assert cells(paper, number) == FITS


@pytest.mark.parametrize("number", ["3", "42", "13"])
def test_its_neighbour_has_the_others(paper, number):
    assert cells(paper, number) == OTHER_FITS


@pytest.mark.parametrize("number", ["10", "11"])
def test_a_table_goes_on_over_the_page(paper, number):
    assert cells(paper, number) == FITS + OTHER_FITS[1:]


def test_wrapped_labels_and_signs_are_joined_and_borders_give_spans(paper):
    assert cells(paper, "5") == [
        "Model|Estimates||AIC",
        "|α|λ|",
        "Weibull Poisson|1.250|0.125|-101.253",
        "Kumaraswamy Gamma|2.250|-|99.125",
        "Beta Lomax|3.250|0.375|98.125",
    ]
    assert Span(0, 1, 0, 2) in grid(paper, "5").spans


def test_a_wrapped_label_is_told_from_the_heading_of_a_section(paper):
    models = [row.cells[1] for row in grid(paper, "17").rows[1:] if row.cells[1]]
    assert models == ["Gamma Lomax", "Burr", "Exponentiated Weibull", "Weibull", "Beta Pareto"]
    assert cells(paper, "18") == SECTIONS


def test_a_symbol_with_its_error_is_understood_without_a_model():
    label = LabelReader(Context("fits")).read("α̂ (S.E.)")
    assert label.facts == {"parameter": "α", "second quantity": "se"}


def test_a_number_is_read_as_it_looks_or_not_at_all(paper):
    printed = dict(line.split("|") for line in cells(paper, "6")[1:])
    read = {case: [entry.text for entry in entries(cell) or []] for case, cell in printed.items()}
    assert read == {
        "drawn": ["-0.125"], "called 2": ["-0.225"], "white": ["0.325"], "raised": ["0.425"],
        "private": [], "spaces": [], "nameless": [], "blot": [],
    }  # fmt: skip
    assert printed["raised"] == "0.425^{3}"


def test_a_table_without_text_says_so(paper):
    with pytest.raises(InputError, match="table 16 on page 17, which may be a picture"):
        grid(paper, "16")


def test_lines_are_in_reading_order_without_running_heads(paper):
    assert not any("Journal" in line.text or line.text.isdecimal() for line in paper.lines())
    lines = [line for line in paper.lines() if line.page == 15]
    assert [line.text for line in lines] == [
        *[SHORT_PROSE] * 12,
        "Table 14. In a column",
        *(line.replace("|", " ") for line in FITS),
        *[SHORT_PROSE.replace("work", "data")] * 5,
    ]
    assert [line.table.number for line in lines if line.table] == ["14"] * 3


def test_a_page_that_is_turned_as_a_whole_is_read():
    turned = PdfDocument(pdf(["0 1 -1 0 800 0 cm\n" + simple("Table 1.", 300)], "/Rotate 90"))
    assert cells(turned, "1") == FITS
