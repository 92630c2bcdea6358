"""Confidence bounds on gates, from the `observed` records under them."""
