"""Moves the seam of a face on a finished shape, and turns a sphere's poles. OCCT has no such tool:
`ShapeFix_ComposeShell` comes nearest, which cuts a face along lines of u and v."""
