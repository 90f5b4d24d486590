"""Whether two lines in a column of labels are one label that is wrapped.

Left apart, "Exponentiated" above "Weibull" would be taken for the Weibull model. But a line
without values may also head a section.
"""

import re
from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from lifeaudit.tables.entries import MINUS
from lifeaudit.tables.pasted.words import IsOneLabel
from lifeaudit.tables.pdf.rows import Row
from lifeaudit.tables.pdf.strokes import Stroke

# What no label ends in, as it only qualifies the next word.
_UNFINISHED = re.compile(
    rf"(?i)(\S[{MINUS}]|[,&]|\b(of|and|the|with|inverse|power|odd|new|type|unit)"
    r"|[a-z]{3}(iz|is|at|ut|nd|ht|fi|rt)ed)$"
)
_NAMES_BRACKETS = re.compile(r"(?i)^(s\.?[ed]|c\.?i)\b|^std|error|value|interval|%|mse|bias|var")
_OF_A_SECTION = re.compile(r"(?i)=|\b(data|set|panel|case|scenario|sample)")


class Label(NamedTuple):
    """A line of a label, and the row that it stands in."""

    phrase: Row
    row: Row


class Wraps:
    """Judges the labels of one column. `records` are the rows with values, but not with errors."""

    def __init__(
        self,
        labels: list[Label],
        records: list[Row],
        rules: Sequence[Stroke],
        is_one_label: IsOneLabel,
    ) -> None:
        self.labels, self.records, self.is_one_label = labels, records, is_one_label
        self.lines = [label.phrase for label in labels]
        self.levels = [rule.level for rule in rules if rule.left < self.lines[0].right]

    def is_wrapped(self, index: int) -> bool:
        """Say whether the label with this index goes on in the next one."""
        upper, lower = self.labels[index : index + 2]
        upper_has_values, lower_has_values = upper.row in self.records, lower.row in self.records
        if upper_has_values and lower_has_values:
            return False
        if lower.row.has_values and not lower_has_values:
            return self._goes_on_beside_errors(upper.phrase.text, lower.phrase.text)
        if self._share_a_ruled_row(upper.phrase, lower.phrase):
            return True
        if not upper_has_values and self._heads_section(index):
            return False
        if _UNFINISHED.search(upper.phrase.text):
            return True
        if lower_has_values:
            return self._is_nearer_the_next(index)
        if any(upper.row.baseline < row.baseline < lower.row.baseline for row in self.records):
            return not upper_has_values
        return not self._heads_section(index + 1) and not self._is_nearer_the_next(index + 1)

    def _goes_on_beside_errors(self, upper: str, lower: str) -> bool:
        """Tell Weibull above Poisson from Estimate above (SE)."""
        if _UNFINISHED.search(upper):
            return True
        if lower[0] in "([":
            return False
        return not _NAMES_BRACKETS.search(lower) or self.is_one_label(f"{upper} {lower}")

    def _share_a_ruled_row(self, upper: Row, lower: Row) -> bool:
        """Say whether two lines have one row of values, in a table that rules off every row."""
        above = [level for level in self.levels if level < upper.baseline]
        below = [level for level in self.levels if level > lower.baseline]
        if not (above and below) or len(self.levels) <= len(self.records):
            return False
        return sum(1 for row in self.records if max(above) < row.baseline < min(below)) == 1

    def _heads_section(self, index: int) -> bool:
        """Say whether a line is worded as a heading, or set as the one above the first row is."""
        first, line = self.lines[0], self.lines[index]
        is_above_rows = first.baseline < self.records[0].baseline - 0.85 * first.size
        has_sections = is_above_rows and not _UNFINISHED.search(first.text)
        is_set_alike = has_sections and abs(line.left - first.left) < 1
        return is_set_alike or bool(_OF_A_SECTION.search(line.text))

    def _is_nearer_the_next(self, index: int) -> bool:
        """Say whether a line without values belongs to the label below it, not the one above."""
        if index + 1 == len(self.lines):
            return False
        line, below = self.lines[index : index + 2]
        above = self.lines[index - 1] if index else None
        if above and _UNFINISHED.search(above.text):
            return False
        if _UNFINISHED.search(line.text):
            return True
        gap_above = line.baseline - above.baseline if above else inf
        return below.baseline - line.baseline < gap_above - 0.1 * line.size
