"""What the benchmarks share. docs/development.md shows how to add one."""

from harness.checks import is_bfs_tree, is_spanning_tree, same_rows
from harness.libraries import library
from harness.measure import Peer, peak_bytes, seconds
from harness.networks import Network
from harness.peers import scipy_build, scipy_minimum_tree
from harness.report import Target, figure, verdict

__all__ = [
    "Network",
    "Peer",
    "Target",
    "figure",
    "is_bfs_tree",
    "is_spanning_tree",
    "library",
    "peak_bytes",
    "same_rows",
    "scipy_build",
    "scipy_minimum_tree",
    "seconds",
    "verdict",
]
