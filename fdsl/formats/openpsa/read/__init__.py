"""Open-PSA files, read into the same statements as text."""
