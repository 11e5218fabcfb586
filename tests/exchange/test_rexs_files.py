"""REXS files, good and bad; the model's own bearings; and the study that is written."""

import base64
import re
import zipfile

import numpy as np
import pytest
from rexs_models import CASING, radial_n, spur
from support import MODELS, command, picks

import optsel
from optsel.exchange.importing import import_rexs
from optsel.inputs import limits

RATED = {
    "bearing_type": "radial_grooved_ball_bearing",
    "manufacturer": "Acme",
    "inner_diameter": 40.0,
    "outer_diameter": 80.0,
    "width": 18.0,
    "catalogue_value_e": 0.0,
    "fatigue_limit_load": 0.0,
    "radial_stiffness": 1e23,
}
NEW_NAMES = {
    "catalogue_designation": "6208",
    "radial_dynamic_load_rating": 30.0,
    "radial_static_load_rating": 19.0,
    "contamination_factor_iso_281_2007": 0.3,
    "radial_clearance_class": "C0",
    "survival_probability": 99.0,
}
OLD_NAMES = {
    "name": "6208",
    "dynamic_capacity": 30.0,
    "static_capacity": 19.0,
    "contamination_factor_according_to_din_26281": 0.3,
    "clearance_class": "C0",
    "survival_probablity": 99.0,
}


def rated(version="2.0.0", names=NEW_NAMES):
    box = spur(version)
    for number in (12, 13, 22, 23):
        box.types[number] = "rolling_bearing_with_catalog_geometry"
        box.parts[number] |= RATED | names
    return box


@pytest.mark.parametrize("name", ["m.rexsj", "m.rexsz"])
def test_every_form_gives_the_same_study(tmp_path, name):
    box = rated()
    box.cases = [{16: {"torque_around_u_axis": torque}} for torque in (100.0, 40.0)]
    one, other = (import_rexs(box.save(tmp_path / own)) for own in ("m.rexs", name))
    assert (one.study.to_dict(), one.tables) == (other.study.to_dict(), other.tables)


def test_arrays_in_base64_other_units_and_utf_16(tmp_path):
    coded = base64.b64encode(np.array([0, 0.16, 0], "<f8").tobytes()).decode()
    old = '"support_vector"><array><c>0.0</c><c>160.0</c><c>0.0</c></array>'
    text = spur().xml()
    assert old in text
    text = text.replace(old, f'"support_vector" unit="m"><array code="float64">{coded}</array>')
    path = tmp_path / "m.rexs.xml"
    path.write_text(f'<?xml version="1.0" encoding="UTF-16"?>{text}', "utf-16")
    assert radial_n(import_rexs(path).study) == radial_n(spur().imported(tmp_path).study)


@pytest.mark.parametrize(("version", "names"), [("1.0", OLD_NAMES), ("2.0.0", NEW_NAMES)])
def test_the_models_own_ratings_and_conditions(tmp_path, version, names):
    box = rated(version, names)
    oil = {"viscosity_at_40_degree_celsius": 220.0, "viscosity_at_100_degree_celsius": 30.0}
    box.add(5, "lubricant", lubricant_type_iso_6336_2006="polyalfaolefin", **oil)
    box.relate("reference", origin=CASING, referenced=5)
    with pytest.warns(UserWarning, match="Still to state: require.life"):
        study = optsel.from_rexs(box.save(tmp_path / "m.rexs"), keep_bearings=True)
    own = optsel.check(study).positions["b12"]
    assert own["basic_life_h"] == pytest.approx((30_000 / radial_n(study)[12]) ** 3 / 0.072)
    assert (own["manufacturer"], own["a1"]) == ("Acme", pytest.approx(0.25, abs=0.005))
    assert own["fatigue_limit_n"] > 0
    assert study.to_dict()["conditions"] == {
        "lubricant": {"v40": 220, "v100": 30, "base": "synthetic"},
        "contamination": 0.3,
        "clearance": "CN",
        "temperature": 60,
    }
    assert [path.name for path in tmp_path.iterdir()] == ["m.rexs"]


