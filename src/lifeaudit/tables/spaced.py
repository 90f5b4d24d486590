"""The cells of a table whose columns are parted only by spaces, as when pasted from a PDF."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from lifeaudit.tables.entries import MINUS, entries

Known = Callable[[str], bool]
LONGEST_NAME = 6  # words
# A word runs on through brackets, and around the signs that bind a number to its neighbour.
_WORD = re.compile(r"(?:[<>≤≥]\s*|\([^()]*\)|\[[^\[\]]*\]|\s*[=±]\s*|\s*×\s*|\S)+")


class Word(NamedTuple):
    text: str
    start: int
    end: int

    def joined(self, other: "Word") -> "Word":
        return Word(f"{self.text} {other.text}", self.start, other.end)


def spaced_rows(lines: Sequence[str], known: Known) -> list[tuple[list[str], bool]]:
    """Each line's cells, and whether they could not be placed under the header.

    `known` tells the names of several words that a header may hold.
    """
    lines = _without_row_numbers(lines)
    split = [_words(line, known) for line in lines]
    rows: list[tuple[list[str], bool]] = []
    header: list[Word] = []
    for j, words in enumerate(split):
        if len(words) > 1 and not any(map(_is_value, words[1:])):
            body = _body(split[j + 1 :])
            if not any(body):  # a title
                rows.append(([lines[j].strip()], False))
                continue
            header = _header(words, body)
            body = split[j + 1 : j + 1 + len(body)] = _signed(body, len(header))
            aligned = _is_aligned(header, body, lines[j : j + 1 + len(body)])
            rows.append(([x.text for x in header], False))
        elif header and aligned:
            rows.append((_placed(words, header), False))
        else:
            rows.append(([x.text for x in words], len(words) != len(header)))
    return rows


def _without_row_numbers(lines: Sequence[str]) -> list[str]:
    """R and pandas number the rows that they print."""
    found = [re.match(r" *(\d+)(?= +[^\W\d])", line) for line in lines]
    numbers = [int(x[1]) for x in found if x]
    if len(numbers) < 2 or set(numbers) != {min(numbers) + j for j in range(len(numbers))}:
        return list(lines)
    return [
        " " * x.end() + line[x.end() :] if x else line for x, line in zip(found, lines, strict=True)
    ]


def _is_value(word: Word) -> bool:
    return bool(word.text) and entries(word.text) is not None


def _words(line: str, known: Known) -> list[Word]:
    """A row's label, which may be empty, and its values; or the names of a header."""
    line = re.sub(r"(?<=\d) \*{1,3}\s*$", "", line)  # R's stars of significance
    words = _with_subscripts([Word(x[0], *x.span()) for x in _WORD.finditer(line)], known)
    count = len(words)
    while count and (_is_value(words[count - 1]) or _amid_values(words, count - 1)):
        count -= 1
    if not any(entries(x.text) for x in words[count:]):
        return _names(words, known)
    for length in range(len(words) - 1, count, -1):  # a label may end in a number
        if count and known(" ".join(x.text for x in words[:length])):
            count = length
            break
    cells = [Word(" ".join(x.text for x in words[:count]), 0, words[count - 1].end * bool(count))]
    for word in words[count:]:
        after = cells[-1].text
        if len(cells) > 1 and word.text[0] in "([" and entries(after) and after[-1] not in ")]":
            cells[-1] = cells[-1].joined(word)
        else:
            cells.append(word)
    return cells


def _amid_values(words: list[Word], j: int) -> bool:
    """Such as Inf, or a number spoilt in copying."""
    return j > 1 and all(entries(words[i].text) for i in (j - 1, min(j + 1, len(words) - 2)))


def _names(words: list[Word], known: Known) -> list[Word]:
    names: list[Word] = []
    while words:
        run = 1
        while run < min(len(words), LONGEST_NAME) and words[run].start == words[run - 1].end + 1:
            run += 1
        phrases = (n for n in range(run, 1, -1) if known(" ".join(x.text for x in words[:n])))
        length = next(phrases, 1)
        if length < len(words) and _completes(words[length - 1].text, words[length].text, names):
            length += 1
        names.append(
            Word(" ".join(x.text for x in words[:length]), words[0].start, words[length - 1].end)
        )
        words = words[length:]
    return names


