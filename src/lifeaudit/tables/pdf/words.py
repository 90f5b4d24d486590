"""Glyphs as words, written as a grid's cells are: `α̂_{1}`, `0.070^{6}`, `1/2` and `√(3)`."""

import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter

from lifeaudit.tables.latex_text import as_factor
from lifeaudit.tables.pdf.characters import BAR, HAT, TILDE, UNKNOWN, Ink, is_dash
from lifeaudit.tables.pdf.strokes import Stroke

# All in ems.
SPACE = 0.13  # a wider gap parts two words
SAME_BASELINE = 0.08
SCRIPT_GAP = 0.25  # the widest, between a word and what is raised or lowered after it
SCRIPT_SIZE = 0.88  # the largest
HIGHEST_SCRIPT, LOWEST_SCRIPT = 0.7, 0.45

_baseline, _left = attrgetter("baseline"), attrgetter("left")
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


def words_of(
    glyphs: Iterable[tuple[str, Ink]], marks: Sequence[Stroke]
) -> tuple[list[Word], list[Stroke]]:
    """Put together the words of a page, and list the marks that are part of none."""
    letters, accents, roots, unread = [], [], [], []
    for text, glyph in glyphs:
        is_accent = unicodedata.combining(text[0])
        if not is_accent and text != "√":
            letters.append(Word(text, glyph.left, glyph.right, glyph.baseline, glyph.size))
            continue
        left, bottom, right, top = (edge * glyph.size for edge in glyph.shape)
        if is_accent:
            foot = glyph.baseline - bottom
            accents.append(Word(text, glyph.left + left, glyph.left + right, foot, glyph.size))
        else:  # a root hangs from its baseline in TeX
            foot = glyph.baseline - bottom - 0.15 * (top - bottom)
            roots.append(Word(text, glyph.left, glyph.right, foot, glyph.size))
    if accents or marks or roots:
        index = Index(letter for letter in letters + roots if letter.text != " ")
        for accent in accents:
            _put_on_letter(accent, index)
        # From the shortest, as a root may stand in a fraction.
        for mark in sorted(marks, key=lambda mark: mark.width):
            drawn = _read_mark(mark, index)
            letters += drawn or []
            if drawn is None:
                unread.append(mark)
        for sign in roots:
            if sign.text == "√":  # with no bar, it must still not leave its number alone
                _put_before_radicand(sign, index)
    words = list(_pieces(letter for letter in letters + roots if letter.text))
    _attach_scripts(words)
    return [word for word in words if word.text], unread


def _put_before_radicand(sign: Word, index: Index) -> None:
    reach = sign.size / 2
    after = index.within(sign.right, sign.right + reach, sign.top, sign.baseline + reach)
    for letter in [one for one in after if one is not sign][:1]:
        sign.baseline, sign.right = letter.baseline, letter.left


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
    """Apply a small stroke to the letters around it, and list the words that it makes.

    The result is None if it has nothing to do with any.
    """
    around = index.within(mark.left - 4, mark.right + 4, mark.top - 12, mark.bottom + 12)
    if mark.is_flat and (made := _read_bar(mark, around)) is not None:
        return made
    for letter in around:
        gap = max(letter.left - mark.right, mark.left - letter.right) / letter.size
        bottom, top = ((letter.baseline - edge) / letter.size for edge in (mark.bottom, mark.top))
        if -0.1 < gap < 0.4 and -0.35 < bottom < 0.45 and 0 < top < 1:
            middle = (bottom + top) / 2  # as a line's bounds may be wider than the line
            is_minus = mark.is_flat and is_dash((0, middle, mark.width / letter.size, middle))
            # It touches its neighbour, so that no number is read without it.
            left, right = min(mark.left, letter.right), max(mark.right, letter.left)
            return [Word("−" if is_minus else UNKNOWN, left, right, letter.baseline, letter.size)]
    return None


