"""Finding the runs of numbers in a text, and where each begins and ends.

Whether a run is a data set is not decided here. Every guess that is made is kept as a doubt.
"""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, groupby, pairwise
from statistics import median
from typing import NamedTuple

from lifeaudit.tables.document import Line

LONGEST_INTERRUPTION = 700  # characters: a running head, a footnote or a figure's caption
LONGEST_FLAW = 12  # characters, of something in a list that is no number
MOST_COMPARED = 100  # values at the end of a list, for their size
FEWEST_NUMBERED = 4  # lines in a row, whose first numbers go up by one
FEWEST_TO_RESUME = 3  # values, by which a list without commas is seen to go on

_MARK = r"(?:\^\{[+*∗⋆†]\}|[+*∗⋆†⁺])"
_DIGITS = r"(?:\d[\d.,]*\d|\d|\.\d+)(?:[eE][-+−]?\d{1,2})?"
_ITEM = rf"[-−]?{_DIGITS}(?:{_MARK}(?!\d)| {_MARK}(?=[,;]))?(?: ?\(\d{{1,3}}\))?"
# A value is no part of a word, an index, a fraction, a range or a product, or an unread sign.
_NOT_AFTER = r"(?<![\w.^_/–\ufffd-])(?<![\w^]\{)(?<!\d,)"
_NOT_BEFORE = r"(?![\w%/^×{]|[–-]\d|\.?[\d\ufffd]| [×±%])"
_ALONE = rf"{_NOT_AFTER}(?>{_ITEM}){_NOT_BEFORE}"
_CHUNK = re.compile(_ALONE)
_PARTS = re.compile(
    rf"(?P<digits>[^\s(^+*∗⋆†⁺]+(?:(?<=[eE])\+\d+)?) ?(?P<mark>{_MARK})? ?(?:\((?P<times>\d+)\))?"
)
_SEPARATOR = re.compile(r"\s*[,;]?\s*")
_LAST = re.compile(rf",?\s+(?:and|e|y|et|ve|&)\s+({_ALONE})(?![,;]?\s+\d)")
_UNIT = r"(?:second|minute|hour|day|week|month|year|cycle|mile|km|mm|dia|hora)s?|respectively"
_MAY_FOLLOW = re.compile(rf"\s*(?:[^\w\s]|\Z|(?:{_UNIT}|and|for|which|with|while|where)\b)| *\n")
# A number after one of these belongs to the words, and not to a list that follows it.
_TAKES_A_NUMBER = re.compile(
    r"(?i:\b(?:set|table|tabela|fig(?:ure)?|section|example|application|case|group|sample|page"
    r"|no|size|in|since|and|to|of|dados)\.?|\bn\s*=)\s*\Z"
)
_HEADING_FOLLOWS = re.compile(r"\.? [A-ZÀ-Þ]")
_NAMES_DATA = re.compile(
    r"(?i)\b(?:data(?:set)?|dados|set|sample|group)[\s-](?:\d|[IVX]+|[A-F])\W*\Z|:\s*\Z"
)


class Value(NamedTuple):
    """One number of a list, with its own digits and a decimal point."""

    text: str
    mark: str = ""  # as the + of 12+
    times: int = 0  # as the 3 of 12(3); 0 if there is none

    @property
    def number(self) -> float:
        return float(self.text)


@dataclass(frozen=True)
class Run:
    """Numbers that follow each other, from `start` to `end` of a passage."""

    values: list[Value]
    start: int
    end: int
    is_punctuated: bool  # by commas or semicolons, and not by spaces alone
    of_extent: list[str] = field(default_factory=list)  # doubts that the right count settles
    of_meaning: list[str] = field(default_factory=list)  # doubts that it does not


class Passage:
    """Lines as one text, in which a place can be traced to its page."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.lines = lines
        plain = [" ".join(line.text.split()) for line in lines]
        texts = list(map(_closed_up, _without_line_numbers(plain)))
        self.text = "\n".join(texts)
        self._starts = [0, *accumulate(len(text) + 1 for text in texts)]

    def page_at(self, place: int) -> int | None:
        return self.lines[bisect_right(self._starts, place) - 1].page

    def is_at_edge_of_page(self, place: int) -> bool:
        """Tell whether a place is in the first or the last line of a page."""
        index = bisect_right(self._starts, place) - 1
        return len({line.page for line in self.lines[max(index - 1, 0) : index + 2]}) > 1

    def starts_line(self, place: int) -> bool:
        return self.text[place - 1 : place] in ("", "\n")

    def ends_line(self, place: int) -> bool:
        return self.text[place : place + 1] in ("", "\n")


def _without_line_numbers(texts: list[str]) -> list[str]:
    """Drop the numbers that count the lines of a manuscript or of a program."""

    def offset(numbered: tuple[int, str]) -> int | None:
        index, text = numbered
        number = re.match(r"\d{1,4}(?: |\Z)", text)
        return int(number[0]) - index if number else None

    kept = []
    for start, group in groupby(enumerate(texts), key=offset):
        lines = [text for _, text in group]
        has_words = any(re.search(r"[^\W\d]|, ", text) for text in lines)
        is_numbered = start is not None and len(lines) >= FEWEST_NUMBERED and has_words
        kept += [text.partition(" ")[2] if is_numbered else text for text in lines]
    return kept


def _closed_up(text: str) -> str:
    """Join the digits that a program's listing spaces out: "1 . 5 , 2 . 0" gives "1.5, 2.0"."""
    if not re.search(r"\d [.\d] \d ,", text) or re.search(r"\d\d", text):
        return text
    return re.sub(r"(?<=[\d.(]) (?=[\d.,)])", "", text)


