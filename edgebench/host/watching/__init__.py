"""Watch, without its window: the `watch` hears of changes, takes a `survey` of the document,
has a worker read the shapes (`readings`), and comes to a `verdict`.
"""
