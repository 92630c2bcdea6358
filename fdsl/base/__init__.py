"""What every stage shares: messages and their words, numerals, limits, and safe files."""