def runs_in(passage: Passage) -> list[Run]:
    """Find every run of numbers. One that goes on after an interruption is given as one."""
    runs: list[Run] = []
    for chunks in _stretches(passage.text):
        run = _run_of(chunks, passage)
        if run is None or is_scale(run.values):
            continue
        if runs and (whole := _resumed(runs[-1], run, passage)):
            runs[-1] = whole
        elif len(run.values) >= FEWEST_TO_RESUME:
            runs.append(run)
    return runs


def is_scale(values: Sequence[Value]) -> bool:
    """Tell whether numbers mostly go in even steps, as counters, years and a plot's axes do."""
    steps = [round(second.number - first.number, 9) for first, second in pairwise(values)]
    even = sum(first == second != 0 for first, second in pairwise(steps))
    return len(values) > FEWEST_TO_RESUME and even >= 0.45 * len(values)


def _stretches(text: str) -> list[list[re.Match[str]]]:
    """Group the numbers that only a separator parts, with a last one after "and"."""
    stretches: list[list[re.Match[str]]] = []
    is_closed = True
    for chunk in _CHUNK.finditer(text):
        end = stretches[-1][-1].end() if stretches else 0
        last = _LAST.match(text, end)
        if not is_closed and _SEPARATOR.fullmatch(text, end, chunk.start()):
            stretches[-1].append(chunk)
        elif not is_closed and last and last.start(1) == chunk.start():
            stretches[-1].append(chunk)
            is_closed = True
        else:
            stretches.append([chunk])
            is_closed = False
    return stretches


def _run_of(chunks: list[re.Match[str]], passage: Passage) -> Run | None:
    """Make a run of a stretch, without the numbers that belong to the text around it."""
    text = passage.text
    gaps = [text[first.end() : second.start()] for first, second in pairwise(chunks)]
    are_bare = [gap.isspace() for gap in gaps]
    is_punctuated = sum(are_bare) < len(gaps) / 2 or any(
        chunk[0].count(",") > 1 for chunk in chunks
    )
    strays = _strays(chunks, passage, is_punctuated) if len(chunks) > FEWEST_TO_RESUME else []
    kept = sorted(set(chunks) - set(strays), key=re.Match.start)
    of_extent = [f"the number {stray[0]} beside it is left out" for stray in strays]
    if not kept:
        return None
    lacks_separator = any(
        text[first.end() : second.start()].isspace() for first, second in pairwise(kept)
    )
    last = kept[-1]
    is_last_alone = passage.starts_line(last.start()) and passage.ends_line(last.end())
    if is_last_alone and last[0].isdigit() and not is_punctuated:
        of_extent.append(f"its last value, {last[0]}, may be the number of a page or a section")
    if is_punctuated and lacks_separator:
        of_extent.append("some of its numbers have no comma between them")
    values, of_meaning = _values([chunk[0] for chunk in kept], any("," in gap for gap in gaps))
    if not values:
        return None
    return Run(values, kept[0].start(), kept[-1].end(), is_punctuated, of_extent, of_meaning)


def _strays(
    chunks: list[re.Match[str]], passage: Passage, is_punctuated: bool
) -> list[re.Match[str]]:
    """Pick out the numbers of pages, sections, years and labels that adjoin a list."""
    text = passage.text
    whole = {chunk.start() for chunk in chunks if chunk[0].isdigit()}
    is_one_a_line = text.count("\n", chunks[0].start(), chunks[-1].end()) > len(chunks) / 2

    def is_unlike(chunk: re.Match[str]) -> bool:
        """Tell a whole number among decimals, and a year among numbers that are far smaller."""
        if chunk.start() not in whole:
            return False
        is_year = bool(re.fullmatch(r"(19|20)\d\d", chunk[0]))
        is_the_only_long_one = sum(len(other[0]) > 3 for other in chunks) <= 2
        return len(whole) <= min(2, len(chunks) / 5) or (is_year and is_the_only_long_one)

    def is_page_number(chunk: re.Match[str]) -> bool:
        is_a_line = passage.starts_line(chunk.start()) and passage.ends_line(chunk.end())
        if is_one_a_line or not is_a_line or chunk.start() not in whole:
            return False
        is_inside = chunk is not chunks[-1]
        return is_inside or is_unlike(chunk) or passage.is_at_edge_of_page(chunk.start())

    first, last = chunks[0], chunks[-1]
    strays = list(filter(is_page_number, chunks))

    before = text[max(first.start() - 30, 0) : first.start()]
    gap = text[first.end() : chunks[1].start()]
    ends_prose = "\n" in gap and "," not in gap and not passage.starts_line(first.start())
    is_labelled = first.start() in whole and _TAKES_A_NUMBER.search(before)
    is_set_off = ends_prose or is_unlike(first) or (is_punctuated and gap.isspace())
    is_a_name = re.search(r"(?i)\b(set|table)\s*\Z", before)
    is_its_size = first[0] == str(len(chunks) - 1)
    if ends_prose or (is_labelled and (is_set_off or is_a_name or is_its_size)):
        strays.append(first)

    gap = text[chunks[-2].end() : last.start()]
    leads_words = not _MAY_FOLLOW.match(text, last.end())
    is_heading = gap.endswith("\n") and bool(_HEADING_FOLLOWS.match(text, last.end()))
    if gap.endswith(",\n"):  # after which a full stop ends the list, and not a section's number
        is_heading = is_heading and text[last.end()] != "."
    is_a_count = leads_words and last.start() in whole and (is_unlike(last) or "and" in gap)
    if is_heading or is_a_count:
        strays.append(last)
    return list(dict.fromkeys(strays))


