"""A catalogue's column is taken only when its values fit, and nothing is dropped in silence."""

import io
import re

import pytest
import xlsxwriter
from pytest import approx
from support import ROOT, command, picks

import optsel
from optsel.catalogue.assembly import assemble
from optsel.catalogue.headings import types
from optsel.catalogue.reading import CatalogueFile
from optsel.inputs.tables import Source

HEAD, ROW = "designation,d,D,B,C,C0", "6209,45,85,19,33,20.8"
SIZES = ("designation", "d_mm", "D_mm", "B_mm", "C_kN", "C0_kN")
PLAIN = ["6209", 45, 85, 19, 33, 20.8]
TAPERED = "30204,20,47,15.25,14,12,28,29,0.35,1.7\n30205,25,52,16.25,15,13,31,34,0.37,1.6"


def read(text, family="", **columns):
    data = text if isinstance(text, bytes) else text.encode()
    return assemble((CatalogueFile(Source("t", data, tuple(columns.items())), family=family),))


def first(catalogue, *keys):
    record = catalogue.record(int(catalogue["line"].argmin()))
    return [record[key] for key in keys or SIZES]


def advice(message):
    key, column = re.search(r"--columns (\w+)=(\d+)", str(message)).groups()
    return {key: int(column)}


def test_the_life_exponent_is_no_fatigue_limit(tmp_path):
    (path := tmp_path / "c.csv").write_text(
        f"{HEAD},p\n6009,45,75,16,20500,14800,3\n6209,45,85,19,33000,20800,3\n"
        "6309,45,100,25,52500,31700,3\n"
    )
    study = optsel.Study(
        catalogue=path,
        conditions={"lubricant": "VG 68"},
        positions={"main": {"bore": 45, "radial": "3.6 kN", "speed": 1300}},
        require={"life": 25_000},
    )
    result = optsel.solve(study)
    assert picks(result) == {"main": "6309"}
    assert any('"p" is not used as Pu_kN' in text for text in result.warnings)


@pytest.mark.parametrize(
    ("heading", "cell", "label"),
    [
        ("p", "3.33", "Pu_kN"),
        ("P", "2.5", "Pu_kN"),  # an equivalent load
        ("P [kN]", "3.6", "Pu_kN"),
        ("P [W]", "0.9", "Pu_kN"),
        ("Cu", "58", "Pu_kN"),
        ("m", "4", "mass_kg"),
        ("m", "steel", "mass_kg"),
        ("nG", "9", "n_lim_rpm"),
        ("Grease", "4.5", "n_grease_rpm"),
        ("Grease", "LGMT 2", "n_grease_rpm"),
        ("f0", "2", "f0"),  # Palmgren's, for friction
        ("e", "12", "e"),
        ("Y", "2019", "Y"),
        ("d1", "45", "d1_mm"),
        ("d2", "110", "d2_mm"),
        ("a", "3.28", "a_mm"),  # a snap ring groove
        ("alpha", "0.7", "contact_angle_deg"),
    ],
)
def test_a_column_that_does_not_fit_is_left_with_a_warning(heading, cell, label):
    catalogue = read(f"{HEAD},{heading}\n{ROW},{cell}")
    assert catalogue.record(0) == read(f"{HEAD}\n{ROW}").record(0)
    assert [f'"{heading}" is not used as {label}' in text for text in catalogue.warnings] == [True]


def test_p_is_pu_where_it_fits_or_is_mapped():
    assert first(read(f"{HEAD},P\n{ROW},0.915"), "Pu_kN") == [0.915]
    text = f"{HEAD},P\n{ROW},1600"
    assert first(read(text, **advice(read(text).warnings)), "Pu_kN") == [1.6]


def test_the_exponent_is_known_even_where_it_could_be_pu():
    assert "Pu_kN" in first(read(f"{HEAD},p\n6314,70,150,35,111,68,3"), "estimated")[0]


def test_a_cups_width_is_no_rating_and_the_advice_works():
    text = f"designation,d,D,T,B,C,Cdy,C0,e,Y\n{TAPERED}"
    with pytest.raises(optsel.InputError, match=r'width of a cup. If "Cdy" is') as refusal:
        read(text)
    assert first(read(text, **advice(refusal.value)), "B_mm", "C_kN") == [15.25, 28]


