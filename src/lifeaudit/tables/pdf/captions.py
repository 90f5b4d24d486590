"""The rows of a page that are the caption of a table, and the strip in which that table stands."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from lifeaudit.tables.pdf.pages import NARROWEST_GUTTER, Lane, Page
from lifeaudit.tables.pdf.rows import Row
from lifeaudit.tables.pdf.strokes import Stroke

MOST_LINES = 12
SINGLE_SPACING, DOUBLE_SPACING = 1.5, 2.6  # ems from one baseline to the next, at most
_TABLE = (
    r"t ?a ?b ?l ?e|tab\.?|tabela|tabla|tableau|tabelle|tabella|tabel|tablo|tablica|tabulka"
    r"|[çc]izelge|quadro|cuadro|таблица"
)
_NUMBER = r"(?:[A-Z][.-]?)?\d{1,3}(?:[.-]\d{1,2}(?!\d))*(?:[a-z]\b|\([a-z]\))?|[IVXL]+\b|[A-H]\b"
_OPENING = re.compile(
    rf"(?i:(?:supplementary |appendix )?(?:{_TABLE})) ?(?:(?i:no)\.? ?|[-–:.] ?)?"
    rf"(?P<bracket>\( ?)?(?P<number>{_NUMBER})(?(bracket) ?\))"
    r"(?P<stop>(?: ?[.:|–—]| -|-(?= ))*) ?(?P<text>.*)"
)
_FIGURE = re.compile(r"(?i:fig(ur[ea]|\.)?|f i g u r e|şekil|abb(ildung|\.)) ?[A-Z]?\.?\d+")
CONTINUED = re.compile(
    r"(?i)\b(continu(ed|ation|ação|ación|es|a)\b|cont(’d|'d|d|\.|\))|concluded\b|devam|suite\)"
    r"|fortsetzung|fortgesetzt)"
)
_ENTRY_OF_A_LIST = re.compile(r"(\. ?){5,}|…{2,}")


@dataclass(eq=False)
class Heading:
    """A caption, as it is printed on one page."""

    page: Page
    number: str
    rows: list[Row]
    is_plain: bool  # it is written as only a caption is, and not as a sentence may start
    lane: Lane
    side_rule: Stroke | None = None  # the top rule of its table, if that stands on its right

    @property
    def text(self) -> str:
        """Its words after the number."""
        opening = _OPENING.match(self.rows[0].text)
        lines = [opening["text"] if opening else "", *(row.text for row in self.rows[1:])]
        return re.sub(r"(?<=[a-z]{2})-\n(?=[a-z])", "", "\n".join(lines)).replace("\n", " ").strip()

    @property
    def says_continued(self) -> bool:
        return bool(CONTINUED.search(self.text[:30]) or CONTINUED.search(self.text[-30:]))


def is_caption(row: Row) -> bool:
    """Say whether a row starts as the caption of a table or a figure does."""
    return any(_OPENING.match(one.text) or _FIGURE.match(one.text) for one in (row, *row.phrases))


def headings_of(page: Page) -> list[Heading]:
    """List what may be the captions on a page, in the order of reading."""
    first_lines = [line for row in page.rows() for line in _first_lines(page, row)]
    headings = []
    for line in first_lines:
        opening = _OPENING.match(line.text)
        assert opening is not None
        side_rule = _rule_beside(page, line)
        lane = _lane(page, line, first_lines)
        if side_rule and page.is_across_gutter(side_rule):
            lane = Lane()
        is_mention = re.match(r"[,;)]|[a-zà-ÿ]+\b(?![-(])", opening["text"]) and not opening["stop"]
        if side_rule:
            rows = _rows_in_margin(page, line, lane._replace(right=side_rule.left))
        else:
            rows = _caption_rows(page, line, lane)
        if any(_ENTRY_OF_A_LIST.search(row.text) for row in rows):
            continue
        heading = Heading(page, opening["number"], rows, not is_mention, lane, side_rule)
        if not _ends_a_sentence(page, line, lane):
            heading.is_plain |= heading.says_continued
            headings.append(heading)
    return sorted(headings, key=lambda one: (one.lane.left, one.rows[0].baseline))


def _first_lines(page: Page, row: Row) -> Iterator[Row]:
    """Yield the parts of a row that start with Table and a number, each as far as it runs."""
    phrases = row.parts(NARROWEST_GUTTER)
    for index, phrase in enumerate(phrases):
        words = list(phrase.words)
        if not re.match(rf"(?i:supplementary|appendix|{_TABLE})", phrase.text):
            continue
        for following in phrases[index + 1 :]:
            if _rule_beside(page, Row(words)):
                break
            gap = Stroke(words[-1].right, following.left, 0, 0)
            opening = _OPENING.match(Row(words).text)
            widest = 1.5 if opening and opening["text"] else 4
            is_apart = gap.width > widest * phrase.size or _OPENING.match(following.text)
            if is_apart or page.is_across_gutter(gap):
                break
            words += following.words
        if _OPENING.match(Row(words).text):
            yield Row(words)


def _lane(page: Page, line: Row, first_lines: list[Row]) -> Lane:
    """Give the strip of a caption's table: a column of the page, its share of a row, or all."""
    lane = Lane()
    if page.gutter is not None and not _is_across_columns(page, line):
        lane = next(column for column in page.columns if column.holds(line))
    beside = [
        other
        for other in first_lines
        if lane.holds(other)
        and abs(other.baseline - line.baseline) < 4 * line.size
        and (other is line or other.left > line.right or other.right < line.left)
    ]
    for left, right in pairwise(sorted(beside, key=lambda other: other.left)):
        if line in (left, right) and (cut := _cut_between(page, left, right)):
            lane = lane._replace(right=cut) if line is left else lane._replace(left=cut)
    return lane


