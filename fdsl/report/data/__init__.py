"""Results as data for other programs: JSON and CSV, in one language and at full precision."""
