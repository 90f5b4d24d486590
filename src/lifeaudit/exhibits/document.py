"""One LaTeX document of a study: its models' formulas, and every table and figure."""

import re
import warnings
from collections.abc import Iterator, Sequence

from lifeaudit.distributions import display
from lifeaudit.distributions.family import Family
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import FormulaWarning, InputError
from lifeaudit.exhibits.exhibit import Exhibit
from lifeaudit.exhibits.study import Study
from lifeaudit.formulas.latex import latex, symbol
from lifeaudit.formulas.parser import Tree
from lifeaudit.formulas.writing import written
from lifeaudit.render.typesetting import breakable

PICTURES = ("pdf", "png")  # that pdflatex can include, the better first
SHORT_FORMULA = 50  # characters, which always fit on a line
_PREAMBLE = r"""% Compile in this folder: pdflatex exhibits.tex
\documentclass{article}
\usepackage[a4paper,textwidth=WIDTHcm,vmargin=2.5cm]{geometry}
\usepackage{amsmath,booktabs,graphicx}
\setlength{\parindent}{0pt}
\sloppy
\renewcommand{\topfraction}{0.95}
\renewcommand{\bottomfraction}{0.95}
\renewcommand{\textfraction}{0.02}
\renewcommand{\floatpagefraction}{0.75}
\setcounter{topnumber}{4}
\setcounter{totalnumber}{5}
% A formula is displayed if it fits on a line, and else runs on in its second form.
\newsavebox{\measured}
\newcommand{\longformula}[2]{\sbox{\measured}{$\displaystyle #1$}%
  \ifdim\wd\measured<\linewidth\[\usebox{\measured}\]\else\begin{flushleft}$#2$\end{flushleft}\fi}
% A figure is at most as large as it was drawn.
\newcommand{\fitted}[1]{\sbox{\measured}{\includegraphics[scale=0.85]{#1}}%
  \ifdim\wd\measured>\linewidth\sbox{\measured}{\includegraphics[width=\linewidth]{#1}}\fi
  \ifdim\ht\measured>0.85\textheight\sbox{\measured}{\includegraphics[height=0.85\textheight]{#1}}\fi
  \usebox{\measured}}
\begin{document}"""
MOST_WAITING = 12  # exhibits; LaTeX holds only so many floats that wait for their place
_PAGE_WIDTH, _LEAST_MARGINS = 21.0, 3.0  # of A4, in centimetres
_SPECIAL_FUNCTIONS = {
    "Phi": r"$\Phi$ is the standard normal cdf.",
    "gammainc": "$P(a, x)$ is the regularised lower incomplete gamma function.",
    "gammaincc": "$Q(a, x)$ is the regularised upper incomplete gamma function.",
    "betainc": "$I_x(a, b)$ is the regularised incomplete beta function.",
}


def document_of(study: Study, formats: Sequence[str]) -> str:
    """Write the document, which takes its tables and figures from the folders beside it."""
    exhibits = [exhibit for exhibit in study.exhibits.values() if exhibit.has_output]
    width = max((exhibit.style.width for exhibit in exhibits), default=16)
    preamble = _PREAMBLE.replace("WIDTH", f"{width:g}")
    if width + _LEAST_MARGINS > _PAGE_WIDTH:
        paper = f"paperwidth={width + _LEAST_MARGINS:g}cm,paperheight=29.7cm"
        preamble = preamble.replace("a4paper", paper)
    lines = [preamble, rf"{{\Large\bfseries {breakable(study.name)}\par}}\medskip"]
    if study.citation:
        lines += [breakable(study.citation), ""]
    lines += _on_models(study, exhibits)
    picture = next((suffix for suffix in PICTURES if suffix in formats), "")
    for position, exhibit in enumerate(exhibits, start=1):
        if exhibit.is_figure:
            lines += _figure(exhibit, picture)
        else:
            lines.append(rf"\input{{tables/{exhibit.key}.tex}}")
        if position % MOST_WAITING == 0:
            lines.append(r"\clearpage")
    return "\n".join([*lines, r"\end{document}", ""])


def _figure(exhibit: Exhibit, suffix: str) -> Iterator[str]:
    yield r"\begin{figure}[htbp]\centering"
    if suffix:
        yield rf"\fitted{{figures/{exhibit.key}.{suffix}}}"
    else:
        yield r"This figure needs pdf or png among the config's figure\_formats."
    if numbered := re.fullmatch(r"Figure ([A-Z]?[\d.]+[a-z]?)", exhibit.title):
        yield rf"\renewcommand{{\thefigure}}{{{numbered[1]}}}"
    yield rf"\caption{{{breakable(exhibit.caption)}}}"
    yield r"\end{figure}"


def _on_models(study: Study, exhibits: list[Exhibit]) -> Iterator[str]:
    """State each model. The first, and any whose properties are shown, get all their functions."""
    labels: dict[str, str] = {}
    for models in (study.models, *(exhibit.models_used for exhibit in exhibits)):
        for label, model in models.items():
            if label not in labels.values():
                labels.setdefault(model, label)
    studied = {
        label for exhibit in exhibits if "at" in exhibit.keys for label in exhibit.models_used
    }
    for position, (model, label) in enumerate(labels.items()):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", FormulaWarning)  # which the report gives
                family = find_family(model)
        except InputError:  # as Cox's model, which has no distribution
            continue
        heading = "The model" if "=" in label else study.labels.get(label, label)
        yield rf"\subsection*{{{breakable(heading)}}}"
        yield from _on_model(family, in_full=position == 0 or label in studied)


def _on_model(family: Family, in_full: bool) -> Iterator[str]:
    """Give a model's ranges and its formulas: all of them, or only its cdf."""
    formulas = display.formulas_of(family, display.LETTERS if in_full else "F")
    if not formulas.closed_forms:  # so it is defined by its density, hazard or quantile
        formulas = display.formulas_of(family)
    ranges = [parameter.allowed.text(parameter.name) for parameter in family.parameters]
    support = display.support(family).partition(", as far")[0]
    conditions = [*ranges, support] if "x" in support else ranges
    yield f"For {', '.join(map(_condition, conditions))}:"
    if not formulas.closed_forms:
        yield f"the distribution {breakable(family.name)}, which has no formula to show."
    for left_side, tree in formulas.equations():
        yield _equation(left_side, tree)
    texts = " ".join(written(tree) for _, tree in formulas.equations())
    yield from (words for name, words in _SPECIAL_FUNCTIONS.items() if f"{name}(" in texts)
    yield ""


def _condition(text: str) -> str:
    """Set a range such as "0 < p <= 1" in LaTeX."""
    signs = {"<=": r"\le ", ">=": r"\ge ", "inf": r"\infty ", "*": " "}

    def converted(word: re.Match[str]) -> str:
        return signs.get(word[0]) or f"{symbol(word[0])} "

    return "$" + re.sub(r"<=|>=|\*|(?<![\d.])[^\W\d]\w*", converted, text).strip() + "$"


def _equation(left_side: str, tree: Tree) -> str:
    displayed = f"{left_side} = {latex(tree)}"
    if len(written(tree)) <= SHORT_FORMULA:
        return rf"\[ {displayed} \]"
    return f"\\longformula{{{displayed}}}%\n  {{{left_side} = {latex(tree, breakable=True)}}}"