def _read_bar(bar: Stroke, around: list[Word]) -> list[Word] | None:
    """Read the bar of a root, of a fraction or over a letter, or give None if it is not one."""
    spanned = [letter for letter in around if bar.left < letter.middle < bar.right]
    below = _nearest_line([one for one in spanned if 0.4 < _drop(bar, one) < 1.25], bar)
    above = _nearest_line([one for one in spanned if -0.7 < _drop(bar, one) < 0], bar)
    signs = [one for one in around if one.text == "√" and abs(one.right - bar.left) < 1]
    signs = [sign for sign in signs if 0 < _drop(bar, sign) < 2]
    if below and signs:
        sign = min(signs, key=_baseline)
        sign.baseline, sign.right = below[0].baseline, bar.right
        sign.text = f"√({_taken(below)})"
        return []
    if above and below and (_fills(above, bar) or _fills(below, bar)):
        beside = [one for one in around if one not in spanned and 0 < _drop(bar, one) < 0.45]
        size = max(letter.size for letter in [*above, *beside])
        baseline = beside[0].baseline if beside else bar.level + size / 3
        text = f"{as_factor(_taken(above))}/{as_factor(_taken(below))}"
        if any(one.text.isdecimal() and -1 < bar.left - one.right < 2 for one in beside):
            text = "·" + text  # which keeps 1½ from being 11/2
        return [Word(text, bar.left - 1, bar.right + 1, baseline, size)]
    if _fills(below, bar) and below[-1].text[0].isalpha():
        below[-1].text += BAR
        return []
    return None


def _drop(bar: Stroke, letter: Word) -> float:
    """Measure in ems how far a letter's baseline is below a bar."""
    return (letter.baseline - bar.level) / letter.size


def _nearest_line(letters: list[Word], bar: Stroke) -> list[Word]:
    """Keep the letters, on one side of a bar, that are of the line next to it."""
    if not letters:
        return []
    nearest = min(letters, key=lambda letter: abs(letter.baseline - bar.level))
    return [
        letter
        for letter in letters
        if abs(letter.baseline - nearest.baseline) < 0.45 * max(letter.size, nearest.size)
    ]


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
        piece: Word | None = None
        widest = SPACE
        for letter in line:
            if letter.text == " ":  # which may be narrow, or even printed over
                widest = SPACE / 3
                continue
            if piece and _goes_on(piece, letter, widest):
                piece.text += letter.text
                piece.right = max(piece.right, letter.right)
                piece.size = max(piece.size, letter.size)
            else:
                piece = Word(letter.text, letter.left, letter.right, letter.baseline, letter.size)
                yield piece
            widest = SPACE


def _goes_on(piece: Word, letter: Word, widest_gap: float) -> bool:
    """Say whether a letter is the next of a word. A smaller digit is a rank, and no decimal."""
    is_near = letter.left - piece.right <= widest_gap * max(letter.size, piece.size)
    return is_near and not (letter.size < SCRIPT_SIZE * piece.size and letter.text.isdecimal())


def _attach_scripts(words: list[Word]) -> None:
    """Join to each word what is raised or lowered after it, and what goes on after that."""
    index = Index(words)
    for word in sorted(words, key=_left):
        while word.text and _attach_next(word, index):
            pass


def _attach_next(word: Word, index: Index) -> bool:
    size, end = word.size, word.right
    highest = HIGHEST_SCRIPT + 0.2 if HAT in word.text[-1:] else HIGHEST_SCRIPT
    top, bottom = word.baseline - highest * size, word.baseline + LOWEST_SCRIPT * size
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
        is_after_script = word.text.endswith(("}", "*", "†", "‡", "′"))
        is_on_line = abs(other.baseline - word.baseline) < 0.3 * size
        widest = SPACE if is_after_script or other.baseline != word.baseline else SPACE / 3
        if is_on_line and other.left - end <= widest * size:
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
    if sign == "^" and text == "/":  # as a prime is often typed in Word
        return "′"
    is_in_line = not text.strip("*†‡′'") or word.text.endswith(("(", "["))
    return text if is_in_line else f"{sign}{{{text}}}"
