"""Figures over time: averages, peaks, frequencies and missions, with their importance."""
