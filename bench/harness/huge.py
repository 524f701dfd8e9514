"""The network on which the stages of a whole job are timed."""

from functools import cached_property

import numpy as np

from harness.libraries import library
from harness.peers import scipy_build


class Huge:
    """Random edges without loops, in which every id from 0 to n - 1 occurs."""

    def __init__(self, n, m, folder):
        self.name, self.n, self.m, self.folder = f"{m:,} random edges", n, m, folder
        rng = np.random.default_rng(0)
        source = rng.permutation(np.arange(m, dtype=np.int32) % n)
        target = (source + rng.integers(1, n, size=m, dtype=np.int32)) % n
        self.ends, self.edges = (source, target), np.column_stack([source, target])

    @cached_property
    def expected(self):
        return scipy_build(*self.ends, self.n)

    @cached_property
    def path(self):
        """A file of tab-separated integers."""
        table = library("polars").DataFrame(self.edges)
        table.write_csv(path := self.folder / "edges.txt", separator="\t", include_header=False)
        return path

    def read_with_polars(self, _=None):
        polars = library("polars")
        schema = {"source": polars.Int32, "target": polars.Int32}
        table = polars.read_csv(self.path, separator="\t", has_header=False, schema=schema)
        source, target = (column.to_numpy() for column in table)
        return scipy_build(source, target, max(source.max(), target.max()) + 1)
