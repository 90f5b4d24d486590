"""Splitting runs of letters into names and functions, as λxe^… is into λ, x and e."""

import difflib
import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from lifeaudit.formulas.notation.items import (
    Item,
    Items,
    Unreadable,
    ambiguous,
    item_at,
    levels,
)
from lifeaudit.formulas.notation.vocabulary import FUNCTIONS, GREEK, NAME_OR_FUNCTION
from lifeaudit.formulas.parser import ARGUMENTS, TRIGONOMETRIC

_WHOLE_WORDS = (*NAME_OR_FUNCTION, "inf")  # too easily found inside another word
_SHORT_WORD = 3  # letters. A longer run is taken for a word, unless each letter is a known name.
_WITH_EXPRESSION_BELOW = ("log", "I", "K", "B")  # as in I_{G(x)}(a, b)
_INVERSES = [name for name in TRIGONOMETRIC if name.startswith("a")]
_LOGARITHMS = {"log10": "10", "log2": "2"}


def no_function(name: str, place: int) -> Unreadable:
    close = difflib.get_close_matches(name.lower(), [*ARGUMENTS], n=1, cutoff=0.7)
    hint = f"did you mean {close[0]}?" if close else f"for a product, write {name}*("
    return Unreadable(f"there is no function {name}; {hint}", place)


