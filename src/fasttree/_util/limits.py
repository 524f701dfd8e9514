"""The sizes that one process can hold, checked before anything is allocated."""

from __future__ import annotations

import contextlib
import os
import sys

MAX_NODES = 2**31 - 1
MAX_EDGES = 2**30 - 1

# Peak bytes while a graph is built and one tree is taken from it.
_BYTES_PER_NODE = 44
_BYTES_PER_EDGE = 16
# Asking the system costs more than building a graph that is smaller than this.
_ALWAYS_FITS = 2**26
_USE_A_CLUSTER = "use fasttree.distributed.spanning_tree, which keeps the edges on a Dask cluster"
_CGROUP_FILES = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def check_size(n_nodes: int, n_edges: int = 0, *, in_memory: bool = True) -> None:
    """Raise ``ValueError`` if a graph of this size passes the int32 limits or the memory.

    Arrays that exist already may be memory maps, hence ``in_memory=False``.
    """
    if n_nodes > MAX_NODES:
        raise ValueError(
            f"{n_nodes:,} nodes pass the limit of {MAX_NODES:,} (n < 2^31); "
            "split the network into parts"
        )
    if n_edges > MAX_EDGES:
        raise ValueError(
            f"{n_edges:,} edges pass the limit of {MAX_EDGES:,} (2m < 2^31); {_USE_A_CLUSTER}"
        )
    needed = _BYTES_PER_NODE * n_nodes + _BYTES_PER_EDGE * n_edges
    if in_memory and needed > _ALWAYS_FITS and needed > (limit := memory_limit()):
        size = f"{n_nodes:,} nodes" + (f" and {n_edges:,} edges" if n_edges else "")
        # A cluster's client still holds the nodes.
        other_way = f"; or {_USE_A_CLUSTER}" if _BYTES_PER_NODE * n_nodes < limit else ""
        raise ValueError(
            f"{size} need about {needed / 2**30:.1f} GiB, over this process's memory limit of "
            f"{limit / 2**30:.1f} GiB; check the size, or run with more memory{other_way}"
        )


def check_memory(n_bytes: int, what: str, way_out: str) -> None:
    """Raise ``ValueError`` if this process cannot hold `n_bytes` for `what`."""
    if n_bytes > _ALWAYS_FITS and n_bytes > (limit := memory_limit()):
        raise ValueError(
            f"{what} need {n_bytes >> 30:,} GiB or more, over this process's memory limit of "
            f"{limit / 2**30:.1f} GiB; {way_out}"
        )


def memory_limit() -> int:
    """The least of physical memory, the address-space limit and the container's limit."""
    limits = [sys.maxsize]
    if sys.platform != "win32":
        import resource

        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
        limits.append(resource.getrlimit(resource.RLIMIT_AS)[0])
        for path in _CGROUP_FILES:
            with contextlib.suppress(OSError, ValueError), open(path) as file:
                limits.append(int(file.read()))
    return min(limit for limit in limits if limit > 0)
