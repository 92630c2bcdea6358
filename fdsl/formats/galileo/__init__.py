"""Galileo `.dft` files, the usual format of dynamic fault trees."""
