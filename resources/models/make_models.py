#!/usr/bin/env python3
"""Writes the .glb files beside this script. The build uses those files, and does not run this.

Here x is forwards, y left and z up, in metres. The game finds each part by its node's name and
turns it about the node's origin. A material called "paint" is tinted as it is drawn.
"""
from shapes import Part, Point, ring, section, write_glb

LEGS = {"leg_front_left": (0.23, 0.15), "leg_front_right": (0.23, -0.15),
        "leg_back_left": (-0.27, 0.15), "leg_back_right": (-0.27, -0.15)}
NECK = (0.2, 0, 0.56)


def sheep() -> list[Part]:
    body = Part("body")
    body.wool((-0.03, 0, 0.55), (0.52, 0.37, 0.33), faces=32)
    curls = [(0.2, 0.15, 0.62), (0.2, -0.15, 0.62), (-0.03, 0, 0.71), (-0.28, 0.14, 0.63),
             (-0.28, -0.14, 0.63), (-0.04, 0.2, 0.5), (-0.04, -0.2, 0.5)]
    for curl in curls:
        body.wool(curl, (0.27, 0.22, 0.24))
    body.wool((-0.57, 0, 0.62), (0.11, 0.09, 0.11), faces=8)

    head = Part("head", NECK)
    head.loft("face", section(0.36, 0.09, 0.6, 0.82), section(0.56, 0.125, 0.58, 0.87), caps=0)
    head.loft("face", section(0.56, 0.125, 0.58, 0.87), section(0.76, 0.07, 0.56, 0.69), caps=1)
    head.wool((0.48, 0, 0.87), (0.16, 0.16, 0.11))
    for side in (-1, 1):
        head.sheet("face", [(0.5, side * 0.1, 0.82), (0.48, side * 0.25, 0.84),
                            (0.48, side * 0.35, 0.74), (0.52, side * 0.22, 0.72)])
        for colour, x, z, half, out in (("white", 0.605, 0.76, 0.04, 0.13),
                                        ("dark", 0.615, 0.755, 0.02, 0.134)):
            eye = [(x + u, side * (out - 0.275 * (x + u - 0.56)), z + v)
                   for u, v in ((-half, -half), (half, -half), (half, half / 2), (-half, half))]
            head.face(colour, eye, (0.6, 0, 0.75))

    legs = [Part(name, (x, y, 0.42)) for name, (x, y) in LEGS.items()]
    for leg in legs:
        x, y, _ = leg.hinge
        leg.loft("face", ring((x, y, 0), 0.05, 3), ring(leg.hinge, 0.075, 3), caps=0)
    return [body, head, *legs]


def far_pose(name: str, nod: float, stride: float) -> Part:
    pose = Part(name)
    pose.wool((-0.04, 0, 0.59), (0.55, 0.41, 0.36), faces=32)
    head = Part("head", NECK)
    head.loft("face", [(0.42, -0.16, 0.88), (0.42, 0.16, 0.88), (0.42, 0, 0.5)],
              [(0.77, -0.07, 0.69), (0.77, 0.07, 0.69), (0.74, 0, 0.55)])
    head.sheet("face", [(0.48, -0.34, 0.75), (0.48, 0.34, 0.75), (0.46, 0, 0.88)])
    pose.merge(head, nod)
    for x, y in LEGS.values():
        leg = Part("leg", (x, y, 0.42))
        leg.sheet("face", [(x - 0.08, y - x / 4, 0.42), (x + 0.08, y + x / 4, 0.42), (x, y, -0.08)])
        pose.merge(leg, stride if x * y > 0 else -stride)
    return pose


def far_sheep() -> list[Part]:
    shade = Part("shade")
    shade.face("dark", [(x * 0.66, y * 0.46, 0.33) for x, y, _ in ring((0, 0, 0), 1, 7)], (0, 0, 0))
    return [far_pose("standing", 0, 0), far_pose("grazing", 0.95, 0),
            far_pose("left_stride", 0, 0.65), far_pose("right_stride", 0, -0.65), shade]


