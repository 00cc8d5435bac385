"""Small files as people save them, and the command run on them."""

import io
import os
import subprocess
import sys
import zipfile
from xml.sax.saxutils import quoteattr

import kernel
from tests.support.models import ROOT

GAP = 0.01
BOX = kernel.dumps(kernel.make_box(1, 2, 3))


def _strayed_cylinder():
    """One circle is GAP too wide for its faces."""
    head, curves = kernel.dumps(kernel.make_cylinder(5, 10), version=1).split(b"\nCurves 3\n")
    lines = curves.split(b"\n")
    circle = next(n for n, line in enumerate(lines) if line.startswith(b"2 "))
    lines[circle] = lines[circle].rstrip().rpartition(b" ")[0] + f" {5 + GAP}".encode()
    return head + b"\nCurves 3\n" + b"\n".join(lines)


STRAYED = _strayed_cylinder()


def document_object(name, shape=None, label=None, type="Part::Feature", visible=True, **links):
    """`links` are properties that name other objects, such as Base=["Box"]."""
    properties = {
        "Label": f"<String value={quoteattr(label or name)}/>",
        "Visibility": f'<Bool value="{str(visible).lower()}"/>',
    }
    for key, targets in links.items():
        items = "".join(f"<Link value={quoteattr(target)}/>" for target in targets)
        properties[key] = f"<LinkList>{items}</LinkList>"
    if shape is not None:
        properties["Shape"] = f'<Part file="{name}.Shape.brp"/>'
    xml = "".join(f'<Property name="{key}">{text}</Property>' for key, text in properties.items())
    return name, type, shape, f'<Object name="{name}"><Properties>{xml}</Properties></Object>'


def document_members(*objects):
    kinds = "".join(f'<Object type="{type}" name="{name}"/>' for name, type, _, _ in objects)
    data = "".join(xml for *_, xml in objects)
    xml = f"<Document><Objects>{kinds}</Objects><ObjectData>{data}</ObjectData></Document>"
    shapes = {f"{name}.Shape.brp": shape for name, _, shape, _ in objects if shape is not None}
    return {"Document.xml": xml.encode(), **shapes}


def zipped(members, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, method)  # Undated, so always the same.
    return stream.getvalue()


def document(*objects):
    return zipped(document_members(*objects))


def marked_document(marks, *objects):
    """`marks` has by Name the message of a failed feature, or None for one that is only touched."""
    members = document_members(*objects)
    for name, message in marks.items():
        failed = "" if message is None else f' Invalid="1" Error={quoteattr(message)}'
        marked = f'name="{name}" Touched="1"{failed}/>'.encode()
        members["Document.xml"] = members["Document.xml"].replace(
            f'name="{name}"/>'.encode(), marked
        )
    return zipped(members)


def start_command(*arguments, **options):
    """`python -m edgebench` in a process of its own."""
    environment = os.environ | {"PYTHONPATH": str(ROOT), "COLUMNS": "80", "LINES": "24"}
    environment.pop("EDGEBENCH_DEBUG", None)
    defaults = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    environment |= options.pop("env", {})
    command = [sys.executable, "-m", "edgebench", *map(str, arguments)]
    return subprocess.Popen(command, env=environment, **defaults | options)
