"""The fuzzer's targets. Each takes bytes, and raises only if it has found a fault."""

from functools import partial

from fuzzing import arrays, files, seeds

# A name, its target, and the function that makes its seeds.
TARGETS = {
    **{
        name: (partial(files.one_format, name), partial(seeds.one_format, name))
        for name in files.TEXT_FORMATS
    },
    "npz": (files.npz, seeds.npz),
    "parquet": (partial(files.one_format, "parquet"), seeds.parquet),
    "mat": (partial(files.one_format, "mat"), seeds.mat),
    "detection": (files.detection, seeds.detection),
    "compression": (files.compression, seeds.compression),
    "archive": (files.archive, seeds.archive),
    "node_data": (files.node_data, seeds.node_data),
    "from_edges": (arrays.from_edges, seeds.choices),
    "from_csr": (arrays.from_csr, seeds.choices),
    "from_parent": (arrays.from_parent, seeds.choices),
    "pickle": (arrays.restore, seeds.choices),
    "scipy": (arrays.scipy_matrix, seeds.choices),
}
