"""Every network of a collection beside its trees, the collection's statistics, and its classes."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from fasttree._comparison import compare
from fasttree._network.graph import Graph
from fasttree._paper import published
from fasttree._paper.classes import class_column, find_classes
from fasttree._paper.folder import Collection, thin_out
from fasttree._paper.loading import load
from fasttree._paper.results import Coloured, Results
from fasttree._paper.rows import Row, select
from fasttree._paper.settings import DISTANCE_MEASURES, GRAPH, METHODS, Settings
from fasttree._spanning import spanning_tree
from fasttree._util.progress import progress_bar
from fasttree._util.workers import run_tasks

# Networks are held in memory until they have this many edges, or are this many for each thread.
_BATCH_EDGES = 10_000_000
_BATCH_NETWORKS = 16

_KEPT = (
    *("method", "n_nodes", "n_edges", "mean_degree", "clustering", "trials", "exact"),
    *(key + end for key in (*DISTANCE_MEASURES, "sackin") for end in ("", "_stderr")),
)


class NetworkFile(NamedTuple):
    n_nodes: int
    n_edges: int
    path: Path


def measure(collection: Collection, settings: Settings, results: Results) -> list[NetworkFile]:
    """Add the collection to `results`, and return its networks, largest first."""

    def rows_of(task: tuple[Path, Graph]) -> list[Row]:
        place = {"collection": collection.name, "network": collection.name_of(task[0])}
        rng = settings.rng(*place.values())
        table = compare(task[1], METHODS, trials=settings.effort.trials, rng=rng, workers=1)
        return [place | {key: row[key] for key in _KEPT} for row in table.rows]

    files = thin_out(collection.files) if settings.quick else collection.files
    rows: list[Row] = []
    networks: list[NetworkFile] = []
    with_classes = set()
    with progress_bar(settings.progress, len(files), collection.name) as advance:
        for batch in _batches(collection, files, settings, results.notes):
            for more in run_tasks(lambda: rows_of, batch, settings.workers):
                rows += more
                advance(1)
            networks += [NetworkFile(graph.n_nodes, graph.n_edges, path) for path, graph in batch]
            with_classes |= {path for path, graph in batch if class_column(graph, graph.node_data)}
    if not networks:
        return []
    rows.sort(key=lambda row: (row["n_nodes"], row["network"]))
    results.networks += rows
    results.table1.append(_statistics(collection.name, select(rows, method=GRAPH)))
    results.notes += [
        f"{collection.name}/{row['network']}: so large that its distances are estimates"
        for row in rows
        if not row["exact"]
    ]
    networks.sort(reverse=True)
    paths = [network.path for network in networks]
    if found := find_classes(collection, paths, with_classes, results.notes):
        path, graph, classes = found
        tree = spanning_tree(graph, "bfs", rng=settings.rng("coloured", collection.name))
        name = collection.name_of(path)
        results.coloured.append(Coloured(collection.name, name, graph, tree, classes))
    return networks


def _batches(
    collection: Collection, files: list[Path], settings: Settings, notes: list[str]
) -> Iterator[list[tuple[Path, Graph]]]:
    batch: list[tuple[Path, Graph]] = []
    for path in files:
        graph = load(path, f"{collection.name}/{collection.name_of(path)}", notes)
        if graph is not None:
            batch.append((path, graph))
        edges = sum(graph.n_edges for _, graph in batch)
        if edges >= _BATCH_EDGES or len(batch) >= _BATCH_NETWORKS * settings.workers:
            yield batch
            batch = []
    yield batch


def _statistics(name: str, graphs: list[Row]) -> Row:
    row: Row = {"collection": name, "paper_row": published.match(name), "networks": len(graphs)}
    for key in published.STATISTICS:
        values = [graph[key] for graph in graphs]
        row |= {f"{key}_min": min(values), f"{key}_max": max(values)}
    return row
