"""Shapes in millimetres, and a pen that draws them along a shaft."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Shape(NamedTuple):
    """A line, a polygon, a circle about one point, or a text at one point."""

    tag: str
    style: str
    points: tuple[complex, ...]
    radius_mm: float = 0.0
    text: str = ""


class Callout(NamedTuple):
    """Lines of text in the margin, with a leader to one of some points."""

    points: tuple[complex, ...]
    lines: tuple[str, ...]


@dataclass
class Canvas:
    """One view. Later shapes cover earlier ones, and texts cover all."""

    shapes: list[Shape] = field(default_factory=list)
    callouts: list[Callout] = field(default_factory=list)

    def circle(self, style: str, centre: complex, diameter_mm: float) -> None:
        self.shapes.append(Shape("circle", style, (centre,), diameter_mm / 2))

    def line(self, style: str, *points: complex) -> None:
        self.shapes.append(Shape("polyline", style, points))

    def text(self, style: str, at: complex, text: str) -> None:
        self.shapes.append(Shape("text", style, (at,), text=text))

    def corners(self) -> tuple[complex, complex]:
        """Return the lower left and the upper right corner."""
        points = [
            point + side * complex(shape.radius_mm, shape.radius_mm)
            for shape in self.shapes
            for point in shape.points
            for side in (-1, 1)
        ] or [0j]
        xs, ys = [point.real for point in points], [point.imag for point in points]
        return complex(min(xs), min(ys)), complex(max(xs), max(ys))

    def size(self) -> complex:
        low, high = self.corners()
        return high - low

    def add(self, other: "Canvas", shift: complex) -> None:
        """Take over another canvas's content, moved."""

        def moved(points: tuple[complex, ...]) -> tuple[complex, ...]:
            return tuple(point + shift for point in points)

        self.shapes += [one._replace(points=moved(one.points)) for one in other.shapes]
        self.callouts += [one._replace(points=moved(one.points)) for one in other.callouts]


class Pen(NamedTuple):
    """Draws in a shaft's own terms: z along its `axis`, and radius to the left of it."""

    canvas: Canvas
    origin: complex = 0j
    axis: complex = 1 + 0j

    def at(self, z_mm: float, radius_mm: float = 0.0) -> complex:
        return self.origin + self.axis * complex(z_mm, radius_mm)

    def moved(self, z_mm: float, radius_mm: float = 0.0) -> "Pen":
        return self._replace(origin=self.at(z_mm, radius_mm))

    def line(self, style: str, *corners_mm: tuple[float, float]) -> None:
        self.canvas.line(style, *(self.at(*corner) for corner in corners_mm))

    def polygon(self, style: str, *corners_mm: tuple[float, float]) -> None:
        points = tuple(self.at(*corner) for corner in corners_mm)
        self.canvas.shapes.append(Shape("polygon", style, points))

    def box(self, style: str, z_mm: float, width_mm: float, low_mm: float, high_mm: float) -> None:
        left, right = z_mm - width_mm / 2, z_mm + width_mm / 2
        self.polygon(style, (left, low_mm), (right, low_mm), (right, high_mm), (left, high_mm))
