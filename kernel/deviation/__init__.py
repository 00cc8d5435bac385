"""Following the curves of many edges at once: their gaps from faces, lengths and polylines."""
