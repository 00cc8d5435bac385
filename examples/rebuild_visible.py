"""A FreeCAD macro: which edges of the visible shapes could not be made again, and why."""

import FreeCAD

import edgebench

for obj in FreeCAD.ActiveDocument.findObjects("Part::Feature"):
    if obj.Visibility and not obj.Shape.isNull():
        results = edgebench.rebuild(obj).edges
        for name, result in results.items():
            if not result.matches:
                print(f"{obj.Label} {name}: {result.error or ', '.join(result.differences)}")
        matching = sum(result.matches for result in results.values())
        print(f"{obj.Label}: {matching} of {len(results)} edges match.")
