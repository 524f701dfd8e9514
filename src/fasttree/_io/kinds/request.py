"""What ``as_graph`` was asked for, as each kind of input receives it."""

from __future__ import annotations

from typing import Any, NamedTuple

from fasttree._formats.options import ReadFormat, Weight


class Request(NamedTuple):
    weight: Weight = None
    combine: str | None = None
    columns: Any = None
    two_mode: bool = False
    zero_is_edge: bool | None = None
    format: ReadFormat | None = None
