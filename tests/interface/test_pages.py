"""The drawing's geometry against hand calculations, and what the pages' tables and plots say."""

import html
import math
import re
from functools import cache
from xml.etree import ElementTree

import numpy as np
import pytest
from pytest import approx
from support import model

import optsel
from optsel.report.display import Display
from optsel.report.html import forces
from optsel.report.html.drawing import placing
from optsel.report.html.drawing.views import Drawing
from optsel.report.html.page import page_of


@cache
def solved(name):
    return optsel.solve(model(name))


class Drawn:
    """A drawing's shapes in mm, measured by its own scale bar."""

    def __init__(self, result):
        self.root = ElementTree.fromstring(Drawing(result, Display()).whole())
        self.scale = 1.0
        (bar,) = self.points("bar")
        self.scale = np.ptp(bar[:, 0]) / float(self.root[-1].text.removesuffix(" mm"))

    def of(self, tag, style):
        return [one for one in self.root.iter(tag) if one.get("class").split()[0] == style]

    def points(self, style):
        shapes = self.of("polygon", style) + self.of("polyline", style)
        lists = ([p.split(",") for p in one.get("points").split()] for one in shapes)
        return [np.array(own, dtype=float) / self.scale for own in lists]

    def boxes(self, style):
        """Return the left, top, right and bottom of each shape."""
        return [(*own.min(axis=0), *own.max(axis=0)) for own in self.points(style)]

    def circles(self, style):
        """Return each circle's centre and diameter, the smallest first."""
        found = ([float(one.get(k)) for k in ("cx", "cy", "r")] for one in self.of("circle", style))
        own = [(complex(x, y) / self.scale, 2 * r / self.scale) for x, y, r in found]
        return sorted(own, key=lambda one: one[1])


def test_both_views_have_one_scale_and_true_centre_distances():
    first = 2.5 * (19 + 71) / 2 / math.cos(math.radians(15))
    second = 4 * (18 + 67) / 2 / math.cos(math.radians(12))
    turned = solved("conveyor_reducer").as_study().with_values({"meshes.1.direction": 90})
    drawn = Drawn(optsel.check(turned))
    assert np.diff(sorted(box[1] for box in drawn.boxes("axis"))) == approx(
        [first, second], abs=0.1
    )
    pinion, _, wheel, last = drawn.circles("pitch")
    assert [pinion[1], wheel[1], last[1]] == approx([49.18, 183.76, 273.99], abs=0.1)
    assert wheel[0] - pinion[0] == approx(first, abs=0.1)
    assert last[0] - wheel[0] == approx(-1j * second, abs=0.1)  # up, where a pixel's y is down


@pytest.mark.parametrize("name", ["conveyor_reducer", "trade_off"])
def test_each_bearing_has_its_size_and_sits_on_a_seat_of_its_bore(name):
    result, drawn = solved(name), Drawn(solved(name))
    rings = drawn.boxes("ring")
    for own, upper, lower in zip(_drawing_order(result), rings[::2], rings[1::2], strict=True):
        left, top, right, seat_top = upper
        size = [lower[1] - seat_top, lower[3] - top, right - left]
        assert size == approx([own["bore_mm"], own["outside_mm"], own["width_mm"]], abs=0.1)
        under = [
            box[3] - box[1]
            for box in drawn.boxes("shaft")
            if box[0] < right - 0.1 and box[2] > left + 0.1 and box[1] < seat_top + 5 < box[3]
        ]
        assert under and under == approx([own["bore_mm"]] * len(under), abs=0.1)


def _drawing_order(result):
    """The shaft with the largest bore is drawn first."""
    on = [[p for p in result.positions.values() if p["shaft"] == name] for name in result.shafts]
    return [p for own in sorted(on, key=lambda own: -max(p["bore_mm"] for p in own)) for p in own]


@pytest.mark.parametrize(("between", "apex"), [(90, "+z"), (90, "-z"), (60, "+z"), (120, "-z")])
def test_bevel_gears_are_cones_with_one_apex(between, apex):
    values = {"meshes.0.shaft_angle": between, "meshes.0.driven.apex": apex}
    result = optsel.check(solved("bevel_drive").as_study().with_values(values))
    pinion, _, wheel, _ = cones = Drawn(result).points("pitch")[:4]
    assert all(line[1] == approx(pinion[1], abs=0.1) for line in cones)
    first = math.atan2(math.sin(math.radians(between)), 3 + math.cos(math.radians(between)))
    outer_mm = 4.5 * 15 / 2 / math.sin(first)
    assert [math.dist(*pinion), math.dist(*wheel)] == approx([outer_mm] * 2, abs=0.1)
    assert min(math.dist(a[0], b[0]) for a in cones[:2] for b in cones[2:]) < 0.1  # they touch
    poses = placing.in_space("pinion", placing.links_of(result))
    cosine = math.cos(math.radians(between)) * {"+z": 1, "-z": -1}[apex]
    assert poses["wheel"].z @ poses["pinion"].z == approx(cosine)