@pytest.mark.parametrize(
    ("text", "label", "value"),
    [
        (f"{HEAD},d.1,d1\n{ROW},45,57.2", "d1_mm", 57.2),
        (f"{HEAD},C.1\n{ROW},54", "C_kN", 33),
        (f"designation,d,D,T,B,C,Cr,C0,e,Y\n{TAPERED}", "C_kN", 28),
        (f"designation,d,D,T,B,C [mm],C [kN],C0,e,Y\n{TAPERED}", "C_kN", 28),
        ("designation,d,D,B,C1,C [kN],C0\n6209,45,85,19,24,33,20.8", "C_kN", 33),
        (f"{HEAD},T\n{ROW},120", "B_mm", 19),
        (f"{HEAD},t\n{ROW},9", "B_mm", 19),
        ("designation,d,D,b,B,C,C0\n22209 E,45,85,6,23,104,98", "B_mm", 23),
        (f"ID,{HEAD}\n1,{ROW}", "d_mm", 45),
        (f"{HEAD},Ca\n{ROW},20", "C_kN", 33),
        (f"{HEAD},Cr\n{ROW},", "C_kN", 33),
        (f"{HEAD},mass,weight [kg]\n{ROW},0.5,0.41", "mass_kg", 0.41),
        (f"{HEAD},m,Gewicht\n{ROW},410,0.41", "mass_kg", 0.41),
        (f"{HEAD},mass,mass\n{ROW},0.05,0.41", "mass_kg", 0.41),
        (f"{HEAD},Cr [kgf]\n{ROW},3365", "C_kN", 33),
        (f"{HEAD},Da_min,da_min\n{ROW},70,52", "da_min_mm", 52),
        (f"{HEAD},List price,price\n{ROW},20,12", "price", 12),
        (f"{HEAD},load limit Pu,Bearing mass\n{ROW},0.9,0.41", "Pu_kN", 0.9),
        (f"{HEAD},load limit Pu,Bearing mass\n{ROW},0.9,0.41", "mass_kg", 0.41),
        (f"{HEAD},Calculation factor f0\n{ROW},14", "f0", 14),
    ],
)
def test_of_several_columns_the_one_that_fits_is_read(text, label, value):
    assert first(read(text), label) == [approx(value, rel=1e-4)]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Cdyn", "40"),
        ("mass,weight", "0.41,0.5"),
        ("nmax,n_lim", "9000,11000"),
        ("price,cost", "9,7"),
    ],
)
def test_equal_claims_that_differ_are_refused_until_one_is_named(heading, cells):
    text = f"{HEAD},{heading}\n{ROW},{cells}"
    with pytest.raises(optsel.InputError, match="could both be") as refusal:
        read(text)
    assert read(text, **advice(refusal.value)).usable.all()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{HEAD}\n6209,0.045,0.085,0.019,33000,20800", r"look like metres.*d \[m\]"),
        (f"{HEAD},family\nX,0.045,0.085,0.019,33000,20800,deep groove", "look like metres"),
        (f"{HEAD}\n6209,4.5,8.5,1.9,33,20.8", "look like centimetres"),
        (f"{HEAD}\n6209,45,85,0.75,33,20.8", "B: cannot be B_mm"),
        ("designation,ID,OD,B,C,C0\n6209,7,85,19,33,20.8", "ID: cannot be d_mm"),
        ("designation,d,D,B,C [kN],C0 [kN]\n6209,45,85,19,33000,20800", r"C \[kN\]: is about 1100"),
        ("designation,d,D,B,Ca,C0a\n6209,45,85,19,20,10.4", "axial rating.*insist"),
        ("designation,d,D,B,C,Cdy,C0\n6204,20,47,14,9,13.5,6.55", 'If "Cdy" is'),
        (f"{HEAD},H\n29412 E,60,130,27,390,915,42", "could both be B_mm.*same with 7"),
        (f"{HEAD},Pu [kN]\n{ROW},900", "Check its unit"),
        (f"{HEAD},Limiting speed\n{ROW},11", "cannot be n_lim_rpm"),
        (f"{HEAD},Pu\n{ROW},#REF!", "line 2, Pu.*spreadsheet error"),
        (f"{HEAD},Type\n{ROW},#N/A", "line 2, Type.*spreadsheet error"),
        (f"{HEAD}\n{ROW}\n#NAME?,45,100,25,52,31", "line 3, designation.*spreadsheet error"),
    ],
)
def test_a_refusal_names_the_cause(text, words):
    with pytest.raises(optsel.InputError, match=words):
        read(text)