def _completes(word: str, following: str, earlier: list[Word]) -> bool:
    """As in `K-S (p)` and `Lower 95%`, or in `SE α` after a column α."""
    is_error = re.fullmatch(r"(?i)s\.?[ed]\.?|err(or)?\.?", word)
    repeats = is_error and following != word and following in (x.text for x in earlier)
    return bool(repeats or re.match(r"\(|[\d.]+%$", following))


def _with_subscripts(words: list[Word], known: Known) -> list[Word]:
    """In a header, the digit of `Alpha 1` is no value."""
    digits = [x for x in words if _is_value(x)]
    if not all(re.fullmatch(r"\d", x.text) for x in digits) or not digits:
        return words
    in_a_run = any(a in digits and b in digits for a, b in pairwise(words))
    if in_a_run or sum(known(x.text) for x in words[1:]) < 2:
        return words
    joined = words[:1]
    for word in words[1:]:
        close = word in digits and word.start == joined[-1].end + 1
        joined[-1:] = [joined[-1].joined(word)] if close else [joined[-1], word]
    return joined


def _body(rows: list[list[Word]]) -> list[list[Word]]:
    ends = (j for j, x in enumerate(rows) if len(x) > 1 and not any(map(_is_value, x[1:])))
    return rows[: next(ends, len(rows))]


def _header(words: list[Word], body: list[list[Word]]) -> list[Word]:
    """With wide gaps as the only separators if that fits, and with a name for the labels."""
    widths = {len(row) for row in body}
    chunks = words[:1]
    for word in words[1:]:
        close = word.start - chunks[-1].end == 1
        chunks[-1:] = [chunks[-1].joined(word)] if close else [chunks[-1], word]
    widest = max(widths, default=0)
    if len(words) > widest and len(chunks) in (widest, widest - 1) and len(chunks) > 1:
        words = chunks
    labels_end = max((row[0].end for row in body if row and len(row) == widest), default=0)
    labelled = {len(row) for row in body if len(row) > 1 and row[0].text} or widths
    unnamed = words[0].start >= labels_end > 0 or (
        labelled == {len(words) + 1} and not _names_labels(words[0])
    )
    return [Word("", 0, labels_end), *words] if unnamed else words


def _signed(body: list[list[Word]], width: int) -> list[list[Word]]:
    """A PDF may part a minus from its number. But a dash also stands for nothing, so it is a sign
    only if every labelled row has one in the same place, and has one cell too many for it."""
    rows = [row for row in body if len(row) > 1 and row[0].text]
    shared = set.intersection(*map(_loose_signs, rows)) if rows else set()
    if any(len(row) - len(shared) != width for row in rows):
        return body

    def joined(row: list[Word]) -> list[Word]:
        kept = (j for j in range(len(row)) if j not in shared)
        return [row[j - 1].joined(row[j]) if j - 1 in shared else row[j] for j in kept]

    return [joined(row) if row in rows else row for row in body]


def _loose_signs(row: list[Word]) -> set[int]:
    return {
        j
        for j, (dash, word) in enumerate(pairwise(row))
        if j and re.fullmatch(f"[{MINUS}]", dash.text) and re.match(r"\.?\d", word.text)
        if word.start == dash.end + 1
    }


def _names_labels(word: Word) -> bool:
    return word.text.casefold().startswith(("model", "dist", "dağ"))


def _is_aligned(header: list[Word], body: list[list[Word]], lines: Sequence[str]) -> bool:
    """Whether the text is laid out in columns, so that a value's position tells its column."""
    if not any("  " in line for line in lines):
        return False
    full = [row for row in body if len(row) == len(header)]
    if not all(_nearest(x, header) == j for row in full for j, x in enumerate(row) if j):
        return False
    return all(
        any(_gap(x, name) < 0 for name in header[1:])
        for row in body
        for x in row[-1:]
        if len(row) > 1
    )


def _gap(word: Word, name: Word) -> int:
    return max(word.start - name.end, name.start - word.end)


def _nearest(word: Word, header: list[Word]) -> int:
    return min(range(1, len(header)), key=lambda j: _gap(word, header[j]))


def _placed(words: list[Word], header: list[Word]) -> list[str]:
    cells = [words[0].text if words else "", *[""] * (len(header) - 1)]
    for word in words[1:]:
        j = _nearest(word, header)
        cells[j] = f"{cells[j]} {word.text}".strip()
    return cells
