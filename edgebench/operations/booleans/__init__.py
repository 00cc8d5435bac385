"""Fuse, cut and common, and the refine and thickness that are judged as they are: by holding the
result against the inputs. `judging` is shared; `search`, `refining` and `thickness` explain."""
