"""FreeCAD's 3D view: what is drawn over the model, the camera, and the selection.
Nothing here changes a document.
"""