def excavator_cab() -> Part:
    cab = Part("cab")
    cab.slab("paint", [(-1.05, 0.78), (0.85, 0.78), (0.85, 1.12), (-1.05, 1.12)], -0.85, 0.85)
    cab.slab("paint", [(-1.05, 1.12), (-0.3, 1.12), (-0.3, 1.58), (-0.85, 1.58), (-1.05, 1.42)],
             -0.85, 0.85)
    cab.loft("steel", section(-1.05, 0.85, 0.76, 1.2), section(-1.32, 0.6, 0.82, 1.15))
    for z in (1.25, 1.33):
        cab.pane("rubber", (-1.055, -0.4, z), (-1.055, 0.4, z + 0.045))
    for y in (-0.5, 0.34):
        cab.pane("lamp", (-1.325, y, 0.97), (-1.325, y + 0.16, 1.08))
    cab.post("rubber", (-0.62, -0.55, 1.58), (0.07, 0.07), 0.5, sides=5)

    cab.slab("paint", [(-0.3, 1.12), (0.85, 1.12), (0.62, 2.2), (-0.3, 2.2)], -0.05, 0.85)
    cab.box("white", (-0.36, -0.1, 2.2), (0.72, 0.9, 2.29))
    cab.post("lamp", (-0.15, 0.65, 2.29), (0.09, 0.06), 0.16, sides=5)
    middle = (0.2, 0.4, 1.7)
    for y in (-0.06, 0.86):
        cab.face("glass", [(-0.2, y, 1.5), (0.69, y, 1.4), (0.55, y, 2.11), (-0.2, y, 2.11)],
                 middle)
    cab.face("glass", [(0.835, 0.04, 1.25), (0.835, 0.76, 1.25), (0.65, 0.76, 2.11),
                       (0.65, 0.04, 2.11)], middle)
    cab.pane("glass", (-0.31, 0.04, 1.66), (-0.31, 0.76, 2.11))
    return cab


def excavator() -> list[Part]:
    base = Part("base")
    belt = [(-0.95, 0.03), (0.95, 0.03), (1.19, 0.2), (1.19, 0.46), (0.95, 0.63), (-0.95, 0.63),
            (-1.19, 0.46), (-1.19, 0.2)]
    for y in (-0.9, 0.9):
        base.slab("rubber", belt, y - 0.23, y + 0.23)
        for x in (-0.85, -0.28, 0.28, 0.85):
            wheel = [(x + u, y * 1.265, 0.33 + v) for u, v, _ in ring((0, 0, 0), 0.21, 6)]
            base.face("steel", wheel, (0, 0, 0.33))
    base.box("steel", (-0.65, -0.68, 0.25), (0.65, 0.68, 0.78))

    cleat = Part("cleat")
    cleat.prism("steel", ([(-0.07, y, -0.02), (0.07, y, -0.02), (0, y, 0.06)]
                          for y in (-0.25, 0.25)), caps=0)

    boom = Part("boom", (0.45, -0.35, 1.15))
    boom.slab("paint", [(0.25, 1.15), (0.6, 1.0), (1.6, 2.25), (1.35, 2.62)], -0.52, -0.18)
    boom.slab("paint", [(1.35, 2.62), (1.6, 2.25), (2.9, 2.35), (2.9, 2.6)], -0.52, -0.18)
    boom.slab("chrome", [(0.85, 1.0), (0.94, 0.98), (1.8, 2.28), (1.71, 2.3)], -0.4, -0.3)
    boom.slab("rubber", [(1.5, 2.63), (2.65, 2.78), (2.65, 2.89), (1.5, 2.74)], -0.41, -0.29)

    stick = Part("stick", (2.8, -0.35, 2.48))
    stick.slab("paint", [(2.55, 2.92), (2.66, 2.35), (3.55, 0.85), (3.74, 0.92), (3.02, 2.55)],
               -0.47, -0.23)

    bucket = Part("bucket", (3.65, -0.35, 0.9))
    bucket.slab("steel", [(3.45, 0.95), (3.85, 0.98), (4.12, 0.65), (4.02, 0.25), (3.4, 0.1)],
                -0.8, 0.1)
    bucket.face("dark", [(3.435, -0.73, 0.88), (3.435, 0.03, 0.88), (3.395, 0.03, 0.16),
                         (3.395, -0.73, 0.16)], (4, -0.35, 0.5))
    for y in (-0.72, -0.47, -0.23, 0.02):
        bucket.loft("chrome", [(3.42, y - 0.07, 0.1), (3.42, y + 0.07, 0.1), (3.42, y, 0.2)],
                    [(3.18, y, 0.07)] * 3, caps=0)
    return [base, cleat, excavator_cab(), boom, stick, bucket]


