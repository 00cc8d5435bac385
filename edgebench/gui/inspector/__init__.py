"""The inspector: its panel, what it draws in the 3D view, and its export."""
