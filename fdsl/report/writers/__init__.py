"""One writer a format. A writer reads a Document and nothing else, and computes nothing."""
