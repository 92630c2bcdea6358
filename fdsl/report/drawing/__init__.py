"""Placing and painting a fault tree's nodes. Nothing here knows a model or its results.

`boxes` wraps each node's text, `paging` splits the tree into sheets by the room that `rows` says it
takes, `placing` has Graphviz lay each sheet out, and `painting` writes the SVG.
"""
