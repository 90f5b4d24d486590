"""The kind `summary`: descriptive statistics of one or more data sets."""

from dataclasses import replace

import numpy as np

from lifeaudit.audit.cells import Table
from lifeaudit.audit.results import OwnEvidence, no_evidence
from lifeaudit.audit.summary.claims import is_computed
from lifeaudit.audit.summary.judging import check_summary
from lifeaudit.errors import InputError
from lifeaudit.estimation.notes import listed
from lifeaudit.exhibits.data_sets import DataSets
from lifeaudit.exhibits.definitions import Definitions
from lifeaudit.exhibits.exhibit import TABLE_KEYS, Auditable, Audited, Computed, unused_key
from lifeaudit.exhibits.nodes import Node, nearest
from lifeaudit.exhibits.selection import Selection, select
from lifeaudit.render.labels import label
from lifeaudit.render.layout import COLUMN, Style
from lifeaudit.samples.sample import Sample
from lifeaudit.survival import descriptive
from lifeaudit.tables.context import Context
from lifeaudit.tables.reader import read_table
from lifeaudit.tables.transcript import Number, Transcript
from lifeaudit.tables.vocabulary import quantities_named

KIND = "summary"  # in the vocabulary
STUB = "data"
OF_CENSORING = ("failures", "censored")
USUAL = (
    "sample_size", *OF_CENSORING, "minimum", "quantile(0.25)", "median", "mean", "quantile(0.75)",
    "maximum", "sd", "skewness", "kurtosis",
)  # fmt: skip
STATISTICS_ACROSS = 8  # a page holds no more, so a table of more has a row for each
# Our own table has the first definition of each statistic, and says so.
_OUR_DEFINITIONS = {
    descriptive.DIVISOR: "The variance has the divisor n − 1.",
    descriptive.QUANTILES: "Quantiles are of Hyndman and Fan's type 7.",
    descriptive.SKEWNESS: "Skewness is from the sample's moments, unadjusted.",
    descriptive.KURTOSIS: "Kurtosis is from the sample's moments, and 3 for a normal distribution.",
}


class Summary(Auditable):
    """A row for each data set, and a column for each statistic in `show`."""

    keys = ("data", "printed", *TABLE_KEYS)

    def __init__(self, key: str, node: Node, study: Definitions) -> None:
        super().__init__(key, node, study)
        self.data = DataSets(node["data"], study)

    @property
    def datasets(self) -> list[str]:
        return self.data.names

    def default_caption(self) -> str:
        return f"Descriptive statistics of {self.data.in_words}."

    def default_style(self) -> Style:
        is_wide = len(self.show or USUAL) > STATISTICS_ACROSS
        return replace(
            super().default_style(),
            stub=STUB,
            across=[STUB if is_wide else COLUMN],
            plain_rows=True,
            labels={heading: heading.replace("_", " ") for heading in self.data.headings},
        )

    def validate(self) -> None:
        for header in self.node["show"].items():
            with header.blamed():
                self._statistic_of(header.text())

    def validate_sample(self, sample: Sample) -> None:
        if sample.n > descriptive.MAX_UNITS:
            raise self.node["data"].error(f"has more than {descriptive.MAX_UNITS:,} to describe")
        only_counts = all(key in descriptive.COUNTS for key in self._columns().values())
        if sample.bracketed.any() and not (self.printed or only_counts):
            problem = "has times that are only known to lie in intervals, so it can `show` only"
            raise self.node["data"].error(f"{problem} {listed(list(descriptive.COUNTS))}")

    # Our own table.

    def _statistic_of(self, header: str) -> str:
        """Find what a header of `show` means, or refuse it."""
        meanings = quantities_named(self.our_name(header).replace("_", " "), KIND)
        if meanings and is_computed(meanings[0]):
            return meanings[0]
        hint = nearest(header, descriptive.NAMES, "statistics")
        raise InputError(f"{header!r} is not known; {hint}")

    def _columns(self) -> dict[str, str]:
        """Give our name for each header."""
        return {header: self._statistic_of(header) for header in self.show or USUAL}

    def table(self, computed: Computed) -> Table:
        samples = {row: computed.sample(name) for row, name in self.data.headings.items()}
        columns = self._columns()
        if not (self.show or any(sample.running.any() for sample in samples.values())):
            columns = {header: key for header, key in columns.items() if key not in OF_CENSORING}
        rows = {row: _row_of(sample, columns) for row, sample in samples.items()}
        statistics = list(filter(None, map(descriptive.statistic_named, columns.values())))
        topics = {statistic.topic for statistic in statistics}
        sentences = [words for topic, words in _OUR_DEFINITIONS.items() if topic in topics]
        warning = " ".join(_on_incomplete_data(samples)) if statistics else ""
        return Table.of(rows, [" ".join(sentences)] if sentences else [], warning)

    # The paper's table.

    def read_transcript(self) -> Transcript:
        assert self.printed
        context = Context(
            KIND, data_sets=self.data.for_reader, columns=self.columns, show=self.show
        )
        transcript = read_table(self.printed.path, self.printed.form, context, self.printed.choice)
        if not transcript.understood:
            advice = (
                f"A label that names the data goes in `data`, as in {{Label: {self.datasets[0]}}}."
            )
            return replace(transcript, unread=[*transcript.unread, advice])
        return self.data.named_in(transcript)

    def judgeable(self, transcript: Transcript) -> Selection:
        def identify(number: Number) -> tuple[str, str]:
            if not all(map(is_computed, number.meanings)):
                raise InputError(f"we do not compute {number.quantity} of data")
            return number.quantity, self.data.name_of(number)

        return select(transcript, identify)

    def audit(
        self, transcript: Transcript, computed: Computed, own: OwnEvidence = no_evidence
    ) -> Audited:
        numbers, unread = self.judgeable(transcript)
        samples = {name: computed.sample(name) for name in self.datasets}
        for sample in samples.values():
            self.validate_sample(sample)
        check = check_summary(replace(transcript, unread=unread), numbers, samples, label)
        rows: dict[str, dict[str, float]] = {}
        cells = []
        for cell in check.cells:
            row = rows.setdefault(cell.row, {})
            cells.append(cell._replace(column=unused_key(cell.column, row)))
            row[cells[-1].column] = cell.judgement.recomputed
        note = "Each statistic is by the convention that the printed table follows."
        return Audited(Table.of(rows, [note, *check.notes]), replace(check, cells=cells))


def _row_of(sample: Sample, columns: dict[str, str]) -> dict[str, float | str]:
    """Compute one data set's statistics. A count is text, so that it shows no decimals."""
    times = descriptive.recorded_times(sample)
    return {
        header: str(descriptive.COUNTS[key](sample))
        if key in descriptive.COUNTS
        else next(iter(descriptive.described(times, key).values()), np.nan)
        for header, key in columns.items()
    }


def _on_incomplete_data(samples: dict[str, Sample]) -> list[str]:
    """Warn that the statistics of censored or truncated data are not those of the lifetimes."""
    sentences = []
    if censored := [row for row, sample in samples.items() if sample.running.any()]:
        whose = f" of {listed(censored)}" if len(samples) > 1 else ""
        sentences.append(
            f"The censored times{whose} count as they stand, so these statistics "
            "describe the recorded times, and understate the lifetimes."
        )
    if truncated := [row for row, sample in samples.items() if sample.late_entries]:
        sentences.append(f"No allowance is made for the late entries of {listed(truncated)}.")
    return sentences
