"""A whole LaTeX paper: its macros, its files, its text, and the choice of a table in it."""

import os

import pytest

from lifeaudit.errors import InputError
from lifeaudit.tables.context import Choice
from lifeaudit.tables.document import Caption
from lifeaudit.tables.documents import chosen_caption, input_files, is_document, open_document
from lifeaudit.tables.sources import read_grid


def tabular(rows):
    return rf"\begin{{tabular}}{{ll}}{rows}\end{{tabular}}"


def table(rows="a & 1.5", label="fits"):
    return rf"\begin{{table}}\caption{{Fits}}\label{{{label}}}{tabular(rows)}\end{{table}}"


def source(body, preamble="", class_name="article"):
    return (
        f"\\documentclass{{{class_name}}}\n{preamble}\n"
        f"\\begin{{document}}\n{body}\n\\end{{document}}\n"
    )


@pytest.fixture
def paper(tmp_path):
    """Writes a paper in a folder of its own, with other files beside it."""

    def write(body, preamble="", class_name="article", files=None):
        for name, text in {
            "paper.tex": source(body, preamble, class_name),
            **(files or {}),
        }.items():
            (tmp_path / "paper" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "paper" / name).write_text(text, encoding="utf-8")
        return tmp_path / "paper" / "paper.tex"

    return write


def cells(path, number="1"):
    return ["|".join(row.cells) for row in read_grid(path, choice=Choice(number)).rows]


@pytest.mark.parametrize(
    ("preamble", "cell", "expected"),
    [
        (r"\newcommand{\est}[2]{#1 (#2)}", r"\est{1.5}{0.2}", "1.5 (0.2)"),
        (
            r"\newcommand\e[2][3]{#2\times10^{-#1}}",
            r"$\e{1.5}$, $\e[4]2$",
            "1.5×10^{-3}, 2×10^{-4}",
        ),
        (r"\def\pair(#1,#2){#2; #1}", r"\pair(1.5,{2,5})", "2,5; 1.5"),
        (r"\DeclareMathOperator*{\MSE}{MSE}\def\a{\alpha}", r"$\MSE(\hat\a)$", "MSE(α̂)"),
        (r"\let\old\hat \renewcommand\hat[1]{\old{\mathbf{#1}}}", r"$\hat{b}$", "b̂"),
        (r"\def\a{1+x}\def\b{2}", r"$\frac\a\b$", "(1+x)/2"),
        (r"\def\a{1}\edef\b{\a}\def\a{2}{\def\a{3}}", r"\a.\b", "2.1"),
        (r"\def\a{1}{\global\def\a{2}}\providecommand\a{3}", r"\a", "2"),
        (r"\def\make#1{\def\made##1{#1.##1}}\make{1}", r"\made5", "1.5"),
        (r"\NewDocumentCommand\n{O{0} m}{#1.#2}", r"\n{25}", "0.25"),
        (r"\DeclarePairedDelimiter\abs{\lvert}{\rvert}", r"$\abs*{b}$", "|b|"),
        (r"\newcommand\mle{MLE\xspace}", r"\mle of \mle, then", "MLE of MLE, then"),
        (r"\newcounter{row}", r"\stepcounter{row}\Roman{row}", "I"),
        (r"\newtoggle{new}\toggletrue{new}", r"\iftoggle{new}{1.5}{2.5}", "1.5"),
        (r"\def\thick{\noalign{\ifnum0=`}\fi\hrule\futurelet\a\@xhline}", r"\thick 1.5", "1.5"),
        (r"\def\small{\@setfontsize\small{9}{10}}", r"\small 1.5", "1.5"),
        (r"\ifdef\other{}{}\def\a{1.5}", r"\a", "1.5"),
        ("", "1.5% 2.5\n  5", "1.55"),
        ("", r"\verb|5%| of \ref{fits}", "5% of 1"),
        # What cannot be followed stays in its cell, which is then not understood.
        ("", r"\ifdim\textwidth>1pt 1.5\else 2.5\fi", r"\ifdim 2.5"),
        (r"\def\a{1}\ifclass\else\def\a{2}\fi", r"\a", r"\a"),
        (r"\def\a{\@nameuse{b}}", r"\a", r"\a"),
    ],
)
def test_the_authors_macros_are_expanded(paper, preamble, cell, expected):
    assert cells(paper(table(f"x & {cell}"), preamble)) == [f"x|{expected}"]


