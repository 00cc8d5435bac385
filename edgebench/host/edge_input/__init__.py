"""From what a person gives Make edge to a kernel edge: the kinds of edge and their fields,
typed splines, and picked vertices, edges and faces.
"""
