"""The figures of trees in which order matters. A static model loads none of this."""
