"""Every public call, with each of its arguments wrong in turn.

A new call is found by itself. If its arguments are not in `samples`, add them to `particular`.
"""

import enum
import inspect
import math
from functools import cache

import pytest

import kernel as k
from kernel import construct as c
from tests.support.occt_measures import mesh_tetrahedron

RESULTS = "EdgeReport", "GlobalProperties", "History", "Repair", "Report", "SeamMove"
"""Only the kernel makes these, as it does the named tuples. Their methods are tried."""

POINTS = [(0, 0, 0), (1, 2, 0), (3, 3, 0), (5, 2, 0), (6, 0, 0)]
GRID = [[(x, y, x * y / 4) for y in range(4)] for x in range(4)]
UNIT = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]


class Stranger:
    def __repr__(self):
        return "Stranger()"


def samples():
    """Right values, by annotation and then by name."""
    can, turn = k.make_cylinder(3, 8), k.Transform.rotation((0, 0, 0), 1)
    curve, face = k.BezierCurve(POINTS), can.faces[0]
    by_type = {
        "Shape": can, "AnyShape": can, "Edge": can.edges[0], "Face": face, "Wire": face.wires[0],
        "Vertex": can.vertices[0], "Shell": can.shells[0], "Curve": curve, "CurveLike": curve,
        "Operand": curve, "Surface": face.surface, "SurfaceLike": face.surface, "Frame": k.Frame(),
        "Transform": turn, "Location": k.Location(turn), "ShapeType": k.ShapeType.EDGE,
        "Orientation": k.Orientation.REVERSED, "Continuity": k.Continuity.C1, "float": 1.0,
        "int": 1, "Line": k.Line((0, 0, 0), (0, 0, 1)), "Circle": k.Circle(k.Frame(), 1),
        "Parallel": k.Plane(k.Frame()), "Iterable[Edge]": can.edges[:1], "Edges": ["Edge1"],
        "Iterable[Face]": can.faces, "Iterable[Shape]": can.edges[:1], "Target": "Face1",
        "BoundingBox": k.bounding_box(POINTS), "str": "Edge1", "Range": (0, 1), "Vector": UNIT[0],
    }  # fmt: skip
    by_name = {
        "points": POINTS, "poles": POINTS, "vectors": POINTS, "t": 0.5, "u": 0.5, "v": 0.5,
        "uv": (1, 1), "length": 1.0, "major_radius": 2.0, "top_radius": 2.0, "half_angle": 0.5,
        "last": 2.0, "degree": 5, "dimension": 3, "other_face": can.faces[1],
        "pcurve": k.Line((0, 0), (1, 0)), "point": (1, 2, 3), "vector": (1, 2, 3),
        **dict.fromkeys(["origin", "center", "start", "bottom", "min"], (0, 0, 0)),
        **dict.fromkeys(["direction", "normal", "axis", "tangent", "top"], UNIT[2]),
        "end": (4, 0, 0), "middle": (2, 1, 0), "apex": (4, 0, 0), "side": (0, 1, 0),
        "focus": (1, 0, 0), "max": (1, 1, 1),
    }  # fmt: skip
    return can, by_type, by_name


