"""One network's share of a comparison of many: what goes to a worker, and what comes back."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Mapping
from typing import Any, NamedTuple

from fasttree._comparison.measuring import Row, measure, undefined_row
from fasttree._comparison.settings import Settings
from fasttree._formats.files.sink import names_descriptor
from fasttree._interop import table_library
from fasttree._io.convert import as_graph, is_file
from fasttree._io.reading import read
from fasttree._network.graph import Graph
from fasttree._network.nodes import Nodes
from fasttree._util.errors import collect_warnings


class Outcome(NamedTuple):
    """A network's rows, or else its error."""

    rows: list[Row]
    error: str | None = None
    warnings: tuple[str, ...] = ()


class Plan(NamedTuple):
    """What is done with each network. `reading` holds arguments of ``read``."""

    settings: Settings
    reading: Mapping[str, Any]
    largest: bool

    def load(self, source: Any) -> Graph:
        is_table = table_library(source) is not None
        if not is_table and is_file(source):
            return read(source, **self.reading)
        return as_graph(source, columns=self.reading.get("columns") if is_table else None)

    def rows(self, name: Hashable, outcome: Outcome) -> list[Row]:
        rows = outcome.rows or [undefined_row(self.settings)]
        return [{"network": name, **row, "error": outcome.error} for row in rows]


# Not a tuple or a dataclass, which Dask would take apart in search of its own keys.
class Task:
    """A regular file for the worker to read, or a graph."""

    def __init__(self, source: str | Graph, plan: Plan, warnings: tuple[str, ...] = ()) -> None:
        self.source, self.plan, self.warnings = source, plan, warnings
        # A worker may have another working directory.
        self.folder = os.getcwd() if isinstance(source, str) and not os.path.isabs(source) else ""
        # No two tasks are equal, or Dask could answer from its memory for a file that has changed.
        self.token = os.urandom(16)


def prepare(source: Any, plan: Plan) -> Task | Outcome:
    """Convert here what a worker could not open, or what may change while it waits its turn."""
    if isinstance(source, str | os.PathLike) and not is_stream(path := os.fsdecode(source)):
        return Task(path, plan)
    with collect_warnings() as warnings:
        try:
            graph = plan.load(source)
        except Exception as error:
            return failure(error)
    # The rows need no labels, which may be large or may not pickle.
    bare = Graph._wrap(graph._indptr, graph._indices, Nodes(graph.n_nodes))
    return Task(bare, plan, tuple(warnings))


def is_stream(path: str) -> bool:
    """Whether this is a standard stream, a pipe or a descriptor, which only this process has."""
    is_special = os.path.exists(path) and not os.path.isfile(path)
    return path == "-" or is_special or path.startswith("/proc/self/") or names_descriptor(path)


def compare_network(task: Task) -> Outcome:
    """Runs on the worker. Warnings travel with the rows, to be shown with the network's name."""
    source, plan = task.source, task.plan
    path = os.path.join(task.folder, source) if isinstance(source, str) and source else source
    with collect_warnings() as warnings:
        try:
            graph = plan.load(path)
            rows = measure(graph.largest_component() if plan.largest else graph, plan.settings)
        except Exception as error:
            return failure(error, lambda text: text.replace(str(path), str(source)))
    return Outcome(rows, None, (*task.warnings, *warnings))


def failure(error: BaseException, reword: Callable[[str], str] = str) -> Outcome:
    if isinstance(error, OSError) and error.strerror and error.filename:
        text = f"{error.filename}: {error.strerror}"
    elif isinstance(error, ValueError | TypeError) and str(error):
        text = str(error)
    else:
        text = f"{type(error).__name__}: {error}".removesuffix(": ")
    return Outcome([], reword(text))
