"""Send small inputs down the threaded paths."""

from fasttree import _spanning
from fasttree._cli import tree
from fasttree._formats.delimited import edge_table
from fasttree._formats.files import source
from fasttree._formats.text import labels, printing, rows
from fasttree._io import listing
from fasttree._network import csr, graph, searches
from fasttree._spanning import breadth_first
from fasttree._tables import pieces

THRESHOLDS = [
    (source, "READ_SIZE", 600),
    (source, "HEAD_SIZE", 600),
    (pieces, "ITEMS_PER_WORKER", 16),
    (rows, "_CHUNKS_ALONE", 1),
    (labels, "_LEAST_EACH", 16),
    (_spanning, "_THREADED_NODES", 1),
    (breadth_first, "_NODES_PER_WORKER", 1),
    (breadth_first, "_LEAST_VOLUME", 1),
    (graph, "_SMALL_ARRAY", 0),
    (graph, "_SMALL_LIST", 0),
    (csr, "_FEWEST_FOR_BUCKETS", 1),
    (csr, "_EDGES_PER_WORKER", 8),
    (searches, "_WORK_EACH", 8),
    (listing, "_EDGES_EACH", 8),
    (edge_table, "_MARKS_EACH", 8),
    (printing, "_BATCH", 64),
    (printing, "_LINES_EACH", 8),
    (tree, "_NODES_EACH", 8),
]


def thread_everything(set_attribute):
    for module, name, value in THRESHOLDS:
        set_attribute(module, name, value)
