"""A table's cells written as a file. Each writer adds its choices to the table's `features`."""

import csv
import io
import re
import unicodedata

from made_up_tables.contents import HAT

RUNNING_HEADS = [
    "Journal of Made-up Statistics 12 (2031) 101–119",
    "A. Author et al.",
    "A new family of lifetime distributions",
]
_COMMANDS = {
    "α": r"\alpha", "β": r"\beta", "γ": r"\gamma", "θ": r"\theta", "λ": r"\lambda", "μ": r"\mu",
    "ℓ": r"\ell", "×": r"\times", "±": r"\pm", "′": r"^\prime",
}  # fmt: skip
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def as_typed(text):
    """Write raised and lowered digits with the characters that Unicode has for them."""
    text = re.sub(r"\^\{(\{\d\})\}", r"\1", text)
    text = re.sub(r"\^\{([-\d]+)\}", lambda raised: raised[1].translate(_RAISED), text)
    text = re.sub(r"_\{(\d)\}", lambda lowered: lowered[1].translate(_LOWERED), text)
    return re.sub(r"√\((\d)\)", r"√\1", text)


def _texts(table, centres_rows, centres_columns=False):
    """Give the text of each cell, with that of a span in its first cell or in its middle one."""
    texts = [[""] * len(row) for row in table.rows]
    for top, row in enumerate(table.rows):
        for left, cell in enumerate(row):
            if cell.text:
                down = (cell.height - 1) // 2 if centres_rows else 0
                is_section = cell.width == len(row)
                along = (cell.width - 1) // 2 if centres_columns and not is_section else 0
                texts[top + down][left + along] = cell.text
    return texts


def _chance(rng, table, share, feature):
    happens = rng.random() < share
    if happens:
        table.features.add(feature)
    return happens


def _has_tall_cells(table):
    return any(cell.height > 1 for row in table.rows[table.n_header_rows :] for cell in row)


def _centres_rows(rng, table, share):
    return _has_tall_cells(table) and _chance(rng, table, share, "centred labels")


def _row_to_break_at(rng, table):
    return rng.randrange(table.n_header_rows + 1, len(table.rows) + 1)


def as_csv(rng, table):
    centres_columns = _chance(rng, table, 0.15, "header in the middle cell")
    rows = _texts(table, _centres_rows(rng, table, 0.5), centres_columns)
    rows = [[as_typed(text) for text in row] for row in rows]
    delimiter = rng.choice(",,,\t;")
    if delimiter == ";":
        table.features.add("decimal commas")
        rows = [[re.sub(r"(?<=\d)\.(?=\d)", ",", text) for text in row] for row in rows]
    if _chance(rng, table, 0.1, "page header"):
        rows.insert(_row_to_break_at(rng, table), [rng.choice(RUNNING_HEADS[:2])])
    if _chance(rng, table, 0.2, "caption"):
        rows.insert(0, ["Table 3. Results of the study"])
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _in_latex(rng, cell, text):
    text = re.sub(r"(?<![\^_])\{(\d)\}(?!\})|\^\{\{(\d)\}\}", r"^{\\{\1\2\\}}", text)
    text = re.sub(r"(\d)/(\d)", r"\\frac{\1}{\2}", text.replace("%", r"\%").replace("−", "-"))
    text = re.sub(r"√\((\d)\)", r"\\sqrt{\1}", text).replace("–", "--")
    text = re.sub(f"(.){HAT}", rng.choice([r"\\hat{\1}", r"\\widehat \1"]), text)
    text = "".join(f"{_COMMANDS[c]}{{}}" if c in _COMMANDS else c for c in text)
    if re.search(r"[\^_]|\\(?!%|mymacro)", text):
        text = "$" + re.sub(r"(?<!widehat) ", r"\\ ", text) + "$"
    if cell.is_number and text and rng.random() < 0.05:
        text = rng.choice([r"\textbf{%s}", r"{\bf %s}", r"\textcolor{red}{%s}"]) % text
    return text


def as_latex(rng, table):
    by_hand = _centres_rows(rng, table, 0.25)
    is_upward = not by_hand and _chance(rng, table, 0.15, "multirow upward")
    has_rules = _chance(rng, table, 0.5, "rules between groups")
    texts = _texts(table, by_hand)
    sources = [
        [_in_latex(rng, cell, text) for cell, text in zip(row, in_row, strict=True)]
        for row, in_row in zip(table.rows, texts, strict=True)
    ]
    lines = [rf"\begin{{tabular}}{{l*{{{len(table.rows[0]) - 1}}}{{c}}}}", r"\toprule"]
    for top, row in enumerate(table.rows):
        for left, cell in enumerate(row):
            if cell.height > 1 and not by_hand:
                source, sources[top][left] = sources[top][left], ""
                where = top + cell.height - 1 if is_upward else top
                height = -cell.height if is_upward else cell.height
                sources[where][left] = rf"\multirow{{{height}}}{{*}}{{{source}}}"
        if top == table.n_header_rows or (has_rules and top in table.group_starts):
            lines.append(rng.choice([r"\midrule", r"\hline", r"\addlinespace"]))
        cells, left = [], 0
        while left < len(row):
            width, source = row[left].width, sources[top][left]
            cells.append(rf"\multicolumn{{{width}}}{{c}}{{{source}}}" if width > 1 else source)
            left += width
        lines.append(" & ".join(cells) + r" \\")
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}", ""])


