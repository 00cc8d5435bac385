"""The inspector's tabs on the chosen edge: findings and deviation plot, properties, and faces
with their pcurves in UV. They need only Qt.
"""
