"""The numbers and contents of a LaTeX paper's tables, against pdflatex's own on random papers."""

import random
import re
import subprocess
from itertools import count

import pytest

from lifeaudit.tables.context import Choice
from lifeaudit.tables.documents import open_document
from lifeaudit.tables.sources import read_grid

PREAMBLE = r"""
\usepackage{amsmath,longtable,rotating,graphicx,caption,subcaption,ifthen,verbatim}
\newif\ifshown \showntrue \newcommand\blind{0} \newboolean{long}
\newcommand{\mytable}[3][t]{\begin{table}[#1]\caption{#2}#3\end{table}}
\newenvironment{results}[1]{\begin{table}\caption{#1}}{\end{table}}
\def\bt{\begin{table}} \def\et{\end{table}} \let\legend\caption
\newcommand\ignore[1]{}
"""
PROSE = (
    "Some more words stand here, so that what follows is not taken to go with what went before. "
)
# In these, C is a caption with its label, L the label alone, and T the tabular. A digit tells which
# table they are of.
SHOWN = [
    r"\begin{table}C1 T1\end{table}",
    r"\begin{table*}T1 C1\end{table*}",
    r"\begin{sidewaystable}\centering{C1}\resizebox{3cm}{!}{T1}\end{sidewaystable}",
    r"\begin{table}C1 T1 \bigskip C2 T2\end{table}",
    r"\begin{table}T1 C1 T2 C2\end{table}",
    r"\begin{table}\begin{minipage}{3cm}C1 T1\end{minipage}\parbox{3cm}{T2 C2}\end{table}",
    r"\begin{table}\caption[Short]{Long L1}T1\caption*{A note}\end{table}",
    r"\begin{center}\captionof{table}{Free}L1 T1\end{center}",
    r"\begin{figure}\captionof{table}{In a figure}L1 T1\end{figure}",
    r"\begin{figure}\rule{1cm}{1cm}\caption{A figure}\end{figure}",
    r"\begin{table}\caption*{No number}\begin{tabular}{l}0\end{tabular}\end{table}",
    r"\begin{longtable}{ll}C1\\ \endfirsthead\caption[]{Continued}\\ \endhead R1\end{longtable}",
    r"\begin{longtable}{ll}a & b\end{longtable}",
    r"\begin{longtable*}{ll}a & b\end{longtable*}",
    r"\begin{table}C1 T1\end{table}\begin{table}\ContinuedFloat\caption{More}T1\end{table}",
    r"\begin{table}C1 T1\end{table}\addtocounter{table}{-1}"
    r"\begin{table}\caption{(continued)}T1\end{table}",
    r"\begin{table}C1\begin{subtable}{3cm}\caption{A}T1\end{subtable}"
    r"\subcaptionbox{B}{T1}\end{table}",
    r"\begin{table}\begin{subtable}{3cm}T1\caption{A}\end{subtable}C1\end{table}",
    r"\begin{table}\begin{subtable}{3cm}T1\caption{A}\end{subtable}\end{table}",
    r"\mytable{By a macro L1}{T1}",
    r"\begin{results}{By an environment}L1 T1\end{results}",
    r"\bt\legend{By aliases}L1 T1\et",
    r"\ifshown\bt C1 T1\et\else\bt\caption{No}\et\fi",
    r"\if0\blind\bt C1 T1\et\fi",
    r"\ifthenelse{\boolean{long}}{\bt\caption{No}\et}{\bt C1 T1\et}",
    r"\begin{table}\renewcommand\thetable{X\arabic{table}}C1 T1\end{table}",
]
HIDDEN = [
    "% \\begin{table}\\caption{No}\\end{table}\n",
    r"\iffalse\ifshown\fi\begin{table}\caption{No}\end{table}\fi",
    "\\begin{comment}\n\\begin{table}\\caption{No}\\end{table}\n\\end{comment}\n",
    "\\begin{verbatim}\n\\begin{table}\\caption{No}\\end{table}\n\\end{verbatim}\n",
    r"\verb|\begin{table}\caption{No}| 5\% \ignore{\begin{table}\caption{No}\end{table}}",
]
COUNTING = [
    r"\section{A}",
    r"\section*{A}",
    r"\subsection{A}",
    r"\CHAPTER{A}",
    r"\CHAPTER*{A}",
    r"\setcounter{table}{20}",
    r"\stepcounter{table}",
]
ONCE = [
    r"\appendix\CHAPTER{A}",
    r"\setcounter{table}{0}\renewcommand{\thetable}{S\arabic{table}}",
    r"\numberwithin{table}{section}",
    r"\counterwithin*{table}{subsection}",
    r"\makeatletter\def\thetable{\thesection-\@Roman\c@table}\makeatother",
]


def random_paper(seed):
    """A paper in which the tabulars of the table labelled t7 hold 7.5, and no others do."""
    generator, serials = random.Random(seed), count(1)
    class_name = ["article", "report", "amsart", "book"][seed % 4]
    pieces = SHOWN + HIDDEN + COUNTING + generator.sample(ONCE, 3)
    generator.shuffle(pieces)

    def filled(piece):
        for digit in "12":
            serial = next(serials)
            piece = piece.replace(f"C{digit}", rf"\caption{{Results}}L{digit}")
            piece = piece.replace(f"T{digit}", rf"\begin{{tabular}}{{ll}}R{digit}\end{{tabular}}")
            piece = piece.replace(f"L{digit}", rf"\label{{t{serial}}}")
            piece = piece.replace(f"R{digit}", f"x & {serial}.5")
        return piece.replace("CHAPTER", "section" if "art" in class_name else "chapter")

    body = f"\n\n{PROSE}\\clearpage\n".join(map(filled, pieces))
    return (
        f"\\documentclass{{{class_name}}}{PREAMBLE}\\begin{{document}}\n{body}\n\\end{{document}}\n"
        r"\begin{table}\caption{After the end}\end{table}"
    )


@pytest.mark.parametrize("seed", range(2))
def test_tables_have_pdflatexs_numbers_and_their_own_tabulars(seed, tmp_path, program):
    path = tmp_path / "paper.tex"
    path.write_text(random_paper(seed))
    command = [program("pdflatex"), "-draftmode", "-halt-on-error", path.name]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    labels = re.findall(r"\\newlabel\{(t\d+)\}\{\{(.*?)\}\{", (tmp_path / "paper.aux").read_text())
    expected = {label: number.strip("{}") for label, number in labels}

    captions = open_document(path).captions()
    assert {caption.label: caption.number for caption in captions if caption.label} == expected
    for label in expected:
        cells = [cell for row in read_grid(path, choice=Choice(label)).rows for cell in row.cells]
        assert {cell for cell in cells if cell.endswith(".5")} == {f"{label[1:]}.5"}
