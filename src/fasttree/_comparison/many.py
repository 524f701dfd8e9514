"""``compare_many``: the same comparison over many networks."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, Literal

from fasttree._comparison.folders import list_folder, some_of
from fasttree._comparison.measuring import Row
from fasttree._comparison.settings import DEFAULT_METHODS, DEFAULT_TRIALS, as_settings
from fasttree._comparison.table import Comparison
from fasttree._comparison.tasks import Plan
from fasttree._formats.options import READ_OPTIONS, ReadOptions
from fasttree._interop import graph_library, matrix, table_library
from fasttree._io.convert import GraphLike
from fasttree._spanning import MethodName
from fasttree._util.arguments import RngLike, show
from fasttree._util.errors import warn
from fasttree._util.messages import message_of
from fasttree._util.progress import progress_bar
from fasttree._util.threads import thread_pool
from fasttree._util.workers import as_workers

if TYPE_CHECKING:
    from concurrent.futures import Executor

# The arguments of `read` that have no bearing on a comparison.
_UNUSED = {"weight", "combine", "node_data"}


def compare_many(
    sources: str | os.PathLike[str] | Iterable[GraphLike] | Mapping[Any, GraphLike],
    methods: MethodName | Iterable[MethodName] = DEFAULT_METHODS,
    *,
    trials: int = DEFAULT_TRIALS,
    centrality: bool = False,
    samples: int | Literal["auto"] | None = "auto",
    rng: RngLike = None,
    largest: bool = False,
    workers: int | None = None,
    progress: bool = False,
    executor: Executor | None = None,
    **reading: Any,
) -> Comparison:
    """Run `compare` on each of many networks, one thread to a network.

    A network that fails gets one row with its error, and the rest go on. The time is that of
    `compare`, summed and shared among the workers. No networks give no rows.

    Parameters
    ----------
    sources : path, iterable, or mapping from names
        Files, folders, or anything else that `as_graph` takes. A folder stands for its network
        files, by name. An iterable is drawn on only a few networks ahead of the workers.
    methods, trials, centrality, samples
        As in `compare`.
    rng : None, int or numpy.random.Generator
        Times aside, a network's rows are those of `compare` on it with this `rng`.
    largest : bool
        Keep only each network's largest component.
    workers : int, optional
        Threads; by default ``OMP_NUM_THREADS``, or else one per usable core. With `executor`, how
        many tasks it runs at once, which is known for the standard pools and for Dask. Four times
        as many are in flight.
    progress : bool
        Show a bar on standard error during long work.
    executor : concurrent.futures.Executor or distributed.Client, optional
        Runs the tasks, and is left open. Its workers read the files themselves.
    **reading
        Arguments of `read` for every file, such as ``format`` or ``delimiter``. ``columns`` applies
        to tables too.

    Returns
    -------
    Comparison
        A table with ``rows`` and ``to_pandas()``, in the order of `sources`. Each row has the keys
        of `compare`, and two more: ``network`` is the name in the mapping, or the path, or else the
        number in `sources`; ``error`` is None or a message.

    Examples
    --------
    >>> grids = {side: ft.generators.triangular_lattice(side) for side in (3, 4)}
    >>> table = ft.compare_many(grids, "bfs", rng=0)
    >>> [(row["network"], row["method"], row["n_edges"]) for row in table.rows]
    [(3, 'graph', 16), (3, 'bfs', 8), (4, 'graph', 33), (4, 'bfs', 15)]
    """
    from fasttree._comparison import scheduling

    if unknown := reading.keys() - (set(READ_OPTIONS) - _UNUSED):
        raise TypeError(f"compare_many() got an unexpected keyword argument {min(unknown)!r}")
    any_suffix = ReadOptions(**reading).format is not None
    named = _expand(_name(sources), any_suffix)
    total = None
    # Only what is in memory already is counted: a generator or a mapping may load on demand.
    if progress and isinstance(sources, str | os.PathLike | list | tuple | dict):
        named = iter(listed := list(named))
        total = len(listed)
    plan = Plan(as_settings(methods, trials, centrality, samples, rng), reading, bool(largest))
    found: dict[int, list[Row]] = {}
    with contextlib.ExitStack() as stack:
        if executor is None:
            executor = stack.enter_context(thread_pool(as_workers(workers)))
        elif hasattr(executor, "get_executor"):
            executor = executor.get_executor(pure=False)
        if isinstance(executor, type) or not hasattr(executor, "submit"):
            raise TypeError(f"executor must be a concurrent.futures.Executor, not {show(executor)}")
        size = scheduling.count_workers(executor) if workers is None else as_workers(workers)
        keyed = (((number, name), source) for number, (name, source) in enumerate(named))
        advance = stack.enter_context(progress_bar(progress, total, "networks"))
        results = scheduling.outcomes(keyed, plan, executor, size)
        for (number, name), outcome in stack.enter_context(contextlib.closing(results)):
            found[number] = plan.rows(name, outcome)
            for warning in outcome.warnings:
                warn(f"{name}: " + message_of(warning), type(warning))
            advance(1)
    return Comparison([row for number in sorted(found) for row in found[number]])


def _name(sources: Any) -> Iterable[tuple[Hashable, Any]]:
    if isinstance(sources, str | os.PathLike):
        sources = [sources]
    if isinstance(sources, Mapping):
        return sources.items()
    # These can be iterated, but give nodes, columns, rows or lines.
    is_one = graph_library(sources) or table_library(sources) or matrix.is_sparse(sources)
    is_one = is_one or hasattr(sources, "read") or getattr(sources, "ndim", 0) == 2
    if is_one or isinstance(sources, bytes) or not isinstance(sources, Iterable):
        raise TypeError(
            "sources must be a path, or an iterable or a mapping of networks, not "
            f"{type(sources).__name__} {show(sources)}; for one network, call compare"
        )
    return (
        (os.fsdecode(source) if isinstance(source, str | os.PathLike) else number, source)
        for number, source in enumerate(sources)
    )


def _expand(
    named: Iterable[tuple[Hashable, Any]], any_suffix: bool
) -> Iterator[tuple[Hashable, Any]]:
    for name, source in named:
        if not (isinstance(source, str | os.PathLike) and os.path.isdir(source)):
            yield name, source
            continue
        folder = os.fsdecode(source)
        listing = list_folder(folder, any_suffix)
        if listing.ambiguous:
            warn(
                f"{folder}: left out {some_of(listing.ambiguous)}; "
                "list a folder or a file of an unknown suffix in sources to take it"
            )
        elif not listing.taken:
            warn(f"{folder} holds no network files")
        for file in listing.taken:
            yield os.path.join(str(name), file), os.path.join(folder, file)
