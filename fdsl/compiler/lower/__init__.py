"""Rewrites of a resolved model into plain gates and independent events, a pass for each."""
