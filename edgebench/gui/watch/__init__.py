"""EdgeBench_Watch in FreeCAD's window: the `mark` in the status bar, the `notice`, their `words`,
and the `watcher` that drives them. The switch is in `workbench`.
"""
