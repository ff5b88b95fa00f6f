"""Builds low-poly parts, with x forwards, y left and z up, and writes them as binary glTF."""
import itertools
import json
import math
import random
import struct
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterable, Sequence

Point = tuple[float, float, float]
Triangle = tuple[Point, Point, Point]

COLOURS = {
    "paint": 0xFFFFFF, "face": 0x38312F, "white": 0xF7F3E8, "rubber": 0x2C2D33, "steel": 0x5B606B,
    "chrome": 0xC9CED6, "glass": 0x7FC4DE, "lamp": 0xFFD866, "wall": 0xFFF0D0, "stone": 0x9C978E,
    "beam": 0x6B4630, "dark": 0x1D1512, "wood": 0xB58A5A, "bark": 0x73513A, "hay": 0xE6C25E,
    "leaf": 0x5E9E45, "shutter": 0x3F7F6B,
}


def mean(points: Sequence[Point]) -> Point:
    x, y, z = (sum(axis) / len(points) for axis in zip(*points))
    return x, y, z


def minus(a: Point, b: Point) -> Point:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def cross(u: Point, v: Point) -> Point:
    return u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]


def normal(triangle: Triangle) -> Point:
    a, b, c = triangle
    return unit(cross(minus(b, a), minus(c, a)))


def facing(triangle: Triangle, inside: Point) -> Triangle:
    """The triangle, wound so that it faces away from a point."""
    a, b, c = triangle
    height = sum(n * w for n, w in zip(normal(triangle), minus(a, inside)))
    return triangle if height >= 0 else (a, c, b)


def unit(p: Point) -> Point:
    length = math.hypot(*p)
    return p[0] / length, p[1] / length, p[2] / length


def polyhedron(corners: Sequence[Point]) -> list[Triangle]:
    """The triangular faces of a regular polyhedron, on the unit sphere."""
    points = [unit(p) for p in corners]
    edge = min(math.dist(a, b) for a, b in itertools.combinations(points, 2))
    return [(a, b, c) for a, b, c in itertools.combinations(points, 3)
            if max(math.dist(a, b), math.dist(b, c), math.dist(a, c)) < 1.01 * edge]


def subdivided(faces: Sequence[Triangle]) -> list[Triangle]:
    fine: list[Triangle] = []
    for a, b, c in faces:
        ab, bc, ca = unit(mean([a, b])), unit(mean([b, c])), unit(mean([c, a]))
        fine += [(a, ab, ca), (b, bc, ab), (c, ca, bc), (ab, bc, ca)]
    return fine


PHI = (1 + 5 ** 0.5) / 2
OCTAHEDRON = polyhedron([p for a in (-1, 1) for p in ((a, 0, 0), (0, a, 0), (0, 0, a))])
ICOSAHEDRON = polyhedron([p for a in (-1, 1) for b in (-PHI, PHI)
                          for p in ((0, a, b), (a, b, 0), (b, 0, a))])
SPHERES = {len(faces): faces for faces in (OCTAHEDRON, ICOSAHEDRON, subdivided(OCTAHEDRON),
                                           subdivided(ICOSAHEDRON))}


def pitched(p: Point, hinge: Point, angle: float) -> Point:
    """Turned about the hinge as the game turns it: a positive angle lowers the front."""
    x, y, z = minus(p, hinge)
    return (hinge[0] + x * math.cos(angle) + z * math.sin(angle), hinge[1] + y,
            hinge[2] - x * math.sin(angle) + z * math.cos(angle))


def ring(centre: Point, radius: float, sides: int) -> list[Point]:
    turns = [2 * math.pi * (i + 0.5) / sides for i in range(sides)]
    return [(centre[0] + radius * math.cos(t), centre[1] + radius * math.sin(t), centre[2])
            for t in turns]


def section(x: float, half_width: float, low: float, high: float) -> list[Point]:
    return [(x, -half_width, low), (x, half_width, low),
            (x, half_width, high), (x, -half_width, high)]


