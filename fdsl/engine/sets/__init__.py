"""Families of minimal sets, held as zero-suppressed decision diagrams."""
