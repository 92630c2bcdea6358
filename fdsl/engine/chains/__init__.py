"""Trees in which order matters. Only their dynamic parts become Markov chains."""
