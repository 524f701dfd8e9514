"""Edge lists and tables, whose delimiter, header and columns have to be found."""
