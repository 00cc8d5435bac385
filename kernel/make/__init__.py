"""Making edges, and the shapes round them."""

__all__: list[str] = []