def test_one_designation_with_two_ratings_stays_two_bearings(tmp_path):
    box = rated()
    box.parts[23]["radial_dynamic_load_rating"] = 33.0
    result = optsel.check(box.imported(tmp_path, keep_bearings=True).study)
    assert [own["rating_n"] for own in result.positions.values()] == [30e3, 30e3, 30e3, 33e3]


def test_designations_with_no_sizes_and_a_seat_that_misses_its_bore(tmp_path):
    box = spur()
    box.parts[11] |= {"outer_diameter_begin": 39.0, "outer_diameter_end": 39.0}
    box.parts[12] |= {"catalogue_designation": "6208-A", "manufacturer": "SKF"}
    box.names[13] = "not a catalogue bearing: NU208 ECP (Rolling bearing [22])"
    box.names[22] = box.names[23] = "Bearing 6305 [12]"  # a bore of 25 mm is no name for this seat
    imported = box.imported(tmp_path, keep_bearings=True)
    result = optsel.solve(imported.study)
    assert [picks(result)[name] for name in ("b12", "b13")] == ["SKF 6208", "SKF NU 208 ECP"]
    assert [own["bore_mm"] for own in result.positions.values()] == [40, 40, 40, 40]
    assert "SKF 6208-A at b12 is rated as SKF 6208." in imported.notes.assumed
    assert "has 39 mm there" in " ".join(imported.notes.assumed)
    assert "bearing at b22, which cannot be rated" in " ".join(imported.notes.left_out)


def test_a_seat_that_no_bearing_has_takes_the_nearest_usual_bore(tmp_path):
    box = spur()
    box.parts[11] |= {"outer_diameter_begin": 43.2, "outer_diameter_end": 43.2}
    assert optsel.solve(box.imported(tmp_path).study).positions["b12"]["bore_mm"] == 45


def test_a_tapered_pair_in_one_component_is_not_rated_as_one_row(tmp_path):
    box = rated()
    box.parts[12] |= {"bearing_type": "radial_tapered_roller_bearing", "number_of_bearing_rows": 2}
    position = box.imported(tmp_path, keep_bearings=True).study.positions["b12"]
    assert (position.bearing, position.matched_set) == (None, "allowed")


def test_the_command_writes_a_commented_study_and_its_catalogue(tmp_path):
    box = rated()
    box.names |= {10: "Motor: #1\nwall: 9", 12: "Drive end", 3: "First stage"}
    box.add(6, "additional_mass", 10)
    out = tmp_path / "my gearbox.yaml"
    model = box.save(tmp_path / "m.rexs")
    ran = command("import", model, "--out", out, "--keep-bearings", "--set", "require.life=9000")
    text = out.read_text("utf-8")
    assert ran.code == 0 and "additional_mass (1)" in ran.out and "additional_mass (1)" in text
    assert "conditions.lubricant" in ran.out and "require.life" not in ran.out
    assert "s10:  # Motor: #1 wall: 9\n" in text and "# Drive end: Acme 6208\n" in text
    assert (optsel.load(out).require.life, optsel.load(out).wall) == (9000, 0)
    assert command("solve", out, "--compare", "--json").json()["comparison"]["freed"][0] == "b12"


def test_the_command_spares_its_inputs_and_writes_nothing_on_an_error(tmp_path):
    for name in ("a.yaml", "b_bearings.csv"):
        model = rated().save(tmp_path / name)
        ran = command("import", model, "--out", tmp_path / f"{name[0]}.yaml")
        assert ran.code == 2 and "is one of the inputs" in ran.err
    ran = command("import", model, "--out", tmp_path / "c.yaml", "--set", "require.lief=1")
    assert ran.code == 2 and 'Did you mean "life"' in ran.err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.yaml", "b_bearings.csv"]
    model = spur().save(tmp_path / "m.json")
    with pytest.warns(UserWarning), pytest.raises(optsel.InputError, match="one of the inputs"):
        optsel.save(optsel.solve(optsel.from_rexs(model)), model)


