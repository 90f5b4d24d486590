"""What every kind of exhibit has in common. docs/extending.md shows how to add a kind."""

import re
from collections.abc import Callable, Collection, Container, Mapping
from dataclasses import replace
from functools import cached_property
from importlib import import_module
from itertools import chain, count
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Protocol

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Table
from lifeaudit.audit.results import OwnEvidence, TableCheck, no_evidence
from lifeaudit.audit.simulations.runs import Replications
from lifeaudit.distributions.accuracy import watched_accuracy
from lifeaudit.errors import InputError
from lifeaudit.exhibits.definitions import Definitions
from lifeaudit.exhibits.nodes import Node
from lifeaudit.exhibits.printed_file import PrintedFile, read_printed_file
from lifeaudit.exhibits.selection import Selection
from lifeaudit.exhibits.settings import read_style
from lifeaudit.render.layout import DOUBT_MARK, Sheet, Style, sheet_of
from lifeaudit.samples.sample import Sample
from lifeaudit.simulation.design import Design
from lifeaudit.simulation.stages import Gathered, Wanted
from lifeaudit.tables.transcript import Number, Transcript

if TYPE_CHECKING:
    from matplotlib.figure import Figure

COMMON_KEYS = ("kind", "caption", "title")
TABLE_KEYS = ("show", "columns", "notes", "style")
# These name Python code, and so are not for a folder from outside.
BUILT_IN_KEYS = ("module", "amend", "as_published", "ours", "our_values", "warning_of")


class Computed(Protocol):
    """The results of the slow work that the exhibits asked for."""

    @property
    def fits(self) -> Mapping[str, Any]:
        """The fits, under the names that `Exhibit.fits_wanted` gave to their groups."""

    @property
    def replications(self) -> Replications:
        """The runs of the designs that `Exhibit.designs` gave."""

    @property
    def count(self) -> int:
        """How many replications were run, or 0 if that was left to each exhibit."""

    @property
    def datasets(self) -> Collection[str]:
        """The names of the study's data sets that have been read."""

    def sample(self, dataset: str) -> Sample:
        """Give the lifetimes of one of the study's data sets."""


class Audited(NamedTuple):
    """The audit of a printed table, and the table of our own values for its numbers."""

    table: Table
    check: TableCheck


class Extras(NamedTuple):
    """The settings that only an exhibit of a built-in source has."""

    module: str  # of the source's package, with the exhibit's own functions
    amend: str  # a function that adds what is peculiar to the source
    as_published: bool  # whether it is made again with the source's errors repeated
    ours: bool  # whether the source lacks it
    our_values: bool  # whether we chose its parameter values
    warning_of: str  # a table whose warning holds for this figure too


