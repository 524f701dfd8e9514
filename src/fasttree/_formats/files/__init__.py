"""Bytes to and from files: opening, compression, encodings and atomic writes."""
