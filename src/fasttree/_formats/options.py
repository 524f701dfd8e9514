"""The options of ``read`` and ``write``, as a format receives them.

A new option of ``read`` is a field of `ReadOptions`, and a parameter of the same name.
"""

from __future__ import annotations

import codecs
import os
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import partial
from typing import IO, Any, Literal, NamedTuple

from fasttree._formats import FORMATS
from fasttree._tables.columns import as_pair
from fasttree._util.arguments import COMBINE_RULES, as_integer, check_choice, show
from fasttree._util.arrays import Int32Array
from fasttree._util.messages import given, named

File = str | os.PathLike[str] | IO[bytes] | IO[str]
Weight = bool | int | str | None
ReadFormat = Literal[
    "adjlist",
    "csv",
    "cyjs",
    "dimacs",
    "edgelist",
    "excel",
    "gexf",
    "gml",
    "graphml",
    "json",
    "lgl",
    "mat",
    "matrix",
    "metis",
    "mtx",
    "npz",
    "pajek",
    "parquet",
    "sif",
    "tsv",
]
WriteFormat = Literal[
    "csv",
    "cyjs",
    "dot",
    "edgelist",
    "gexf",
    "gml",
    "graphml",
    "json",
    "mtx",
    "newick",
    "npz",
    "pajek",
    "parquet",
    "tsv",
]

# A hub's row of two million neighbours fits.
MAX_LINE_LENGTH = 2**24
# Real edge lists shrink by 3 to 30 times, and gzip's best on any input is about 1000.
MAX_EXPANSION = 200
# Drawings nest about ten deep, and each level of nested graphs adds two.
MAX_NESTING = 1000
_NOT_FOR_FILES = ("idna", "punycode", "unicode-escape", "raw-unicode-escape")
# `read` stands in for a format that does not obey the last two.
_OF_SOME_FORMATS = sorted(
    {name for row in FORMATS.values() for name in row.options} - {"two_mode", "zero_is_edge"}
)
_DELIMITER_NAMES = {"\\t": "\t", "tab": "\t", "space": " "}
# The tokenizer's offsets are 32-bit, and so are column numbers once added to them.
_LARGEST = 2**29


def is_encoding(name: Any) -> bool:
    """Whether a file's text can be in it. Python's codecs for escapes and host names are not."""
    try:
        "a".encode(name)
    except (LookupError, TypeError, ValueError):
        return False
    return codecs.lookup(name).name not in _NOT_FOR_FILES


def check_file(path: object, method: str, name: str = "path") -> None:
    if not (isinstance(path, str | os.PathLike) or hasattr(path, method)):
        raise TypeError(f"{name} must be a path or a file object, not {show(path)}")


def _as_file(name: str, value: Any) -> Any:
    check_file(value, "read", name)
    return value


def _as_choice(name: str, value: Any, choices: tuple[str, ...]) -> Any:
    check_choice(name, value, choices)
    return value


def _as_flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool):
        raise TypeError(f"{name} must be True, False or None, not {show(value)}")
    return value


def _as_switch(name: str, value: Any) -> bool:
    return value is not None and _as_flag(name, value)


def _as_size(name: str, value: Any, minimum: int) -> int:
    return min(as_integer(name, value, minimum), _LARGEST)


def _as_key(name: str, value: Any) -> int | str:
    return value if isinstance(value, str) else _as_size(name, value, 0)


def _as_weight(name: str, value: Any) -> Weight:
    return (value or None) if isinstance(value, bool) else _as_key(name, value)


def _as_columns(name: str, value: Any) -> tuple[int | str, int | str]:
    source, target = (_as_key(name, column) for column in as_pair(value))
    if source == target:
        raise ValueError(named(name) + f" must be two different columns, not {show(value)}")
    return source, target


def _as_delimiter(name: str, value: Any) -> str:
    if isinstance(value, str):
        character = _DELIMITER_NAMES.get(value, value)
        if len(character) == 1 and character.isascii() and character not in '"\r\n\0':
            return character
    raise ValueError(named(name) + f" must be one ASCII character, not {show(value)}")


def _as_encoding(name: str, value: Any) -> str:
    if not is_encoding(value):
        raise ValueError(given(name, value) + " is not a known text encoding")
    return str(value)


def _option(coerce: Callable[[str, Any], Any], default: Any = None) -> Any:
    """`coerce` takes the option's name and value. It is skipped for the default."""
    return field(default=default, metadata={"coerce": coerce})


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The keyword arguments of ``read``. Making one raises what it would, whatever the file.

    The values are normalised: `weight` is never False, and `delimiter` is one character.
    """

    format: str | None = _option(partial(_as_choice, choices=tuple(FORMATS)))
    weight: Weight = _option(_as_weight)  # noqa: RUF009
    combine: str | None = _option(partial(_as_choice, choices=COMBINE_RULES))
    node_data: File | None = _option(_as_file)  # noqa: RUF009
    columns: tuple[int | str, int | str] | None = _option(_as_columns)
    header: bool | None = _option(_as_flag)
    delimiter: str | None = _option(_as_delimiter)
    encoding: str | None = _option(_as_encoding)
    network: int | str | None = _option(_as_key)
    two_mode: bool = _option(_as_switch, False)
    zero_is_edge: bool | None = _option(_as_flag)
    max_line_length: int = _option(partial(_as_size, minimum=1), MAX_LINE_LENGTH)
    max_expansion: int = _option(partial(as_integer, minimum=1), MAX_EXPANSION)
    max_nodes: int | None = _option(partial(as_integer, minimum=0))
    max_nesting: int = _option(partial(as_integer, minimum=1), MAX_NESTING)
    workers: int | None = _option(partial(as_integer, minimum=1))
    progress: bool = _option(_as_switch, False)

    def __post_init__(self) -> None:
        for option in _FIELDS:
            value = getattr(self, option.name)
            if value is not option.default:
                object.__setattr__(self, option.name, option.metadata["coerce"](option.name, value))

    def kept_tables(self) -> list[Any] | None:
        """Where a table's reader puts its own rows, if they are wanted: see `own_rows`."""
        return None

    def check_format(self, format: str) -> None:
        """Refuse an option that only other formats obey."""
        for name in _OF_SOME_FORMATS:
            if (value := getattr(self, name)) is not None and name not in FORMATS[format].options:
                raise ValueError(given(name, value) + f" does not apply to the format {format!r}")


_FIELDS = fields(ReadOptions)
READ_OPTIONS = tuple(option.name for option in _FIELDS)


class WriteOptions(NamedTuple):
    """`parent` is a tree's array, and None for a graph. `suffix` is the file's, in lower case."""

    parent: Int32Array | None = None
    escape: bool = True
    suffix: str = ""
