"""The commented study.yaml of a draft. All text from the paper is a stranger's, and is escaped."""

import re
import textwrap
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from lifeaudit.distributions.registry import find_family
from lifeaudit.drafting.account import on_left_out
from lifeaudit.drafting.draft import Draft, DraftedTable
from lifeaudit.errors import FormulaWarning, InputError
from lifeaudit.exhibits.paper import LIFETIMES
from lifeaudit.exhibits.starter import scalar
from lifeaudit.render.text import printable

WIDTH = 100
LONGEST_CAPTION, LONGEST_EQUATION = 400, 600  # characters
MOST_TRIED, MOST_UNREADABLE = 30, 4  # equations
_CDF_OR_DENSITY = re.compile(
    r"\s*[FfGg]\s*(?:_\s*(?:\{[^=]*?\}|\w))?\s*(?:\\left|\\big)?\(\s*[xtyz]\b[^=]*="
)

_HEAD = """\
# A draft. Compare it with the paper, and then:   lifeaudit check FOLDER
citation: ""

# A name for each data file. With options: {file: times.csv, time: days, event: status}
data:"""
_MODELS = """
# Type each formula after its colon, in the paper's own symbols, as in F = 1 - exp(-(λ*x)^β).
# A name from `lifeaudit models` will do too. A model that is left empty stops nothing.
models:"""
_EXHIBITS = """
# `data: []` says that a table's data are not known. Put a name from above in its place.
exhibits:"""


def study_text(
    draft: Draft, paper: str, models: Mapping[str, str], equations: Sequence[str] = ()
) -> str:
    """Write the study. `paper` is the name of the paper's file, and `models` are the user's."""
    lines = [_HEAD, *_data(draft), _MODELS, *_models(draft, models, equations), _EXHIBITS]
    for drafted in draft.tables:
        lines += [*_exhibit(drafted, paper), ""]
    for sentence in on_left_out(draft):
        lines += _comment(sentence)
    if draft.left_out:
        example = {"kind": "fits", "printed": {"file": paper, "table": "9"}, "data": []}
        lines += [*_comment("A table is added like this:"), f"  #table_9: {_flow(example)}"]
    return "\n".join(lines).rstrip() + "\n"


def _comment(text: str, indent: str = "  ") -> list[str]:
    """Write a comment that no character of the text can end."""
    prefix = f"{indent}# "
    plain = printable(" ".join(text.split()))
    safe = "".join(character if character.isprintable() else "?" for character in plain)
    return textwrap.wrap(safe, WIDTH, initial_indent=prefix, subsequent_indent=prefix)


def _flow(value: Any) -> str:
    """Write a text, a list or a mapping on one line."""
    if isinstance(value, Mapping):
        entries = (f"{scalar(name)}: {_flow(entry)}" for name, entry in value.items())
        return f"{{{', '.join(entries)}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_flow, value))}]"
    return scalar(str(value))


def _data(draft: Draft) -> list[str]:
    lines = []
    if given := draft.given:
        entry = {"file": given.path.name, **given.options} if given.options else given.path.name
        lines.append(f"  {LIFETIMES}: {_flow(entry)}")
    for data in draft.data:
        file = f"{data.name}.csv"
        entry = {"file": file, "real_line": "true"} if data.has_negative else file
        lines += [*_comment(data.description), f"  {data.name}: {_flow(entry)}"]
    return lines or ["  #lifetimes: times.csv"]


def _models(draft: Draft, given: Mapping[str, str], equations: Sequence[str]) -> list[str]:
    lines = [f"  {scalar(label)}: {scalar(model, alone=True)}" for label, model in given.items()]
    untyped = draft.untyped
    if equations and not given:
        untyped = {draft.proposed: "", **untyped}
    for label, remark in untyped.items():
        if label not in given:
            lines += [*_comment(remark), f"  {scalar(label)}:"]
            lines += _offered(equations) if label == draft.proposed else []
    return lines


def equations_to_offer(draft: Draft) -> list[str]:
    """Pick the equations that look like a cdf or a density, each on one line."""
    texts = (re.sub(r"\\(label\{[^{}]*\}|nonumber|notag)|&", "", text) for text in draft.equations)
    flat = dict.fromkeys(" ".join(text.split()).rstrip(" ,.") for text in texts)
    return [
        text
        for text in flat
        if len(text) <= LONGEST_EQUATION and text.isprintable() and _CDF_OR_DENSITY.match(text)
    ][:MOST_TRIED]


def _offered(equations: Sequence[str]) -> list[str]:
    """Write equations as comments, so that one without its # is the value of the key above."""
    readable = list(filter(_is_a_model, equations))
    unreadable = [text for text in equations if text not in readable]
    # One that is built from another function, or from a series, is the least likely to be of use.
    unreadable.sort(key=lambda text: bool(re.search(r"=.*([GHg]\}?\s*\(|\\sum)", text)))
    del unreadable[MOST_UNREADABLE:]
    lines = []
    for heading, texts in (
        ("If one of these equations of the paper is this model, remove its #:", readable),
        ("These look like a cdf or a density too, but are no model as they stand:", unreadable),
    ):
        if texts:
            lines += [*_comment(heading, "    "), *(f"    #{scalar(text)}" for text in texts)]
    return lines


def _is_a_model(text: str) -> bool:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FormulaWarning)
        try:
            find_family(text)
        except InputError:
            return False
    return True


def _exhibit(drafted: DraftedTable, paper: str) -> list[str]:
    page = f", page: {drafted.choice.page}" if drafted.choice.page else ""
    # The number is quoted, as it is no number: 4.10 is not 4.1.
    number = scalar(drafted.choice.table)
    number = f'"{number}"' if number == drafted.choice.table else number
    caption = textwrap.shorten(drafted.table.caption.text, LONGEST_CAPTION, placeholder=" …")
    return [
        f"  {drafted.key}:",
        *(line for remark in drafted.notes + drafted.doubts for line in _comment(remark, "    ")),
        f"    kind: {drafted.table.kind}",
        *([f"    caption: {scalar(printable(caption), alone=True)}"] if caption else []),
        f"    printed: {{file: {scalar(paper)}, table: {number}{page}}}",
        *(f"    {key}: {_flow(value)}" for key, value in drafted.settings.items()),
    ]