def test_sizes_in_metres_are_read_once_the_headings_say_so():
    text = "designation,d [m],D [m],B [m],C,C0\n6209,0.045,0.085,0.019,33000,20800"
    assert first(read(text)) == PLAIN


def test_an_error_cell_of_a_workbook_is_not_estimated():
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, [*HEAD.split(","), "m"])
        sheet.write_row(1, 0, PLAIN)
        sheet.write_formula(1, 6, "=1/0", None, "#DIV/0!")
    with pytest.raises(optsel.InputError, match="G2"):
        read(stream.getvalue())


@pytest.mark.parametrize(
    "heading",
    [
        "Bearing with steel cage,d,D,B,C,C0",
        "Désignation,d,D,B,C,C0",
        "Kurzzeichen_offenes_Lager,d,D,B,C,C0",
        "number,d,D,B,C,C0",
        "DESIGNATION,D,d,b,c,c0",
        "Nr.,d,D,B,C,C0",
        ",d,D,B,C,C0",
        "X:Designation,X:d,X:D,X:B,X:C,X:C0",
        "brg_name,brg_d,brg_D,brg_B,brg_C,brg_C0",
        "Référence;Alésage;Diamètre extérieur;Largeur;Charge dynamique (kN);Charge statique (kN)",
        "Designación;Diámetro interior;Diámetro exterior;Ancho;Carga dinámica C;Carga estática C0",
        "Sigla;Diametro interno;Diametro esterno;Larghezza;Carico dinamico;Carico statico",
        "Подшипник;d, мм;D, мм;B, мм;C, кН;C0, кН",
        "Обозначение;d;D;В;С, кН;Со, кН",
        "Обозначение;Внутренний диаметр;Наружный диаметр;Ширина;"
        "Динамическая грузоподъёмность C, кН;Статическая грузоподъемность",
        "轴承型号,内径d(mm),外径D(mm),宽度B(mm),基本额定动载荷Cr（kN）,基本额定静载荷C0r（kN）",
    ],
)
def test_headings(heading):
    row = ROW.replace(",", ";") if ";" in heading else ROW
    assert first(read(f"{heading}\n{row}")) == PLAIN


def test_designations_are_told_from_numbers_that_look_like_them():
    assert first(read(f"Shelf,Item,d,D,B,C,C0\n6300,{ROW}")) == PLAIN
    assert first(read(f"Part number,Bearing,d,D,B,C,C0\n100234,{ROW}")) == PLAIN
    with pytest.raises(optsel.InputError, match="no column for designation"):
        read("Shelf,d,D,B,C,C0\n6300,45,85,19,33,20.8")


def test_private_codes_stay_where_the_type_is_stated():
    text = f"Part number,Bearing,d,D,B,C,C0\nK-17,{ROW}"
    assert first(read(text, "deep_groove_ball"), "designation") == ["K-17"]


def test_timkens_k_gives_e_and_y():
    catalogue = read(
        "designation,family,Bore (in),OD (in),Width (in),C90 (lbf),K,C0 (lbf)\n"
        "T-150,tapered_roller,1.5,2.75,0.75,3300,1.5,15500"
    )
    assert first(catalogue, "e", "Y", "problem") == [approx(0.3893, abs=1e-4), 1.545, None]


def test_e_and_y_under_each_others_heading_are_not_rated():
    catalogue = read(f"{HEAD},e,Y\n30204,20,47,15.25,28,29,1.7,0.35")
    assert first(catalogue, "problem") == ["no e or Y for a tapered_roller bearing"]


def test_k_is_a_lubrication_hole_on_a_spherical_roller_bearing():
    catalogue = read(f"{HEAD},K\n22209 E,45,85,23,104,98,3")
    assert first(catalogue, "e") == [None]


@pytest.mark.parametrize(
    ("heading", "warned"),
    [
        *((h, True) for h in ("Permissible thrust [kN]", "Top speed", "Y3", "Cdy", "n_th", "X")),
        *((h, False) for h in ("Stock", "B1", "ra_max", "Shipping weight [lb]")),
    ],
)
def test_an_unused_column_that_looks_needed_is_a_warning(heading, warned):
    catalogue = read(f"{HEAD},{heading}\n{ROW},7")
    assert [f'"{heading}" is not used' in text for text in catalogue.warnings] == [True] * warned