class Exhibit:
    """One table or figure of a study. Each kind is a subclass.

    Making one reads its settings and refuses any of the wrong form. That builds no model and opens
    no file, so that planning the pipeline stays quick; `validate` does the rest.
    """

    keys: ClassVar[tuple[str, ...]] = ()  # of its settings, beside COMMON_KEYS

    def __init__(self, key: str, node: Node, study: Definitions) -> None:
        self.key, self.node, self.study = key, node, study
        self.kind = node["kind"].text()
        self.title = node["title"].text(title_of(key))
        self.given_caption = node["caption"].text()
        self.notes = node["notes"].texts()
        self._given_style = read_style(node["style"])
        self.extras = Extras(
            module=node["module"].text("figures" if self.is_figure else "tables"),
            amend=node["amend"].text(),
            as_published=node["as_published"].flag(),
            ours=node["ours"].flag(),
            our_values=node["our_values"].flag(),
            warning_of=node["warning_of"].text(),
        )

    # What a kind may override.

    @property
    def is_figure(self) -> bool:
        """Whether the exhibit is made by `figure`, and not by `table`."""
        return False

    @property
    def datasets(self) -> list[str]:
        """The names of the study's data sets that the exhibit uses."""
        return []

    @property
    def models_used(self) -> dict[str, str]:
        """The exhibit's models by their labels, for the notes on how each formula was read."""
        return {}

    def default_caption(self) -> str:
        """Word the caption of an exhibit that gives none."""
        return ""

    def default_style(self) -> Style:
        """Choose the look that the exhibit's `style` then changes."""
        return Style(zeros=not self.study.built_in)

    def validate(self) -> None:
        """Refuse the mistakes that show only once the exhibit's models are built."""

    def validate_sample(self, sample: Sample) -> None:
        """Refuse one of the exhibit's data sets, if it is of no use to this kind."""

    def fits_wanted(self) -> dict[str, dict[str, Any]]:
        """Say what must be fitted, as requests of `fitting.py` under a name for each group."""
        return {}

    def designs(self, replications: int = 0) -> list[Design]:
        """Say what must be simulated. With `replications` of 0 the exhibit chooses how many."""
        return []

    def table(self, computed: Computed) -> Table:
        """Compute the exhibit's table from its settings."""
        raise NotImplementedError

    def sheets(self, table: Table) -> list[Sheet]:
        """Set what `table` gave for a paper. A kind may make several tables of it."""
        return [sheet_of(table, self.style, f"{self.caption} {self.remark}".strip())]

    def figure(self, computed: Computed) -> "Figure":
        """Draw the exhibit. Matplotlib is slow to import, so only this method may import it."""
        raise NotImplementedError

    # What is the same for every kind.

    @property
    def printed(self) -> PrintedFile | None:
        """The paper's own version of the table. Only an `Auditable` kind can have one."""
        return None

    @property
    def caption(self) -> str:
        """The caption that study.yaml gives, or else the kind's."""
        return self.given_caption or self.default_caption()

    @cached_property
    def style(self) -> Style:
        """The kind's style, with the exhibit's changes and the study's wording of labels."""
        default = self.default_style()
        return replace(default, **self._given_style, labels={**default.labels, **self.study.labels})

    @property
    def number(self) -> str:
        """The 4.2 of a table that the source numbers so, and nothing for any other exhibit."""
        numbered = re.fullmatch(r"Table ([A-Z]?[\d.]+[a-z]?)", self.title)
        return numbered[1] if numbered and not self.extras.ours else ""

    @property
    def remark(self) -> str:
        """A sentence on what in the exhibit is ours and not the source's, if anything is."""
        if self.extras.ours:
            return "Our addition; it is not in the source."
        if self.extras.our_values:
            return "The parameter values are ours: our copy of the source has lost the picture."
        return ""

    @property
    def own_functions(self) -> list[str]:
        """The names of the functions in a built-in source's package that the exhibit calls."""
        names = [self.extras.amend] if self.extras.amend else []
        if self.is_figure and self.extras.as_published:
            names.append(f"{self.key}_as_published")
        return names

    def own_function(self, name: str) -> Callable[..., Any]:
        """Load one of `own_functions`."""
        assert self.study.built_in, "no code is run from a user's folder"
        module = import_module(f"lifeaudit.studies.{self.study.key}.{self.extras.module}")
        return getattr(module, name)

    @property
    def has_output(self) -> bool:
        """Whether there is anything to make, which a printed table that was not read denies."""
        return True

    def make_table(self, computed: Computed) -> tuple[Table, TableCheck | None]:
        """Make the table with its notes and amendments, and the audit if there is a printed one."""
        with watched_accuracy() as accuracy:
            table, check = self._table_and_check(computed)
            table.notes += self.notes
            if self.extras.amend:
                self.own_function(self.extras.amend)(table, self, computed)
        warnings = [table.warning, _warning_of_inaccuracy(table, unmarked=accuracy.missed)]
        table.warning = " ".join(filter(None, warnings))
        return table, check

    def _table_and_check(self, computed: Computed) -> tuple[Table, TableCheck | None]:
        return self.table(computed), None


