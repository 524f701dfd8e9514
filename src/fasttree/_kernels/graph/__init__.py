"""Building a CSR, and the structure of a graph."""
