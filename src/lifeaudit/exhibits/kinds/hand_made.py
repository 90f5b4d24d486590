"""An exhibit without a `kind`, which a function of a built-in source makes."""

from typing import TYPE_CHECKING

from lifeaudit.audit.cells import Table
from lifeaudit.exhibits.exhibit import Computed, Exhibit

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class HandMade(Exhibit):
    """The function is named by the exhibit's key. A key that starts with figure_ is a figure."""

    keys = ("style",)

    @property
    def is_figure(self) -> bool:
        return self.key.startswith("figure_")

    @property
    def own_functions(self) -> list[str]:
        return [self.key, *super().own_functions]

    def table(self, computed: Computed) -> Table:
        return self.own_function(self.key)(computed)

    def figure(self, computed: Computed) -> "Figure":
        return self.own_function(self.key)(computed)