def particular(can, folder):
    """Arguments for the calls that the samples do not suit, and for those that default to None."""
    edge, face, bezier = can.edges[0], can.faces[0], k.BezierCurve(POINTS)
    oval = k.Ellipse(k.Frame(), 2, 1).value([0, 1, 2, 3, 4])
    branch = k.Hyperbola(k.Frame(), 2, 1).value([-2, -1, 0, 1, 2])
    beside = {"first": (1, 0, 1), "second": (2, 0, 3)}
    spline = {"knots": (0, 1), "multiplicities": (5, 5), "degree": 4}
    net = {"knots": [(0, 1)] * 2, "multiplicities": [(4, 4)] * 2, "degrees": (3, 3)}
    return {
        "BSplineCurve": spline,
        "BSplineSurface": {"poles": GRID, **net},
        "BezierSurface": {"poles": GRID},
        "BooleanCheck": {"kind": "cut", "tools": [k.make_box(1, 1, 1)]},
        "WallCheck": {"open_faces": ["Face2"]},
        "Edge": {"start": can.vertices[0], "end": can.vertices[1]},
        "OffsetCurve": {"direction": UNIT[2]},
        "OrientedBox": {"axes": UNIT, "half_sizes": (3, 2, 1)},
        "TrimmedCurve": {"first": 0.0, "last": 1.0},
        "History.then": {"later": k.Reshape().apply(can)},
        "Reshape.merge": {"new": edge},
        "Reshape.replace": {"old": edge, "new": can.edges[2]},
        "SeamMove.following": {"earlier": results()["Repair"]},
        "ShapeMap.index": {"shape": edge},
        "ShapeMap.name": {"shape": edge},
        "approximate_rows": {"rows": [POINTS]},
        "approximate_surface": {"points": GRID},
        "interpolate_surface": {"points": GRID},
        "builder.add": {"shape": k.Compound()},
        "builder.remove": {"part": can.shells[0]},
        "builder.update_mesh_polygon": {"face": mesh_tetrahedron().faces[0], "polygon": None},
        "builder.update_polygon": {"polygon": None},
        "construct.arc": {"curve": c.circle((0, 0), 1), "first": 0.1, "last": 0.9},
        "construct.cone_about": beside,
        "construct.cone_between": {"second": c.circle((0, 0, 2), 3)},
        "construct.cone_through": beside,
        "construct.ellipse_through": {"points": oval},
        "construct.hyperbola_from_center": {"side": (5, 1, 0)},
        "construct.hyperbola_through": {"points": branch},
        "construct.plane_through": dict(zip(("first", "second", "third"), UNIT, strict=True)),
        "continuity": {"second": bezier.reversed()},
        "deviation_profile": {"use": results()["EdgeReport"].uses[0]},
        "insert_knots": {"knots": [0.5]},
        "iso_curve": {"u": 1.0},
        "join_curves": {"curves": [bezier]},
        "join_patches": {"patches": [[k.BezierSurface(GRID)]]},
        "loads": {"data": k.dumps(edge)},
        "make_edge": {"curve": bezier},
        "make_face": {"wires": can.faces[1].wires[0]},
        "move_seam": {"angle": 1.0},
        "point_properties": {"points": POINTS},
        "read": {"path": folder / "can.brep"},
        "sample_by_chord": {"count": 3},
        "sample_by_length": {"count": 3},
        "set_curve": {"curve": edge.curve},
        "set_pcurve": {"pcurve": edge.pcurve(face)},
        "write": {"path": folder / "written.brep"},
    }


@cache
def results():
    can = k.make_cylinder(3, 8)
    report = k.inspect(k.Compound([can, k.make_edge(start=(0, 0, 0), end=(1e-5, 0, 0))]))
    with pytest.raises(k.MakeEdgeError) as refusal:
        k.make_edge(k.Circle(k.Frame(), 1), start=(5, 0, 0), end=(0, 1, 0))
    return {
        "Report": report,
        "Repair": (repaired := k.repair(can)),
        "SeamMove": k.move_seam(repaired.shape, "Face1", 1.0),
        "EdgeReport": report.edges[0],
        "Finding": report.findings[0],
        "GlobalProperties": k.volume_properties(can),
        "History": k.Reshape().apply(can),
        "MakeEdgeError": refusal.value,
        "Orientation": k.Orientation.FORWARD,
    }


def public_calls():
    """(name, owner's name or None, function), with an inherited method under each class."""
    for name in k.__all__:
        thing = getattr(k, name)
        if inspect.ismodule(thing):
            yield from ((f"{name}.{own}", None, getattr(thing, own)) for own in thing.__all__)
        elif inspect.isfunction(thing):
            yield name, None, thing
        elif inspect.isclass(thing) and name not in ("Curve", "Surface", "Shape"):
            made = issubclass(thing, tuple | Exception | enum.Enum) or name in RESULTS
            if not made:
                yield name, None, thing
            if not made or name in ("Finding", "MakeEdgeError", "Orientation", *RESULTS):
                for own, method in inspect.getmembers(thing, inspect.isroutine):
                    # `of` is the unchecked constructor, for parts that are checked already.
                    if own[0] != "_" and own != "of" and hasattr(method, "__code__"):
                        yield f"{name}.{own}", name, method


