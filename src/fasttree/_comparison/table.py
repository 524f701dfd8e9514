"""The table that ``compare`` and ``compare_many`` return."""

from __future__ import annotations

from typing import Any

from fasttree._comparison import display
from fasttree._comparison.measuring import Row
from fasttree._util.extras import require


class Comparison:
    """What `compare` and `compare_many` return: the figures of networks and of their trees.

    It prints as a table in a terminal and in a notebook. Of many networks it prints the first few,
    and how many failed.

    Attributes
    ----------
    rows : list of dict
        The graph's row, whose ``method`` is "graph", then one per method. All have the same keys.
        A figure that is undefined or does not apply is NaN.

        From `compare_many`, each network's rows in turn, with ``network`` as the first key and
        ``error`` as the last. A network that failed has one row, whose ``method`` is None and whose
        figures are NaN.
    """

    __module__ = "fasttree"

    def __init__(self, rows: list[Row]) -> None:
        self.rows = rows

    def to_pandas(self) -> Any:
        """Return `rows` as a ``pandas.DataFrame``, with a column per key."""
        return require("pandas", "to_pandas").DataFrame(self.rows)

    def __repr__(self) -> str:
        return (display.many_as_text if self._is_of_many() else display.as_text)(self.rows)

    def _repr_html_(self) -> str:
        return (display.many_as_html if self._is_of_many() else display.as_html)(self.rows)

    def _is_of_many(self) -> bool:
        return all({"network", "error"} <= row.keys() for row in self.rows[:1])


# Stored pickles name this module and either class, so both names stay here.
Comparisons = Comparison
