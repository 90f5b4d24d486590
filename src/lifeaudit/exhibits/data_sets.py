"""The `data` of a table that may be about several data sets."""

from dataclasses import replace

from lifeaudit.errors import InputError
from lifeaudit.estimation.notes import listed
from lifeaudit.exhibits.definitions import Definitions
from lifeaudit.exhibits.nodes import Node
from lifeaudit.tables.transcript import Number, Transcript


class DataSets:
    """One of the study's data sets, a list of them, or a mapping from headings to them.

    Without the setting, a table is about all that the study has.
    """

    def __init__(self, node: Node, study: Definitions) -> None:
        if node.is_mapping:
            self.headings = {
                heading: study.one_data_set(node.required(heading)) for heading in node.mapping()
            }
        else:
            names = [study.one_data_set(item) for item in node.items()] or study.data
            self.headings = {name: name for name in names}
        if not self.headings:
            raise node.error("needs a data set under `data`, at the top of the file")
        self.has_own_headings = node.is_mapping
        self.names = list(dict.fromkeys(self.headings.values()))
        self.in_words = study.data_in_words(self.names)  # as a caption names them

    @property
    def for_reader(self) -> dict[str, str]:
        """The headings to look for in a printed table. A name such as `s` is likelier a symbol."""
        if self.has_own_headings:
            return self.headings
        return {name: name for name in self.names if len(name) > 2}

    def named_in(self, transcript: Transcript) -> Transcript:
        """Give every number our only data set, unless the table tells several apart."""
        headings = {number.data for number in transcript.understood}
        is_another = self.has_own_headings and bool(headings - {"", *self.names})
        if len(self.names) > 1 or len(headings) > 1 or is_another:
            return transcript
        numbers = [replace(number, data=self.names[0]) for number in transcript.numbers]
        return replace(transcript, numbers=numbers)

    def name_of(self, number: Number) -> str:
        """Give the study's name for a number's data set, or say what would settle it."""
        if number.data in self.names:
            return number.data
        if number.data:
            problem = f"it is not said which data set {number.data!r} is"
            raise InputError(f"{problem}; say so, as in `data: {{{number.data}: {self.names[0]}}}`")
        raise InputError(f"`data` has to say which of {listed(self.names)} they describe")
