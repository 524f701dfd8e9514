"""igraph's Large Graph Layout, one component at a time, in a child process.

igraph has one generator for the whole process, which can be set but not read. Seeding it here
would lose one that the caller had set, and race with other threads. A child process has its own,
and also stops on Ctrl-C.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np

from fasttree._util.arrays import Array, FloatArray, Int32Array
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
    answer = _ask_child(pickle.dumps((seed, jobs)))
    xy[nodes[size[component[nodes]] >= _MIN_NODES]] = np.frombuffer(answer).reshape(-1, 2)


def _ask_child(question: bytes) -> bytes:
    # The child finds igraph wherever this process would; -P keeps our own modules off its path.
    child = subprocess.run(
        [sys.executable, "-P", str(Path(__file__).with_name("lgl_child.py")), str(os.getpid())],
        input=question,
        capture_output=True,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path))},
    )
    if child.returncode:
        lines = child.stderr.decode(errors="replace").splitlines()
        cause = lines[-1] if lines else f"exit status {child.returncode}"
        raise ChildProcessError(
            f"igraph's layout failed ({cause}); use " + argument("layout", "radial")
        )
    return child.stdout
