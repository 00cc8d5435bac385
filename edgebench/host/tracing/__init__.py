"""An object's modelling history: its steps in order, and which of them brought in
an error or a larger tolerance.
"""
