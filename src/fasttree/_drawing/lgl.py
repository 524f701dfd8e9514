"""igraph's Large Graph Layout, one component at a time, in a child process.

igraph has one generator for the whole process, which can be set but not read. Seeding it here
would lose one that the caller had set, and race with other threads. A child process has its own,
and also stops on Ctrl-C.
"""

from __future__ import annotations

import pickle
from pathlib import Path

import numpy as np

from fasttree._util.arrays import Array, FloatArray, Int32Array
from fasttree._util.child import ask_child, last_words
from fasttree._util.extras import check_installed
from fasttree._util.messages import argument

# Components under this size keep their radial layout: forces cannot improve it.
_MIN_NODES = 4


def place(
    xy: FloatArray, edges: Int32Array, component: Array, roots: Int32Array, seed: int
) -> None:
    """Overwrite `xy` with a layout of each component, grown from its root. They may overlap."""
    check_installed("igraph", "the layout 'lgl'", "plot")
    size = np.bincount(component)
    chosen = np.flatnonzero(size >= _MIN_NODES)
    if not len(chosen):
        return
    nodes = np.argsort(component, kind="stable")
    local = np.empty(len(nodes), np.int64)
    local[nodes] = np.arange(len(nodes)) - np.repeat(np.cumsum(size) - size, size)
    owner = component[edges[:, 0]]
    grouped = local[edges[np.argsort(owner, kind="stable")]]
    first = np.r_[0, np.cumsum(np.bincount(owner, minlength=len(size)))]
    jobs = [
        (int(size[c]), grouped[first[c] : first[c + 1]].tolist(), int(local[roots[c]]))
        for c in chosen
    ]
    child = ask_child(Path(__file__).with_name("lgl_child.py"), pickle.dumps((seed, jobs)))
    if child.returncode:
        raise ChildProcessError(
            f"igraph's layout failed ({last_words(child)}); use " + argument("layout", "radial")
        )
    xy[nodes[size[component[nodes]] >= _MIN_NODES]] = np.frombuffer(child.stdout).reshape(-1, 2)
