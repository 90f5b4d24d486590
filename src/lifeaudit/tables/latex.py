"""The cells of a LaTeX tabular, and the plain text of a cell. Nothing is run or expanded."""

import re
import unicodedata

Rows = list[tuple[int, list[str]]]
_ENVIRONMENT = r"(?:tabular[x*y]?|longtable|array|tblr)"
_ARGUMENT = r"\s*\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_OPTION = r"(?:\s*\[[^\]]*\])?"
_BEGIN = rf"\\begin\{{(?:tabular[x*y]\}}{_ARGUMENT}|{_ENVIRONMENT}\}}){_OPTION}(?:{_ARGUMENT})?"
_TOKEN = re.compile(
    rf"(?P<begin>{_BEGIN})|(?P<end>\\end\{{{_ENVIRONMENT}\}})"
    r"|(?P<row>\\\\\*?(?:\s*\[[-\d. ]+[a-z]{2}\])?|\\tabularnewline|\\cr\b)|\\.|[&{}]|[^\\&{}]+",
    re.DOTALL,
)
# Commands whose first arguments are layout, with the number of them.
_LAYOUT = {
    "multicolumn|multirow|specialrule|rule|setlength|renewcommand": 2,
    "cline|cmidrule|hhline|noalign|label|caption|cite[pt]?|ref|footnote|tnote|footnotemark"
    "|[hv]space|[hv]?phantom|(?:cell|row|text)?color|raisebox|parbox|rotatebox": 1,
    "addlinespace|(?:top|mid|bottom)rule|makecell|shortstack|thead": 0,
}
_SYMBOLS = {
    "ell": "ℓ", "pm": "±", "times": "×", "cdot": "·", "ast": "*", "star": "*", "le": "≤",
    "leq": "≤", "ge": "≥", "geq": "≥", "textless": "<", "textgreater": ">", "log": "log ",
    "ln": "ln ", "max": "max", "approx": "≈", "infty": "∞", "dagger": "†", "textendash": "–",
    "textemdash": "—", "textminus": "-", "dots": "…", "ldots": "…", "cdots": "…", "quad": " ",
    "qquad": " ", "newline": " ", "lambda": "λ", "Lambda": "Λ",
}  # fmt: skip


def is_latex(text: str) -> bool:
    return bool(re.search(rf"\\begin\{{{_ENVIRONMENT}\}}|&.*\\\\", text))


def tabular_rows(text: str) -> Rows:
    """Each row with the line where it starts. Several tabulars follow one another."""
    text = re.sub(r"(?<!\\)%.*", "", text)
    rows: Rows = []
    cells, line, start = [""], 1, 0
    nesting = 0 if re.search(_BEGIN, text) else 1  # the rows may have been pasted alone
    braces = 0
    for token in _TOKEN.finditer(text + r" \\"):
        word, outermost = token[0], nesting == 1 and not braces
        if (token["end"] and nesting == 1) or (token["row"] and outermost):
            rows.append((start or line, [x for cell in cells for x in _spread(cell)]))
            _raise_multirows(rows, cells)
            cells, start, braces = [""], 0, 0
        elif word == "&" and outermost:
            cells.append("")
            start = start or line
        elif nesting:
            braces = max(braces + (word == "{") - (word == "}"), 0)
            cells[-1] += " " if token.lastgroup or word == "&" else word
        nesting += bool(token["begin"]) - bool(token["end"] and nesting)
        line += word.count("\n")
    return rows


def _spread(cell: str) -> list[str]:
    """A cell that spans columns stands in the first of them."""
    span = re.search(r"\\multicolumn\s*\{?\s*(\d{1,2})", cell)
    return [plain_text(cell), *[""] * (int(span[1]) - 1 if span else 0)]


def _raise_multirows(rows: Rows, cells: list[str]) -> None:
    """A cell that spans rows upwards from the last one stands in the first of them."""
    own, j = rows[-1][1], 0
    for cell in cells:
        span = re.search(rf"\\multirow{_OPTION}\s*\{{\s*-(\d{{1,2}})", cell)
        top = rows[-int(span[1])][1] if span and int(span[1]) <= len(rows) else []
        if top[j : j + 1] == [""]:
            top[j], own[j] = own[j], ""
        j += len(_spread(cell))


def plain_text(cell: str) -> str:
    cell = re.sub(rf"\\underset({_ARGUMENT})({_ARGUMENT})", r"\2 \1", cell)
    for commands, count in _LAYOUT.items():
        argument = rf"(?:{_OPTION}(?:{_ARGUMENT}|\*)){{{count}}}"
        trim = r"(?:\([lr]{1,2}\))?"
        cell = re.sub(rf"\\(?:{commands})(?![a-zA-Z])\*?{_OPTION}{trim}{argument}", "", cell)
    cell = re.sub(r"(?<=\d)\\,(?=\d{3}(?!\d))", "\u2009", cell)
    cell = re.sub(r"\\[,;: ]|~|\\\\", " ", cell)
    cell = re.sub(r"\\[!()\[\]'`\"^]", "", cell)
    cell = re.sub(r"\\(?:wide)?hat\s*\{?\s*(\\[a-zA-Z]+|\w)", "\\1\u0302", cell)
    cell = re.sub(r"\\textsuperscript", "^", cell)
    cell = re.sub(r"\\([a-zA-Z]+)", lambda found: _symbol(found[1]), cell)
    cell = re.sub(r"\\(.)|[{}$]", r"\1", cell)
    cell = re.sub(r"\^\s*\*", "*", re.sub(r"-{2,3}", "–", cell))
    return re.sub(r"[ \t\n]+", " ", cell).strip()


def _symbol(command: str) -> str:
    """Any other command only sets a font or a space."""
    if command in _SYMBOLS:
        return _SYMBOLS[command]
    letter = command.removeprefix("var")
    case = "CAPITAL" if letter[:1].isupper() else "SMALL"
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {letter.upper()}")
    except KeyError:
        return ""
