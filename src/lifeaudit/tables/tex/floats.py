"""Which tabulars belong to which caption."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

TABLE, SUBTABLE, OTHER = "table", "subtable", "other"  # what a caption may be of


@dataclass(eq=False, kw_only=True)
class Item:
    """Something that stands from `start` up to `end` in the paper's expanded text."""

    start: int
    end: int
    follows_prose: bool = False  # sentences stand between it and the item before


@dataclass(eq=False, kw_only=True)
class Content(Item):
    """A tabular, or something that a caption could be of but that cannot be read."""

    problem: str = ""  # why it cannot
    is_tabular: bool = False
    subcaption: "Heading | None" = None


@dataclass(eq=False, kw_only=True)
class Heading(Item):
    """A caption. Its `source` is LaTeX."""

    kind: str
    number: str = ""
    source: str = ""
    doubt: str = ""  # why the number is not sure
    is_continuation: bool = False
    labels: list[str] = field(default_factory=list)
    contents: list[Content] = field(default_factory=list)


def settled(items: list[Item], is_in_float: bool) -> list[Item]:
    """Give contents to the captions among these items where that is clear, and return the rest.

    The items are those of one group. Outside a float, only neighbours belong together.
    """
    rest: list[Item] = []
    for run in [items] if is_in_float else _runs(items):
        contents = [item for item in run if isinstance(item, Content)]
        headings = [item for item in run if isinstance(item, Heading)]
        of_parts = [heading for heading in headings if heading.kind == SUBTABLE]
        if _pair(of_parts, [content for content in contents if not content.subcaption]):
            for heading in of_parts:
                for content in heading.contents:
                    content.subcaption = heading
            run = [item for item in run if isinstance(item, Content) or item not in of_parts]
        if not _pair([heading for heading in headings if heading.kind != SUBTABLE], contents):
            rest += run
    return rest


def _runs(items: Sequence[Item]) -> Iterator[list[Item]]:
    run: list[Item] = []
    for item in items:
        if item.follows_prose and run:
            yield run
            run = []
        run.append(item)
    yield run


def _pair(headings: list[Heading], contents: list[Content]) -> bool:
    """Share out the contents if that gives some to each caption, and say whether it did."""
    if len(headings) == 1:
        shares = [contents]
    elif len(headings) == len(contents):
        shares = [[content] for content in contents]
    else:
        shares = _shares_between(headings, contents)
    if not headings or len(shares) != len(headings) or not all(shares):
        return False
    for heading, share in zip(headings, shares, strict=True):
        heading.contents += share
    return True


def _shares_between(headings: list[Heading], contents: list[Content]) -> list[list[Content]]:
    """Split the contents at the captions. With all above or all below, each has one share."""
    in_order = sorted([*headings, *contents], key=lambda item: item.start)
    stretches = groupby(in_order, key=lambda item: isinstance(item, Content))
    shares = ([item for item in stretch if isinstance(item, Content)] for _, stretch in stretches)
    return [share for share in shares if share]


def give_to_nearest(contents: list[Content], headings: list[Heading]) -> None:
    """Give what is left in a float to the caption before it, or else to the float's first."""
    for content in contents:
        before = [heading for heading in headings if heading.start < content.start]
        owner = before[-1] if before else headings[0]
        owner.contents = sorted([*owner.contents, content], key=lambda item: item.start)
