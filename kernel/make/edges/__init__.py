"""Making edges: in one call (`BRepLib_MakeEdge`), step by step (`BRep_Builder`),
and again from the parts of an existing edge."""