def _values(chunks: list[str], commas_separate: bool) -> tuple[list[Value], list[str]]:
    """Read the numbers of a run, whose commas may be decimal marks, or part thousands or values."""
    parts = [match for chunk in chunks if (match := _PARTS.fullmatch(chunk.replace("−", "-")))]
    digits = [part["digits"] for part in parts]
    with_comma = [text for text in digits if "," in text]
    doubts, comma = [], " "
    if with_comma and all(
        re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?", text) for text in with_comma
    ):
        is_thousands = commas_separate or "." in "".join(digits) or len(with_comma) < len(digits)
        comma = "" if is_thousands else "."
        if len(digits) <= 2 or any(text.count(",") > 2 for text in digits):  # as in 150,120,130
            comma = " "
        else:
            doubts.append(f"{with_comma[0]} is read as {with_comma[0].replace(',', comma)}")
    elif with_comma and all(re.fullmatch(r"-?\d+(,\d+)?", text) for text in digits):
        if not commas_separate or len(with_comma) > len(digits) / 2:
            comma = "."
        else:
            doubts.append(f"{with_comma[0]} is read as two values")
    values = []
    for part in parts:
        *others, last = part["digits"].replace(",", comma).split()
        mark = (part["mark"] or "").strip("^{}")
        values += [*map(Value, others), Value(last, mark, int(part["times"] or 0))]
    readable = [value for value in values if _is_number(value.text)]
    if len(readable) < len(values) or len(parts) < len(chunks):
        doubts.append("something in it is no number, and is left out")
    return readable, doubts


def _is_number(text: str) -> bool:
    return bool(re.fullmatch(r"-?(\d{1,15}(\.\d{1,20})?|\.\d{1,20})([eE][-+]?\d\d?)?", text))


def _resumed(first: Run, second: Run, passage: Passage) -> Run | None:
    """Join two runs if the second seems to go on with the first."""
    gap = passage.text[first.end : second.start]
    stop_is_a_slip = (
        gap.strip() == "." and second.is_punctuated and len(second.values) >= FEWEST_TO_RESUME
    )
    ends_sentence = gap.startswith(".") and not stop_is_a_slip
    is_reference = gap.endswith(("(", "[")) and not gap.startswith((",", ";"))
    if len(gap) > LONGEST_INTERRUPTION or ends_sentence or is_reference or _NAMES_DATA.search(gap):
        return None
    of_extent, of_meaning = first.of_extent + second.of_extent, first.of_meaning + second.of_meaning
    is_flaw = len(gap) <= LONGEST_FLAW and not re.search(r"[^\W\d]{3}|\n\D+ \Z", gap)
    if is_flaw and (first.is_punctuated or len(first.values) > 2 * FEWEST_TO_RESUME):
        of_meaning.append(f"{' '.join(gap.split())!r} in it is not understood, and is left out")
    elif _goes_on_below(first, second, gap):
        of_extent.append("it is taken to go on after some other text")
    else:
        return None
    values = first.values + second.values
    return replace(first, values=values, end=second.end, of_extent=of_extent, of_meaning=of_meaning)


def _goes_on_below(first: Run, second: Run, gap: str) -> bool:
    """Tell whether whole lines part two runs that are written alike and of like size."""
    if not re.fullmatch(r"(?s)[,;]?\n(.*\n)?", gap):
        return False
    numbers = [value.number for value in first.values[-MOST_COMPARED:]]
    reach = 2 * (max(numbers) - min(numbers))  # a sorted list goes on beyond its range so far
    middle = median(value.number for value in second.values)
    is_of_like_size = min(numbers) - reach <= middle <= max(numbers) + 5 * reach
    if gap[0] in ",;":
        return is_of_like_size and second.is_punctuated
    is_long = len(second.values) >= FEWEST_TO_RESUME
    return is_of_like_size and is_long and first.is_punctuated == second.is_punctuated
