"""What the checks know of the table in which the edges were found."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from fasttree._util.arguments import show
from fasttree._util.messages import argument

# How many cells of a column are looked at.
FIRST_ROWS = 100
# How many rows stand for a long table, where a pass over it would be felt.
SPREAD = 2**13
# A network of no more nodes than this seldom has many rows.
HANDFUL = 10
# How many columns are looked at.
FIRST_COLUMNS = 10


class Table(NamedTuple):
    """Where the edges were found, and what the caller left open."""

    # Empty if the columns have none.
    names: Sequence[Hashable]
    width: int
    ends: tuple[int, int]
    # A column's first cells, as text. It is empty if they cannot be had.
    cells: Callable[[int], list[str]]
    # The caller's arguments.
    columns: object = None
    two_mode: bool = False
    zero_is_edge: bool | None = None
    # What to do if the first edge is a header; None where it cannot be one.
    if_header: str | None = None
    # Only text can be read again in another format.
    is_text: bool = False
    # Set if the labels are known to be ASCII, which saves a pass over them.
    is_ascii: bool = False

    @property
    def others(self) -> list[int]:
        """The first few columns beside the ends."""
        return [i for i in range(min(self.width, FIRST_COLUMNS)) if i not in self.ends]

    def pick(self, *columns: int) -> str:
        """The argument that takes these for the ends. An integer name comes before a number."""
        names = [self.names[i] if i < len(self.names) else None for i in columns]
        keys = (x if isinstance(x, int) else i for i, x in zip(columns, names, strict=True))
        return argument("columns", tuple(keys))

    def offer(self, before: str, format: str) -> str:
        return before + argument("format", format) if self.is_text else ""


def typed_table(
    names: Sequence[Hashable],
    ends: tuple[int, int],
    values: Callable[[int], list[object]],
    columns: object,
    two_mode: bool,
    zero_is_edge: bool | None,
) -> Table:
    """A frame or a Parquet file. `values` gives a column's first, or none if some are missing."""

    def cells(column: int) -> list[str]:
        return [_as_text(value) for value in values(column)]

    # The names that pandas, Polars and Arrow make up for a file with no header.
    is_bare = names[0] in (0, "column_0", "column_1", "f0")
    if_header = "if it names the columns, load the table with a header" if is_bare else None
    return Table(names, len(names), ends, cells, columns, two_mode, zero_is_edge, if_header)


def _as_text(value: object) -> str:
    return "" if value is None else value if isinstance(value, str) else show(value)
