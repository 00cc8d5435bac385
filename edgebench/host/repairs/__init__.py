"""What a Repair object needs: its options, its place in a document, and references that follow it.
The objects themselves, whose module a document stores, are in `host.repairing`.
"""
