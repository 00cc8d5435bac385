"""Repairs that change topology, as OCCT's ShapeFix, Sewing and ShapeUpgrade do. Each fixer proposes
fixes for one kind of fault, and the pipeline keeps those that an inspection bears out."""
