"""Which columns of a table, in a file or in memory, hold the ends of edges and their weights."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from typing import Any

from fasttree._util.arguments import as_integer, is_number, show
from fasttree._util.errors import NoWeightsError, warn

# Ends the name of a column in which an opening apostrophe is not part of the label.
ESCAPED = " (escaped)"
WEIGHT_NAMES = ("weight", "weights", "value")
_END_NAMES = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "trg"),
    ("src", "tgt"),
    ("source", "destination"),
    ("origin", "destination"),
    ("fromnode", "tonode"),
    ("sourcenode", "targetnode"),
    ("startid", "endid"),
    ("node1", "node2"),
    ("nodea", "nodeb"),
    ("vertex1", "vertex2"),
    ("id1", "id2"),
    ("protein1", "protein2"),
    ("proteina", "proteinb"),
    ("gene1", "gene2"),
    ("genea", "geneb"),
    ("interactora", "interactorb"),
    ("character1", "character2"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("nodefrom", "nodeto"),
    ("startnode", "endnode"),
    ("parent", "child"),
    ("participanta", "participantb"),
)
# What pandas and R call the row numbers that they save, once these are read back as a column.
_ROW_NUMBERS = re.compile(r"|Unnamed: \d+|__index_level_\d+__")


def name_key(name: Hashable) -> str:
    """A column's name without its letter case, blanks and punctuation."""
    return re.sub(r"[\W_]", "", str(name).removesuffix(ESCAPED).casefold())


def known_ends(names: Sequence[Hashable]) -> tuple[int, int] | None:
    # A file's first hundred rows are all tried, and most are numbers.
    if all(type(name) is str and name.isdigit() for name in names):
        return None
    keys = [name_key(name) for name in names]
    for source, target in _END_NAMES:
        for ending in ("", "id", "name"):
            if source + ending in keys and target + ending in keys:
                return keys.index(source + ending), keys.index(target + ending)
    return None


def choose_ends(
    names: Sequence[Hashable], columns: Any = None, advice: str = "set columns="
) -> tuple[int, int]:
    """The numbers of the two columns that hold the ends."""
    if columns is not None:
        is_sequence = isinstance(columns, Sequence) or hasattr(columns, "__array__")
        if isinstance(columns, str | bytes) or not is_sequence or len(columns) != 2:
            raise TypeError(f"columns must be a pair of names or numbers, not {show(columns)}")
        source, target = (_find("columns", names, column) for column in columns)
        if source == target:
            raise ValueError(f"columns={show(columns)} names one column twice")
        return source, target
    if len(names) < 2:
        raise ValueError(f"a table of edges needs two columns, and this has {show(list(names))}")
    if ends := known_ends(names):
        return ends
    if len(names) == 2:
        return 0, 1
    first = int(_is_row_numbers(names[0]))
    taken = list(names[first : first + 2])
    warn(f"the columns {show(taken)} were taken for the ends; {advice}")
    return first, first + 1


def choose_weight(names: Sequence[Hashable], ends: tuple[int, int], weight: Any) -> int | None:
    """The number of the column that holds the weights, or None if none are asked for."""
    if weight is None or weight is False:
        return None
    if weight is not True:
        column = _find("weight", names, weight)
        if column in ends:
            raise ValueError(f"weight={show(weight)} names a column that holds the edges' ends")
        return column
    others = [i for i, name in enumerate(names) if i not in ends and not _is_row_numbers(name)]
    for known in WEIGHT_NAMES:
        for column in others:
            if name_key(names[column]) == known:
                return column
    if not others:
        raise NoWeightsError(
            "weight=True, but the table has no column beside the ends to hold weights"
        )
    column = next((i for i in others if i > max(ends)), others[0])
    if len(others) > 1:
        warn(f"the column {show(names[column])} was taken for the weights; name one with weight=")
    return column


def _is_row_numbers(name: Hashable) -> bool:
    return isinstance(name, str) and _ROW_NUMBERS.fullmatch(name) is not None


def named(names: Sequence[Hashable], column: Any) -> list[int]:
    """The columns that have exactly this name, or else have it but for case and punctuation."""
    found = [i for i, name in enumerate(names) if name == column]
    if not found and isinstance(column, str) and (key := name_key(column)):
        found = [i for i, name in enumerate(names) if name_key(name) == key]
    return found


def _find(argument: str, names: Sequence[Hashable], column: Any) -> int:
    """An integer is a column's name where one has it, as pandas allows, and else its number."""
    if not issubclass(type(column), Hashable):
        raise TypeError(
            f"{argument}: a column goes by its name or number, not by a {type(column).__name__}"
        )
    found = named(names, column)
    if len(found) > 1:
        raise ValueError(f"{argument}: several columns are named {show(column)}; give its number")
    if found:
        return found[0]
    if is_number(column) and 0 <= column < len(names):
        return as_integer(argument, column)
    raise ValueError(
        f"{argument}: there is no column {show(column)}; the table has {show(list(names))}"
    )
