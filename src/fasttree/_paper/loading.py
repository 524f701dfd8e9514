"""Read a file that may not be a network, with a note in place of each error and warning."""

from __future__ import annotations

from pathlib import Path

from fasttree._formats.delimited.ambiguities import STRAY_WORDS
from fasttree._io.reading import read
from fasttree._network.graph import Graph
from fasttree._util.errors import collect_warnings
from fasttree._util.wording import printable


def load(path: Path, name: str, notes: list[str], node_data: Path | None = None) -> Graph | None:
    """The file's largest component, or None. Faults and warnings become notes about `name`."""
    try:
        with collect_warnings() as caught:
            graph = read(path, node_data=node_data).largest_component()
    except (ValueError, OSError, ImportError) as error:
        cause = getattr(error, "cause", None) or getattr(error, "strerror", None) or error
        line = f"line {number}: " if (number := getattr(error, "line", None)) else ""
        notes.append(printable(f"{name}: skipped; {line}{cause}"))
        return None
    # Labels with spaces get the same warning, and could only be misread here.
    if graph.labels.dtype == object and any(STRAY_WORDS in message for message in caught):
        notes.append(f"{name}: skipped, as it reads as prose: its rows have {STRAY_WORDS}")
        return None
    if not graph.n_edges:
        notes.append(f"{name}: skipped, as it has no edges")
        return None
    notes += [printable(f"{name}: {message}") for message in caught]
    return graph
