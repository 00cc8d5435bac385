"""Every use of an edge in the unit sphere: two degenerated edges, and one seam that is used twice.

It needs the kernel only: run it with Python, or as a macro in FreeCAD.
"""

import kernel

sphere = kernel.make_sphere(1.0)
count = 0
for face in sphere.faces:
    for edge in face.explore(kernel.ShapeType.EDGE):
        count += 1
        print("===== Edge Info =====")
        print(f"Tolerance: {edge.tolerance:g}")
        print(f"Orientation: {edge.orientation.name}")
        print(f"Geometric: {edge.curve is not None or edge.pcurve(face) is not None}")
        print(f"Same Parameter: {edge.same_parameter}")
        print(f"Same Range: {edge.same_range}")
        print(f"Degenerated edge: {edge.degenerated}")
        print(f"Seam edge: {edge.is_seam(face)}")
        for vertex in edge.children:
            print("Vertex: ({:g}, {:g}, {:g})".format(*vertex.point))
print(f"Sphere face count: {len(sphere.faces)}")
print(f"Sphere edge count: {count}")