def parameters(function):
    return [p for p in inspect.signature(function).parameters.values() if p.name != "self"]


def right_arguments(name, function, world):
    _, by_type, by_name, special = world
    arguments = {}
    for parameter in parameters(function):
        if parameter.default is parameter.empty and parameter.name not in special.get(name, ()):
            kind = parameter.annotation.split(" | ")[0]
            plain = kind in ("ArrayLike", "float", "int") or parameter.name in (
                "pcurve",
                "other_face",
            )
            named = by_name.get(parameter.name) if plain else None
            fits = named is not None and (kind == "ArrayLike" or not isinstance(named, tuple))
            arguments[parameter.name] = named if fits else by_type[kind]
    return arguments | special.get(name, {})


def new_world(folder):
    can, by_type, by_name = samples()
    return can, by_type, by_name, particular(can, folder)


shared_world = cache(new_world)


def prepared(name, owner, function, folder):
    """The call, bound if it is a method, and right arguments for it."""
    edits = name.startswith(("builder", "set_", "add_", "store_"))
    can, *_ = world = new_world(folder) if edits else shared_world(folder)
    if owner:
        kind = getattr(k, owner)
        instance = {"Edge": can.edges[0], "Face": can.faces[0], **results()}.get(owner)
        if instance is None:
            instance = kind(**right_arguments(owner, kind, world))
        function = getattr(instance, name.split(".")[1])
    return function, right_arguments(name, function, world)


def outcome(function, arguments):
    try:
        listed = any(p.kind is p.VAR_POSITIONAL for p in parameters(function))
        result = function(*arguments.values()) if listed else function(**arguments)
        if inspect.isgenerator(result):
            list(result)
    except Exception as error:
        return error
    return None


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("files")
    k.write(k.make_cylinder(3, 8), path / "can.brep")
    return path


def distinct_calls():
    seen = {}
    for call in public_calls():
        if parameters(call[2]):
            seen.setdefault(getattr(call[2], "__func__", call[2]), call)
    return list(seen.values())


@pytest.mark.parametrize("call", distinct_calls(), ids=lambda call: call[0])
def test_a_wrong_argument_is_a_kernel_error_that_names_it(call, folder, monkeypatch):
    monkeypatch.chdir(folder)
    function, right = prepared(*call, folder)
    vertex, faults = k.Vertex((1, 2, 3)), []
    doubtful = [None, "word", 1.5, -1, math.nan, [], [Stranger()], {1: 2}, vertex, k.Frame()]

    def attempt(wrong):
        # A Reshape takes each edit once.
        fresh = prepared(*call, folder)[0] if call[1] == "Reshape" else function
        return outcome(fresh, right | wrong)

    assert attempt({}) is None
    for parameter in parameters(function):
        if parameter.annotation in ("bool", "bool | None"):
            continue
        error = attempt({parameter.name: Stranger()})
        words = ["Stranger", parameter.name, parameter.name.replace("_", " ")]
        if not isinstance(error, k.KernelError) or not any(word in str(error) for word in words):
            faults.append(f"{parameter.name}=Stranger(): {error!r}")
        for value in doubtful:
            error = attempt({parameter.name: value})
            if not isinstance(error, k.KernelError | None):
                faults.append(f"{parameter.name}={value!r}: {error!r}")
    assert not faults, "\n".join(faults)


def test_what_python_raised_for_a_wrong_argument_is_still_caught():
    box = k.make_box(1, 2, 3)
    with pytest.raises(ValueError, match="the orientation must be an Orientation, not 7"):
        box.oriented(7)
    with pytest.raises(TypeError, match="edges must be an Iterable"):
        k.polylines(box)


def test_operators_name_a_wrong_operand():
    for attempt in (lambda: k.Location() @ 3, lambda: 3 in k.ShapeMap([])):
        with pytest.raises(k.ArgumentError, match="not 3"):
            attempt()
