"""Text as rows of fields, and the line-based formats that have a fixed layout."""
