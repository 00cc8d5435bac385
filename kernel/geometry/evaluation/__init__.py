"""The batched evaluator that all curves and surfaces share, and the numerics on top of it:
knots, derivatives, smooth pieces, roots and arc length."""
