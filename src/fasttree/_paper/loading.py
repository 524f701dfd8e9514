"""Read a file that may not be a network, with a note in place of each error and warning."""

from __future__ import annotations

from pathlib import Path

from fasttree._formats.delimited.ambiguities import STRAY_WORDS
from fasttree._io.reading import read
from fasttree._network.graph import Graph
from fasttree._util.errors import InputWarning, collect_warnings, is_mistake
from fasttree._util.messages import Message, message_of
from fasttree._util.wording import printable


def load(path: Path, name: str, notes: list[str], node_data: Path | None = None) -> Graph | None:
    """The file's largest component, or None. Faults and warnings become notes about `name`."""
    try:
        with collect_warnings() as caught:
            graph = read(path, node_data=node_data).largest_component()
    except (ValueError, OSError, ImportError) as error:
        if not is_mistake(error):
            raise
        cause = getattr(error, "cause", None) or getattr(error, "strerror", None)
        line = f"line {number}: " if (number := getattr(error, "line", None)) else ""
        notes.append(_note(f"{name}: skipped; {line}" + (cause or message_of(error))))
        return None
    # Labels with spaces get the same warning, and could only be misread here.
    topics = [warning._topic for warning in caught if isinstance(warning, InputWarning)]
    if graph.labels.dtype == object and STRAY_WORDS in topics:
        notes.append(f"{name}: skipped, as it reads as prose: its rows have {STRAY_WORDS}")
        return None
    if not graph.n_edges:
        notes.append(f"{name}: skipped, as it has no edges")
        return None
    notes += [_note(f"{name}: " + message_of(warning)) for warning in caught]
    return graph


def _note(text: str) -> str:
    """The paper reads every file with the defaults, so advice on arguments is for `read`."""
    return printable(
        f"{text} (only in Python, with fasttree.read)" if Message(text).arguments else text
    )