@dataclass
class Part:
    name: str
    hinge: Point = (0, 0, 0)
    faces: dict[str, list[Triangle]] = field(default_factory=dict)
    normals: dict[Point, Point] = field(default_factory=dict)  # where it is not flat-shaded

    def face(self, material: str, corners: Sequence[Point], inside: Point) -> None:
        for b, c in zip(corners[1:], corners[2:]):
            if len({corners[0], b, c}) == 3:
                self.faces.setdefault(material, []).append(facing((corners[0], b, c), inside))

    def sheet(self, material: str, corners: Sequence[Point]) -> None:
        """A face that shows from both sides."""
        for b, c in zip(corners[1:], corners[2:]):
            self.faces.setdefault(material, []).extend([(corners[0], b, c), (corners[0], c, b)])

    def loft(self, material: str, a: Sequence[Point], b: Sequence[Point], caps: int = 2) -> None:
        """Joins two outlines. One cap closes the second; two close both."""
        inside = mean([*a, *b])
        for i in range(len(a)):
            self.face(material, [a[i - 1], a[i], b[i], b[i - 1]], inside)
        for outline in (b, a)[:caps]:
            self.face(material, outline, inside)

    def slab(self, material: str, side: Sequence[tuple[float, float]], y0: float,
             y1: float) -> None:
        """A convex side view, given a thickness."""
        self.loft(material, [(x, y0, z) for x, z in side], [(x, y1, z) for x, z in side])

    def box(self, material: str, low: Point, high: Point) -> None:
        side = [(low[0], low[2]), (high[0], low[2]), (high[0], high[2]), (low[0], high[2])]
        self.slab(material, side, low[1], high[1])

    def pane(self, material: str, a: Point, b: Point) -> None:
        """An upright rectangle between opposite corners, facing away from the middle."""
        self.face(material, [a, (b[0], b[1], a[2]), b, (a[0], a[1], b[2])], (0, 0, a[2]))

    def post(self, material: str, foot: Point, radii: tuple[float, float], height: float,
             sides: int = 4) -> None:
        top = (foot[0], foot[1], foot[2] + height)
        self.loft(material, ring(foot, radii[0], sides), ring(top, radii[1], sides), caps=1)

    def lump(self, material: str, centre: Point, size: Point, rough: float = 0,
             faces: int = 20) -> None:
        def displace(p: Point) -> Point:
            corner = [round(axis * 1000) for axis in p]
            swell = 1 + random.Random(f"{centre}{corner}").uniform(-rough, rough)
            x, y, z = (centre[i] + p[i] * size[i] * swell for i in range(3))
            return x, y, max(z, 0)

        for triangle in SPHERES[faces]:
            corners = [displace(p) for p in triangle]
            if any(p[2] > 0 for p in corners):
                self.face(material, corners, centre)

    def wool(self, centre: Point, size: Point, faces: int = 20) -> None:
        """A lump that is shaded softly, partly as itself and partly as the whole fleece."""
        lump = Part("wool")
        lump.lump("paint", centre, size, 0.05, faces)
        self.merge(lump, 0)
        for p in itertools.chain(*self.faces["paint"][-faces:]):
            self.normals[p] = unit(mean([unit(minus(p, centre)), unit(minus(p, (0, 0, 0.5)))]))

    def prism(self, material: str, outlines: Iterable[Sequence[Point]], caps: int = 2) -> None:
        a, b = outlines
        self.loft(material, a, b, caps)

    def merge(self, other: "Part", angle: float) -> None:
        """Adds another part, pitched about its hinge."""
        for material, triangles in other.faces.items():
            for triangle in triangles:
                a, b, c = (pitched(p, other.hinge, angle) for p in triangle)
                self.faces.setdefault(material, []).append((a, b, c))


def to_gltf_axes(p: Point) -> Point:
    """glTF has y up and z forwards."""
    x, y, z = struct.unpack("<3f", struct.pack("<3f", p[1], p[2], p[0]))
    return x, y, z


def material(name: str) -> dict[str, Any]:
    linear = [round((channel / 255) ** 2.2, 5) for channel in COLOURS[name].to_bytes(3, "big")]
    return {"name": name,
            "pbrMetallicRoughness": {"baseColorFactor": [*linear, 1], "metallicFactor": 0}}


def write_glb(name: str, parts: list[Part]) -> None:
    used = sorted({name for part in parts for name in part.faces})
    data = bytearray()
    accessors: list[dict[str, Any]] = []

    def store(vectors: Iterable[Point]) -> int:
        points = [to_gltf_axes(p) for p in vectors]
        accessors.append({"bufferView": 0, "byteOffset": len(data), "componentType": 5126,
                          "count": len(points), "type": "VEC3",
                          "min": [min(axis) for axis in zip(*points)],
                          "max": [max(axis) for axis in zip(*points)]})
        data.extend(b"".join(struct.pack("<3f", *p) for p in points))
        return len(accessors) - 1

    meshes = []
    for part in parts:
        primitives = []
        for colour, triangles in part.faces.items():
            attributes = {"POSITION": store(minus(p, part.hinge) for t in triangles for p in t)}
            if triangles[0][0] in part.normals:
                attributes["NORMAL"] = store(part.normals.get(p, normal(t))
                                             for t in triangles for p in t)
            primitives.append({"attributes": attributes, "material": used.index(colour)})
        meshes.append({"name": part.name, "primitives": primitives})

    text = json.dumps({
        "asset": {"version": "2.0"},
        "scene": 0,
        "scenes": [{"nodes": list(range(len(parts)))}],
        "nodes": [{"name": part.name, "mesh": i, "translation": to_gltf_axes(part.hinge)}
                  for i, part in enumerate(parts)],
        "meshes": meshes,
        "materials": [material(colour) for colour in used],
        "accessors": accessors,
        "bufferViews": [{"buffer": 0, "byteLength": len(data), "byteStride": 12}],
        "buffers": [{"byteLength": len(data)}],
    }, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 4)
    chunks = (struct.pack("<I4s", len(text), b"JSON") + text
              + struct.pack("<I4s", len(data), b"BIN") + data)
    header = struct.pack("<4sII", b"glTF", 2, 12 + len(chunks))
    Path(__file__).with_name(f"{name}.glb").write_bytes(header + chunks)
