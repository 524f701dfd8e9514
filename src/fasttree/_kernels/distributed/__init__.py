"""The steps of a search on a cluster."""
