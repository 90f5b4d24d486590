"""The data sets that a paper lists, each with where it stands and any reason to doubt it."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from lifeaudit.drafting.data_tables import passage_of_table
from lifeaudit.drafting.naming import ordinals_in
from lifeaudit.drafting.runs import Passage, Run, Value, runs_in
from lifeaudit.samples.sample import Sample
from lifeaudit.tables.document import Caption, Line

FEWEST_VALUES, FEWEST_DIFFERENT = 8, 5
FEWEST_TICKS = 5  # of an axis
MOST_VALUES, MOST_DATA_SETS = 20_000, 30
MOST_DOUBTS = 6  # that are stated of one list
INTRODUCTION = 700  # characters before a list, in which it is described
NEAR, SEQUEL = 250, 200  # characters before and after it, in which it is called data
NEXT_VALUE = 8  # characters, in which one more value may stand
SECTION = 3000  # characters before it, in which its size may be given among others

_DATA = re.compile(
    r"(?i)\b(?:data(?:sets?)?|observ\w+|measurements|(?:life)?times|dados|datos|données|veri\w*"
    r"|gözlem\w*|tempos|(?:values|they) are|as follows)\b"
)
_OF_RESULTS = re.compile(
    r"(?i)statistic|estimat|critical|percentage points|p-value|power of|results|simulat|comparison"
    r"|expected|predict|residuals|forecast|coefficients|correlation|matri[xc]"
)
_PRESENTS = re.compile(r"(?i)(?::|\b(?:are|follows|bell?ow|(?:set|dados)\s\w+))\W*\Z")
_ENDS_IN_CAPTION = re.compile(r"\bFig(?:ure|\.)? ?\d+[.:] [^.]{0,200}\.?\Z")
# What stands before a list of something else: sample sizes, a parameter's values, references.
_SOMETHING_ELSE = re.compile(
    r"(?i:\b(?:sizes?|tamanhos?|seeds?|ranks?|scheme|refs?|references|tables|figures|equations"
    r"|eqs|sections|pages|pp|weights|frequencies|quantiles|percentiles|probabilities|estimates)\b"
    r"(?:\W+(?:n|of|are|is|as|were|equal|to|namely|viz|such|taken))*"
    r"|(?<!\w)(?![xXtTyY]\b)\w(?:_\{\w+\})?\s*[=∈])\W*\Z"
)
# After a list and before it: dots, or something with digits that was not taken for a value.
_BREAKS_OFF = re.compile(
    r"[,;](?:\n|\Z)|[,;]?\s?(?:…|⋯|\. ?\. ?\.|· ?· ?·)|(?:[,;]\s?[^\w\s]?|\s)\d[\d.]*[^\d\s.,;:]"
    r"|[,;]\s?[<>≤≥~]"
)
_BEGINS_EARLIER = re.compile(r"(?:\d\.\d+[^\s)\]]{0,6}|\d[^\s\d)\],;]{1,6}|\d\^\{\w+\})[,;]\s?\Z")
_UNITS = (
    r"observ\w+|values|data points|measurements|patients|items|units|components|specimens|samples"
    r"|devices|subjects|individuals|(?:life)?times|failures|records|pigs|rats|mice|fib(?:re|er)s"
)
_TENS = ("twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
_ONES = (
    "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven",
    "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen",
)  # fmt: skip
_IN_WORDS = re.compile(rf"(?i)\b(?:({'|'.join(_TENS)})[- ]?)?({'|'.join(_ONES)})?\b")
_COUNT = r"(?<![\w.,(\[-])(\d{1,5})(?![\d%]|[.,]\d)"
_SIZE = re.compile(
    rf"(?i)(?:\bn\s*=|\bsize(?: of| is)?)\s*{_COUNT}"
    rf"|{_COUNT}\s(?:[^\W\d][\w-]*\s){{0,3}}?(?:{_UNITS})\b"
)
_COUNTED = re.compile(rf"{_COUNT}\s[^\W\d]")
_CENSORING = re.compile(r"(?i)(?<!un)(?<!non-)(?<!not )censor|censura|sansür|still alive|withdrawn")
_TRANSFORMED = re.compile(
    r"(?i)(?:divid|multipl|scal)\w+\s(?:\w+\s){0,5}?by\s\S+|\b(?:re-?scal|transform|normali[sz]"
    r"|standardi[sz]|subtract|logarithm|exclud|omitt|discard|remov)\w*|×\s?10\S*"
)


@dataclass(frozen=True)
class ListedData:
    """One list of lifetimes, as the paper prints it."""

    values: list[Value]
    place: str  # as in "on page 7" or "in table 5"
    introduction: str  # the words before it
    ordinal: int | None  # the 2 of "Data Set II" and of "the second data set"
    is_counted: bool  # whether the text states its n
    doubts: list[str]
    table: Caption | None = None
    name: str = ""

    @property
    def censored(self) -> int:
        return sum(bool(value.mark) for value in self.values)

    @property
    def has_negative(self) -> bool:
        return any(value.number < 0 for value in self.values)

    def sample(self) -> Sample:
        """Make the sample, in which a marked time is right-censored."""
        times = [value.number for value in self.values]
        events = [not value.mark for value in self.values]
        return Sample(times, event=events, real_line=self.has_negative)

    def as_csv(self) -> str:
        """Write the values with their printed digits, which say how they were rounded."""
        if not self.censored:
            return "".join(f"{text}\n" for text in ["time", *(value.text for value in self.values)])
        lines = [f"{value.text},{0 if value.mark else 1}\n" for value in self.values]
        return "".join(["time,event\n", *lines])

    @property
    def description(self) -> str:
        """A sentence on what the list holds and where, by which a referee can compare it."""
        first, last = self.values[0].text, self.values[-1].text
        text = f"{len(self.values)} values {self.place}, the first {first} and the last {last}"
        if self.censored:
            text += f", of which the {self.censored} with a mark are taken as censored"
        if self.is_counted:
            text += ". The text gives the same n"
        elif not any("n =" in doubt for doubt in self.doubts):
            text += ". No n was found in the text to compare"
        return f"{text}. It is in doubt: {'; '.join(self.doubts)}." if self.doubts else f"{text}."


def listed_data(lines: Sequence[Line], of_results: Collection[Caption]) -> list[ListedData]:
    """Find the data sets in a paper's text, and in any tables that are not `of_results`."""
    text = Passage([line for line in lines if line.table is None])
    lists = _lists_in(text)
    for caption in dict.fromkeys(line.table for line in lines if line.table):
        if caption not in of_results:
            rows = [line for line in lines if line.table == caption]
            lists += _lists_in_table(caption, rows, text)
    different: dict[tuple[Value, ...], ListedData] = {}
    for data in lists:  # a paper may list its data again, in a program or an appendix
        different.setdefault(tuple(sorted(data.values)), data)
    return _named(list(different.values())[:MOST_DATA_SETS])


