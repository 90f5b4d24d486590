"""The running text and the displayed equations of expanded LaTeX."""

import re
from collections.abc import Iterator, Mapping

from lifeaudit.tables.latex_text import plain_text

_DISPLAY = r"(?:equation|displaymath|eqnarray|align|flalign|alignat|gather|multline|dmath)\*?"
_EDGE_OF_MATHEMATICS = re.compile(rf"\\(?:begin|end)\{{{_DISPLAY}\}}|\\.|\$\$?|\n\n", re.DOTALL)
_NUMBERING = re.compile(r"\\(?:nonumber|notag)\b|\\tag\*?\s*\{[^{}]*\}|^\s*\{\d\}")
_OPTIONS = r"(?:\s*\[[^\[\]]{0,200}\])*"
_ARGUMENT = r"\s*\{(?:[^{}]|\{[^{}]{0,200}\}){0,200}+\}"
_SIZED = "minipage|sub(?:table|figure)|adjustbox|multicols|spacing|array|tabular|thebibliography"
_BREAK = re.compile(
    rf"\\begin\{{(?:{_SIZED})\}}{_OPTIONS}{_ARGUMENT}|\\begin\{{[^{{}}]*\}}{_OPTIONS}"
    rf"|\\end\{{[^{{}}]*\}}|\\\\\*?(?:\[[-\d. ]+[a-z]{{2}}\])?|\\[\[\]]|\n\n"
    r"|\\(?:par|item|newline|bibitem(?:\[[^\]]{0,200}\])?\{[^{}]*\})(?![a-zA-Z])"
)
_LAYOUT = re.compile(
    r"\\(?:[hv]skip|kern|tabcolsep|arraycolsep|baselineskip|parindent|parskip|arrayrulewidth)"
    r"\s*=?\s*-?[\d.]+\s*(?:true ?)?(?:pt|[cm]m|e[mx]|in|pc)"
    rf"|\\(?:(?:this)?pagestyle|bibliography(?:style)?|adjustbox|linespread|setstretch){_ARGUMENT}"
    r"|\\(?:maketitle|center(?:line)?|clearpage|FloatBarrier|hline|vfill|hrule|leavevmode|indent)"
    r"(?![a-zA-Z])|(?<!\\)&"
)
_REFERENCE = re.compile(r"\\(ref|autoref|[cC]ref|vref)\*?\s*\{([^{}]*)\}")


def with_numbers(source: str, numbers: Mapping[str, str]) -> str:
    r"""Write each `\ref` to a table as the table's number, given by its label."""

    def resolved(reference: re.Match[str]) -> str:
        labels = [label.strip() for label in reference[2].split(",")]
        listed = ", ".join(numbers[label] for label in labels if label in numbers)
        return f"Table {listed}" if listed and reference[1] != "ref" else listed

    return _REFERENCE.sub(resolved, source)


def plain_lines(source: str) -> list[str]:
    """Give a line of plain text for each paragraph, and for each line that the author breaks."""
    lines = (plain_text(_LAYOUT.sub(" ", piece)) for piece in _BREAK.split(source))
    return [line for line in lines if line]


def equations(text: str) -> Iterator[str]:
    """Give the source of each displayed equation, without what opens, closes and numbers it."""
    closing, start = "", 0
    for edge in _EDGE_OF_MATHEMATICS.finditer(text):
        mark = edge[0]
        if not closing:
            closing, start = _closing_of(mark), edge.end()
        elif closing == "$":  # within a line, where $$ ends one formula and begins the next
            if mark in ("$", "\n\n"):
                closing = ""
        elif mark == closing:
            closing = ""
            if source := " ".join(_NUMBERING.sub("", text[start : edge.start()]).split()):
                yield source


def _closing_of(mark: str) -> str:
    if mark.startswith("\\begin"):
        return mark.replace("begin", "end", 1)
    return {"\\[": "\\]", "$$": "$$", "$": "$"}.get(mark, "")