def house() -> list[Part]:
    """It stands in a circle of radius 4, with its door towards +x."""
    home = Part("house")

    def gable(x: float) -> list[Point]:
        return [(x, -2.4, 0.5), (x, 2.4, 0.5), (x, 2.4, 2.9), (x, 0, 5), (x, -2.4, 2.9)]

    home.loft("wall", gable(-2.8), gable(2.6))
    home.box("stone", (-2.87, -2.47, 0), (2.67, 2.47, 0.55))
    for y in (-1, 1):
        home.prism("paint", ([(x, 0, 5.0), (x, y * 2.9, 2.47), (x, y * 2.9, 2.7), (x, 0, 5.26)]
                             for x in (-3.15, 3.0)))
        home.box("beam", (2.6, y * 1.08 - 0.1, 0), (2.78, y * 1.08 + 0.1, 2.2))
        home.prism("shutter", ([(2.72, y * 1.2, z), (3.0, y * 2.1, z), (3.07, y * 2.08, z),
                                (2.79, y * 1.18, z)] for z in (0.08, 2.1)))
        for x in (-2.78, 2.58):
            home.post("beam", (x, y * 2.38, 0.55), (0.15, 0.15), 2.3)
        for x in (-1.4, 1.2):
            home.pane("shutter", (x - 0.8, y * 2.41, 1.2), (x + 0.8, y * 2.41, 2.15))
            home.pane("white", (x - 0.47, y * 2.42, 1.15), (x + 0.47, y * 2.42, 2.2))
            for left in (x - 0.39, x + 0.03):
                home.pane("glass", (left, y * 2.43, 1.24), (left + 0.36, y * 2.43, 2.11))
    home.pane("dark", (2.69, -1, 0), (2.69, 1, 2.2))
    home.box("beam", (2.6, -1.3, 2.15), (2.8, 1.3, 2.4))
    for x in (-2.81, 2.61):
        home.pane("beam", (x, -2.4, 2.75), (x, 2.4, 2.93))
        home.pane("beam", (x, -0.45, 3.25), (x, 0.45, 4.1))
        home.pane("lamp", (x * 1.005, -0.34, 3.35), (x * 1.005, 0.34, 4.0))
    home.box("beam", (-3.2, -0.12, 5.18), (3.05, 0.12, 5.34))
    home.box("lamp", (2.62, 1.55, 2.3), (2.86, 1.8, 2.62))
    home.post("stone", (-1.6, 0.9, 3.9), (0.52, 0.48), 1.9)
    home.post("dark", (-1.6, 0.9, 5.8), (0.3, 0.3), 0.12)
    home.box("hay", (-1.2, -3.3, 0), (0.1, -2.6, 0.6))
    home.box("hay", (-0.3, 2.6, 0), (1.0, 3.3, 0.6))
    home.box("hay", (-1.7, 2.6, 0), (-0.4, 3.3, 0.6))
    home.box("hay", (-1.0, 2.62, 0.6), (0.3, 3.25, 1.15))
    return [home]


def trees_and_rocks() -> list[Part]:
    """Trees, bushes and rocks have a radius of 1."""
    oak, far_oak, pine = Part("oak"), Part("far_oak"), Part("pine")
    oak.post("bark", (0, 0, 0), (0.3, 0.15), 0.25, sides=6)
    oak.post("bark", (0, 0, 0.25), (0.15, 0.11), 0.9, sides=6)
    oak.lump("paint", (0, 0, 1.65), (0.8, 0.8, 0.65), rough=0.1, faces=80)
    for x, y, z in ((0.55, 0.15, 1.3), (-0.4, 0.42, 1.35), (-0.2, -0.55, 1.28)):
        oak.lump("paint", (x, y, z), (0.5, 0.5, 0.42), rough=0.1)
    far_oak.post("bark", (0, 0, 0), (0.2, 0.12), 1, sides=3)
    far_oak.lump("paint", (0, 0, 1.55), (1.05, 1.05, 0.85), rough=0.1)
    pine.post("bark", (0, 0, 0), (0.16, 0.12), 0.5, sides=3)
    for z, radius in ((0.4, 0.85), (1.0, 0.65), (1.55, 0.45)):
        pine.post("paint", (0, 0, z), (radius, 0), 1.05, sides=6)

    bush, rock = Part("bush"), Part("rock")
    bush.lump("paint", (0, 0, 0.35), (1, 1, 0.75), rough=0.15)
    rock.lump("paint", (-0.1, 0, 0.25), (0.95, 0.95, 0.75), rough=0.16)
    rock.lump("paint", (0.55, 0.35, 0.1), (0.48, 0.48, 0.42), rough=0.2)

    stone, bale = Part("stone"), Part("bale")
    stone.lump("paint", (0, 0, 0.2), (1, 1, 0.8), rough=0.18)
    bale.prism("paint", ([(x, y, 0.75 + z) for x, z, _ in ring((0, 0, 0), 0.8, 8)]
                         for y in (-0.6, 0.6)))
    return [oak, far_oak, pine, bush, rock, stone, bale]


