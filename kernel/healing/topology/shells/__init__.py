"""Repairs of shells and solids: sewing free edges, turning faces outwards, nesting closed shells
into solids, and capping flat holes."""
