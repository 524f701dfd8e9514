"""A table's own cells, kept as it is read so that some of its rows can be written again."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from fasttree._formats.options import ReadOptions
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import NoTableError

_TABLES = ("csv", "tsv", "edgelist", "parquet", "excel")


class Cells(NamedTuple):
    """Rows of text, which may differ in length. `names` is empty if the columns have none."""

    names: list[str]
    rows: list[list[str]]
    ends: tuple[int, int]
    delimiter: str = "\t"
    # The same rows as a text file spelled them with `delimiter`, quotes and all.
    lines: list[str] | None = None
    # The column that was read as weights.
    weight: int | None = None
    # KONECT's first line, which says whether the ends are two kinds of node.
    remark: str = ""


class TextTable(Protocol):
    def cells(self, rows: Array) -> Cells:
        """`rows` are ascending, and count from the first edge."""


class ArrowTable(NamedTuple):
    table: Any
    ends: tuple[int, int]


OwnRows = TextTable | ArrowTable


@dataclass(frozen=True, kw_only=True)
class TableOptions(ReadOptions):
    """Given these, a table's reader adds its rows to `tables`, and their edges, zeros included."""

    tables: list[tuple[OwnRows, EdgeList]] = field(default_factory=list)

    def kept_tables(self) -> list[tuple[OwnRows, EdgeList]]:
        return self.tables

    def check_format(self, format: str) -> None:
        if format not in _TABLES:
            raise NoTableError(f"the file has the format {format!r}")
        super().check_format(format)
