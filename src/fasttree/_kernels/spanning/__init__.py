"""The spanning tree methods, and the frames that they share with ``_core``."""
