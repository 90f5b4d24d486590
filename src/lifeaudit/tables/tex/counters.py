"""LaTeX's counters, from which the numbers of tables are made."""

from collections import defaultdict
from string import ascii_lowercase

STYLES = ("\\arabic", "\\value", "\\roman", "\\Roman", "\\alph", "\\Alph")
_ROMAN = {
    1000: "m", 900: "cm", 500: "d", 400: "cd", 100: "c", 90: "xc", 50: "l", 40: "xl", 10: "x",
    9: "ix", 5: "v", 4: "iv", 1: "i",
}  # fmt: skip
_LARGEST_ROMAN = 3999


class Counters:
    """The value of each counter, and which counters start again when another is stepped."""

    def __init__(self) -> None:
        self.values: dict[str, int] = defaultdict(int)
        self.within: dict[str, set[str]] = defaultdict(set)

    def step(self, name: str) -> int:
        """Add 1 to a counter and reset those within it. Return how many were reset."""
        self.values[name] += 1
        seen, waiting = {name}, [name]
        while waiting:
            for inner in self.within[waiting.pop()] - seen:
                self.values[inner] = 0
                seen.add(inner)
                waiting.append(inner)
        return len(seen) - 1


def styled(value: int, style: str) -> str:
    r"""Write a counter's value in one of the `STYLES`: 4 in `\Roman` is IV."""
    text = str(value)
    if style.lower() == "\\alph" and 0 <= value <= len(ascii_lowercase):
        text = ascii_lowercase[value - 1] if value else ""
    elif style.lower() == "\\roman" and 0 <= value <= _LARGEST_ROMAN:
        text = ""
        for worth, letters in _ROMAN.items():
            times, value = divmod(value, worth)
            text += "".join([letters] * times)
    return text.upper() if style[1].isupper() else text