class Letters:
    """Which runs are products, as far as the rest of the formula tells.

    `declared` are names whatever they look like, and `bounded` those that stand alone in a
    condition, as xm does in x > xm.
    """

    def __init__(
        self,
        texts: Iterable[Items],
        declared: Collection[str],
        bounded: Collection[str],
        variables: Collection[str],
        is_latex: bool,
    ) -> None:
        self.declared, self.bounded, self.is_latex = {*declared}, bounded, is_latex
        self.cautions: list[str] = []
        words = {*FUNCTIONS, *GREEK, *(name for name in declared if len(name) > 1)}
        choices = "|".join(map(re.escape, sorted(words, key=len, reverse=True)))
        self.piece = re.compile(rf"{choices}|[0-9]+|\D[0-9]*")
        runs = [run for text in texts for run in _runs(text)]
        pieces = {piece for run, _ in runs for piece in self.pieces(run)}
        self.variables = {*variables, *(("x",) if "x" in pieces else ("x", "t"))}
        self.known = {*declared, *self.variables}
        self.known |= {run.name for run, _ in runs if len(self.pieces(run)) == 1}
        self.known |= {
            name
            for run, following in runs
            if self.is_product(run, following)
            for name in self.names(run)
        }

    def pieces(self, run: Item) -> list[str]:
        if run.text in _WHOLE_WORDS or run.name in self.declared:
            return [run.text]
        return self.piece.findall(run.text)

    def names(self, run: Item) -> list[str]:
        """The pieces, the last of them with the run's subscript."""
        *others, last = self.pieces(run)
        return [*others, replace(run, text=last).name]

    def unknown(self, run: Item, following: Item) -> list[str]:
        """The Latin letters of the run that are not seen elsewhere as names of their own."""
        names = self.names(run)
        if names[-1] == "e" and following.kind == "^":
            names.pop()
        is_latin = re.compile("[A-Za-z][0-9]*").fullmatch
        return [name for name in names if is_latin(name) and name not in self.known]

    def is_product(self, run: Item, following: Item) -> bool:
        pieces, unknown = self.pieces(run), self.unknown(run, following)
        functions = [index for index, piece in enumerate(pieces[:-1]) if piece in FUNCTIONS]
        if following.is_bracket and (functions or pieces[-1] in NAME_OR_FUNCTION):
            return pieces[-1] in "ΓΦ" and not functions  # not so sinc(…) or lgamma(…)
        if functions and {*pieces[functions[0] :]} & {*unknown}:
            return False
        if not unknown:
            return True
        if run.name in self.bounded:
            return False
        is_timed = pieces[-1] in self.variables
        if self.is_latex:
            return len(unknown) < _SHORT_WORD or (is_timed and len(unknown) == _SHORT_WORD)
        latin = [piece for piece in pieces if len(piece) == 1 and piece.isascii()]
        has_symbol = any(piece in (*FUNCTIONS, *GREEK) or not piece.isascii() for piece in pieces)
        has_exponential = pieces[-1] == "e" and following.kind == "^"
        is_short = len(latin) <= _SHORT_WORD and len(unknown) < _SHORT_WORD
        return is_short and (is_timed or has_symbol or has_exponential)

    def resolved(self, items: Items) -> tuple[Item, ...]:
        """The items, with names and functions in place of every run of letters."""
        result: list[Item] = []
        for index, item in enumerate(items):
            if item.kind == "letters":
                result += self.split(item, item_at(items, index + 1))
                if item_at(items, index - 1).kind not in ("*", "/"):
                    self.note_inverse(item.text)
            else:
                result.append(replace(item, parts=tuple(map(self.resolved, item.parts))))
            if result[-1].text in _WITH_EXPRESSION_BELOW:
                result[-1] = replace(result[-1], subscript=self.resolved(result[-1].subscript))
        return tuple(result)

    def split(self, run: Item, following: Item) -> list[Item]:
        if run.text in _LOGARITHMS and following.is_bracket:
            base = Item("number", _LOGARITHMS[run.text], run.place)
            return [replace(run, kind="function", text="log", subscript=(base,))]
        pieces = self.pieces(run)
        if len(pieces) > 1 and not self.is_product(run, following):
            self.require_word(run, following)
            pieces = [run.text]
        items, place = list[Item](), run.place
        for piece in pieces:
            self.require_one_meaning(piece, place, is_alone=len(pieces) == 1)
            kind = "number" if piece.isdigit() else "name"
            if piece in FUNCTIONS and piece not in self.declared:
                kind = "function"
            text = FUNCTIONS[piece] if kind == "function" else piece
            items.append(Item(kind, text, place, spaced=run.spaced and not items))
            place += len(piece)
        items[-1] = replace(items[-1], subscript=run.subscript, barred=run.barred)
        return items

    def require_word(self, run: Item, following: Item) -> None:
        """Refuse a run that is not surely a product, unless it is surely one name."""
        pieces = self.pieces(run)
        if run.name in self.bounded:
            return
        if following.is_bracket and len(run.text) >= _SHORT_WORD:
            raise no_function(run.text, run.place)
        is_nearly_product = len(self.unknown(run, following)) == 1 and len(pieces) <= _SHORT_WORD
        if self.is_latex:
            raise ambiguous("*".join(pieces), f"one name, \\mathit{{{run.text}}}", run.place)
        if is_nearly_product:
            word = f"one name, such as {pieces[0]}_{''.join(pieces[1:])}"
            raise ambiguous("*".join(pieces), word, run.place)

    def note_inverse(self, word: str) -> None:
        if word in _INVERSES and "a" in self.known:
            self.cautions.append(f"{word} was read as arc{word[1:]}, and not as a*{word[1:]}.")

    def require_one_meaning(self, piece: str, place: int, is_alone: bool) -> None:
        if piece in _INVERSES and (self.is_latex or not is_alone):
            raise ambiguous(f"a*{piece[1:]}(…)", f"arc{piece[1:]}(…)", place)
        has_digit = piece[0] in self.variables and piece[1:].isdigit()
        if has_digit and piece[1:] != "0" and piece not in (*self.declared, *self.bounded):
            raise ambiguous(f"{piece[0]}^{piece[1:]}", f"{piece[0]}_{piece[1:]}", place)


def _runs(items: Items) -> Iterator[tuple[Item, Item]]:
    """Each run of letters, with the item that follows it."""
    for level in levels(items):
        for index, item in enumerate(level):
            if item.kind == "letters":
                yield item, item_at(level, index + 1)
