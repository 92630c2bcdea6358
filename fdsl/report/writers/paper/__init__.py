"""What Word and PDF share: a Document laid out as a few kinds of element, numbered and sized."""
