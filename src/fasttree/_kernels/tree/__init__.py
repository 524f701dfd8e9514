"""The arrays of a rooted forest, and queries on it."""
