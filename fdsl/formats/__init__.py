"""Foreign formats, a folder for each, with the reader beside the writer."""
