"""`fdsl preview`: the report, served to the author's own browser and kept current."""