def _is_across_columns(page: Page, line: Row) -> bool:
    """Say whether a caption is that of a table as wide as both columns of its page."""
    if page.is_across_gutter(line):
        return True
    reach = 6 * line.size
    rules = [rule for rule in page.rules if rule.left < line.right and line.left < rule.right]
    below = [rule for rule in rules if 0 < rule.level - line.baseline < reach]
    above = [rule for rule in rules if 0 < line.baseline - rule.level < reach / 2]
    if nearest := below[:1] or above[-1:]:
        return page.is_across_gutter(nearest[0])
    column = next(column for column in page.columns if not column.holds(line))
    opposite = [row for row in page.rows(column) if abs(row.baseline - line.baseline) < reach]
    has_own_text = any(row.is_prose or is_caption(row) for row in opposite)
    return not has_own_text and any(row.has_values for row in opposite)


def _cut_between(page: Page, left: Row, right: Row) -> float | None:
    """Find the widest gap that runs down between two captions side by side, and by their rules."""
    top, bottom = min(left.top, right.top) - 2 * left.size, left.baseline + 8 * left.size
    items: list[Row | Stroke] = [rule for rule in page.rules if top < rule.level < bottom]
    rows = [row for row in page.rows() if top + left.size < row.baseline < bottom]
    items += [phrase for row in rows if not row.is_prose for phrase in row.phrases]
    gaps, end = [], left.right
    for item in sorted([*items, right], key=lambda item: item.left):
        if end < item.left <= right.left:
            gaps.append((item.left - end, (item.left + end) / 2))
        if item.left < right.left and item.right < right.right:
            end = max(end, item.right)
    return max(gaps)[1] if gaps else (left.right + right.left) / 2


def _caption_rows(page: Page, line: Row, lane: Lane) -> list[Row]:
    """List the lines of a caption: down to a rule that follows closely, or else the full ones."""
    rules = [rule for rule in page.rules if rule.level > line.baseline + 0.2 * line.size]
    rules = [rule for rule in rules if lane.holds(rule)]
    rows, is_ruled_off = [line], False
    for row in page.rows(lane):
        if row.baseline < line.baseline + line.size / 2:
            continue
        last = rows[-1]
        if rules and rules[0].level < row.baseline:
            is_ruled_off = rules[0].level - last.baseline < DOUBLE_SPACING * line.size
            break
        gaps = [right.left - left.right for left, right in pairwise(row.phrases)]
        is_text = max(gaps, default=0) < 1.5 * row.size and (len(gaps) < 2 or row.is_prose)
        is_list = row.has_values and not row.n_plain_words and "=" not in row.text
        is_near = row.baseline - last.baseline < DOUBLE_SPACING * line.size
        is_another = is_caption(row) and (last.text.endswith(".") or last.width < row.width)
        if is_list or is_another or not (is_text and is_near) or len(rows) == MOST_LINES:
            break
        rows.append(row)
    for count, (above, row) in enumerate(pairwise(rows), start=1):
        has_only_number = count == 1 and len(line.words) <= 3
        is_full = above.width > 0.85 * max(other.width for other in rows)
        is_close = row.baseline - above.baseline < SINGLE_SPACING * line.size
        if above.text.endswith("."):
            is_new_sentence = row.is_prose or abs(row.left - above.left) < 2 * row.size
            goes_on = is_full and is_new_sentence and (is_close or is_ruled_off)
        else:
            goes_on = is_full or is_ruled_off
        if not (has_only_number or goes_on):
            return rows[:count]
    return rows


def _rows_in_margin(page: Page, line: Row, margin: Lane) -> list[Row]:
    """List the lines of a caption that stands beside its table."""
    rows = [line]
    for row in page.rows(margin):
        if 0.5 < (row.baseline - rows[-1].baseline) / line.size < SINGLE_SPACING:
            rows.append(row)
    return rows


def _rule_beside(page: Page, line: Row) -> Stroke | None:
    """Give the top rule of a table that has its caption in the margin on its left."""
    near = [rule for rule in page.rules if abs(rule.level - line.baseline) < 2.5 * line.size]
    if any(rule.left < line.middle < rule.right and rule.level > line.top for rule in near):
        return None
    for rule in near:
        is_level = abs(rule.level - line.top) < line.size
        is_next = 0 < rule.left - line.right < 10 * line.size and rule.width > 1.5 * line.width
        is_in_column = not page.is_across_gutter(Stroke(line.right, rule.left, 0, 0))
        if is_level and is_next and is_in_column:
            return rule
    return None


def _ends_a_sentence(page: Page, line: Row, lane: Lane) -> bool:
    """Say whether a line only goes on from the one above it, as in "is shown in / Table 3. The"."""
    above = [row for row in page.rows(lane) if row.baseline < line.baseline - line.size / 2]
    if not above or not above[-1].is_prose:
        return False
    last = above[-1]
    spacing = line.baseline - last.baseline
    usual = last.baseline - above[-2].baseline if len(above) > 1 else 1.2 * line.size
    is_next_line = spacing < min(1.1 * usual, DOUBLE_SPACING * line.size)
    is_alike = abs(last.size - line.size) < 0.2 and line.left < last.left + line.size
    return is_next_line and is_alike and bool(re.search(r"[a-zà-ÿ,(]$", last.text))
