"""Formats of nested records with named attributes."""