def test_a_worm_wheel_stands_across_its_worm():
    """The mesh is at +x of the worm, whose surface there moves along +y."""
    result = solved("worm_drive")
    wheel = placing.in_space("worm", placing.links_of(result))["wheel"]
    assert wheel.z == approx([0, 1, 0])
    assert wheel.origin + 70 * wheel.z == approx([(50 + 200) / 2, 0, 120])
    assert len(Drawn(result).points("teeth")) > 10  # its threads


def test_planets_lie_between_the_sun_and_the_ring():
    sun, *planets, ring = Drawn(solved("planetary_stage")).circles("pitch")
    assert [sun[1], *(one[1] for one in planets), ring[1]] == approx([48, 72, 72, 72, 192], abs=0.1)
    assert [abs(one[0] - sun[0]) for one in planets] == approx([60] * 3, abs=0.1)
    assert abs(planets[0][0] - planets[1][0]) == approx(60 * math.sqrt(3), abs=0.1)


def test_shafts_in_line_stay_in_line_when_unrolled():
    flat = placing.unrolled("input", placing.links_of(solved("car_gearbox")))
    assert flat["main"].origin == approx(flat["input"].origin)
    assert abs(flat["lay"].origin) == approx(2.5 * 30 / math.cos(math.radians(25)))


def cells(page, heading):
    table = page.partition(f"<h2>{heading}</h2>")[2].partition("</table>")[0]
    rows = re.findall(r"<tr.*?</tr>", table)
    return [list(map(html.unescape, re.findall(r"<t[dh][^>]*>(.*?)</t", row))) for row in rows]


def test_the_page_has_the_inputs_the_forces_and_a_title_block():
    """The pinion takes Ft = 2 x 120,000 / 49.18 N, and Fr = Ft tan 20° / cos 15°."""
    block = {"title_block": {"project": "Belt <4>", "revision": 2}}
    page = page_of(
        optsel.check(solved("conveyor_reducer").as_study().with_values(block)), Display()
    )
    assert "<dt>Project</dt><dd>Belt &lt;4&gt;</dd><dt>Revision</dt><dd>2</dd>" in page
    assert page.index('<svg class="drawing"') < page.index("<h2>Picks")
    assert ["Each bearing", "life 20,000 h; static safety 2"] in cells(page, "Inputs")
    assert cells(page, "Tooth forces")[1][-4:] == ["rated", "4,880", "1,839", "1,308"]
    rows = [row for row in cells(page, "Loads on the housing") if row[0] in ("in_A", "in_B")]
    sums = [sum(float(row[i].replace(",", "")) for row in rows) for i in (4, 5)]
    assert sums == approx([-1.2 * 1839, -1.2 * 4880], abs=2)


def test_of_a_long_cycle_the_forces_show_the_extremes():
    torques = [10, 90, 20, -40, 30, 5, 15, 25]
    duty = [{"name": f"at {torque}", "speed": 900, "torque": torque} for torque in torques]
    result = optsel.check(solved("bevel_drive").as_study().with_values({"duty": duty}))
    assert {row[4] for row in forces.tooth_forces(result, Display()).rows} == {"at 90", "at -40"}


def test_a_fronts_points_are_numbered():
    front = optsel.pareto(model("trade_off"), ["mass", "power_loss"], max_points=4)
    (points,) = optsel.figures(front)["front"].data
    assert (points.text, "text" in points.mode) == (("1", "2", "3", "4"), True)


def test_a_sweep_labels_every_line_and_paints_only_its_points():
    grid = {"positions.main.radial": [9000, 10000, 21000], "require.life": [1000, 9000]}
    figures = optsel.figures(optsel.sweep(model("shortest"), grid, workers=1))
    lines, layout = figures["objective"].data, figures["objective"].layout
    named = [(layout[one.legend].title.text, one.name) for one in lines if one.showlegend]
    assert named == [(key, str(value)) for key in reversed(grid) for value in grid[key]]
    assert layout.yaxis.title.text == "Mass [kg]"
    assert figures["map"].data[0].x == ("9,000", "10,000", "21,000")
    assert figures["map"].layout.xaxis.type == figures["map"].layout.yaxis.type == "category"
