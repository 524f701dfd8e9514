"""Tables that are matrices, by the same rules in text, in a sheet and in a data frame."""
