"""A STEP export that is read back: the operation, `comparing` two shapes, and the `search` for a
version that survives.
"""
