"""Whether OCCT finds a shape worse after a change that keeps its numbering."""

import faulthandler
import json
import os
import signal

from OCP.BRepCheck import BRepCheck_Analyzer

import kernel
from tests.support.occt_shapes import occt_loads, occt_parts
from tests.support.occt_validity import occt_faults

CHECKS = "default", "exact"
SECONDS = 20


def _rejected_by(check, shape):
    analyzer = BRepCheck_Analyzer(shape, True, False, check == "exact")
    if analyzer.IsValid():
        return []
    names = [
        f"{kind.name.capitalize()}{number}"
        for kind in list(kernel.ShapeType)[2:]
        for number, part in enumerate(occt_parts(shape, kind), 1)
        if not analyzer.IsValid(part)
    ]
    # The analyzer holds a wire's faults on a face against the face.
    wires = [name for name in occt_faults(shape) if "Wire" in name] if check == "exact" else []
    return ["whole", *names, *wires]


def rejected(shape):
    """(check, name) for each sub-shape that OCCT's default or exact check rejects.

    OCCT runs in a child process, since damage can crash it. The name is then "crash".
    """
    data, (inlet, outlet) = kernel.dumps(shape), os.pipe()
    if not (child := os.fork()):
        try:
            faulthandler.disable()
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.alarm(SECONDS)
            loaded = occt_loads(data)
            with open(outlet, "w") as stream:
                for check in CHECKS:
                    print(json.dumps(_rejected_by(check, loaded)), file=stream, flush=True)
        finally:
            os._exit(0)
    os.close(outlet)
    with open(inlet) as stream:
        answers = [json.loads(line) for line in stream]
    os.waitpid(child, 0)
    answers += [["whole", "crash"]] * (len(CHECKS) - len(answers))
    return {(check, name) for check, names in zip(CHECKS, answers, strict=True) for name in names}


def harm(before, after):
    """What is newly rejected, of two results of `rejected`. Nothing is worse than a crash."""
    return {(check, name) for check, name in after - before if (check, "crash") not in before}
