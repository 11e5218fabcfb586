"""The views of a result: all shafts unrolled, the gearbox end on, and one shaft enlarged."""

from optsel.physics.arrays import Array
from optsel.report.display import Display, bearing
from optsel.report.html.drawing import gears, placing, shafts, svg
from optsel.report.html.drawing.canvas import Callout, Canvas, Pen
from optsel.report.html.drawing.planets import Stage
from optsel.result.answers import Result
from optsel.result.keys import Position, ShaftSection

_PER_BEARING, _MOST_HEIGHT, _SHAFT_HEIGHT = 120, 1000, 280  # in pixels
_SQUARE = 1e-6  # how far from 0 or 1 a cosine may be
_ROLES = {
    "locating": "locating",
    "non_locating": "floating",
    "cross_locating": "stops one way",
    "adjusted": "adjusted",
    "thrust": "thrust",
}


class Drawing:
    """Draws one result."""

    def __init__(self, result: Result, show: Display) -> None:
        self.result, self.show = result, show
        self.links = placing.links_of(result)
        self.stages = [Stage(result, record) for record in result.planetary_stages]
        self.names = [name for name, own in result.shafts.items() if not own.get("planet_of")]
        for stage in self.stages:
            self.names += [name for name in stage.anchors if name not in self.names]

    def whole(self) -> str:
        """Return the unrolled view and the end views, all at one scale."""
        views = [("Unrolled", self._unrolled()), *self._end_views()]
        if not self.links:  # nothing is known of how the shafts stand to each other
            views[0] = "", views[0][1]
        height = min(max(_PER_BEARING * len(self.result.positions), _SHAFT_HEIGHT), _MOST_HEIGHT)
        return svg.sheet("The whole gearbox", views, self.show, height)

    def shaft(self, name: str) -> str:
        """Return one shaft, or a stage's planets, with each bearing's size, role and place."""
        pen = Pen(Canvas())
        if name in self.names:
            self._section({name: pen}, detailed=True)
        else:
            stage = next(own for own in self.stages if own.record["planet_shaft"] == name)
            for row in stage.rows:
                gears.in_section(pen, row)
            shafts.body(pen, self._profile(name), [])
            self._bearings(pen, name, True)
        return svg.sheet(name, [("", pen.canvas)], self.show, _SHAFT_HEIGHT)

    def _unrolled(self) -> Canvas:
        """What no mesh ties to the shafts above is drawn below them."""
        panels: list[Canvas] = []
        links, done = self.links, set[str]()
        for first in self.names:
            if first not in done:
                placed, canvas = placing.unrolled(first, links), Canvas()
                self._section({n: Pen(canvas, own.origin, own.axis) for n, own in placed.items()})
                panels.append(canvas)
                done |= placed.keys()
                links = [own for own in links if not done & {own.near.shaft, own.far.shaft}]
        panels += self._lone_bearings()
        whole, top_mm = Canvas(), 0.0
        gap_mm = 0.15 * max(panel.size().imag for panel in panels)
        for panel in panels:
            low, high = panel.corners()
            whole.add(panel, complex(-(low + high).real / 2, top_mm - high.imag))
            top_mm -= (high - low).imag + gap_mm
        return whole

    def _lone_bearings(self) -> list[Canvas]:
        """Return the bearings that are on no shaft, two to a row."""
        alone, panels = list(shafts.positions_on(self.result, None).items()), []
        apart_mm = 1.2 * max((own["outside_mm"] for _, own in alone), default=0.0)
        for start in range(0, len(alone), 2):
            pen = Pen(Canvas())
            for i, (name, own) in enumerate(alone[start : start + 2]):
                z_mm, reach_mm = i * apart_mm, own["width_mm"]
                stub = shafts.stretch(z_mm - reach_mm, z_mm + reach_mm, own["bore_mm"])
                shafts.body(pen, [stub], [])
                shafts.bearing(pen, own, z_mm)
                self._call_out(pen, name, own, z_mm, detailed=True)
            panels.append(pen.canvas)
        return panels

    def _profile(self, name: str) -> list[ShaftSection]:
        """A carrier's shaft is open where its planets are."""
        found = shafts.profile(self.result.shafts[name], shafts.positions_on(self.result, name))
        for stage in self.stages:
            if stage.carrier == name and name in stage.anchors:
                z_mm = stage.anchors[name]
                found = shafts.without(found, z_mm + stage.low_mm, z_mm + stage.high_mm)
        return found

    def _section(self, pens: dict[str, Pen], detailed: bool | None = False) -> None:
        """Draw shafts, and over each what runs inside it. `detailed` None leaves out callouts."""
        staged = [
            (stage, pens[name].moved(stage.anchors[name]))
            for stage in self.stages
            for name in [name for name in stage.anchors if name in pens][:1]
        ]
        for stage, pen in staged:
            stage.in_section(pen)
        for name, pen in pens.items():
            for wheel in gears.wheels_on(self.result, name):
                gears.in_section(pen, wheel)
                if name not in self.result.shafts:
                    pen.line("axis", (wheel.z - wheel.face, 0), (wheel.z + wheel.face, 0))
        borne = sorted((name for name in pens if name in self.result.shafts), key=self._depth)
        for name in borne:
            shafts.body(pens[name], self._profile(name), self.result.shafts[name]["forces_at_mm"])
        for name in borne:
            self._bearings(pens[name], name, detailed)
        for stage, pen in staged:
            for i, planet in enumerate(stage.pens(pen)):
                if pin := stage.record["planet_shaft"]:
                    self._bearings(planet, pin, None if i or detailed else detailed)

    def _depth(self, name: str) -> tuple[bool, float]:
        own = shafts.positions_on(self.result, name).values()
        return any(one.get("seated_in") for one in own), -max(one["bore_mm"] for one in own)

    def _bearings(self, pen: Pen, name: str, detailed: bool | None) -> None:
        shaft, positions = self.result.shafts[name], shafts.positions_on(self.result, name)
        places = shafts.places_of(shaft, positions)
        centres = shafts.pressure_centres(shaft, positions)
        for position, own in positions.items():
            shafts.bearing(pen, own, places[position], centres.get(position))
            if detailed is not None:
                self._call_out(pen, position, own, places[position], detailed)

    def _call_out(self, pen: Pen, name: str, own: Position, z_mm: float, detailed: bool) -> None:
        lines = [f"{name} ({own['count']}×)" if own["count"] > 1 else name, bearing(own)]
        if detailed:
            lines.append(f"{self.show.size(own)} {self.show.unit('_mm')}")
        if detailed and own["shaft"]:
            role = "thrust, radially relieved" if own.get("relieved") else _ROLES.get(own["role"])
            z = (
                "z not stated"
                if own["z_mm"] is None
                else f"z = {self.show.amount('_mm', own['z_mm'])}"
            )
            lines.append(", ".join(filter(None, [role, z])))
        points = tuple(pen.at(z_mm, side * own["outside_mm"] / 2) for side in (1, -1))
        pen.canvas.callouts.append(Callout(points, tuple(lines)))

    def _largest_mm(self, name: str) -> float:
        sizes_mm = [wheel.outside for wheel in gears.wheels_on(self.result, name)]
        sizes_mm += [stage.ring.outside for stage in self.stages if name in stage.anchors]
        return max(sizes_mm, default=0.0)

    def _end_views(self) -> list[tuple[str, Canvas]]:
        """Look along the largest gear's shaft, and then along any that this view leaves out."""
        if not self.result.meshes and not self.stages:
            return []
        views, done = [], set[str]()
        for first in sorted(self.names, key=self._largest_mm, reverse=True):
            if first in done or not self._largest_mm(first):
                continue
            poses = placing.in_space(first, self.links)
            along = {n: own for n, own in poses.items() if abs(own.z[2]) > 1 - _SQUARE}
            across = {n: own for n, own in poses.items() if abs(own.z[2]) < _SQUARE}
            canvas = Canvas()
            self._circles(canvas, {name: _seen(own.origin) for name, own in along.items()})
            pens = {n: Pen(canvas, _seen(own.origin), _seen(own.z)) for n, own in across.items()}
            self._section(pens, None)
            views.append((f"End on, from +z of {first}", canvas))
            done |= along.keys() | across.keys()
        return views

    def _circles(self, canvas: Canvas, centres: dict[str, complex]) -> None:
        """Draw all that lies along the line of sight, as if the gears were of glass."""
        seats = list(centres.items())
        for stage in self.stages:
            for name in [name for name in stage.anchors if name in centres][:1]:
                planets = stage.end_on(canvas, centres[name])
                seats += [(stage.record["planet_shaft"] or "", centre) for centre in planets]
        for name, centre in centres.items():
            for wheel in gears.wheels_on(self.result, name):
                gears.end_on(canvas, centre, wheel)
        rings = [
            (own, at) for n, at in seats for own in shafts.positions_on(self.result, n).values()
        ]
        for own, centre in sorted(rings, key=lambda one: -one[0]["outside_mm"]):
            canvas.circle("ring clear", centre, own["outside_mm"])
            canvas.circle("shaft clear", centre, own["bore_mm"])
        self._dimension(canvas, centres)

    def _dimension(self, canvas: Canvas, centres: dict[str, complex]) -> None:
        """Name each axis, and write the distance between those that mesh."""
        axes: dict[tuple[int, int], list[str]] = {}
        for name, centre in centres.items():
            axes.setdefault((round(centre.real), round(centre.imag)), []).append(name)
        for names in axes.values():
            canvas.text("name under", centres[names[0]], ", ".join(names))
        axis_of = {name: names[0] for names in axes.values() for name in names}
        ends = ((axis_of.get(one.near.shaft), axis_of.get(one.far.shaft)) for one in self.links)
        for pair in sorted({tuple(sorted((a, b))) for a, b in ends if a and b and a != b}):
            first, second = (centres[name] for name in pair)
            canvas.line("distance", first, second)
            distance_mm = round(abs(first - second), 2)
            canvas.text("over", (first + second) / 2, self.show.text("_mm", distance_mm))


def _seen(point: Array) -> complex:
    return complex(point[0], point[1])
