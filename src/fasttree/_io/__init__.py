"""The ways in and out: ``read``, ``as_graph``, ``write`` and ``restrict``."""
