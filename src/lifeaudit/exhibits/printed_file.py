"""The file that `printed` names: one table, or a whole paper with the number of a table in it."""

from lifeaudit.exhibits.files import File, read_file
from lifeaudit.exhibits.nodes import Node
from lifeaudit.reading.grid import Format
from lifeaudit.tables.context import Choice


class PrintedFile(File):
    """A printed table. Beside those of a `Format`, its options may be `table` and `page`."""

    @property
    def choice(self) -> Choice | None:
        """Which table is meant, if the file is a whole paper."""
        table = self.options.get("table")
        return Choice(table, self.options.get("page")) if table else None

    @property
    def title(self) -> str:
        """What a message calls it: "fits.csv", or "table 6 of paper.pdf"."""
        return f"table {self.choice.table} of {self.name}" if self.choice else self.name


def read_printed_file(node: Node) -> PrintedFile:
    """Read the value of `printed`."""
    file = PrintedFile(*read_file(node, Format, Choice))
    if (node["table"] or node["page"]) and not file.choice:
        raise node.error("needs `table`, with the number in the table's caption")
    return file