def _named(lists: list[ListedData]) -> list[ListedData]:
    """Number the data sets as the paper does, if it numbers them all, and else in their order."""
    ordinals = [data.ordinal for data in lists]
    is_in_order = all(ordinal in (None, place) for place, ordinal in enumerate(ordinals, start=1))
    if is_in_order and ordinals and ordinals[-1]:  # the list before "Data Set II" is the first
        lists = [replace(data, ordinal=place) for place, data in enumerate(lists, start=1)]
    are_numbered = all(ordinals) and len(set(ordinals)) == len(lists)
    numbers = ordinals if are_numbered else range(1, len(lists) + 1)
    return [
        replace(data, name=f"data_{number}") for data, number in zip(lists, numbers, strict=True)
    ]


def _lists_in(passage: Passage) -> list[ListedData]:
    lists, text, previous_end = [], passage.text, 0
    runs = list(filter(_could_be_data, runs_in(passage)))
    for run in runs:
        before = _flat(text[max(run.start - INTRODUCTION, previous_end) : run.start])
        section = _flat(text[max(run.start - SECTION, 0) : run.start])
        after = _flat(text[run.end : run.end + SEQUEL])
        if not _is_presented_as_data(run, before, section):
            continue
        previous_end = run.end
        pages = [passage.page_at(place) for place in (run.start, run.end - 1)]
        is_unclosed = before.endswith(("(", "{", "[")) and not after.startswith((")", "}", "]"))
        if is_unclosed or _BREAKS_OFF.match(text, run.end):
            run = replace(run, of_extent=[*run.of_extent, "it seems to break off"])
        if _BEGINS_EARLIER.search(before[-NEAR:]):
            run = replace(run, of_extent=[*run.of_extent, "it may begin earlier"])
        lists.append(_data_of(run, _place(*pages), before, after, section))
    return lists