NAMES = {
    "deep_groove_ball": "Roulement rigide à billes|Rodamiento rígido de bolas|deepBall|深沟球轴承"
    "|Cuscinetto radiale a sfere|Шариковый радиальный однорядный",
    "angular_contact_ball": "à billes à contact oblique|de contacto angular|obliquo a sfere"
    "|Шариковый радиально-упорный|角接触球轴承",
    "double_row_angular_contact_ball": "à deux rangées, contact oblique|双列角接触球轴承",
    "four_point_contact_ball": "à quatre points de contact|a quattro punti|四点接触球轴承",
    "self_aligning_ball": "à rotule sur billes|de bolas a rótula|orientabile a sfere|调心球轴承"
    "|Шариковый радиальный сферический двухрядный|Self-aligning ball, tapered bore"
    "|Pendelkugellager",
    "spherical_roller": "à rotule sur rouleaux|de rodillos a rótula|orientabile a rulli|SRB"
    "|Роликовый сферический|调心滚子轴承|Self-aligning roller bearing|Spherical, tapered bore",
    "tapered_roller": "à rouleaux coniques|de rodillos cónicos|a rulli conici|圆锥滚子轴承"
    "|Роликовый радиально-упорный конический|Kegelrollenlager",
    "cylindrical_roller": "à rouleaux cylindriques|de rodillos cilíndricos|a rulli cilindrici"
    "|с короткими цилиндрическими роликами|圆柱滚子轴承|Cylindrical roller, tapered bore",
    "needle_roller": "à aiguilles|de agujas|a rullini|Игольчатый|滚针轴承",
    "thrust_ball": "Butée à billes|axial de bolas|assiale a sfere|Шариковый упорный|推力球轴承",
    "cylindrical_roller_thrust": "Butée à rouleaux cylindriques|推力圆柱滚子轴承",
    "spherical_roller_thrust": "Butée à rotule sur rouleaux|Axial-Pendelrollenlager"
    "|推力调心滚子轴承",
    types.UNSUPPORTED: "Spherical plain|Double row tapered|Needle thrust|Angular contact thrust",
}


@pytest.mark.parametrize("family", NAMES)
def test_type_names(family):
    names = [*NAMES[family].split("|"), *[family] * (family != types.UNSUPPORTED)]
    assert {name: types.family_named(name) for name in names} == dict.fromkeys(names, family)


def typed(name, heading="Type"):
    return read(
        f"designation,{heading},d_mm,D_mm,B_mm,C_kN,C0_kN,e,Y,Y0\n"
        f"7209,{name},45,85,20.75,51,35,0.41,1.46,0.8"
    )


def test_a_gost_tapered_bearing_is_no_ball_bearing():
    catalogue = typed("Роликовый конический")
    assert (first(catalogue, "family", "problem"), catalogue.warnings) == (
        ["tapered_roller", None],
        (),
    )


def test_a_type_that_is_not_understood_is_never_passed_over():
    assert 'not understood ("kúpgörgős")' in typed("kúpgörgős").warnings[0]
    assert "is no angular_contact_ball" in first(typed("Роликовый"), "problem")[0]
    assert "no method" in first(typed("Double row tapered"), "problem")[0]
    assert "seems to name types" in typed("tapered roller", "Remarks").warnings[0]
    assert "GOST" in read(f"Подшипник,d,D,B,C,C0\n{ROW}").warnings[0]


def test_of_two_type_columns_the_one_that_names_families_is_read():
    assert first(typed("open,tapered", "Type,Category"), "family") == ["tapered_roller"]


def test_check_prints_the_warnings(tmp_path):
    (path := tmp_path / "c.csv").write_text(f"{HEAD},p\n{ROW},3")
    assert "life exponent" in " ".join(command("catalogue", "check", path).out.split())


@pytest.mark.parametrize("path", sorted((ROOT / "catalogues").glob("*.csv")), ids=lambda p: p.stem)
def test_every_built_in_table_fits_even_with_no_units(path):
    heading, _, rows = path.read_text(encoding="utf-8").partition("\n")
    bare = re.sub(r"(?<!Da_max)_(mm|kN|rpm|kg|deg)\b", "", heading)
    catalogue, stated = read(f"{bare}\n{rows}"), read(f"{heading}\n{rows}")
    assert catalogue.warnings == ()
    assert catalogue.record(0) == stated.record(0)
