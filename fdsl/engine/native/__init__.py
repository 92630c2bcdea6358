"""The inner loops, and the means of running them as machine code."""