def windmill() -> list[Part]:
    """Its tower has a radius of less than 1, and its sails face +x."""
    mill, sails = Part("mill"), Part("sails", (0.62, 0, 2.5))
    mill.post("wall", (0, 0, 0), (0.72, 0.45), 2.3, sides=8)
    mill.post("paint", (0, 0, 2.25), (0.6, 0), 0.75, sides=8)
    mill.face("beam", [(0.68, -0.16, 0), (0.68, 0.16, 0), (0.62, 0.16, 0.55), (0.62, -0.16, 0.55)],
              (0, 0, 0))
    for y, z in ((1, 0), (0, 1), (-1, 0), (0, -1)):
        for colour, outline in (("beam", ((0, -0.04), (1.55, -0.04), (1.55, 0.04), (0, 0.04))),
                                ("white", ((0.35, 0.04), (1.5, 0.04), (1.5, 0.42), (0.35, 0.34)))):
            sails.sheet(colour, [(0.66, u * y - v * z, 2.5 + u * z + v * y) for u, v in outline])
    return [mill, sails]


def undergrowth() -> list[Part]:
    tuft, flower, reeds = Part("tuft"), Part("flower"), Part("reeds")
    for x, y, _ in ring((0, 0, 0), 0.06, 3):
        tuft.sheet("paint", [(x - y, y + x, 0), (x + y, y - x, 0), (x * 3, y * 3, 0.3 + x)])
        reeds.sheet("leaf", [(x * 3 - 2 * y, y * 3 + 2 * x, 0), (x * 3 + 2 * y, y * 3 - 2 * x, 0),
                             (x * 6, y * 6, 1.2 + 3 * x)])
    reeds.post("bark", (0.15, 0.26, 0.9), (0.06, 0.06), 0.25, sides=3)
    for x, y, z in ((0, 0, 0.16), (0.25, 0.12, 0.11), (-0.05, 0.3, 0.13)):
        flower.face("paint", ring((x, y, z), 0.075, 5), (x, y, 0))
    return [tuft, flower, reeds]


def fencing() -> list[Part]:
    """A span or a gate runs from the origin to x = 3."""
    span, far_span, gatepost, gate = Part("span"), Part("far_span"), Part("gatepost"), Part("gate")
    span.post("wood", (0, 0, 0), (0.13, 0.115), 1.2)
    far_span.sheet("wood", [(-0.1, -0.1, 0), (0.1, 0.1, 0), (0, 0, 1.5)])
    for z in (0.42, 0.86):
        span.loft("wood", section(0, 0.04, z, z + 0.15), section(3, 0.04, z, z + 0.15), caps=0)
        far_span.sheet("wood", [(0, 0, z), (3, 0, z), (3, 0, z + 0.16), (0, 0, z + 0.16)])
    gatepost.post("beam", (0, 0, 0), (0.22, 0.2), 1.6)
    gatepost.post("white", (0, 0, 1.6), (0.28, 0), 0.25)
    for z in (0.2, 0.55, 0.9, 1.25):
        gate.box("white", (0.2, -0.03, z), (3, 0.03, z + 0.11))
    for x in (0.2, 2.9):
        gate.box("white", (x, -0.05, 0.12), (x + 0.12, 0.05, 1.45))
    gate.slab("white", [(0.25, 0.2), (2.95, 1.22), (2.95, 1.36), (0.25, 0.34)], -0.04, 0.04)
    return [span, far_span, gatepost, gate]


if __name__ == "__main__":
    write_glb("sheep", sheep())
    write_glb("far_sheep", far_sheep())
    write_glb("excavator", excavator())
    write_glb("house", house())
    write_glb("scenery", trees_and_rocks() + windmill() + undergrowth() + fencing())
