"""Text to fields, numbers and labels, and back."""