class Auditable(Exhibit):
    """A kind of table that a paper may print. With `printed`, that table sets the rows and columns.

    `columns` has our name for each of the paper's own words, and `show` the columns that we make.
    """

    def __init__(
        self, key: str, node: Node, study: Definitions, printed: PrintedFile | None = None
    ) -> None:
        super().__init__(key, node, study)
        self._printed = read_printed_file(node["printed"]) if node["printed"] else printed
        self.columns = node["columns"].named_texts()
        self.show = node["show"].texts()

    # What a kind must provide.

    def read_transcript(self) -> Transcript:
        """Read the printed table, and add to each number the facts that only study.yaml gives."""
        raise NotImplementedError

    def judgeable(self, transcript: Transcript) -> Selection:
        """Pick out the numbers that `audit` will judge. By default, all that have a quantity."""
        return Selection(transcript.understood, transcript.unread)

    def audit(
        self, transcript: Transcript, computed: Computed, own: OwnEvidence = no_evidence
    ) -> Audited:
        """Judge each number of a transcript, and make the table of our values for them.

        The transcript need not come from `printed`. `own` gives the errors that the source is known
        to have made in a number, which are tried before the usual ones.
        """
        raise NotImplementedError

    def replications_wanted(self, gathered: Gathered) -> list[Wanted]:
        """Say what `check` is to simulate next. By default, all that is left of every design."""
        lacking = [each for each in self.designs() if gathered.count(each) < each.replications]
        return [Wanted(design, design.replications) for design in lacking]

    def check_so_far(self, gathered: Gathered) -> TableCheck | None:
        """Judge the printed table on the replications run before Ctrl-C, if the kind can."""
        return None

    def as_our_cell(self, number: Number, row: str, column: str) -> Number:
        """Give a number the facts of the cell with these keys in `table`, if there is one."""
        return number

    # What is the same for every kind.

    @property
    def printed(self) -> PrintedFile | None:
        return self._printed

    @cached_property
    def transcript(self) -> Transcript:
        """The printed table's transcript. One that cannot be read has no numbers, and says why."""
        assert self.printed
        try:
            return self.read_transcript()
        except InputError as error:
            # The reason goes into results, which must not depend on where the folder is.
            reason = str(error).replace(str(self.printed.path), self.printed.name)
            return Transcript([], [reason.rstrip(".") + "."])

    @cached_property
    def selection(self) -> Selection:
        """The numbers of the printed table that can be judged."""
        return self.judgeable(self.transcript)

    @property
    def has_output(self) -> bool:
        return not self.printed or bool(self.selection.numbers)

    def our_name(self, header: str) -> str:
        """Translate one of the paper's words by `columns`. Any other word stays as it is."""
        return self.columns.get(header, header)

    def their_name(self, name: str) -> str:
        """Find the paper's word for one of our names, which is the reverse of `our_name`."""
        return next((header for header, ours in self.columns.items() if ours == name), name)

    def _table_and_check(self, computed: Computed) -> tuple[Table, TableCheck | None]:
        if self.printed:
            return self.audit(self.transcript, computed)
        return self.table(computed), None


def unused_key(key: str, taken: Container[str]) -> str:
    """Keep a column's key, or number it if its row has that one already: "mean", "mean (2)"."""
    candidates = chain([key], (f"{key} ({repeat})" for repeat in count(2)))
    return next(candidate for candidate in candidates if candidate not in taken)


def _warning_of_inaccuracy(table: Table, unmarked: bool) -> str:
    """Name the values that missed their accuracy, since a CSV file cannot mark them.

    `unmarked` says that there are others, of which it is not known where they are.
    """
    marked = [f"{column} at {row}" for row, column, cell in table if cell.void == Cause.INACCURATE]
    if unmarked:
        return "Some of these values missed their accuracy, and may be wrong."
    if marked:
        places = "; ".join(marked)
        return f"These values ({DOUBT_MARK}) missed their accuracy, and may be wrong: {places}."
    return ""


def title_of(key: str) -> str:
    """Word an exhibit's key: table_4_2 is "Table 4.2", and figure_shapes is "Shapes"."""
    first, *rest = key.split("_")
    is_numbered = bool(rest) and all(re.fullmatch(r"[A-Z]?[\d.]*[a-z]?", part) for part in rest)
    if is_numbered:
        number = ".".join(rest)
        return f"Text of §{number}" if first == "text" else f"{first.capitalize()} {number}"
    words = " ".join(rest if rest and first in ("table", "figure") else [first, *rest])
    return words[:1].upper() + words[1:]
