"""What every layer uses: argument checks, array types, errors, limits and threads."""
