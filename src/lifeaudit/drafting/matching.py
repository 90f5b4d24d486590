"""Which of a paper's data sets each table uses, where that is plain."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from lifeaudit.audit.fits.rows import FITS
from lifeaudit.drafting import captions
from lifeaudit.drafting.listed_data import ListedData
from lifeaudit.drafting.naming import Introduced, Named, data_named, ordinals_in
from lifeaudit.drafting.recognition import SUMMARY, Recognised
from lifeaudit.drafting.trials import Outcome, Trial, try_fits, try_summary
from lifeaudit.errors import InputError
from lifeaudit.exhibits.paper import LIFETIMES
from lifeaudit.samples.sample import Sample
from lifeaudit.tables.transcript import Number


@dataclass
class Match:
    """The data of one table by its headings, which are empty if it has none."""

    names: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    unplain: dict[str, str] = field(default_factory=dict)  # as in a `Trial`, like the next
    other_parameters: list[str] = field(default_factory=list)

    @property
    def setting(self) -> str | dict[str, str] | list[str]:
        """The table's `data` in study.yaml."""
        if set(self.names) == {""}:
            return self.names[""]
        return {heading: name for heading, name in self.names.items() if heading} or []


class DataMatcher:
    """Pairs tables with data. What one table confirms or contradicts counts for the next."""

    def __init__(self, lists: Sequence[ListedData], given: Sample | None) -> None:
        self._samples = {LIFETIMES: given} if given else {}
        for data in lists:
            with suppress(InputError):
                self._samples[data.name] = data.sample()
        self._introduced = {
            data.name: Introduced(data.ordinal, data.introduction) for data in lists
        }
        self._doubtful = {data.name for data in lists if data.doubts}
        self._confirmed: set[str] = set()
        self._called: dict[str, Introduced] = {}  # by the first table that confirmed each

    def match(self, table: Recognised, needs_confirmed: bool = False) -> Match:
        """Find the data under each of a table's headings.

        With `needs_confirmed`, only data will do that some table has been shown to be of.
        """
        by_heading: dict[str, list[Number]] = {}
        for number in table.transcript.understood:
            by_heading.setdefault(number.data, []).append(number)
        match = Match()
        for heading, numbers in by_heading.items():
            names_it = [heading, table.caption.text] if len(by_heading) == 1 else [heading]
            guess, rivals = self._candidates(names_it, is_whole_table=len(by_heading) == 1)
            trials = {guess: self._tried(table, numbers, guess)} if guess else {}
            if not _confirmed_by(trials):
                trials |= {name: self._tried(table, numbers, name) for name in rivals}
            subject = f"The part {heading!r}" if heading else "It"
            name = _confirmed_by(trials)
            if name:
                self._learn(name, names_it)
                if name != guess:
                    match.notes.append(
                        f"{subject} is taken to be of {name}, which gives its numbers."
                    )
            elif guess and (doubt := self._against(guess, trials[guess], needs_confirmed)):
                match.doubts.append(f"{subject} {doubt}.")
            else:
                name = guess
            if name:
                match.names[heading] = name
            elif not guess and self._samples:
                match.doubts.append(f"{subject} is not plainly of any data that were found.")
            trial = trials[name] if name else self._tried(table, numbers, "")
            match.unplain |= trial.unplain
            match.other_parameters += trial.other_parameters
        return match

    def _candidates(self, names_it: list[str], is_whole_table: bool) -> tuple[str, list[str]]:
        """Give the data that a table seems to be of, and those that it may yet prove to be of."""
        readings = (data_named(text, self._introduced) for text in names_it)
        named = next((reading for reading in readings if reading != Named()), Named())
        if named.is_other:  # unless a table with the same name for its data has shown which
            learnt = (data_named(text, self._called) for text in names_it)
            named = next((reading for reading in learnt if reading.name), named)
        own = [LIFETIMES] if LIFETIMES in self._samples else []
        if named.name:  # a table that fits other listed data than it names is for the referee
            return named.name, own
        guess = ""
        if is_whole_table and own:
            guess = LIFETIMES
        elif is_whole_table and len(self._introduced) == 1 and not named.is_other:
            # A list that is numbered is one of several data sets, of which the rest are not listed.
            guess = next((name for name, data in self._introduced.items() if not data.ordinal), "")
        return guess, [name for name in self._samples if name != guess]

    def _learn(self, name: str, names_it: list[str]) -> None:
        """Remember that a table is of these data, and what it calls them."""
        self._confirmed.add(name)
        ordinals = ordinals_in(" ".join(names_it))
        self._called.setdefault(name, Introduced(ordinals[0] if ordinals else None, names_it[-1]))

    def _against(self, guess: str, trial: Trial, needs_confirmed: bool) -> str:
        """Say why a guess that its table does not confirm cannot be used, if it cannot."""
        if trial.outcome is Outcome.CONTRADICTED:
            self._doubtful.add(guess)
            return f"does not agree with {guess}. It may be of other data, so those are not used"
        if guess not in self._confirmed and (needs_confirmed or guess in self._doubtful):
            return f"may be of {guess}, which no table confirms, so those data are not used"
        return ""

    def _tried(self, table: Recognised, numbers: list[Number], name: str) -> Trial:
        """Try some numbers of a table on the named data or, without a name, on none."""
        sample = self._samples.get(name)
        if name and sample is None:
            return Trial(Outcome.CONTRADICTED)
        if table.kind == FITS:
            is_plain_method = not captions.may_be_other_estimates(table.caption.text)
            return try_fits(numbers, sample, is_plain_method)
        if table.kind == SUMMARY and sample:
            return try_summary(numbers, sample)
        return Trial(Outcome.UNTESTED)


def _confirmed_by(trials: dict[str, Trial]) -> str:
    """Name the first data that a table has confirmed, if any."""
    return next((name for name, trial in trials.items() if trial.outcome is Outcome.CONFIRMED), "")