ONE, TWO = tabular("a & 1.5"), tabular("b & 2.5")


@pytest.mark.parametrize(
    "body",
    [
        rf"\begin{{table}}\tbl{{Fits}}{{{ONE}}}\end{{table}}",
        rf"\begin{{table}}\processtable{{Fits}}{{{ONE}}}{{A note}}\end{{table}}",
        rf"\begin{{table}}\begin{{adjustbox}}{{width=3cm}}\begin{{threeparttable}}\caption{{Fits}}"
        rf"{ONE}\begin{{tablenotes}}\item 7\end{{tablenotes}}\end{{threeparttable}}"
        r"\end{adjustbox}\end{table}",
        r"\ctable[caption={Fits}, label=x]{ll}{}{\FL a & 1.5 \LL}",
        r"\begin{longtblr}[caption={Fits}]{colspec={ll}} a & 1.5 \end{longtblr}",
        r"\tablecaption{Fits}\tablehead{a & 1.5\\}\begin{supertabular}{ll}\end{supertabular}",
        rf"\begin{{wraptable}}{{r}}{{3cm}}{{\small\caption{{Fits}}{ONE}\end{{wraptable}}",
        rf"\begin{{center}}\textbf{{Table 1.}} Fits\\ {ONE}\end{{center}} Table 2 shows {TWO}",
        rf"{ONE}\par Table 1: Fits\par{TWO}\par Table 2: More",
        rf"\begin{{figure}}\begin{{minipage}}{{3cm}}\includegraphics{{a}}\caption{{A}}"
        rf"\end{{minipage}}\captionsetup{{type=table}}\caption{{Fits}}{ONE}\end{{figure}}",
        rf"\excludecomment{{old}}\begin{{old}}{table('b & 2.5')}\end{{old}}{table()}",
    ],
)
def test_the_forms_of_journals_and_packages(paper, body):
    path = paper(body)
    assert open_document(path).captions()[0][:2] == ("1", "Fits")
    assert cells(path) == ["a|1.5"]


@pytest.mark.parametrize(
    ("class_name", "number"), [("IEEEtran", "II"), ("elsarticle", "A.2"), ("unknown", "2")]
)
def test_a_class_may_number_in_its_own_way(paper, class_name, number):
    path = paper(rf"{table()}\appendix\section{{More}}{table()}", class_name=class_name)
    assert open_document(path).captions()[1].number == number


@pytest.mark.parametrize(
    "parts",
    [
        rf"\subfloat[Steel]{{{ONE}}}\qquad\subfloat[Glass]{{{TWO}}}",
        rf"\textbf{{Steel}}\\ {ONE}\vskip 2mm \odd Glass\\ \resizebox{{3cm}}{{!}}{{{TWO}}}",
        tabular(rf"Steel {ONE} & Glass {TWO}"),
    ],
)
def test_several_tabulars_keep_their_titles(paper, parts):
    path = paper(rf"Some text.\begin{{table}}[h]\caption{{Fits}}{parts}\end{{table}}")
    assert cells(path) == ["Steel|", "a|1.5", "Glass|", "b|2.5"]


@pytest.mark.parametrize(
    "parts", [rf"{ONE} Steel {TWO} Glass", tabular(rf"Steel & Glass \\ {ONE} & {TWO}")]
)
def test_titles_that_may_be_of_another_tabular_are_not_guessed(paper, parts):
    with pytest.raises(InputError, match="which title is whose"):
        cells(paper(rf"\begin{{table}}\caption{{Fits}}{parts}\end{{table}}"))


