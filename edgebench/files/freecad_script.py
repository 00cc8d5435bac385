"""Run by FreeCAD, in a scratch folder: turns the STEP or IGES file there into shape.brep.

It may meet any FreeCAD's Python, and imports nothing of EdgeBench.
"""

import faulthandler
import os


def convert() -> None:
    # Ends this process even if the one that watches it is gone.
    faulthandler.dump_traceback_later(float(os.environ["EDGEBENCH_DEADLINE"]), exit=True)
    folder, name = os.path.split(os.environ["EDGEBENCH_CONVERT"])
    os.chdir(folder)  # Short ASCII names are the only ones that every OCCT opens.
    try:
        import Part

        shape = Part.Shape()
        shape.read(name)
        if shape.isNull():
            raise ValueError("it holds no shapes")
        shape.exportBrep("unfinished.brep")
        os.rename("unfinished.brep", "shape.brep")
    except Exception as error:
        cause = error.args[0] if error.args else type(error).__name__
        with open("failure.txt", "w", encoding="utf-8") as failure:
            # FreeCAD's own exceptions carry a dictionary.
            failure.write(str(cause.get("sErrMsg", cause) if isinstance(cause, dict) else error))
    os._exit(0)  # FreeCAD would go on to its console.


# FreeCAD imports a script under the file's name, so `__name__` cannot tell.
if "EDGEBENCH_CONVERT" in os.environ:
    convert()
