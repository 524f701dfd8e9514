"""``Graph`` and ``Tree``, and what they share."""
