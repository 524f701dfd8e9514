"""The breadth-first tree of a network that no one machine holds, on a Dask cluster."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from typing import Any

from fasttree._network.tree import Tree
from fasttree._util.arguments import RngLike, as_integer, check_rng, show
from fasttree._util.extras import require
from fasttree.distributed._forest import grow_forest
from fasttree.distributed._partitions import plan_partitions

__all__ = ["spanning_tree"]


def spanning_tree(
    edges: Any, *, root_label: int | None = None, rng: RngLike = None, client: Any = None
) -> Tree:
    """Return the breadth-first tree of each component of a Dask table or array of edges.

    It is the tree that ``fasttree.spanning_tree`` gives for the same table, `root_label` and
    `rng`, with the same `order`. Where the network fits one machine, that function is faster.

    The edges stay on the workers, and may number more than 2^30. The client and each worker hold
    O(n) besides, and n < 2^31. Building takes O(m log m) work. The search takes O(m + n log n), in
    one round of tasks for each level of the deepest tree.

    Parameters
    ----------
    edges : dask.dataframe.DataFrame, or dask.array.Array of shape (m, 2)
        Integer ids that fit int64. They become the labels, in ascending order. A table's ends are
        its columns with names such as ``source`` and ``target``, or else its first two. Named
        levels of the index are columns. Direction, loops and repeats are dropped. No edges give an
        empty forest.
    root_label : int, optional
        The id of its component's root. The other components get random ones.
    rng : None, int or numpy.random.Generator
        Draws the roots.
    client : distributed.Client, optional
        By default the current client or, if there is none, a ``LocalCluster`` of threads that
        lasts for this call. The workers need the same version of fasttree.

    References
    ----------
    .. [1] L. Šubelj, "Computing well-balanced spanning trees of unweighted networks", Algorithms
       18(12), 760, 2025.

    Examples
    --------
    >>> import dask.array as da
    >>> square = da.from_array(np.array([[10, 20], [20, 30], [30, 40], [40, 10]]), chunks=2)
    >>> tree = ft.distributed.spanning_tree(square, root_label=10)
    >>> tree.labels[tree.edges()].tolist()
    [[10, 20], [20, 30], [10, 40]]
    """
    distributed = require("distributed", "fasttree.distributed", extra="dask")
    check_rng(rng)
    if root_label is not None:
        root_label = as_integer("root_label", root_label)
    if client is not None and not isinstance(client, distributed.Client):
        raise TypeError(f"client must be a distributed.Client, not {show(client)}")
    partitions = plan_partitions(edges)
    with contextlib.nullcontext(client) if client is not None else _default_client() as chosen:
        if chosen.asynchronous:
            raise ValueError("client is asynchronous; pass one made with asynchronous=False")
        return grow_forest(chosen, partitions, root_label, rng)


@contextlib.contextmanager
def _default_client() -> Iterator[Any]:
    from distributed import Client, LocalCluster

    try:
        current = Client.current()
    except ValueError:
        current = None
    if current is not None:
        yield current
        return
    # Threads: the kernels release the GIL, and processes would run an unguarded script again.
    with (
        LocalCluster(
            processes=False,
            protocol="tcp://",
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client
