"""Tables set by pdflatex, many to a paper, in several fonts and layouts."""

import re
import subprocess
from typing import NamedTuple

from made_up_tables.formats import as_latex

PROSE = (
    "The estimates were found by maximising the likelihood, and the results that are given here "
    "agree with those of earlier studies in most of the cases that were considered. "
)
_PREAMBLE = r"""
\usepackage[a4paper,margin=22mm]{geometry}
\usepackage{booktabs,graphicx,color,longtable,rotating,pdflscape,lineno,array}
\pagestyle{myheadings}\markright{Journal of Made-up Statistics 12 (2031)}
\newcommand{\mymacro}[1]{Zq#1}
\makeatletter
\newcommand{\multirow}[3]{\smash{\raisebox{\dimexpr
  0pt-(\ht\@arstrutbox+\dp\@arstrutbox)*(#1\ifnum#1>0 -\else+\fi1)/2}{#3}}}
\makeatother
\newsavebox{\whole}
\newcommand{\shrunk}[1]{\sbox{\whole}{#1}%
  \ifdim\wd\whole>\linewidth\sbox{\whole}{\resizebox{\linewidth}{!}{\usebox{\whole}}}\fi
  \ifdim\dimexpr\ht\whole+\dp\whole>14cm\resizebox*{!}{14cm}{\usebox{\whole}}\else\usebox{\whole}\fi}
"""


class Style(NamedTuple):
    """How a paper is set. In its `floats`, CAPTION and TABULAR stand for those of a table."""

    options: str
    packages: str
    floats: list[str]
    rules: str = "booktabs"  # or grid, or none


def _floating(environment, is_caption_below=False):
    parts = [r"CAPTION\medskip", r"\shrunk{TABULAR}"]
    body = "\n\n".join(parts[::-1] if is_caption_below else parts)
    return rf"\begin{{{environment}}}\centering {body}\end{{{environment}}}"


STYLES = {
    "Computer Modern": Style("11pt", "", [_floating("table")]),
    "Times, two columns": Style(
        "twocolumn", r"\usepackage{mathptmx}", [_floating("table"), _floating("table*")]
    ),
    "Palatino, turned": Style(
        "12pt",
        r"\usepackage{mathpazo}\renewcommand{\tablename}{Tabela}",
        [_floating("sidewaystable"), rf"\begin{{landscape}}{_floating('table')}\end{{landscape}}"],
    ),
    "Helvetica, grid, captions below": Style(
        "10pt",
        r"\usepackage{helvet}\renewcommand{\familydefault}{\sfdefault}"
        r"\renewcommand{\arraystretch}{1.2}",
        [_floating("table", is_caption_below=True)],
        "grid",
    ),
    "Latin Modern, over pages": Style(
        "10pt",
        r"\usepackage[T1]{fontenc}\usepackage{lmodern}\geometry{paperwidth=40cm,paperheight=16cm}",
        ["LONGTABLE"],
    ),
    "TX fonts, no rules, line numbers": Style(
        "11pt", r"\usepackage{txfonts}\linenumbers\linespread{1.3}", [_floating("table")], "none"
    ),
}


def compiled(source, folder, pdflatex="pdflatex", runs=1):
    """Give the PDF of a LaTeX source."""
    (folder / "paper.tex").write_text(source)
    command = [pdflatex, "-halt-on-error", "-interaction=nonstopmode", "paper.tex"]
    for _ in range(runs):
        done = subprocess.run(command, cwd=folder, capture_output=True)
        assert done.returncode == 0, done.stdout[-1500:].decode(errors="replace")
    return (folder / "paper.pdf").read_bytes()


def paper(body, options="", packages=""):
    """Give the source of a paper with running heads."""
    return (
        rf"\documentclass[{options}]{{article}}{_PREAMBLE}{packages}"
        rf"\begin{{document}}{body}\end{{document}}"
    )


def as_pdf(tables, style, folder, pdflatex="pdflatex"):
    """Set some tables, each with its own random numbers, in one paper with prose between them."""
    parts = []
    for count, (rng, table) in enumerate(tables, start=1):
        table.features.add(style)
        tabular = _with_rules(as_latex(rng, table), STYLES[style].rules)
        caption = rf"\caption{{Results of the study. {PROSE * rng.randrange(2)}}}"
        layout = rng.choice(STYLES[style].floats)
        parts.append(rf"Table {count} shows the results. {PROSE * rng.randint(2, 9)}")
        if layout == "LONGTABLE":
            parts.append(_as_longtable(rng, tabular, caption, table.n_header_rows))
        else:
            parts.append(layout.replace("CAPTION", caption).replace("TABULAR", tabular))
        if count % 8 == 0:  # LaTeX holds only so many floats
            parts.append(r"\clearpage")
    source = paper("\n\n".join(parts), STYLES[style].options, STYLES[style].packages)
    # A longtable has the same columns on each page only from the second run.
    return compiled(source, folder, pdflatex, runs=2 if "longtable}{" in source else 1)


def _with_rules(tabular, rules):
    any_rule = r"\\(toprule|midrule|bottomrule|hline|addlinespace)"
    if rules == "none":
        return re.sub(any_rule, "", tabular)
    if rules == "grid":
        tabular = re.sub(any_rule, r"\\hline", tabular)
        tabular = re.sub(r"\{l\*(\{\d+\})\{c\}\}", r"{|l|*\1{c|}}", tabular)
        return re.sub(r"(\\multicolumn\{\d+\})\{c\}", r"\1{c|}", tabular)
    return tabular


def _as_longtable(rng, tabular, caption, n_header_rows):
    """Let a table run over pages, with its header and a caption repeated or not."""
    tabular = tabular.replace("rule\n(", "rule\n{}(")  # or booktabs takes it for an option
    opening, *lines, _ = tabular.replace("{tabular}", "{longtable}").splitlines()
    places = [place for place, line in enumerate(lines) if line.endswith(r"\\")]
    for index, place in enumerate(places):  # a label cannot be centred on rows of two pages
        for height in map(int, re.findall(r"\\multirow\{(-?\d+)", lines[place])):
            first = index if height > 0 else index + height + 1
            for covered in places[first : first + abs(height) - 1]:
                lines[covered] = lines[covered].removesuffix("*") + "*"
    header = "\n".join(lines[: n_header_rows + 2])
    repeated = rng.choice(["", header, rf"\caption[]{{(continued)}}\\ {header}"])
    rows = "\n".join(lines[n_header_rows + 2 :])
    return rf"{opening}{caption}\\ {header}\endfirsthead {repeated}\endhead {rows}\end{{longtable}}"
