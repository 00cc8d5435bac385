"""The borders of faces in their surfaces' parameters: pcurves, the loops that they form,
where they cross, and which encloses which. All of it works on a table of coedges."""