def test_the_example_is_printed_as_it_ships():
    assert command("example", "reducer.rexs").out == (MODELS / "reducer.rexs").read_text("utf-8")
    assert "reducer.rexs" in command("example").out


GOOD = spur().xml()
TEETH = '<attribute id="number_of_teeth">20</attribute>'
BAD = {
    "is no REXS model": "positions: {}",
    "no REXS model": "<html/>",
    r"line \d+: not valid XML": GOOD[:900],
    "line 1: not valid JSON": spur().json()[:900],
    "must be a list of objects": '{"model": {"version": "1.4", "components": [3]}}',
    "reads REXS 1.0 to": GOOD.replace('version="1.6"', 'version="3.0"'),
    "has a DOCTYPE": '<!DOCTYPE model [<!ENTITY n "20">]>' + GOOD.replace(">20<", ">&n;<"),
    "30 levels of nesting": "<model>" + "<a>" * 40 + "</a>" * 40 + "</model>",
    "limit of 30 levels": '{"model": ' + "[" * 100_000 + "]" * 100_000 + "}",
    "cannot be unpacked": "PK and no more",
    "names component 77": GOOD.replace('<ref id="25" role="gear_2"', '<ref id="77" role="gear_2"'),
    "has the id of another": GOOD.replace('<component id="26"', '<component id="16"'),
    "gear 15: has no number_of_teeth": GOOD.replace(TEETH, ""),
    "twice, with different": GOOD.replace(TEETH, TEETH + TEETH.replace("20", "21")),
    r'line \d+, cylindrical gear 15, normal_module = "4,0"': GOOD.replace(">4.0<", ">4,0<"),
    "must be a finite number": GOOD.replace(">1200.0<", ">NaN<"),
    'has the unit "ft"': GOOD.replace('"face_width"', '"face_width" unit="ft"'),
    r"stage 3, as meshes.0: centre_distance is too far": GOOD.replace(">160.0<", ">260.0<"),
    "no shaft has defines_speed": GOOD.replace("defines_speed", "other"),
    "bearing 12: has no side relation": GOOD.replace('type="side"', 'type="Side"', 1),
    "kind of stage": GOOD.replace("cylindrical_stage", "belt_stage"),
    "gear 15: has its data in": GOOD.replace(TEETH, '<attribute id="data_source">a</attribute>'),
}


@pytest.mark.parametrize("message", BAD)
def test_a_bad_file_gets_a_located_error(tmp_path, message):
    (tmp_path / "m.rexs").write_text(BAD[message], "utf-8")
    ran = command("import", tmp_path / "m.rexs", "--out", tmp_path / "s.yaml")
    assert ran.code == 2 and "m.rexs" in ran.err and re.search(message, ran.err), ran.err


def test_the_limits_on_size_hold_before_and_after_unpacking(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "TABLE_BYTES", 3000)
    for name, message in (("m.rexs", "3,000 bytes"), ("m.rexsz", "3,000 bytes unpacked")):
        with pytest.raises(optsel.InputError, match=message):
            import_rexs(spur().save(tmp_path / name))


def test_a_declared_code_page(tmp_path):
    box = spur()
    box.names[10] = "轴"
    path = tmp_path / "m.rexs"
    path.write_text(f'<?xml version="1.0" encoding="GBK"?>{box.xml()}', "gbk")
    assert "s10:  # 轴" in import_rexs(path).text


def test_a_zip_needs_just_one_model(tmp_path):
    path = spur().save(tmp_path / "m.rexsz")
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("other.rexs", GOOD)
    with pytest.raises(optsel.InputError, match="holds 2 REXS models"):
        import_rexs(path)
