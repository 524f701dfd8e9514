"""Tables of edges, in files and in memory alike: their columns, and labels to positions."""
