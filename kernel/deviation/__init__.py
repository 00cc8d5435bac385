"""The search for the largest gap between each edge and its faces, for whole models at once.
Edge lengths and polylines are here too, since they follow the same curves."""
