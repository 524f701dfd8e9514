"""The tables that ``compare`` and ``compare_many`` return."""

from __future__ import annotations

from typing import Any

from fasttree._comparison import display
from fasttree._comparison.measuring import Row
from fasttree._util.extras import require


class Comparison:
    """A graph's figures and its trees'. It prints as a table in a terminal and in a notebook.

    Attributes
    ----------
    rows : list of dict
        The graph's row, whose ``method`` is "graph", then one per method. All have the same keys.
        A figure that is undefined or does not apply is NaN.
    """

    def __init__(self, rows: list[Row]) -> None:
        self.rows = rows

    def to_pandas(self) -> Any:
        """Return `rows` as a ``pandas.DataFrame``, with a column per key."""
        return require("pandas", "to_pandas").DataFrame(self.rows)

    def __repr__(self) -> str:
        return display.as_text(self.rows)

    def _repr_html_(self) -> str:
        return display.as_html(self.rows)


class Comparisons(Comparison):
    """The comparisons of many networks. It prints the first few, and how many failed.

    Attributes
    ----------
    rows : list of dict
        Each network's rows in turn, with ``network`` as the first key and ``error`` as the last. A
        network that failed has one row, whose ``method`` is None and whose figures are NaN.
    """

    def __repr__(self) -> str:
        return display.many_as_text(self.rows)

    def _repr_html_(self) -> str:
        return display.many_as_html(self.rows)