def test_a_subtable_can_be_read_alone(paper):
    path = paper(
        rf"\begin{{table}}\subfloat[A]{{{ONE}}}\subfloat[B\label{{b}}]{{{TWO}}}\caption{{Fits}}"
        r"\end{table}"
    )
    assert cells(path, "1(b)") == cells(path, "b") == ["b|2.5"]


def test_a_continuation_keeps_what_its_caption_adds(paper):
    more = rf"\begin{{table}}\ContinuedFloat\caption{{$n = 50$ (continued)}}{TWO}\end{{table}}"
    assert cells(paper(table() + more)) == ["a|1.5", "n = 50|", "b|2.5"]


def test_a_table_that_cannot_be_read_stops_no_other(paper):
    picture = r"\begin{table}\caption{Scan}\includegraphics[width=3cm]{a}\end{table}"
    unclear = rf"\begin{{table}}{ONE}\caption{{A}}{ONE}\caption{{B}}{ONE}\end{{table}}"
    path = paper(picture + unclear + table())
    for number, reason in {"1": "table 1: is a picture", "2": "no tabular that is clearly"}.items():
        with pytest.raises(InputError, match=reason):
            cells(path, number)
    assert cells(path, "4") == ["a|1.5"]


def test_text_and_equations(paper):
    path = paper(
        r"\section{Data} See Table~\ref{fits} and \cref{fits}: $a$$b$ 0.26, \emph{0.27}."
        "\n0.28\n\n"
        rf"{table()}\begin{{equation}}F = 1 - \e^{{-x}}\label{{cdf}}\end{{equation}}"
        r"\[ f = \e^{-x} \] \$\\[2pt] $$h = 1$$"
        "\\begin{verbatim}\nx <- c(1, 2) % 3\n\\end{verbatim}",
        r"\newcommand\e{{\rm e}}",
    )
    document = open_document(path)
    assert [(line.text, line.table and line.table.number) for line in document.lines()[:4]] == [
        ("Data", None),
        ("See Table 1 and Table 1: ab 0.26, 0.27. 0.28", None),
        ("Table 1. Fits", None),
        ("a 1.5", "1"),
    ]
    assert document.lines()[-1].text == "x <- c(1, 2) % 3"
    assert document.equations() == [r"F = 1 - {\rm e}^{-x}", r"f = {\rm e}^{-x}", "h = 1"]


@pytest.mark.parametrize(
    ("encoding", "preamble", "word"),
    [
        ("latin-1", "", "Viés"),
        ("latin2", r"\usepackage[latin2]{inputenc}", "Błąd"),
        ("utf-8-sig", r"\usepackage[latin1]{inputenc}", "Viés"),
        ("utf-16", "", "Viés"),
    ],
)
def test_encodings(tmp_path, encoding, preamble, word):
    path = tmp_path / "paper"
    path.write_text(source(table(f"{word} & 1.5"), preamble), encoding, newline="\r\n")
    assert is_document(path)
    assert cells(path) == [f"{word}|1.5"]


def test_inputs_are_read_listed_and_never_stale(paper):
    files = {
        "macros.tex": r"\def\dir{parts}\endinput \def\dir{none}",
        "parts/one.tex": table(r"\input parts/rows "),
        "parts/rows.tex": "a & 1.5",
        "parts/two.tex": source(r"\input{inner}"),
        "parts/inner.tex": table("b & 2.5"),
    }
    path = paper(r"\include{\dir/one}\subfile{./parts/two.tex}", r"\input{macros}", files=files)
    assert (cells(path), cells(path, "2")) == (["a|1.5"], ["b|2.5"])
    assert input_files(path) == list(files)
    assert open_document(path) is open_document(path)
    (path.parent / "parts/rows.tex").write_text("a & 1.6")
    assert cells(path) == ["a|1.6"]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs links and pipes")
