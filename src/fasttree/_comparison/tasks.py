"""One network's share of a comparison of many: what goes to a worker, and what comes back."""

from __future__ import annotations

import os
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

from fasttree._comparison.measuring import Row, measure, undefined_row
from fasttree._comparison.settings import Settings
from fasttree._formats.files.sink import names_descriptor
from fasttree._interop import table_library
from fasttree._io.convert import as_graph, is_file
from fasttree._io.reading import read
from fasttree._network.graph import Graph
from fasttree._network.nodes import Nodes
from fasttree._util.errors import FormatError, collect_warnings, is_mistake
from fasttree._util.messages import message_of
from fasttree._util.workers import limit_workers


class Outcome(NamedTuple):
    """A network's rows, or else its error. That may be a `Message`, with the arguments it names."""

    rows: list[Row]
    error: str | None = None
    warnings: tuple[UserWarning, ...] = ()
    # The file that the error starts by naming.
    file: str | None = None
    # Only for a fault of ours.
    traceback: str = ""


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
        error = None if outcome.error is None else str(outcome.error)
        return [{"network": name, **row, "error": error} for row in rows]


# Not a tuple or a dataclass, which Dask would take apart in search of its own keys.
class Task:
    """A regular file for the worker to read, or a graph."""

    def __init__(
        self, source: str | Graph, plan: Plan, warnings: tuple[UserWarning, ...] = ()
    ) -> None:
        self.source, self.plan, self.warnings = source, plan, warnings
        # A worker may have another working directory.
        self.folder = os.getcwd() if isinstance(source, str) and not os.path.isabs(source) else ""
        # No two tasks are equal, or Dask could answer from its memory for a file that has changed.
        self.token = os.urandom(16)


def prepare(source: Any, plan: Plan) -> Task | Outcome:
    """Convert here what a worker could not open, or what may change while it waits its turn."""
    if isinstance(source, str | os.PathLike) and not is_stream(path := os.fsdecode(source)):
        return Task(path, plan)
    with collect_warnings() as warnings, limit_workers(1):
        try:
            graph = plan.load(source)
        except Exception as error:
            return _own_failure(error)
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
    with collect_warnings() as warnings, limit_workers(1):
        try:
            graph = plan.load(path)
            rows = measure(graph.largest_component() if plan.largest else graph, plan.settings)
        except Exception as error:
            # Name the file as the caller did.
            if isinstance(error, FormatError) and error.file == path:
                error.file = str(source)
            elif isinstance(error, OSError) and error.filename == path:
                error.filename = source
            return _own_failure(error)
    return Outcome(rows, None, (*task.warnings, *warnings))


def _own_failure(error: Exception) -> Outcome:
    """A traceback does not pickle, so it travels as text."""
    import traceback

    lines = [] if is_mistake(error) else traceback.format_exception(error)
    return failure(error)._replace(traceback="".join(lines))


def failure(error: BaseException) -> Outcome:
    if isinstance(error, OSError) and error.strerror and error.filename:
        return Outcome([], f"{error.filename}: {error.strerror}", file=str(error.filename))
    message = message_of(error)
    if isinstance(error, ValueError | TypeError) and message:
        return Outcome([], message, file=error.file if isinstance(error, FormatError) else None)
    kind = type(error).__name__
    return Outcome([], f"{kind}: " + message if message else kind)
