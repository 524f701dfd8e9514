"""Run the main job with the fasttree that this Python has installed, and check it with SciPy."""

import gzip
import importlib
import pkgutil
import platform
import subprocess
import sys
import sysconfig
import tempfile
from importlib.metadata import distribution
from importlib.resources import files
from pathlib import Path

import numpy as np
import scipy
from scipy.sparse import coo_array
from scipy.sparse.csgraph import shortest_path

import fasttree as ft
import fasttree._kernels

N = 10_000
COMMAND = Path(sysconfig.get_path("scripts"), "fasttree")


def check_contents():
    package = Path(ft.__file__).resolve().parent
    assert package.parent == Path(sysconfig.get_path("platlib")).resolve(), package
    for name in ("py.typed", "_core.pyi", "_paper/page.css"):
        assert files(ft).joinpath(name).is_file(), name
    for name in ft.__all__:
        getattr(ft, name)
    for kernel in pkgutil.walk_packages(fasttree._kernels.__path__, "fasttree._kernels."):
        # These may be imported only on a processor that has the instructions.
        if "_avx" not in kernel.name:
            importlib.import_module(kernel.name)
    # Every import of NetworkX loads this, so a wheel without its module would warn there.
    distribution("fasttree").entry_points.select(group="networkx.backend_info")["fasttree"].load()()


def depths(edges):
    matrix = coo_array((np.ones(len(edges)), tuple(edges.T)), shape=(N, N))
    return shortest_path(matrix.tocsr(), directed=False, indices=0)


def check_command(folder):
    network, tree = folder / "network.txt.gz", folder / "tree.txt"
    subprocess.run([COMMAND, "generate", "barabasi-albert", str(N), "-o", network], check=True)
    subprocess.run([COMMAND, "tree", network, "--root", "0", "-o", tree], check=True)
    words = [sys.executable, "-m", "fasttree", "tree", network, "--root", "0"]
    assert (
        subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout
        == tree.read_text()
    )
    with gzip.open(network) as file:
        edges = np.loadtxt(file, np.int32)
    kept = np.loadtxt(tree, np.int32)
    assert len(kept) == N - 1
    assert set(map(frozenset, kept.tolist())) <= set(map(frozenset, edges.tolist()))
    assert np.array_equal(depths(kept), depths(edges))
    # Each of the page's source files must be in the wheel, or this cannot be written.
    subprocess.run([COMMAND, "plot", network, "-o", folder / "page.html"], check=True)
    assert "class Raster" in (folder / "page.html").read_text()
    rows = ft.compare(network, rng=0).rows
    assert all(row["mean_distance"] > rows[0]["mean_distance"] for row in rows[1:])


if __name__ == "__main__":
    check_contents()
    with tempfile.TemporaryDirectory() as folder:
        check_command(Path(folder))
    print(
        f"The main job runs on Python {platform.python_version()}, "
        f"NumPy {np.__version__} and SciPy {scipy.__version__}."
    )