def _lists_in_table(caption: Caption, rows: list[Line], text: Passage) -> list[ListedData]:
    """Read a table as lists of data, if its caption or its own headings call it that."""
    if _OF_RESULTS.search(caption.text):
        return []
    mentions = re.finditer(rf"(?i)\btab\w+\.?\s{re.escape(caption.number)}\b", text.text)
    around = [text.text[max(each.start() - SECTION, 0) : each.end() + NEAR] for each in mentions]
    section = _flat(" ".join(around[:2]))
    passage, doubts = passage_of_table(caption, rows)
    runs = list(filter(_could_be_data, runs_in(passage)))
    lists, previous_end = [], 0
    for run in runs:
        heading = _flat(passage.text[previous_end : run.start])
        previous_end = run.end
        if not _DATA.search(f"{caption.text} {heading}"):
            continue
        # A caption over several lists describes them all, and so tells none from another.
        before = heading if len(runs) > 1 else f"{caption.text} {heading}"
        run = replace(run, of_meaning=run.of_meaning + doubts)
        after = f"{caption.text} {_flat(passage.text[run.end :])[:SEQUEL]}"
        place = f"in table {caption.number}"
        data = _data_of(run, place, before, after, section)
        lists.append(replace(data, table=caption))
    return lists


def _flat(text: str) -> str:
    """Put text on one line, and join the words that were split at its ends."""
    return " ".join(re.sub(r"(?<=[a-z])-\n(?=[a-z])", "", text).split())


def _place(first: int | None, last: int | None) -> str:
    if not first:
        return "in the text"
    return f"on page {first}" if first == last else f"on pages {first} to {last}"


def _could_be_data(run: Run) -> bool:
    """Tell whether a run is long and varied enough, and is not one of years or of round sizes."""
    numbers = [value.number for value in run.values]
    if not FEWEST_VALUES <= len(numbers) <= MOST_VALUES or len(set(numbers)) < FEWEST_DIFFERENT:
        return False
    are_years = all(re.fullmatch(r"(19|20)\d\d", value.text) for value in run.values)
    are_round = numbers == sorted(set(numbers)) and all(number % 5 == 0 for number in numbers)
    return not (are_years or are_round)


def _is_presented_as_data(run: Run, before: str, section: str) -> bool:
    if _SOMETHING_ELSE.search(before[-NEAR:]):
        return False
    numbers = [value.number for value in run.values]
    are_rising_counts = numbers == sorted(set(numbers)) and all(map(float.is_integer, numbers))
    is_counted = len(numbers) in _sizes_stated(before)
    if are_rising_counts and before.endswith(("[", "(")) and not _PRESENTS.search(before):
        return False  # a citation
    if run.is_punctuated:
        return bool(_DATA.search(section if is_counted else before[-NEAR:]))
    # Numbers with only spaces between them may as well be a plot's, or results without a caption.
    if min(numbers) <= 0 or _has_even_steps(run) or _ENDS_IN_CAPTION.search(before):
        return False
    is_presented = _PRESENTS.search(before) and _DATA.search(before[-NEAR:])
    return bool(is_presented or (is_counted and _DATA.search(section)))


