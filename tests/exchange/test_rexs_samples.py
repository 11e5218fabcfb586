"""The FVA's sample models. They are not ours to ship, so these tests may skip."""

import pytest
from rexs_models import radial_n
from support import ROOT

import optsel
from optsel.exchange.importing import import_rexs
from optsel.inputs import yaml_text
from optsel.selection.job import prepare

FOLDER = ROOT.parent / "shared" / "rexs"
if not FOLDER.is_dir():
    pytest.skip("the sample models are not here", allow_module_level=True)
EXPECTED = yaml_text.parse((FOLDER / "expected.yaml").read_text("utf-8")).data


def speeds_rpm(study):
    """Return the speed of each shaft, and that of the planets about their own axes."""
    gearbox = prepare(study).cases[0].gearbox
    found = {int(name[1:]): rpm[0] for name, rpm in gearbox.flow.speeds_rpm.items()}
    for name, own in gearbox.shafts.items():
        if name.endswith("planets"):
            found["planet"] = own.speed_rpm[0] + found[4]
    return found


@pytest.mark.parametrize("file", [file for file, own in EXPECTED.items() if own["stages"]])
def test_a_whole_gearbox_solves_with_the_speeds_and_loads_of_independent_statics(file):
    study = import_rexs(FOLDER / file).study
    result = optsel.solve(study)
    assert result.status == "optimal"
    assert sum(own["count"] for own in result.positions.values()) == EXPECTED[file]["bearings"]

    speeds, loads = speeds_rpm(study), radial_n(study)
    for shaft in EXPECTED[file]["speeds"]:
        if shaft["id"] in speeds:
            assert speeds[shaft["id"]] == pytest.approx(shaft["rpm"], abs=1e-3)
        else:  # a planet, a part of the carrier or the fixed ring
            others = (speeds["planet"], speeds[4], 0)
            assert shaft["rpm"] in [pytest.approx(rpm, abs=1e-3) for rpm in others]
    planets = [loads[int(name[1:])] for name, own in result.positions.items() if own["count"] > 1]
    for bearing in EXPECTED[file]["loads"]:
        if bearing["radial_n"] is not None:
            found = [loads[bearing["id"]]] if bearing["id"] in loads else planets
            assert found and all(n == pytest.approx(bearing["radial_n"], abs=0.06) for n in found)


@pytest.mark.parametrize("file", ["SEW_3-stage*", "FVA-Industriegetriebe*1-6.rexs"])
def test_a_gearbox_has_room_for_its_own_bearings(file):
    result = optsel.check(import_rexs(next(FOLDER.glob(file)), keep_bearings=True).study)
    assert result.status == "pass"
    assert not {"room", "cannot_reach_its_seat"} & {one["code"] for one in result.findings}


@pytest.mark.parametrize("file", [file for file, own in EXPECTED.items() if not own["stages"]])
def test_a_library_or_a_placeholder_is_refused(file):
    with pytest.raises(optsel.InputError, match=r"no whole gearbox|opens no other file|no pose"):
        import_rexs(FOLDER / file)
