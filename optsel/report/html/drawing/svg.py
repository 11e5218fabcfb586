"""Views set on one sheet at one scale, with their callouts and a scale bar."""

from html import escape

from optsel.inputs.units import INCH_MM
from optsel.report.display import Display
from optsel.report.html.drawing.canvas import Callout, Canvas, Shape

# All in pixels.
_WIDTH = 960
_HEAD, _FOOT, _GAP = 44, 34, 24
_LINE, _CHARACTER, _LEADER = 15, 6.9, 16
_TITLE_CHARACTER = 7.6
_WIDEST_MARGIN = 220
_MOST_SCALE = 3.0
_STACK_FROM = 1.35  # views go one below the other if they are then this much larger


class _View:
    """A canvas with room for its callouts."""

    def __init__(self, title: str, canvas: Canvas) -> None:
        self.title, self.canvas = title, canvas
        self.low, self.high = canvas.corners()
        self.width_mm = max((self.high - self.low).real, 1.0)
        self.height_mm = max((self.high - self.low).imag, 1.0)
        middle = (self.low + self.high).real / 2
        left = [one for one in canvas.callouts if one.points[0].real < middle - 1e-6]
        self.sides = left, [one for one in canvas.callouts if one not in left]
        self.margins = [_margin(side) for side in self.sides]

    def width(self, scale: float) -> float:
        return max(self._filled(scale), _TITLE_CHARACTER * len(self.title))

    def _filled(self, scale: float) -> float:
        return sum(self.margins) + self.width_mm * scale

    def height(self, scale: float) -> float:
        return _HEAD + max(self.height_mm * scale, *(sum(map(_height, own)) for own in self.sides))

    def drawn(self, corner: complex, scale: float, height: float) -> list[str]:
        """Return the view's elements, with its upper left corner at a pixel."""
        room = height - _HEAD
        left = self.margins[0] + (self.width(scale) - self._filled(scale)) / 2
        start = corner + complex(left, _HEAD + (room - self.height_mm * scale) / 2)

        def pixel(point: complex) -> complex:
            return start + scale * complex(point.real - self.low.real, self.high.imag - point.imag)

        shapes = sorted(self.canvas.shapes, key=lambda shape: shape.tag == "text")
        found = [_text("title", corner + complex(self.width(scale) / 2, 14), self.title)]
        found += [_element(one, list(map(pixel, one.points)), scale) for one in shapes]
        edges = (start.real - _LEADER, start.real + self.width_mm * scale + _LEADER)
        top = corner.imag + _HEAD
        for side, x, callouts in zip(("left", "right"), edges, self.sides, strict=True):
            pointed = [one._replace(points=tuple(map(pixel, one.points))) for one in callouts]
            found += _callouts(pointed, side, x, (top, top + room))
        return found


def _margin(callouts: list[Callout]) -> float:
    longest = max((len(line) for one in callouts for line in one.lines), default=0)
    return min(_CHARACTER * longest + _LEADER + 6, _WIDEST_MARGIN)


def _height(callout: Callout) -> float:
    return _LINE * len(callout.lines) + 7


def _callouts(callouts: list[Callout], side: str, x: float, span: tuple[float, float]) -> list[str]:
    """Put each beside its point, and push them apart where they would overlap."""
    aimed = sorted(
        (
            (min(one.points, key=lambda p: (round(abs(p.real - x)), p.imag)), one)
            for one in callouts
        ),
        key=lambda pair: (pair[0].imag, abs(pair[0].real - x)),
    )
    tops, free = [], span[0]
    for point, one in aimed:
        tops.append(max(point.imag - 1.6 * _LINE, free))
        free = tops[-1] + _height(one)
    found, free = [], span[1]
    for (point, one), wanted in zip(reversed(aimed), reversed(tops), strict=True):
        free = min(wanted, free - _height(one))
        elbow = complex(x + (4 if side == "left" else -4), free + _LINE / 2)
        found.append(f'<polyline class="leader" points="{_points([elbow, point])}"/>')
        found.append(f'<circle class="dot" cx="{point.real:.2f}" cy="{point.imag:.2f}" r="1.5"/>')
        for i, line in enumerate(one.lines):
            style = ("name", "", "note")[min(i, 2)]
            found.append(_text(f"{side} {style}", complex(x, free + _LINE * (i + 0.5)), line))
    return found


def _points(pixels: list[complex]) -> str:
    return " ".join(f"{pixel.real:.2f},{pixel.imag:.2f}" for pixel in pixels)


def _text(style: str, at: complex, text: str) -> str:
    return f'<text class="{style}" x="{at.real:.1f}" y="{at.imag:.1f}">{escape(text)}</text>'


def _element(shape: Shape, pixels: list[complex], scale: float) -> str:
    if shape.tag == "text":
        return _text(shape.style, pixels[0], shape.text)
    if shape.tag == "circle":
        centre = f'cx="{pixels[0].real:.2f}" cy="{pixels[0].imag:.2f}"'
        return f'<circle class="{shape.style}" {centre} r="{shape.radius_mm * scale:.2f}"/>'
    return f'<{shape.tag} class="{shape.style}" points="{_points(pixels)}"/>'


def _rows(views: list[_View], most_height: float) -> tuple[list[list[_View]], float]:
    """Return the views in rows, and the scale at which they fit."""

    def scale_of(rows: list[list[_View]]) -> float:
        across = (
            (_WIDTH - sum(sum(v.margins) + _GAP for v in row)) / sum(v.width_mm for v in row)
            for row in rows
        )
        down = most_height / sum(max(view.height_mm for view in row) for row in rows)
        return min(*across, down, _MOST_SCALE)

    below = [views[:1], *(views[i : i + 2] for i in range(1, len(views), 2))]
    beside = scale_of([views])
    fits = sum(view.width(beside) for view in views) <= _WIDTH
    if fits and scale_of(below) <= _STACK_FROM * beside:
        return [views], beside
    return below, scale_of(below)


def sheet(name: str, canvases: list[tuple[str, Canvas]], show: Display, most_height: float) -> str:
    """Return titled views as one SVG element."""
    rows, scale = _rows([_View(*one) for one in canvases], most_height)
    elements, y = [], 0.0
    for row in rows:
        spare = (_WIDTH - sum(view.width(scale) for view in row)) / (len(row) + 1)
        x, height = spare, max(view.height(scale) for view in row)
        for view in row:
            elements += view.drawn(complex(x, y), scale, height)
            x += view.width(scale) + spare
        y += height + _GAP
    elements += _scale_bar(y, scale, show)
    frame = f'viewBox="0 0 {_WIDTH} {y + _FOOT - _GAP:.0f}" role="img" aria-label="{escape(name)}"'
    return f'<svg class="drawing" {frame}>{"".join(elements)}</svg>'


def _scale_bar(y: float, scale: float, show: Display) -> list[str]:
    unit_mm = INCH_MM if show.inch else 10.0
    lengths_mm = [unit_mm * n * 10.0**power for power in range(-1, 4) for n in (1, 2, 5)]
    length_mm = max((one for one in lengths_mm if one * scale <= 110), default=lengths_mm[0])
    end = 10 + length_mm * scale
    bar = _points([complex(10, y - 4), complex(10, y), complex(end, y), complex(end, y - 4)])
    return [
        f'<polyline class="bar" points="{bar}"/>',
        _text("right note", complex(end + 6, y - 2), show.amount("_mm", length_mm)),
    ]
