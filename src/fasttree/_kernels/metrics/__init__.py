"""Distances, centralities and clustering."""