def _pasted(rng, table, texts):
    minus = rng.choice(["-", "−"])
    if _chance(rng, table, 0.1, "detached minus"):
        minus = "− "
    return [[re.sub(r"^-(?=\d+\.)", minus, as_typed(text)) for text in row] for row in texts]


def _page_break(rng, width):
    """Give the lines at a page break: a page number and a running head, in one of three ways."""
    number, head = str(rng.randint(2, 300)), rng.choice(RUNNING_HEADS)
    return rng.choice(
        [
            ["", number.center(width), "\f" + RUNNING_HEADS[0], ""],
            ["", f"\f{number}   {head.rjust(width - 6)}", ""],
            ["", f"{RUNNING_HEADS[1].ljust(width - 6)}   {number}", ""],
        ]
    )


def as_words(rng, table):
    """Write the table as a viewer of PDFs copies it, with one space between any two cells."""
    rows = _pasted(rng, table, _texts(table, _centres_rows(rng, table, 0.3)))
    lines = [" ".join(filter(None, row)) for row in rows]
    if _chance(rng, table, 0.15, "page header"):
        lines.insert(_row_to_break_at(rng, table), rng.choice(RUNNING_HEADS[:2]))
    return "\n".join(lines) + "\n"


def _length(text):
    return sum(1 for letter in text if not unicodedata.combining(letter))


def as_aligned(rng, table):
    """Write the table as `pdftotext -layout` does, or a console."""
    is_centred = _centres_rows(rng, table, 0.7)
    texts = _pasted(rng, table, _texts(table, False))
    spanning = rng.choice(["centred", "centred", "left", "off-centre"])
    if any(1 < cell.width < len(row) for row in table.rows for cell in row):
        table.features.add(f"spanning {spanning}")
    shares = [rng.choice([0, 0.5])] * table.n_stub_columns  # of the spare room, on a cell's left
    shares += [rng.choice([0, 0.5, 1])] * (len(texts[0]) - table.n_stub_columns)
    section_share = rng.choice([0, 0.5])

    def page(gap, margin):
        """Give the lines by their place, which is half-way between two rows for some labels."""
        starts, ends = _edges(table, texts, gap, margin)
        lines = {}
        for top, row in enumerate(table.rows):
            for left, cell in enumerate(row):
                share = shares[left]
                if cell.width == len(row):
                    share = section_share
                elif cell.width > 1:
                    share = {"centred": 0.5, "left": 0}.get(spanning, rng.uniform(0.15, 0.85))
                text, place = texts[top][left], top
                if is_centred and top >= table.n_header_rows:
                    place += (cell.height - 1) / 2
                room = ends[left + cell.width - 1] - starts[left] - _length(text)
                if text:
                    lines.setdefault(place, []).append((starts[left] + int(share * room), text))
        return {place: _line(pieces) for place, pieces in sorted(lines.items())}

    lines = page(rng.randint(2, 5), rng.randint(0, 3))
    if _chance(rng, table, 0.2, "page header"):
        cut = _row_to_break_at(rng, table)
        width = max(map(len, lines.values()))
        furniture = "\n".join(_page_break(rng, width))
        following = page(rng.randint(2, 5), rng.randint(0, 3)) if "\f" in furniture else lines
        lines = {place: line for place, line in lines.items() if place < cut} | {
            cut - 0.25: furniture,
            **{place: line for place, line in following.items() if place >= cut},
        }
    return "\n".join(lines.values()) + "\n"


def _edges(table, texts, gap, margin):
    """Give where each column starts and ends, with room for the headers that span."""
    widths = [0] * len(texts[0])
    cells = [
        (cell.width, left, _length(text))
        for row, in_row in zip(table.rows, texts, strict=True)
        for left, (cell, text) in enumerate(zip(row, in_row, strict=True))
        if cell.width < len(row)
    ]
    for span, left, length in sorted(cells):
        lacking = length - sum(widths[left : left + span]) - gap * (span - 1)
        for column in range(left, left + span):
            widths[column] += max(-(-lacking // span), 0)
    starts = [margin + sum(widths[:column]) + gap * column for column in range(len(widths))]
    return starts, [start + width for start, width in zip(starts, widths, strict=True)]


def _line(pieces):
    line = ""
    for start, text in sorted(pieces):
        line += " " * (start - _length(line)) + text
    return line


# Each writer with the ending of its file. It may return text or bytes.
FORMATS = {
    "CSV": (as_csv, ".csv"),
    "LaTeX": (as_latex, ".tex"),
    "aligned text": (as_aligned, ".txt"),
    "unaligned text": (as_words, ".txt"),
}
