"""Which columns of a table, in a file or in memory, hold the ends of edges and their weights.

A table in memory is judged by its names alone. A text file also brings a `Sample`, because it may
have no header, rows wider than its header, or empty columns.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from fasttree._tables.names import known_ends, name_key
from fasttree._util.arguments import as_integer, is_number, show
from fasttree._util.errors import FormatError, NoWeightsError, NoWeightsInFileError, warn
from fasttree._util.messages import argument, given, message_of

WEIGHT_NAMES = ("weight", "weights", "value")
# A column before the ends is as likely an id or a date as a weight, unless it names a quantity.
_QUANTITY = re.compile(
    r"(?<![a-z])(weight|dist|distance|length|km|mile|meter|metre|cost|price|amount|count|score"
    r"|strength|capacity|duration|minute|second|w)s?(?![a-z])",
    re.IGNORECASE,
)
# What pandas and R call the row numbers that they save, once these are read back as a column.
_ROW_NUMBERS = re.compile(r"|Unnamed: \d+|__index_level_\d+__")
SET_COLUMNS = "set " + argument("columns")


class Sample(NamedTuple):
    """What a text file's first rows show. Without a header, any names come from a comment."""

    # The columns in which some row has a value, ascending.
    filled: Sequence[int]
    n_rows: int
    has_header: bool


class ColumnsError(TypeError, ValueError):
    """``columns`` is not a pair. Callers may catch it as either type."""


def as_pair(columns: Any) -> tuple[Any, Any]:
    if isinstance(columns, str | bytes) or not hasattr(columns, "__len__") or len(columns) != 2:
        raise ColumnsError(f"columns must be a pair of names or numbers, not {show(columns)}")
    source, target = columns
    return source, target


def as_format_error(error: ValueError, line: int | None = None) -> FormatError:
    """A table's fault, as that of the file which holds the table."""
    kind = NoWeightsInFileError if isinstance(error, NoWeightsError) else FormatError
    return kind(message_of(error), line=line)


def choose_ends(
    names: Sequence[Hashable],
    columns: Any = None,
    advice: str = SET_COLUMNS,
    *,
    sample: Sample | None = None,
) -> tuple[int, int]:
    """The two columns asked for, or those with known names, or else the first two with names."""
    if columns is not None:
        source, target = (_find("columns", names, column, sample) for column in as_pair(columns))
        if source == target:
            raise ValueError(given("columns", columns) + " names one column twice")
        return source, target
    if sample is None and len(names) < 2:
        raise ValueError(f"a table of edges needs two columns, and this has {show(list(names))}")
    if ends := known_ends(names):
        return ends
    if sample and not sample.has_header:
        names = ()
    titled = _titled(names)
    filled = sample.filled if sample else range(len(names))
    candidates: Sequence[int] = titled
    if len(titled) < 2:
        if sample and not 2 < len(filled) <= len(names):
            return _first_filled(sample, advice)
        has_row_numbers = len(filled) > 2 and titled == [filled[1]]
        candidates = filled[1:] if has_row_numbers else filled
    source, target = candidates[:2]
    if len({*titled, *filled}) > 2 and target < len(names):
        taken = [names[source], names[target]]
        warn(f"the columns {show(taken)} were taken for the ends; " + advice)
    return source, target


def _first_filled(sample: Sample, advice: str) -> tuple[int, int]:
    # In a single row, an empty cell is more likely a missing end.
    if len(sample.filled) < 2 or sample.n_rows < 2:
        return 0, 1
    source, target = sample.filled[:2]
    if target > source + 1:
        warn(f"column {source + 1} is empty, so {target} was taken for an end; " + advice)
    return source, target


def choose_weight(
    names: Sequence[Hashable], ends: tuple[int, int], weight: Any, *, sample: Sample | None = None
) -> int | None:
    """The column asked for, if any. True is a known name, or the next after the ends, or any."""
    if weight is None or weight is False:
        return None
    if weight is not True:
        column = _find("weight", names, weight, sample)
        if column in ends:
            raise ValueError(given("weight", weight) + " names a column that holds the edges' ends")
        return column
    others = [i for i in _titled(names) if i not in ends]
    for known in WEIGHT_NAMES:
        for column in others:
            if name_key(names[column]) == known:
                return column
    last = max(ends)
    # In a file, a column with values comes before an empty one, and needs no name.
    filled = sample.filled if sample else ()
    usable = [i for i in filled if i in others or i >= len(names) or not names[i]]
    candidates = [i for i in (*usable, *others) if i > last] or others
    if not candidates:
        if sample and not any(names[last + 1 :]):
            # The reader names the first row that has no weight there.
            return last + 1
        raise NoWeightsError(
            given("weight", True) + ", but the table has no column beside the ends to hold weights"
        )
    column = candidates[0]
    if set(others) - {column} or (column < last and not _QUANTITY.search(str(names[column]))):
        name = names[column] if column < len(names) else column
        warn(
            f"the column {show(name)} was taken for the weights; name one with "
            + argument("weight")
        )
    return column


def is_quantity(name: Hashable) -> bool:
    return name_key(name) in WEIGHT_NAMES or _QUANTITY.search(str(name)) is not None


def is_row_numbers(name: Hashable) -> bool:
    return isinstance(name, str) and _ROW_NUMBERS.fullmatch(name) is not None


def _titled(names: Sequence[Hashable]) -> list[int]:
    """The columns that have a name of the user's."""
    return [i for i, name in enumerate(names) if not is_row_numbers(name)]


def _named(names: Sequence[Hashable], column: Any) -> list[int]:
    """The columns that have exactly this name, or else have it but for case and punctuation."""
    found = [i for i, name in enumerate(names) if name == column]
    if not found and isinstance(column, str) and (key := name_key(column)):
        found = [i for i, name in enumerate(names) if name_key(name) == key]
    return found


def _find(option: str, names: Sequence[Hashable], column: Any, sample: Sample | None) -> int:
    """An integer is a column's name where one has it, as pandas allows, and else its number."""
    if not issubclass(type(column), Hashable):
        raise TypeError(
            f"{option}: a column goes by its name or number, not by a {type(column).__name__}"
        )
    found = _named(names, column)
    if len(found) > 1:
        raise ValueError(f"{option}: several columns are named {show(column)}; give its number")
    if found:
        return found[0]
    if is_number(column) and column >= 0 and (sample or column < len(names)):
        return as_integer(option, column)
    if sample:
        known = f"the header has {show(names)}" if names else "there is no header"
        raise ValueError(f"no column is named {show(column)}: {known}")
    raise ValueError(
        f"{option}: there is no column {show(column)}; the table has {show(list(names))}"
    )
