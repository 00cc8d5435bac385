"""Wires and faces in the XY plane, built with no check at all."""

import math
import random

import kernel as k

PLANE = k.Plane(k.Frame())


def polygon(*points, closed=True):
    corners = [p if isinstance(p, k.Vertex) else k.Vertex((*p, 0)) for p in points]
    ends = corners[1:] + corners[:closed]
    return k.Wire([k.make_edge(start=a, end=b) for a, b in zip(corners, ends, strict=False)])


def square(x, y, half):
    """Counterclockwise."""
    return polygon(*[(x + a * half, y + b * half) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))])


def circle(x, y, radius):
    return k.Wire([k.make_edge(k.Circle(k.Frame((x, y, 0)), radius))])


def flat_face(*wires):
    return k.Face(PLANE, wires)


def random_face(seed):
    """Lines, arcs and circles, often on a grid, so that they touch and overlap as well as cross."""
    chance = random.Random(seed)
    on_grid = chance.random() < 0.6
    wires = [_random_wire(chance, (0, 0), 10, on_grid)]
    for _ in range(chance.choice([0, 0, 1, 1, 2])):
        centre = chance.randint(-4, 4), chance.randint(-4, 4)
        wires.append(_random_wire(chance, centre, 3, on_grid).reversed())
    return flat_face(*[wire.reversed() if chance.random() < 0.1 else wire for wire in wires])


def _random_wire(chance, centre, size, on_grid):
    if chance.random() < 0.25:
        return circle(*centre, chance.randint(1, size))
    points = []
    for angle in sorted(chance.uniform(0, math.tau) for _ in range(chance.randint(3, 5))):
        radius = chance.uniform(0.3, 1) * size
        point = centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle), 0
        points.append(tuple(map(round, point)) if on_grid else point)
    points = list(dict.fromkeys(points))
    if len(points) < 3:
        return circle(*centre, size)
    if chance.random() < 0.2:
        chance.shuffle(points)
    corners, edges = [k.Vertex(point) for point in points], []
    for a, b in zip(corners, corners[1:] + corners[:1], strict=True):
        backwards = chance.random() < 0.4
        a, b = (b, a) if backwards else (a, b)
        middle = (a.point + b.point) / 2 + [chance.gauss(0, size / 8), chance.gauss(0, size / 8), 0]
        arc = k.construct.arc_through(a.point, middle, b.point) if chance.random() < 0.3 else None
        edge = k.make_edge(arc, start=a, end=b)
        edges.append(edge.reversed() if backwards else edge)
    chance.shuffle(edges)
    return k.Wire(edges)