@pytest.mark.parametrize(
    "name", ["../outside", "ABSOLUTE", "link", "linked/outside", "../paper/own", "pipe", '|"true"']
)
def test_nothing_but_the_folders_own_files_is_read(paper, tmp_path, name):
    (tmp_path / "outside.tex").write_text("private & 9.5")
    name = name.replace("ABSOLUTE", str(tmp_path / "outside.tex"))
    path = paper(table(rf"a & 1.5\\ \input{{{name}}}") + table(), files={"own.tex": "private"})
    (path.parent / "link.tex").symlink_to(tmp_path / "outside.tex")
    (path.parent / "linked").symlink_to(tmp_path)
    os.mkfifo(path.parent / "pipe.tex")
    with pytest.raises(InputError, match=r"table 1: inputs .*, which is (outside|not a file)"):
        cells(path)
    assert cells(path, "2") == ["a|1.5"]
    assert "private" not in str(open_document(path).lines())
    assert input_files(path) == []


@pytest.mark.parametrize("between", [r"\input{lost}", rf"\ifclass {table()}\fi"])
def test_a_number_that_may_be_wrong_is_not_used(paper, between):
    path = paper(table() + between + table("b & 2.5", "later"))
    assert [caption.number for caption in open_document(path).captions()] == ["1", "2?"]
    with pytest.raises(InputError, match=r'(lost|ifclass).*give `table: "later"`'):
        cells(path, "2")
    assert cells(path, "later") == cells(path, "2?") == ["b|2.5"]


def test_a_file_that_appears_is_noticed(paper):
    path = paper(r"\input{lost}" + table("b & 2.5"))
    assert cells(path, "1?") == ["b|2.5"]
    (path.parent / "lost.tex").write_text(table())
    assert cells(path, "2") == ["b|2.5"]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (r"\def\again{\again}\again", r"never ends.*\\again"),
        (r"\def\twice#1{\twice{#1#1}}\twice{word}", r"never ends.*\\twice"),
        (r"\def\a{\arabic{\a}}\a", "never ends"),
        (r"\def\a{{\a}}\a", "more than 255 braces"),
        (r"\input{paper}", "without end: paper.tex → paper.tex"),
        (r"\iffalse", r"lacks the \\fi"),
        (r"\newcommand\a{", "lacks the }"),
        ("x" * 3_000_000, "limit of 3,000,000 bytes"),
    ],
    ids=range(8),
)
def test_what_cannot_end_is_refused(paper, body, message, monkeypatch):
    monkeypatch.setattr("lifeaudit.tables.tex.tokens.MAX_PRODUCED", 50_000)
    with pytest.raises(InputError, match=message):
        open_document(paper(body))


class Captions:
    def captions(self):
        return [Caption("4.1", "A", 3), Caption("4.10", "B", 5), Caption("4.1", "C", 9)]


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        (Choice("4"), "has no table 4; its tables are 4.1, 4.10, 4.1"),
        (Choice("4.1"), "has 2 tables 4.1, on pages 3, 9; say which with `page`"),
        (Choice("4.10", 6), "begins on page 6, but on page 5"),
    ],
)
def test_a_choice_that_is_not_clear_says_what_there_is(choice, message):
    assert chosen_caption(Captions(), Choice("4.1", 9)).text == "C"
    with pytest.raises(InputError, match=message):
        chosen_caption(Captions(), choice)


def test_without_a_choice_all_tabulars_are_read_and_a_pdf_is_refused(paper, tmp_path):
    assert len(read_grid(paper(table() + table("b & 2.5"))).rows) == 2
    (tmp_path / "paper.pdf").write_bytes(b"%PDF-1.4\n")
    with pytest.raises(InputError, match="say which table is meant"):
        read_grid(tmp_path / "paper.pdf")
