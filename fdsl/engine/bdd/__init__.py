"""From a formula to its binary decision diagram, and the probabilities that are read off it."""