def _has_even_steps(run: Run) -> bool:
    """Tell whether a run begins or ends as an axis does, with round numbers in even steps."""
    ends = (run.values[:FEWEST_TICKS], run.values[-FEWEST_TICKS:])
    steps = [{round(b.number - a.number, 9) for a, b in pairwise(end)} for end in ends]
    return any(len(each) == 1 and abs(min(each)) not in (0, 1) for each in steps)


def _data_of(run: Run, place: str, before: str, after: str, section: str) -> ListedData:
    """Weigh a run against the words `before` and `after` it, and those of its whole `section`."""
    values, doubts = run.values, list(run.of_meaning)
    if any(value.times for value in values[:-1]):
        doubts.append("the numbers in brackets are taken as frequencies")
        values = [value._replace(times=0) for value in values for _ in range(value.times or 1)]
    sequel = re.split(r"(?i)\b(?:second|third|next|another|data\s?set\s[\dIV])", after)[0]
    stated = _sizes_stated(before)
    counts = {*stated, *_sizes_stated(sequel), *map(int, _COUNTED.findall(_in_digits(before)))}
    is_counted = len(values) in counts | set(_sizes_stated(section))
    if not is_counted:
        doubts += [f"the text seems to give n = {stated[-1]}"] if stated else []
        doubts += [*run.of_extent, *_doubts_of_size(values)]
    if "\ufffd" in before[-NEXT_VALUE:] + after[:NEXT_VALUE]:
        doubts.append("a sign beside it could not be read")
    doubts += _doubts_in_words(values, f"{before} {sequel}")
    ordinals = ordinals_in(before)
    ordinal = ordinals[-1] if ordinals else None
    doubts = list(dict.fromkeys(doubts))[:MOST_DOUBTS]
    return ListedData(values, place, before, ordinal, is_counted, doubts)


def _in_digits(text: str) -> str:
    """Write a text's numbers in digits: "twenty-three rats" gives "23 rats"."""

    def digits(words: re.Match[str]) -> str:
        tens = 10 * (_TENS.index(words[1].lower()) + 2) if words[1] else 0
        ones = _ONES.index(words[2].lower()) + 1 if words[2] else 0
        space = " " if words[0].endswith(" ") else ""
        return f"{tens + ones}{space}" if tens or ones else words[0]

    return _IN_WORDS.sub(digits, text)


def _sizes_stated(text: str) -> list[int]:
    """List the sample sizes that a text states, as in "n = 20" and "63 glass fibres"."""
    sizes = [int(match[1] or match[2]) for match in _SIZE.finditer(_in_digits(text))]
    return [size for size in sizes if size >= FEWEST_VALUES and not 1900 <= size <= 2100]


def _doubts_of_size(values: list[Value]) -> list[str]:
    """Doubt a whole number that is far from all the rest, as a page's number or a year would be."""
    ordered = sorted(values, key=lambda value: value.number)
    is_far = ordered[-1].number > 10 * ordered[-2].number and ordered[-1].text.isdigit()
    return [f"{ordered[-1].text} is far from the other values"] if is_far else []


def _doubts_in_words(values: list[Value], words: str) -> list[str]:
    """Doubt a list of which the text says what its numbers do not show."""
    doubts, marks = [], {value.mark for value in values} - {""}
    if _CENSORING.search(words) and not marks:
        doubts.append("the text speaks of censoring, and no value is marked")
    if len(marks) > 1 or (marks - {"+", "⁺"} and not _CENSORING.search(words)):
        doubts.append("it is not said that its marks mean censoring")
    if transformed := _TRANSFORMED.search(words):
        doubts.append(f"the text says {transformed[0].rstrip('.,:;)')!r}")
    if re.search(r"(?i)frequenc", words) and not any(value.times for value in values):
        doubts.append("the text speaks of frequencies")
    if any(value.number <= 0 for value in values):
        doubts.append("it has values of 0 or less")
    return doubts
