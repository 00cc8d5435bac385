"""Fixers for the wires of a face, as `ShapeFix_Wire` and `ShapeFix_Face`: how their edges connect,
how they close in u and v, where they cross, and how they nest."""
