"""Draws a world from above, with numpy alone."""
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from muster._library import Floats

Colour = tuple[int, int, int]

LONGER_SIDE = 640  # pixels
MOST_ROUND_SHEEP = 1000  # in a larger flock, each is one pixel
GRASS, DARK = (104, 152, 76), (44, 42, 40)
LOOKS = [(58, 96, 52), (104, 74, 46), (82, 144, 196), (136, 134, 128)]  # tree, fence, pond, rock
# By tribe.
WOOL = [(248, 246, 236), (236, 108, 96), (120, 168, 248)]
ROOFS = [(176, 120, 84), (184, 52, 44), (44, 84, 176)]
HULLS = [(248, 192, 32), (232, 64, 48), (56, 112, 240)]


@dataclass
class Picture:
    pixels: NDArray[np.uint8]
    scale: float  # pixels a metre

    def locate(self, points: Floats) -> Floats:
        """Columns and rows."""
        rows, columns, _ = self.pixels.shape
        located: Floats = points * (self.scale, -self.scale) + (columns / 2, rows / 2)
        return located

    def stroke(self, start: Floats, end: Floats, radius: float, colour: Colour) -> None:
        """A line with round ends and a smooth edge, at least 2 pixels wide."""
        a, b = self.locate(start), self.locate(end)
        radius = max(radius * self.scale, 1)
        left, top = np.maximum(np.minimum(a, b) - radius - 1, 0).astype(int)
        right, bottom = np.maximum(np.maximum(a, b) + radius + 2, 0).astype(int)
        patch = self.pixels[top:bottom, left:right]
        x = np.arange(patch.shape[1]) + (left + 0.5 - a[0])
        y = np.arange(patch.shape[0])[:, None] + (top + 0.5 - a[1])
        dx, dy = b - a
        along = np.clip((x * dx + y * dy) / max(dx * dx + dy * dy, 1e-9), 0, 1)
        cover = np.clip(radius + 0.5 - np.hypot(x - along * dx, y - along * dy), 0, 1)[..., None]
        patch[...] = patch * (1 - cover) + cover * colour + 0.5

    def fill(self, corners: Floats, colour: Colour) -> None:
        """By the even-odd rule, a row of pixels at a time."""
        a = self.locate(corners)
        b = np.roll(a, -1, axis=0)
        for row in range(max(int(a[:, 1].min()), 0), min(int(a[:, 1].max()) + 1, len(self.pixels))):
            crosses = (a[:, 1] > row + 0.5) != (b[:, 1] > row + 0.5)
            (x0, y0), (x1, y1) = a[crosses].T, b[crosses].T
            columns = np.sort(x0 + (row + 0.5 - y0) * (x1 - x0) / (y1 - y0))
            for first, end in np.maximum(columns.round(), 0).astype(int).reshape(-1, 2):
                self.pixels[row, first:end] = colour


def draw_ground(size: tuple[float, float], edges: Floats, houses: Floats) -> Picture:
    scale = LONGER_SIDE / max(size)
    columns, rows = (max(2 * round(side * scale / 2), 2) for side in size)  # even, for video codecs
    picture = Picture(np.full((rows, columns, 3), GRASS, np.uint8), scale)
    for polygon in np.unique(edges[edges[:, 6] == 1, 5]):
        outline = edges[edges[:, 5] == polygon]
        picture.fill(outline[:, 0:2], LOOKS[int(outline[0, 7])])
    for edge in edges:
        picture.stroke(edge[0:2], edge[2:4], edge[4], LOOKS[int(edge[7])])
    for house in houses:
        picture.stroke(house[0:2], house[0:2], house[2], DARK)
        picture.stroke(house[0:2], house[0:2], 0.92 * house[2], ROOFS[int(house[3])])
    return picture


def draw_bodies(ground: Picture, sheep: Floats, tribes: NDArray[np.int32],
                excavators: Floats) -> NDArray[np.uint8]:
    picture = replace(ground, pixels=ground.pixels.copy())
    is_out = ~np.isnan(sheep[:, 0])
    if len(sheep) <= MOST_ROUND_SHEEP:
        for position, tribe in zip(sheep[is_out], tribes[is_out]):
            picture.stroke(position, position, min(0.5, 3 / picture.scale), WOOL[tribe])
    else:
        last = np.array(picture.pixels.shape[1::-1]) - 1
        columns, rows = np.clip(picture.locate(sheep[is_out]), 0, last).astype(int).T
        picture.pixels[rows, columns] = np.array(WOOL)[tribes[is_out]]
    for row in excavators:
        position, (heading, cab, boom, tribe) = row[0:2], row[4:8]
        ahead, arm = (np.array([np.cos(a), np.sin(a)]) for a in (heading, heading + cab))
        bucket = position + (3.8 - 1.2 * boom) * arm
        picture.stroke(position - 0.4 * ahead, position + 0.4 * ahead, 1.2, DARK)
        picture.stroke(position, position, 0.9, HULLS[int(tribe)])
        picture.stroke(position, bucket, 0.25, HULLS[int(tribe)])
        picture.stroke(bucket, bucket, 0.45, DARK)
    return picture.pixels
