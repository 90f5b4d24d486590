"""Glyphs as words, written as a grid's cells are: `α̂_{1}`, `0.070^{6}`, `1/2` and `√(3)`."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from lifeaudit.tables.pdf.characters import BAR, HAT, TILDE, UNKNOWN, Ink, is_dash
from lifeaudit.tables.pdf.strokes import Stroke

# All in ems.
SPACE = 0.13  # a wider gap parts two words
SAME_BASELINE = 0.08
SCRIPT_GAP = 0.25  # the widest, between a word and what is raised or lowered after it
SCRIPT_SIZE = 0.88  # the largest
HIGHEST_SCRIPT, LOWEST_SCRIPT = 0.7, 0.45

MOST_NEIGHBOURS = 100  # more than any text has in one spot, where a plot may have thousands


@dataclass(slots=True, eq=False)
class Word:
    """A glyph, or several with no space between them. One that joins another is left empty."""

    text: str
    left: float
    right: float
    baseline: float
    size: float

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    @property
    def top(self) -> float:
        return self.baseline - 0.75 * self.size

    def take(self, other: "Word", text: str) -> None:
        """Grow by another word, which is written as this text."""
        self.text += text
        self.right = max(self.right, other.right)
        other.text = ""


class Index:
    """Words that can be looked up by their place."""

    BAND = 20  # points of the page's width, within which words are listed together

    def __init__(self, words: Iterable[Word]) -> None:
        self.bands: dict[int, list[Word]] = {}
        for word in sorted(words, key=_baseline):
            for band in self._bands(word.left, word.right):
                self.bands.setdefault(band, []).append(word)

    def _bands(self, left: float, right: float) -> range:
        first = int(left // self.BAND)
        return range(first, min(int(right // self.BAND), first + 100) + 1)

    def within(self, left: float, right: float, top: float, bottom: float) -> list[Word]:
        """List from the left the words that reach into a box, and have their baseline in it."""
        inside: dict[Word, None] = {}
        for band in self._bands(left, right):
            words = self.bands.get(band, [])
            first = bisect_left(words, top, key=_baseline)
            last = min(bisect_right(words, bottom, key=_baseline), first + MOST_NEIGHBOURS)
            for word in words[first:last]:
                if word.text and word.left <= right and word.right >= left:
                    inside[word] = None
        return sorted(inside, key=_left)


def _baseline(word: Word) -> float:
    return word.baseline


def _left(word: Word) -> float:
    return word.left


def words_of(
    glyphs: Iterable[tuple[str, Ink]], marks: Sequence[Stroke]
) -> tuple[list[Word], list[Stroke]]:
    """Put together the words of a page, and list the marks that are part of none."""
    letters, accents, roots, unread = [], [], [], []
    for text, glyph in glyphs:
        left, bottom, right, top = (edge * glyph.size for edge in glyph.shape)
        if unicodedata.combining(text[0]):
            foot = glyph.baseline - bottom
            accents.append(Word(text, glyph.left + left, glyph.left + right, foot, glyph.size))
        elif text == "√":  # which hangs from its baseline in TeX
            foot = glyph.baseline - bottom - 0.15 * (top - bottom)
            roots.append(Word(text, glyph.left, glyph.right, foot, glyph.size))
        elif text != " ":  # gaps part the words, as a space may be printed over
            letters.append(Word(text, glyph.left, glyph.right, glyph.baseline, glyph.size))
    if accents or marks:
        index = Index(letters + roots)
        for accent in accents:
            _put_on_letter(accent, index)
        # From the shortest, as a root may stand in a fraction.
        for mark in sorted(marks, key=lambda mark: mark.width):
            drawn = _read_mark(mark, index)
            letters += drawn or []
            if drawn is None:
                unread.append(mark)
    words = list(_pieces(letter for letter in letters + roots if letter.text))
    _attach_scripts(words)
    return [word for word in words if word.text], unread


def _put_on_letter(accent: Word, index: Index) -> None:
    """Add an accent to the letter that it is over, or to the last of those under a wide one."""
    foot, size = accent.baseline, accent.size
    highest = foot - 0.4 * size if accent.text == "\u0327" else foot + 0.2 * size
    near = index.within(accent.left - 0.2 * size, accent.right, highest, foot + 1.15 * size)
    near = [letter for letter in near if letter.text[0].isalpha() or letter.text == UNKNOWN]
    largest = max((letter.size for letter in near), default=0)
    near = [letter for letter in near if letter.size > SCRIPT_SIZE * largest]
    if not near:
        return
    covered = [letter for letter in near if accent.left < letter.middle < accent.right]
    nearest = min(near, key=lambda letter: abs(letter.middle - accent.middle))
    letter = covered[-1] if len(covered) > 1 else nearest
    if accent.text in (HAT, TILDE, BAR):
        letter.text += accent.text
    else:
        letter.text = unicodedata.normalize("NFC", letter.text.replace("ı", "i") + accent.text)


def _read_mark(mark: Stroke, index: Index) -> list[Word] | None:
    """Apply a small stroke to the letters around it, or give the character that it stands for."""
    around = index.within(mark.left - 4, mark.right + 4, mark.top - 12, mark.bottom + 12)
    if mark.is_flat:
        spanned = [letter for letter in around if mark.left < letter.middle < mark.right]
        below = [one for one in spanned if 0.4 < (one.baseline - mark.level) / one.size < 1.1]
        above = [one for one in spanned if 0 < (mark.level - one.baseline) / one.size < 0.6]
        signs = [one for one in around if one.text == "√" and abs(one.right - mark.left) < 1]
        if below and signs:
            signs[0].baseline = below[0].baseline
            signs[0].text = f"√({_taken(below)})"
            signs[0].right = mark.right
            return []
        if (_fills(above, mark) and below) or (_fills(below, mark) and above):
            size = max(letter.size for letter in around)
            quotient = f"{_factor(_taken(above))}/{_factor(_taken(below))}"
            is_after_digit = any(
                one.text.isdecimal() and -1 < mark.left - one.right < 3 for one in around
            )
            text = UNKNOWN + quotient if is_after_digit else quotient
            return [Word(text, mark.left, mark.right, mark.level + size / 4, size)]
        if _fills(below, mark) and below[-1].text[0].isalpha():
            below[-1].text += BAR
            return []
    for letter in around:
        gap = max(letter.left - mark.right, mark.left - letter.right) / letter.size
        bottom, top = ((letter.baseline - edge) / letter.size for edge in (mark.bottom, mark.top))
        if -0.1 < gap < 0.4 and -0.35 < bottom < 0.45 and 0 < top < 1:
            is_minus = is_dash((0, bottom, mark.width / letter.size, top))
            # It touches its neighbour, so that no number is read without it.
            left, right = min(mark.left, letter.right), max(mark.right, letter.left)
            return [Word("−" if is_minus else UNKNOWN, left, right, letter.baseline, letter.size)]
    return None


def _fills(letters: list[Word], bar: Stroke) -> bool:
    """Say whether a bar is as long as some letters, as that of a fraction is and a rule is not."""
    if not letters:
        return False
    slack = 0.2 * letters[0].size
    return abs(letters[0].left - bar.left) < slack and abs(letters[-1].right - bar.right) < slack


def _taken(letters: list[Word]) -> str:
    """Give the text of some letters, and leave them empty."""
    words = list(_pieces(letters))
    _attach_scripts(words)
    text = "".join(word.text for word in sorted(words, key=_left))
    for letter in letters:
        letter.text = ""
    return text


def _factor(text: str) -> str:
    return text if re.fullmatch(r"[\w\u0300-\u036f]+|√\([^()]*\)", text) else f"({text})"


def on_baselines(words: Iterable[Word], tolerance: float) -> Iterator[list[Word]]:
    """Yield from the top the words whose baselines agree to within so many ems, from the left."""
    line: list[Word] = []
    for word in sorted(words, key=_baseline):
        if line and word.baseline - line[0].baseline > tolerance * min(word.size, line[0].size):
            yield sorted(line, key=_left)
            line = []
        line.append(word)
    if line:
        yield sorted(line, key=_left)


def _pieces(letters: Iterable[Word]) -> Iterator[Word]:
    """Join the letters that follow one another on one baseline, with no space between them."""
    for line in on_baselines(letters, SAME_BASELINE):
        piece = None
        for letter in line:
            is_next = piece and letter.left - piece.right <= SPACE * max(letter.size, piece.size)
            is_smaller = piece and letter.size < SCRIPT_SIZE * piece.size
            if piece and is_next and not (is_smaller and letter.text.isdecimal()):
                piece.text += letter.text
                piece.right = max(piece.right, letter.right)
                piece.size = max(piece.size, letter.size)
            else:
                piece = Word(letter.text, letter.left, letter.right, letter.baseline, letter.size)
                yield piece


def _attach_scripts(words: list[Word]) -> None:
    """Join to each word what is raised or lowered after it, and what goes on after that."""
    index = Index(words)
    for word in sorted(words, key=_left):
        while word.text and _attach_next(word, index):
            pass


def _attach_next(word: Word, index: Index) -> bool:
    size, end = word.size, word.right
    top, bottom = word.baseline - HIGHEST_SCRIPT * size, word.baseline + LOWEST_SCRIPT * size
    following = [
        other
        for other in index.within(end - 0.3 * size, end + SCRIPT_GAP * size, top, bottom)
        if other is not word and other.left > max(end - 0.4 * size, word.left)
    ]
    scripts = [other for other in following if _is_script(other, word)]
    for script in sorted(scripts, key=_baseline, reverse=True):
        if script.text:
            word.take(script, _scripted(script, word, _whole_script(script, word, index)))
    if scripts:
        return True
    for other in following:
        if other.left - end <= SPACE * size:
            word.size = max(size, other.size)
            word.take(other, other.text)
            return True
    return False


def _is_script(other: Word, word: Word) -> bool:
    shift = abs(word.baseline - other.baseline) / word.size
    touches = other.left - word.right <= SPACE * word.size
    if other.size < SCRIPT_SIZE * word.size:
        follows_digit = word.text[-1].isdecimal() and touches
        return shift > SAME_BASELINE or follows_digit
    is_as_large = other.size < word.size / SCRIPT_SIZE
    return is_as_large and touches and shift > 0.25 and other.text[-1].isdecimal()


def _whole_script(script: Word, word: Word, index: Index) -> str:
    """Let a script take in the rest of itself, as `− 1` in x^{α − 1}, and give its text."""
    largest = SCRIPT_SIZE * word.size
    top, bottom = script.top, script.baseline + 0.3 * script.size
    while script.size < largest:
        beside = index.within(script.right, script.right + 0.35 * script.size, top, bottom)
        rest = [
            other
            for other in beside
            if other.size < largest and other.left > script.right - SPACE * script.size
        ]
        if not rest or rest[0] is script:
            break
        text = rest[0].text
        if _is_script(rest[0], script):
            text = _scripted(rest[0], script, text)
        elif rest[0].left - script.right > SPACE * script.size:
            text = " " + text
        script.take(rest[0], text)
    return script.text


def _scripted(script: Word, word: Word, text: str) -> str:
    """Write a text as raised or lowered. Stars and primes are raised as they are."""
    sign = "_" if script.baseline - word.baseline > SAME_BASELINE * word.size else "^"
    return f"{sign}{{{text}}}" if text.strip("*†‡′'") else text
