"""Watch, without its window: the `watch` hears of changes, takes a `survey` of the document, has
a worker read shapes (`readings`) and judge booleans (`audits`), and comes to a `verdict`.
"""
